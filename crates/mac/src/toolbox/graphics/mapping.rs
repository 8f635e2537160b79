//! Stretching one rectangle onto another.

use super::{Point, Rect, Region};

/// Coordinates are kept within this, so that sums of them cannot overflow.
const REACH: i64 = 1 << 20;

#[derive(Clone, Copy)]
pub(crate) struct Mapping {
    pub(crate) from: Rect,
    pub(crate) to: Rect,
}

/// To the nearest whole number.
fn scale(length: i32, from: i32, to: i32) -> i32 {
    let (product, from) = (i64::from(length) * i64::from(to), i64::from(from.max(1)));
    (product.signum() * ((product.abs() + from / 2) / from).min(REACH)) as i32
}

impl Mapping {
    fn distance(self, distance: Point) -> Point {
        let (from, to) = (self.from.size(), self.to.size());
        Point::new(
            scale(distance.h, from.h, to.h),
            scale(distance.v, from.v, to.v),
        )
    }

    /// As for a pen, which never shrinks to nothing.
    pub(crate) fn size(self, size: Point) -> Point {
        let (scaled, kept) = (
            self.distance(size),
            |old: i32, new: i32| if old > 0 { new.max(1) } else { 0 },
        );
        Point::new(kept(size.h, scaled.h), kept(size.v, scaled.v))
    }

    pub(crate) fn point(self, point: Point) -> Point {
        self.to.top_left() + self.distance(point - self.from.top_left())
    }

    pub(crate) fn rect(self, rect: Rect) -> Rect {
        Rect::from_corners(self.point(rect.top_left()), self.point(rect.bottom_right()))
    }

    pub(crate) fn region(self, region: &Region) -> Region {
        match self.to.is_empty() {
            true => Region::default(),
            false => region.stretched(|point| self.point(point)),
        }
    }
}
