//! Tells a file's format from its first bytes.

use crate::records;

/// The form that a program has in a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Only bytes, as any file that is none of the others is taken to be.
    Raw,
    /// An ELF.
    Elf,
    /// Motorola S-records.
    SRecords,
    /// Intel HEX.
    IntelHex,
}

impl Format {
    /// A file shows its format within so many bytes.
    pub const HEAD_BYTES: usize = 4096;

    /// The format of `file`.
    pub fn of(file: &[u8]) -> Self {
        match records::mark(file) {
            _ if file.starts_with(b"\x7FELF") => Self::Elf,
            Some(':') => Self::IntelHex,
            Some(_) => Self::SRecords,
            None => Self::Raw,
        }
    }
}

/// What `file` is, if it is recognisably no 68000 image.
pub(crate) fn foreign(file: &[u8]) -> Option<&'static str> {
    const MARKS: [(&[u8], &str); 7] = [
        (b"MZ", "a DOS or Windows program"),
        (b"\xCF\xFA\xED\xFE", "a Mach-O program"),
        (b"\xCA\xFE\xBA\xBE", "a Mach-O or Java program"),
        (b"\x00\x00\x03\xF3", "an Amiga program"),
        (b"\x60\x1A", "an Atari program"),
        (b"\x1F\x8B", "a gzip file"),
        (b"\x89PNG", "a PNG picture"),
    ];
    let text = reptil_text::looks_like_text(file);
    let marked = MARKS.iter().find(|(mark, _)| file.starts_with(mark));
    marked.map(|(_, kind)| *kind).or(text.then_some("text"))
}
