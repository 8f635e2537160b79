//! Reads Intel HEX.

use super::{Sheet, big_endian, checked_bytes};

/// What the bytes of a record add up to.
pub(super) const TOTAL: u8 = 0;

pub(super) const DATA: u8 = 0;
pub(super) const END: u8 = 1;
const SEGMENT_BASE: u8 = 2;
const SEGMENT_START: u8 = 3;
pub(super) const LINEAR_BASE: u8 = 4;
pub(super) const LINEAR_START: u8 = 5;

#[derive(Default)]
pub(super) struct Reader {
    base: u32,
    /// An offset wraps within a segment.
    is_segmented: bool,
    has_ended: bool,
}

impl Reader {
    pub(super) fn read(&mut self, text: &str, sheet: &mut Sheet) -> Result<(), String> {
        let digits = text.strip_prefix(':');
        let bytes = checked_bytes(
            digits.ok_or("a record of Intel HEX starts with `:`")?,
            5,
            TOTAL,
        )?;
        let (offset, kind, data) = (big_endian(&bytes[1..3]), bytes[3], &bytes[4..]);
        self.has_ended = false;
        match (kind, data.len()) {
            // The oldest tools end with an empty data record. Files may be joined end to end.
            (END, 0) | (DATA, 0) if kind == END || offset == 0 => {
                sheet.start_at(offset);
                (self.base, self.is_segmented, self.has_ended) = (0, false, true);
            }
            (DATA, length) => {
                let room = if self.is_segmented {
                    0x1_0000 - offset as usize
                } else {
                    length
                };
                let (first, wrapped) = data.split_at(length.min(room));
                sheet.put(self.base + offset, first)?;
                sheet.put(self.base, wrapped)?;
            }
            (SEGMENT_BASE, 2) => (self.base, self.is_segmented) = (big_endian(data) << 4, true),
            (LINEAR_BASE, 2) => (self.base, self.is_segmented) = (big_endian(data) << 16, false),
            (SEGMENT_START, 4) => {
                sheet.start_at((big_endian(&data[..2]) << 4) + big_endian(&data[2..]));
            }
            (LINEAR_START, 4) => sheet.start_at(big_endian(data)),
            (END..=LINEAR_START, length) => {
                return Err(format!(
                    "a record of type {kind:02X} cannot have {length} bytes of data"
                ));
            }
            _ => return Err(format!("Intel HEX has no record of type {kind:02X}")),
        }
        Ok(())
    }

    pub(super) fn finish(&self) -> Result<(), String> {
        let missing = "the file is cut short: Intel HEX ends with the record :00000001FF";
        self.has_ended.then_some(()).ok_or(missing.into())
    }
}
