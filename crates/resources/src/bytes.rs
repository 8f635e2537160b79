//! Reading the fields of a file, with an error that says what was not there.

use crate::error::Error;

/// The checksum of MacBinary and BinHex.
pub(crate) fn checksum(bytes: &[u8]) -> u16 {
    crc::Crc::<u16>::new(&crc::CRC_16_XMODEM).checksum(bytes)
}

#[derive(Clone, Copy)]
pub(crate) struct Fields<'a> {
    pub(crate) bytes: &'a [u8],
    /// What messages call the whole.
    pub(crate) format: &'static str,
}

impl<'a> Fields<'a> {
    pub(crate) fn slice(
        self,
        at: usize,
        length: usize,
        what: &'static str,
    ) -> Result<&'a [u8], Error> {
        let (format, has, needs) = (self.format, self.bytes.len(), at.saturating_add(length));
        match length {
            // Padding before an empty last part is often left off.
            0 => Ok(&[]),
            _ => self.bytes.get(at..needs).ok_or(Error::Cut {
                format,
                has,
                needs,
                what,
            }),
        }
    }

    pub(crate) fn damaged(self, cause: impl Into<String>) -> Error {
        let (format, cause) = (self.format, cause.into());
        Error::Damaged { format, cause }
    }
}

/// The value of up to four bytes, the most significant first.
pub(crate) fn number(bytes: &[u8]) -> usize {
    bytes
        .iter()
        .fold(0, |value, &byte| value << 8 | usize::from(byte))
}

pub(crate) fn word(value: usize) -> [u8; 2] {
    (value as u16).to_be_bytes()
}

pub(crate) fn long(value: usize) -> [u8; 4] {
    (value as u32).to_be_bytes()
}
