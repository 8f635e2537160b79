//! BinHex 4.0: a header and the forks, each with a checksum, in run-length code, and then as text
//! of six bits a character between colons.

use crate::bytes::{Fields, checksum, long, number};
use crate::error::Error;
use crate::file::{MAX_FORK_BYTES, MacFile};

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
    let text = reptil_text::looks_like_text(file).then(|| reptil_text::decode(file).ok());
    let text = text.flatten().unwrap_or_default();
    let mut lines = (1..).zip(text.lines().map(str::trim));
    if !lines.any(|(_, line)| line.starts_with(BANNER_START)) {
        return Ok(None);
    }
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

fn damaged(cause: String) -> Error {
    Error::Damaged {
        format: FORMAT,
        cause,
    }
}

fn decode<'a>(lines: impl Iterator<Item = (usize, &'a str)>) -> Result<Vec<u8>, Error> {
    let lines = lines.skip_while(|(_, text)| !text.starts_with(':'));
    let characters = lines.flat_map(|(line, text)| text.chars().map(move |found| (line, found)));
    let (mut bytes, mut bits, mut count) = (Vec::new(), 0, 0);
    for (line, found) in characters.skip(1).take_while(|&(_, found)| found != ':') {
        let value = DIGITS.iter().position(|&digit| char::from(digit) == found);
        let stray = || {
            damaged(format!(
                "line {line} has {found:?}, which is not in its code"
            ))
        };
        (bits, count) = ((bits << 6 | value.ok_or_else(stray)?) & 0xFFFF, count + 6);
        if count >= 8 {
            count -= 8;
            bytes.push((bits >> count) as u8);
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
            return Err(Error::NoRoom("a fork may hold at most 16 MB"));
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
