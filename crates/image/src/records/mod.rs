//! Programs as lines of hex: Motorola S-records and Intel HEX.
//!
//! ```text
//! S1 05 1000 4E75 27     kind, bytes to follow, address, data, checksum
//! : 02 1000 00 4E75 2B   bytes of data, address, kind, data, checksum
//! ```

mod intel;
mod motorola;
mod sheet;
mod write;

use std::borrow::Cow;

use reptil_text::Lines;

use crate::{Format, Image, LoadError};
use sheet::Sheet;
pub use write::{Records, TooHigh};

/// The first character of the records that `file` is made of, if it is.
pub(crate) fn mark(file: &[u8]) -> Option<char> {
    // Records are ASCII, so this much serves for any encoding, and reports nothing about a binary.
    let is_kept = |byte: &u8| !matches!(byte, 0 | 0x1A | 0x80..);
    let head: String = file
        .iter()
        .take(Format::HEAD_BYTES)
        .copied()
        .filter(is_kept)
        .map(char::from)
        .collect();
    let is_binary = |c: char| c.is_control() && !c.is_whitespace();
    let is_record = |line: &&str| {
        let digits = line.strip_prefix(['S', 's', ':']).unwrap_or_default();
        digits.bytes().take_while(u8::is_ascii_hexdigit).count() >= 9
    };
    let lines = head.split(['\r', '\n']).map(str::trim);
    let lines = lines.take_while(|line| !line.contains(is_binary));
    // The first may be damaged, and should then be named as a record.
    let mut first = lines.filter(|line| !is_remark(line)).take(3);
    first.find(is_record)?.chars().next()
}

pub(crate) fn parse(file: &[u8], rom: Option<u32>) -> Result<Image, LoadError> {
    let mut sheet = Sheet::new();
    if mark(file) == Some(':') {
        let mut reader = intel::Reader::default();
        let line = each_record(file, |text| reader.read(text, &mut sheet))?;
        (reader.finish()).map_err(|cause| LoadError::BadRecord { line, cause })?;
    } else {
        let mut reader = motorola::Reader::default();
        each_record(file, |text| reader.read(text, &mut sheet))?;
        reader.finish();
    }
    let mut image = Image {
        segments: sheet.segments()?,
        ..Image::default()
    };
    image.find_start(sheet.start, rom);
    Ok(image)
}

/// Returns the number of the last line.
fn each_record(
    file: &[u8],
    mut read: impl FnMut(&str) -> Result<(), String>,
) -> Result<u64, LoadError> {
    let (text, mut line) = (unpadded(file), 0);
    let mut read_all = || {
        let mut lines = Lines::new(&*text).map_err(|error| error.to_string())?;
        loop {
            line += 1;
            match lines.next_line().map_err(|error| error.to_string())? {
                Some(next) if is_remark(next.text.trim()) => {}
                Some(next) => read(next.text.trim())?,
                None => return Ok(()),
            }
        }
    };
    read_all().map_err(|cause| LoadError::BadRecord { line, cause })?;
    Ok(line - 1)
}

fn is_remark(text: &str) -> bool {
    text.is_empty() || text.starts_with([';', '*', '#']) || text.starts_with("//")
}

/// Serial links put zero bytes between records, and CP/M fills a file's last block with Ctrl-Z.
fn unpadded(file: &[u8]) -> Cow<'_, [u8]> {
    let is_utf_16 = matches!(
        file,
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [1..=0xFF, 0, ..] | [0, 1..=0xFF, 0, ..]
    );
    let is_padding = |byte: &u8| matches!(byte, 0 | 0x1A);
    match is_utf_16 || !file.iter().any(is_padding) {
        true => file.into(),
        false => file.iter().copied().filter(|b| !is_padding(b)).collect(),
    }
}

/// The bytes of a record, less its checksum. `overhead` of them are not in its count, which comes
/// first, and all of them add up to `total`.
fn checked_bytes(digits: &str, overhead: usize, total: u8) -> Result<Vec<u8>, String> {
    let nibble = |c: char| {
        c.to_digit(16)
            .ok_or_else(|| format!("`{}` is not a hex digit", c.escape_debug()))
    };
    // A remark may follow the record.
    let digits = match digits.split_once(char::is_whitespace) {
        Some((record, rest)) if is_remark(rest.trim()) => record,
        _ => digits,
    };
    let nibbles: Vec<_> = digits.chars().map(nibble).collect::<Result<_, _>>()?;
    let pairs = nibbles.as_chunks().0.iter();
    let mut bytes: Vec<_> = pairs.map(|[high, low]| (high << 4 | low) as u8).collect();
    let needs = 2 * (usize::from(bytes.first().copied().unwrap_or(0)) + overhead);
    if nibbles.len() != needs {
        let has = nibbles.len();
        let problem = if has < needs { "cut short" } else { "too long" };
        return Err(format!(
            "the record is {problem}: it has {has} digits, and its count calls for {needs}"
        ));
    }
    let given = bytes.pop().unwrap_or_default();
    match checksum(&bytes, total) {
        right if right == given => Ok(bytes),
        right => Err(format!(
            "the checksum is {given:02X}, but the record's bytes give {right:02X}; the file is \
             damaged, or was edited by hand"
        )),
    }
}

/// The byte that brings the sum of `bytes` to `total`.
fn checksum(bytes: &[u8], total: u8) -> u8 {
    bytes
        .iter()
        .fold(total, |left, &byte| left.wrapping_sub(byte))
}

fn big_endian(bytes: &[u8]) -> u32 {
    bytes
        .iter()
        .fold(0, |number, &byte| number << 8 | u32::from(byte))
}
