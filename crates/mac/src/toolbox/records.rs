//! Reading and writing the small records that many traps take.

use super::graphics::{BitMap, Point, Rect, Region, signed};
use super::{Call, TrapError};
use crate::layout::ADDRESS_SPACE;

impl Call<'_> {
    pub(super) fn signed(&mut self, address: u32) -> Result<i32, TrapError> {
        Ok(signed(self.word(address)?.into()))
    }

    /// The pointer that is stored at `address`, without the flags in its top byte.
    pub(super) fn pointer(&mut self, address: u32) -> Result<u32, TrapError> {
        Ok(self.long(address)? % ADDRESS_SPACE)
    }

    /// The address of a handle's data.
    pub(super) fn dereference(&mut self, handle: u32) -> Result<u32, TrapError> {
        match self.pointer(handle)? {
            data @ 1.. if handle != 0 => Ok(data),
            _ => Err(TrapError::Nil("it was given a nil or empty handle")),
        }
    }

    pub(super) fn copy(&mut self, from: u32, to: u32, count: u32) -> Result<(), TrapError> {
        let bytes = self.bytes(from, count)?;
        self.write(to, &bytes)
    }

    /// As [`Self::string`], but nil is an empty one.
    pub(super) fn optional_string(&mut self, address: u32) -> Result<Vec<u8>, TrapError> {
        match address {
            0 => Ok(Vec::new()),
            _ => self.string(address),
        }
    }

    pub(super) fn set_string(&mut self, address: u32, text: &[u8]) -> Result<(), TrapError> {
        self.write(address, &pascal_string(text))
    }

    pub(super) fn point(&mut self, address: u32) -> Result<Point, TrapError> {
        self.long(address).map(Point::from_long)
    }

    pub(super) fn set_point(&mut self, address: u32, point: Point) -> Result<(), TrapError> {
        self.set_long(address, point.to_long())
    }

    pub(super) fn move_point(&mut self, address: u32, by: Point) -> Result<(), TrapError> {
        let point = self.point(address)?;
        self.set_point(address, point + by)
    }

    pub(super) fn rect(&mut self, address: u32) -> Result<Rect, TrapError> {
        self.read(address).map(Rect::from_bytes)
    }

    pub(super) fn set_rect(&mut self, address: u32, rect: Rect) -> Result<(), TrapError> {
        self.write(address, &rect.to_bytes())
    }

    pub(super) fn bit_map(&mut self, address: u32) -> Result<BitMap, TrapError> {
        let (base, row_bytes) = (self.long(address)?, self.signed(address + 4)?);
        let bounds = self.rect(address + 6)?;
        BitMap::new(base, row_bytes, bounds).ok_or_else(|| {
            TrapError::Misuse(format!(
                "the BitMap at ${address:06X} is {} by {} pixels with rowBytes {row_bytes}; a side \
                 may be at most {}, and rowBytes may not be negative",
                bounds.width(),
                bounds.height(),
                BitMap::MAX_SIDE
            ))
        })
    }

    pub(super) fn region(&mut self, handle: u32) -> Result<Region, TrapError> {
        let address = self.dereference(handle)?;
        let size = self.signed(address)?;
        let record = self.bytes(address + 2, (size - 2).max(0) as u32)?;
        let region = Region::from_record(&record).ok_or_else(|| {
            TrapError::Misuse(format!(
                "the region at ${address:06X} is damaged or too intricate"
            ))
        })?;
        self.spend(region.effort()).map(|()| region)
    }
}

/// A length byte, and as much of `text` as it can count.
pub(super) fn pascal_string(text: &[u8]) -> Vec<u8> {
    let length = text.len().min(255);
    [&[length as u8], &text[..length]].concat()
}
