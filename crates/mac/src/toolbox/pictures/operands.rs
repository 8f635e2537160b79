//! Reading what follows an opcode.

use crate::toolbox::TrapError;
use crate::toolbox::graphics::{BitMap, Mode, Pixels, Point, Rect, Region, pack_bits, signed};
use crate::toolbox::quickdraw::bits::Transfer;

/// In `rowBytes`: a PixMap follows, and not just a BitMap.
const PIX_MAP: u16 = 0x8000;

pub(super) const COLOUR: TrapError = TrapError::LeftOut("colour");

/// The rest of a picture.
pub(super) struct Operands<'a>(pub(super) &'a [u8]);

fn damaged() -> TrapError {
    TrapError::misuse("the picture is damaged or cut short")
}

impl<'a> Operands<'a> {
    pub(super) fn bytes(&mut self, count: usize) -> Result<&'a [u8], TrapError> {
        self.0.split_off(..count).ok_or_else(damaged)
    }

    /// A number of up to four bytes.
    pub(super) fn number(&mut self, count: usize) -> Result<u32, TrapError> {
        Ok(self
            .bytes(count)?
            .iter()
            .fold(0, |value, &byte| value << 8 | u32::from(byte)))
    }

    /// Bytes that follow their count, which itself has `count_bytes`.
    pub(super) fn counted(&mut self, count_bytes: usize) -> Result<&'a [u8], TrapError> {
        let count = self.number(count_bytes)?;
        self.bytes(count as usize)
    }

    pub(super) fn word(&mut self) -> Result<i32, TrapError> {
        self.number(2).map(signed)
    }

    pub(super) fn point(&mut self) -> Result<Point, TrapError> {
        self.number(4).map(Point::from_long)
    }

    pub(super) fn rect(&mut self) -> Result<Rect, TrapError> {
        Ok(Rect::from_corners(self.point()?, self.point()?))
    }

    /// A polygon's or a region's record, which starts with its own size.
    pub(super) fn record(&mut self) -> Result<&'a [u8], TrapError> {
        let size = Operands(self.0).number(2)?;
        self.bytes(size.max(2) as usize)
    }

    pub(super) fn region(&mut self) -> Result<Region, TrapError> {
        Region::from_record(&self.record()?[2..]).ok_or_else(damaged)
    }

    pub(super) fn transfer(
        &mut self,
        is_packed: bool,
        has_mask: bool,
    ) -> Result<Transfer, TrapError> {
        let (flagged, bounds) = (self.number(2)? as u16, self.rect()?);
        let row_bytes = usize::from(flagged & 0x3FFF);
        let is_inverted = flagged & PIX_MAP != 0 && self.pix_map_is_inverted()?;
        let (from, to, mode) = (self.rect()?, self.rect()?, Mode(self.number(2)? as u16));
        let mask = has_mask.then(|| self.region()).transpose()?;
        if bounds.height().max(8 * row_bytes as i32) > BitMap::MAX_SIDE {
            let side = BitMap::MAX_SIDE;
            return Err(TrapError::Misuse(format!(
                "the picture has a bit map of over {side} pixels a side"
            )));
        }
        let mut bytes = Vec::new();
        for _ in bounds.top..bounds.bottom {
            if is_packed && row_bytes >= 8 {
                let mut row = self
                    .counted(if row_bytes > 250 { 2 } else { 1 })?
                    .iter()
                    .copied();
                bytes.extend(pack_bits::unpack(row_bytes, || {
                    row.next().ok_or_else(damaged)
                })?);
            } else {
                bytes.extend(self.bytes(row_bytes)?);
            }
        }
        if is_inverted {
            bytes.iter_mut().for_each(|byte| *byte = !*byte);
        }
        let pixels = Pixels::new(bounds, row_bytes, bytes);
        Ok(Transfer {
            pixels,
            from,
            to,
            mode,
            mask,
        })
    }

    /// Reads the rest of a PixMap of one bit a pixel, and its colours. Tells whether 0 is dark.
    fn pix_map_is_inverted(&mut self) -> Result<bool, TrapError> {
        const PIXEL_SIZE: usize = 18;
        if self.bytes(36)?[PIXEL_SIZE..][..2] != [0, 1] {
            return Err(COLOUR);
        }
        self.bytes(6)?;
        let colours = self.number(2)? as usize + 1;
        Ok(is_dark(&self.bytes(8 * colours)?[2..8]))
    }
}

/// For three words: red, green and blue.
pub(super) fn is_dark(colour: &[u8]) -> bool {
    colour
        .iter()
        .step_by(2)
        .map(|&high| u32::from(high))
        .sum::<u32>()
        < 3 * 128
}
