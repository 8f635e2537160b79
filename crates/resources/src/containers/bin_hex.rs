//! BinHex 4.0: a header and the forks, each with a checksum, in run-length code, and then as text
//! of six bits a character between colons.

use reptil_text::{Lines, looks_like_text, tidied};

use crate::bytes::{Fields, checksum, long, number};
use crate::error::Error;
use crate::file::{FORK_TOO_LARGE, MAX_FORK_BYTES, MacFile};

const FORMAT: &str = "BinHex file";
const BANNER: &str = "(This file must be converted with BinHex 4.0)";
/// Some programs word the rest of the banner in their own way.
const BANNER_START: &str = "(This file must be converted";
const DIGITS: &[u8; 64] = b"!\"#$%&'()*+,-012345689@ABCDEFGHIJKLMNPQRSTUVXYZ[`abcdefhijklmpqr";
const LINE_LENGTH: usize = 64;
/// The next byte is how many there are of the one before, or 0 for this byte itself.
const REPEAT: u8 = 0x90;
/// After the name: a zero, the type, creator and flags, and the forks' lengths.
const HEADER_TAIL: usize = 19;

/// `None` if there is no banner. Any text may come before it, as in a posting.
pub(super) fn read(file: &[u8]) -> Result<Option<MacFile>, Error> {
    let Some(lines) = after_banner(file) else {
        return Ok(None);
    };
    let bytes = expand(&decode(lines)?)?;
    let fields = Fields {
        bytes: &bytes,
        format: FORMAT,
    };
    let mut at = 0;
    let mut part = |length: usize, what| {
        let (content, sum) = fields
            .slice(at, length.saturating_add(2), what)?
            .split_at(length);
        at += length + 2;
        match number(sum) == checksum(content).into() {
            true => Ok(content),
            false => Err(fields.damaged(format!("{what} has the wrong checksum"))),
        }
    };
    let name_length = number(fields.slice(0, 1, "its header")?);
    let (name, tail) =
        part(1 + name_length + HEADER_TAIL, "its header")?[1..].split_at(name_length);
    let mut file = MacFile {
        name: name.into(),
        data_fork: part(number(&tail[11..15]), "its data fork")?.into(),
        resource_fork: part(number(&tail[15..]), "its resource fork")?.into(),
        ..MacFile::default()
    };
    file.finder_info[..10].copy_from_slice(&tail[1..11]);
    Ok(Some(file))
}

fn after_banner(file: &[u8]) -> Option<Lines<'_>> {
    // Every file is tried as BinHex, so one with no trace of the banner is not decoded at all.
    let is_banner = |rest: &[u8]| rest.iter().filter(|&&byte| byte != 0).take(4).eq(b"This");
    if !(looks_like_text(file) && file.split(|&byte| byte == b'(').any(is_banner)) {
        return None;
    }
    let mut lines = Lines::new(file).ok()?;
    while !tidied(&lines.next_line().ok()??.text).starts_with(BANNER_START) {}
    Some(lines)
}

fn damaged(cause: impl ToString) -> Error {
    let (format, cause) = (FORMAT, cause.to_string());
    Error::Damaged { format, cause }
}

/// Reads from one colon to the next. What follows, such as a download's padding, need not be text.
fn decode(mut lines: Lines) -> Result<Vec<u8>, Error> {
    let (mut bytes, mut bits, mut count, mut is_open) = (Vec::new(), 0, 0, false);
    while let Some(line) = lines.next_line().map_err(damaged)? {
        let text = line.text.trim();
        let Some(code) = is_open.then_some(text).or(text.strip_prefix(':')) else {
            continue;
        };
        is_open = true;
        for found in code.chars() {
            let Some(value) = DIGITS.iter().position(|&digit| char::from(digit) == found) else {
                let stray = format!(
                    "line {} has {found:?}, which is not in its code",
                    line.number
                );
                return (found == ':').then_some(bytes).ok_or(damaged(stray));
            };
            (bits, count) = ((bits << 6 | value) & 0xFFFF, count + 6);
            if count >= 8 {
                count -= 8;
                bytes.push((bits >> count) as u8);
            }
        }
    }
    Ok(bytes)
}

fn expand(packed: &[u8]) -> Result<Vec<u8>, Error> {
    let (mut bytes, mut packed) = (Vec::new(), packed.iter().copied());
    while let Some(byte) = packed.next() {
        match (byte == REPEAT).then(|| packed.next()).flatten() {
            None | Some(0) => bytes.push(byte),
            Some(count) => {
                let last = bytes.last().copied().unwrap_or(0);
                bytes.resize(bytes.len() + usize::from(count) - 1, last);
            }
        }
        if bytes.len() > 2 * MAX_FORK_BYTES + 512 {
            return Err(FORK_TOO_LARGE);
        }
    }
    Ok(bytes)
}

pub(super) fn write(file: &MacFile) -> Vec<u8> {
    let lengths = [file.data_fork.len(), file.resource_fork.len()]
        .map(long)
        .concat();
    let header = [
        &[file.name.len() as u8],
        &file.name[..],
        &[0],
        &file.finder_info[..10],
        &lengths,
    ]
    .concat();
    let mut packed = Vec::new();
    for part in [&header, &file.data_fork, &file.resource_fork] {
        for &byte in part.iter().chain(&checksum(part).to_be_bytes()) {
            packed.push(byte);
            packed.extend((byte == REPEAT).then_some(0));
        }
    }
    let mut code = vec![b':'];
    for group in packed.chunks(3) {
        let bits = number(group) << (8 * (3 - group.len()));
        code.extend((0..=group.len()).map(|digit| DIGITS[bits >> (18 - 6 * digit) & 63]));
    }
    let mut text = format!("{BANNER}\n").into_bytes();
    for line in code.chunks(LINE_LENGTH) {
        text.push(b'\n');
        text.extend(line);
    }
    text.extend(b":\n");
    text
}
