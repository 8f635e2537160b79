//! Pixels in the guest's memory, and copies of them.

use reptil_cpu::{BusError, Memory};

use super::{Point, Rect};
use crate::Screen;
use crate::layout::{ADDRESS_SPACE, SCREEN};

/// Where the pixels are, and the coordinates that they go by.
#[derive(Clone, Copy)]
pub(crate) struct BitMap {
    pub(crate) base: u32,
    row_bytes: u32,
    pub(crate) bounds: Rect,
}

/// A copy of part of a [`BitMap`]. All around it is white.
pub(crate) struct Pixels {
    pub(crate) area: Rect,
    /// The h of each row's first bit.
    left: i32,
    row_bytes: usize,
    bytes: Vec<u8>,
}

impl BitMap {
    /// The most pixels across or down, which bounds the time that one trap can take.
    pub(crate) const MAX_SIDE: i32 = 4096;

    pub(crate) const SCREEN: Self = Self {
        base: SCREEN,
        row_bytes: Screen::ROW_BYTES as u32,
        bounds: Rect::SCREEN,
    };

    /// `None` if it is over [`Self::MAX_SIDE`] or has a negative row length.
    pub(crate) fn new(base: u32, row_bytes: i32, mut bounds: Rect) -> Option<Self> {
        bounds.right = bounds.right.min(bounds.left + 8 * row_bytes);
        let fits = bounds.width().max(bounds.height()) <= Self::MAX_SIDE;
        fits.then_some(Self {
            base: base % ADDRESS_SPACE,
            row_bytes: row_bytes.try_into().ok()?,
            bounds,
        })
    }

    pub(crate) fn to_record(self) -> Vec<u8> {
        let (base, row_bytes) = (self.base.to_be_bytes(), self.row_bytes as u16);
        [&base[..], &row_bytes.to_be_bytes(), &self.bounds.to_bytes()].concat()
    }

    /// The address of the byte that holds a pixel within the bounds, and the h of its first bit.
    pub(super) fn locate(self, pixel: Point) -> (u32, i32) {
        let Point { h, v } = pixel - self.bounds.top_left();
        let address = self.base + v as u32 * self.row_bytes + h as u32 / 8;
        (address, pixel.h - h % 8)
    }

    pub(crate) fn copy(self, area: Rect, memory: &mut Memory) -> Result<Pixels, BusError> {
        let area = area.intersection(self.bounds);
        let left = area.left - (area.left - self.bounds.left).rem_euclid(8);
        let row_bytes = ((area.right - left) as usize).div_ceil(8).max(1);
        let mut bytes = vec![0; row_bytes * area.height() as usize];
        for (row, v) in bytes.chunks_mut(row_bytes).zip(area.top..) {
            memory.read(self.locate(Point::new(left, v)).0, row)?;
        }
        Ok(Pixels {
            area,
            left,
            row_bytes,
            bytes,
        })
    }
}

impl Pixels {
    /// From whole rows of `row_bytes`, as many as `bytes` has of those in `area`.
    pub(crate) fn new(mut area: Rect, row_bytes: usize, bytes: Vec<u8>) -> Self {
        let rows = bytes.len().checked_div(row_bytes).unwrap_or(0);
        area.bottom = area.bottom.min(area.top + rows as i32);
        area.right = area.right.min(area.left + 8 * row_bytes as i32);
        Self {
            area,
            left: area.left,
            row_bytes,
            bytes,
        }
    }

    pub(crate) fn is_black(&self, pixel: Point) -> bool {
        self.eight(pixel) & 0x80 != 0
    }

    /// The eight pixels from `first` rightward.
    pub(crate) fn eight(&self, first: Point) -> u8 {
        if !(self.area.top..self.area.bottom).contains(&first.v) {
            return 0;
        }
        let row = (first.v - self.area.top) as usize * self.row_bytes;
        let row = &self.bytes[row..][..self.row_bytes];
        let byte = |index: i32| row.get(index as usize).copied().unwrap_or(0);
        let h = first.h - self.left;
        let pair = u16::from_be_bytes([byte(h >> 3), byte((h >> 3) + 1)]);
        (pair << (h & 7) >> 8) as u8 & between(self.area.left - first.h, self.area.right - first.h)
    }
}

/// The bits of a byte from pixel `left` up to pixel `right`, either of which may be outside it.
pub(super) fn between(left: i32, right: i32) -> u8 {
    let from = |pixel: i32| (0xFF_u16 >> pixel.clamp(0, 8)) as u8;
    from(left) & !from(right)
}
