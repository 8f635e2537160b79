//! Reads Motorola S-records.

use super::{Sheet, big_endian, checked_bytes};

/// What the bytes of a record add up to.
pub(super) const TOTAL: u8 = 0xFF;

#[derive(Default)]
pub(super) struct Reader {
    /// The data records since the last header or start record. Files may be joined end to end.
    count: u32,
    /// What `count` was at the last count record.
    counted: u32,
}

impl Reader {
    pub(super) fn read(&mut self, text: &str, sheet: &mut Sheet) -> Result<(), String> {
        let (kind, width) = match text.as_bytes() {
            // A header is a remark, and some tools give it no true count or checksum.
            [b'S' | b's', b'0', ..] => {
                *self = Self::default();
                return Ok(());
            }
            [b'S' | b's', kind @ (b'1' | b'5' | b'9'), ..] => (kind, 2),
            [b'S' | b's', kind @ (b'2' | b'6' | b'8'), ..] => (kind, 3),
            [b'S' | b's', kind @ (b'3' | b'7'), ..] => (kind, 4),
            _ => return Err("an S-record starts with S0 to S3 or S5 to S9".into()),
        };
        // The oldest tools end a file with these two characters alone.
        let bytes = match text.eq_ignore_ascii_case("S9") {
            true => vec![3, 0, 0],
            false => checked_bytes(&text[2..], 1, TOTAL)?,
        };
        let (address, data) = (bytes.get(1..))
            .and_then(|rest| rest.split_at_checked(width))
            .ok_or("the record is too short to hold its address")?;
        match kind {
            b'1'..=b'3' => {
                self.count += 1;
                sheet.put(big_endian(address), data)?;
            }
            b'5' | b'6' => self.check_count(big_endian(&bytes[1..]), width)?,
            _ => {
                sheet.start_at(big_endian(address));
                *self = Self::default();
            }
        }
        Ok(())
    }

    fn check_count(&mut self, stated: u32, width: usize) -> Result<(), String> {
        let found = self.count - std::mem::replace(&mut self.counted, self.count);
        let agrees = |count: u32| count == stated || count % (1 << (8 * width)) == stated;
        match agrees(found) || agrees(self.count) {
            true => Ok(()),
            false => Err(format!(
                "this record counts {stated} data records, but {found} come before it"
            )),
        }
    }

    pub(super) fn finish(&self) {
        if self.count != self.counted {
            log::warn!("the S-records end with no start or count record, so some may be missing");
        }
    }
}
