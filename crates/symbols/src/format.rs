//! The text of a `.sym` file. Addresses and the checksum are hex; all else is decimal.
//!
//! ```text
//! reptil-symbols 1
//! image 8C736521             CRC-32 of the image that these symbols describe
//! copy 400100 010000 78      from, to, length
//! label 01001E Next
//! global -260 RP0
//! data 010000 14             address, length
//! file asm/kernel.asm        names the file of the lines that follow
//! line 01001E 2 57           address, length, line number
//! ```

use std::ops::Range;
use std::sync::Arc;

use crate::{Copied, SourceLine, Symbols};

const HEADER: &str = "reptil-symbols 1";

/// Each address is looked for in all of them. A ROM has one.
const MAX_COPIES: usize = 64;

/// Why the text of a `.sym` file cannot be used.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseError {
    /// The first line is not ours.
    #[error("it does not start with `{HEADER}`")]
    Foreign,
    /// The checksum is that of another image.
    #[error("it was written for other bytes; assemble the image again")]
    Stale,
    /// The line with this number cannot be read.
    #[error("line {0} is damaged; assemble the image again")]
    Damaged(usize),
}

impl Symbols {
    /// The text of a `.sym` file, tied by a checksum to `image` if one is given.
    pub fn to_text(&self, image: Option<&[u8]>) -> String {
        let mut rows = vec![HEADER.to_owned()];
        rows.extend(image.map(|image| format!("image {:08X}", crc32fast::hash(image))));
        for Copied { from, to } in self.copies() {
            rows.push(format!("copy {:06X} {to:06X} {}", from.start, from.len()));
        }
        // A name that several modules use must find the same label when read back.
        let (preferred, others): (Vec<_>, Vec<_>) =
            (self.labels()).partition(|&(name, address)| self.address(name) == Some(address));
        for (name, address) in preferred.into_iter().chain(others) {
            rows.push(format!("label {address:06X} {name}"));
        }
        for (name, offset) in self.globals() {
            rows.push(format!("global {offset} {name}"));
        }
        for (start, end) in &self.data {
            rows.push(format!("data {start:06X} {}", end - start));
        }
        let mut current = None;
        for (bytes, SourceLine { file, line }) in self.lines() {
            if current.replace(file) != Some(file) {
                rows.push(format!("file {}", file.replace(['\n', '\r'], "?")));
            }
            rows.push(format!("line {:06X} {} {line}", bytes.start, bytes.len()));
        }
        rows.join("\n") + "\n"
    }

    /// Reads what [`Symbols::to_text`] wrote, and checks that it belongs to `image`.
    pub fn parse(text: &str, image: &[u8]) -> Result<Self, ParseError> {
        let rows = text.lines().map(str::trim).zip(1..);
        let mut rows = rows.filter(|(row, _)| !row.is_empty());
        if rows.next().map(|(row, _)| row) != Some(HEADER) {
            return Err(ParseError::Foreign);
        }
        let mut symbols = Self::default();
        let (mut file, checksum) = (None, crc32fast::hash(image));
        for (row, number) in rows {
            match row.strip_prefix("image ").and_then(hex) {
                Some(sum) if sum == checksum => {}
                Some(_) => return Err(ParseError::Stale),
                None => (symbols.add_row(row, &mut file)).ok_or(ParseError::Damaged(number))?,
            }
        }
        Ok(symbols)
    }

    fn add_row(&mut self, row: &str, file: &mut Option<Arc<str>>) -> Option<()> {
        let (kind, rest) = row.split_once(' ').unwrap_or((row, ""));
        let mut fields = rest.splitn(3, ' ');
        let mut next = || fields.next();
        match kind {
            "file" => *file = Some(rest.into()),
            _ if rest.contains(char::is_control) => return None,
            "label" => {
                let (address, name) = rest.split_once(' ')?;
                self.add_label(name, hex(address)?);
            }
            "global" => {
                let (offset, name) = rest.split_once(' ')?;
                self.add_global(name, offset.parse().ok()?);
            }
            "line" => {
                let addresses = range(next()?, next()?)?;
                let (file, line) = (file.clone()?, next()?.parse().ok()?);
                self.add_line(addresses, SourceLine { file, line });
            }
            "data" => self.add_data(range(next()?, next()?)?),
            "copy" if self.copies.len() < MAX_COPIES => {
                let (from, to) = (next()?, hex(next()?)?);
                let from = range(from, next()?)?;
                self.add_copy(Copied { from, to });
            }
            _ => return None,
        }
        Some(())
    }
}

fn hex(digits: &str) -> Option<u32> {
    u32::from_str_radix(digits, 16).ok()
}

fn range(start: &str, length: &str) -> Option<Range<u32>> {
    let start = hex(start)?;
    Some(start..start.checked_add(length.parse().ok()?)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    // CBF43926 is the published CRC-32 check value, for "123456789".
    const SAMPLE: &str = "reptil-symbols 1\nimage CBF43926\ncopy 400100 010000 78\n\
        label 01001E Next\nlabel 000400 Next\nglobal -260 RP0\ndata 010000 14\n\
        file my kernel.asm\nline 01001E 2 57\n";

    #[test]
    fn a_file_reads_back_and_writes_the_same() {
        let symbols = Symbols::parse(SAMPLE, b"123456789").unwrap();
        assert_eq!(symbols.address("next"), Some(0x1001E));
        assert_eq!(symbols.global(-260), Some("RP0"));
        assert_eq!(symbols.line(0x40011F).unwrap().line, 57);
        assert_eq!(symbols.line(0x10020), None);
        assert_eq!(symbols.data(0x1000D), Some(0x10000..0x1000E));
        assert_eq!(symbols.to_text(Some(b"123456789")), SAMPLE);
    }

    #[test]
    fn a_stale_foreign_or_damaged_file_is_refused() {
        assert_eq!(Symbols::parse(SAMPLE, b"other"), Err(ParseError::Stale));
        assert_eq!(Symbols::parse("00 T a", b""), Err(ParseError::Foreign));
        let cut = Symbols::parse(&SAMPLE[..SAMPLE.len() - 4], b"123456789");
        assert_eq!(cut, Err(ParseError::Damaged(9)));
        for (rows, line) in [
            ("label 0 \x1B[2J".into(), 2),
            ("copy 0 0 1\n".repeat(65), 66),
        ] {
            let parsed = Symbols::parse(&format!("{HEADER}\n{rows}"), b"");
            assert_eq!(parsed, Err(ParseError::Damaged(line)));
        }
    }

    #[test]
    fn blanks_around_a_row_are_no_part_of_a_name() {
        let padded = Symbols::parse(&SAMPLE.replace('\n', " \n\t"), b"123456789");
        assert_eq!(padded.unwrap().to_text(Some(b"123456789")), SAMPLE);
    }
}
