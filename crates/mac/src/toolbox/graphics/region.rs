//! A set of pixels of any shape, and the record in which a guest holds one.

use std::ops::{BitAnd, BitOr, BitXor, Range, Sub};

use super::{Point, Rect};

/// Ends a row of the guest's record, and then the record.
const END: i32 = 0x7FFF;

/// Keeps the work on a guest's region in proportion to its size.
const MAX_EDGES_IN_A_ROW: usize = 512;

/// A set of pixels, as bands of identical rows. Equal sets have equal bands.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Region {
    /// From the top. Each lasts until the next, and the last is empty.
    bands: Vec<Band>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
struct Band {
    top: i32,
    /// From the left, where a row goes in and out of the region by turns.
    edges: Vec<i32>,
}

/// Pixels side by side in row `v`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Run {
    pub(crate) v: i32,
    pub(crate) left: i32,
    pub(crate) right: i32,
}

impl From<Rect> for Region {
    fn from(rect: Rect) -> Self {
        let mut region = Self::default();
        if !rect.is_empty() {
            region.push(rect.top, vec![rect.left, rect.right]);
            region.push(rect.bottom, Vec::new());
        }
        region
    }
}

/// The runs may overlap, be empty, and come in any order.
impl FromIterator<Run> for Region {
    fn from_iter<Runs: IntoIterator<Item = Run>>(runs: Runs) -> Self {
        let mut runs: Vec<_> = runs
            .into_iter()
            .filter(|run| run.left < run.right)
            .collect();
        runs.sort_by_key(|run| (run.v, run.left));
        let mut region = Self::default();
        let mut rows = runs.chunk_by(|a, b| a.v == b.v).peekable();
        while let Some(row) = rows.next() {
            let mut edges: Vec<i32> = Vec::with_capacity(2 * row.len());
            for run in row {
                match edges.last_mut() {
                    Some(right) if run.left <= *right => *right = run.right.max(*right),
                    _ => edges.extend([run.left, run.right]),
                }
            }
            let v = row[0].v;
            region.push(v, edges);
            if rows.peek().is_none_or(|next| next[0].v > v + 1) {
                region.push(v + 1, Vec::new());
            }
        }
        region
    }
}

impl Region {
    pub(crate) fn is_empty(&self) -> bool {
        self.bands.is_empty()
    }

    /// Each band's rows, and the left and right of each run in them.
    pub(crate) fn bands(&self) -> impl Iterator<Item = (Range<i32>, &[[i32; 2]])> {
        (self.bands.windows(2)).map(|pair| (pair[0].top..pair[1].top, pair[0].edges.as_chunks().0))
    }

    /// Roughly what it costs to combine it with another, as bytes inked.
    pub(crate) fn effort(&self) -> u64 {
        self.bands
            .iter()
            .map(|band| 16 + 2 * band.edges.len() as u64)
            .sum()
    }

    pub(crate) fn bounds(&self) -> Rect {
        let boxes = self.bands().filter_map(|(rows, runs)| {
            Some(Rect::new(
                runs.first()?[0],
                rows.start,
                runs.last()?[1],
                rows.end,
            ))
        });
        boxes.reduce(Rect::hull).unwrap_or_default()
    }

    pub(crate) fn contains(&self, point: Point) -> bool {
        !(self & Rect::at(point, 1, 1)).is_empty()
    }

    pub(crate) fn offset(&self, by: Point) -> Self {
        let moved = |band: &Band| Band {
            top: band.top + by.v,
            edges: band.edges.iter().map(|edge| edge + by.h).collect(),
        };
        let bands = self.bands.iter().map(moved).collect();
        Self { bands }
    }

    /// With each corner moved by `map`, which must keep coordinates in their order.
    pub(crate) fn stretched(&self, map: impl Fn(Point) -> Point) -> Self {
        let mut region = Self::default();
        for band in &self.bands {
            let mut edges = Vec::new();
            for edge in band.edges.iter().map(|&h| map(Point::new(h, 0)).h) {
                if edges.pop_if(|last| *last == edge).is_none() {
                    edges.push(edge);
                }
            }
            let top = map(Point::new(0, band.top)).v;
            region.bands.pop_if(|last| last.top == top);
            region.push(top, edges);
        }
        region
    }

    /// As [`Self::inset`], but a negative depth makes it grow.
    pub(crate) fn inset_or_outset(&self, depth: Point) -> Self {
        let reach = Point::new((-depth.h).max(0), (-depth.v).max(0));
        let bounds = self.bounds().inset(-reach.h, -reach.v);
        let outside = &Self::from(bounds.inset(-reach.h, -reach.v)) - self;
        (&Self::from(bounds) - &outside.inset(reach)).inset(depth)
    }

    /// The pixels that have the region for `depth` on every side.
    pub(crate) fn inset(&self, depth: Point) -> Self {
        let mut inner = self.clone();
        for (step, depth) in [(Point::new(1, 0), depth.h), (Point::new(0, 1), depth.v)] {
            // Each pass doubles the depth reached.
            let mut reached = 0;
            while reached < depth && !inner.is_empty() {
                let more = (reached + 1).min(depth - reached);
                let shift = Point::new(step.h * more, step.v * more);
                inner = &(&inner & &inner.offset(shift)) & &inner.offset(-shift);
                reached += more;
            }
        }
        inner
    }

    /// Reads the record after its size word: the bounds and, unless that is all, each row that has
    /// corners, as v and their h. `None` if it is malformed.
    pub(crate) fn from_record(record: &[u8]) -> Option<Self> {
        let (bounds, corners) = record.split_first_chunk()?;
        if corners.is_empty() {
            return Some(Rect::from_bytes(*bounds).into());
        }
        let words = corners.as_chunks().0.iter();
        let words: Vec<i32> = words.map(|&word| i16::from_be_bytes(word).into()).collect();
        let mut region = Self::default();
        let mut above = i32::MIN;
        for row in words.split(|&word| word == END) {
            let Some((&top, corners)) = row.split_first() else {
                break;
            };
            let edges = merge(region.last_edges(), corners, |a, b| a != b);
            let in_order = top > above && corners.is_sorted_by(|a, b| a < b);
            if !in_order || !edges.len().is_multiple_of(2) || edges.len() > MAX_EDGES_IN_A_ROW {
                return None;
            }
            region.push(top, edges);
            above = top;
        }
        region.last_edges().is_empty().then_some(region)
    }

    /// The whole record, with its size word. `None` if that word cannot count it.
    pub(crate) fn to_record(&self) -> Option<Vec<u8>> {
        let is_rect = |region: &Self| *region == region.bounds().into();
        let mut region = self & Rect::new(-END - 1, -END - 1, END, END);
        let mut words = Vec::new();
        if !is_rect(&region) {
            region = &region & Rect::new(-END - 1, -END - 1, END - 1, END - 1);
            let mut above: &[i32] = &[];
            for band in &region.bands {
                words.push(band.top);
                words.extend(merge(above, &band.edges, |a, b| a != b));
                words.push(END);
                above = &band.edges;
            }
            words.push(END);
        }
        let size = i16::try_from(10 + 2 * words.len()).ok()?;
        let mut record = [&size.to_be_bytes()[..], &region.bounds().to_bytes()].concat();
        record.extend(words.iter().flat_map(|&word| (word as i16).to_be_bytes()));
        Some(record)
    }

    fn last_edges(&self) -> &[i32] {
        self.bands.last().map_or(&[], |band| &band.edges)
    }

    fn push(&mut self, top: i32, edges: Vec<i32>) {
        if edges != self.last_edges() {
            self.bands.push(Band { top, edges });
        }
    }

    fn combine(&self, other: &Self, keep: fn(bool, bool) -> bool) -> Self {
        let mut result = Self::default();
        let mut bands = [self, other].map(|region| region.bands.iter().peekable());
        let mut edges: [&[i32]; 2] = [&[], &[]];
        while let Some(top) = bands.iter_mut().filter_map(|b| Some(b.peek()?.top)).min() {
            for (bands, edges) in bands.iter_mut().zip(&mut edges) {
                if let Some(band) = bands.next_if(|band| band.top == top) {
                    *edges = &band.edges;
                }
            }
            result.push(top, merge(edges[0], edges[1], keep));
        }
        result
    }
}

/// The edges of the pixels that `keep` accepts, given whether they are in row `a` and in row `b`.
fn merge(a: &[i32], b: &[i32], keep: fn(bool, bool) -> bool) -> Vec<i32> {
    let mut edges = Vec::new();
    if a.is_empty() && !keep(false, true) || b.is_empty() && !keep(true, false) {
        return edges;
    }
    let (mut passed_a, mut passed_b) = (0, 0);
    while let Some(&edge) = a.get(passed_a).into_iter().chain(b.get(passed_b)).min() {
        passed_a += usize::from(a.get(passed_a) == Some(&edge));
        passed_b += usize::from(b.get(passed_b) == Some(&edge));
        if keep(passed_a % 2 == 1, passed_b % 2 == 1) != (edges.len() % 2 == 1) {
            edges.push(edge);
        }
    }
    edges
}

macro_rules! set_operation {
    ($operator:ident, $method:ident, $keep:expr) => {
        impl $operator for &Region {
            type Output = Region;

            fn $method(self, other: Self) -> Region {
                self.combine(other, $keep)
            }
        }

        impl $operator<Rect> for &Region {
            type Output = Region;

            fn $method(self, other: Rect) -> Region {
                self.combine(&other.into(), $keep)
            }
        }
    };
}

set_operation!(BitAnd, bitand, |a, b| a && b);
set_operation!(BitOr, bitor, |a, b| a || b);
set_operation!(BitXor, bitxor, |a, b| a != b);
set_operation!(Sub, sub, |a, b| a && !b);
