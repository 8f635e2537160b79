//! The free space of the heap. It is listed in the host, where no guest can damage it.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

#[derive(Clone, Default)]
pub(super) struct Zone {
    /// Each gap's length by its start. No two touch.
    gaps: BTreeMap<u32, u32>,
    /// The same gaps, as length and start.
    by_length: BTreeSet<(u32, u32)>,
    pub(super) free_bytes: u32,
}

/// The bytes that a block of `size` takes. Even an empty one has an address of its own.
fn footprint(size: u32) -> u32 {
    size.clamp(1, u32::MAX / 2).next_multiple_of(4)
}

impl Zone {
    pub(super) fn new(span: Range<u32>) -> Self {
        let mut zone = Self::default();
        zone.add(span.start, span.end - span.start);
        zone
    }

    /// Takes the smallest gap that will do.
    pub(super) fn allocate(&mut self, size: u32) -> Option<u32> {
        let &(_, start) = self.by_length.range((footprint(size), 0)..).next()?;
        self.claim(start, size)
    }

    /// Takes the end of the last gap that will do, or any gap if that is far to seek.
    pub(super) fn allocate_high(&mut self, size: u32) -> Option<u32> {
        let mut gaps = self.gaps.iter().rev().take(256);
        match gaps.find(|&(_, &length)| length >= footprint(size)) {
            Some((start, length)) => self.claim(start + length - footprint(size), size),
            None => self.allocate(size),
        }
    }

    pub(super) fn largest_gap(&self) -> u32 {
        self.by_length.last().map_or(0, |&(length, _)| length)
    }

    /// Changes the size of a block where it is, if the bytes after it are free.
    pub(super) fn stretch(&mut self, address: u32, old_size: u32, size: u32) -> bool {
        self.release(address, old_size);
        let had_room = self.claim(address, size).is_some();
        if !had_room {
            self.claim(address, old_size);
        }
        had_room
    }

    /// Takes `size` bytes at `address`, if they are free.
    pub(super) fn claim(&mut self, address: u32, size: u32) -> Option<u32> {
        let (&start, &length) = self.gaps.range(..=address).next_back()?;
        let end = address + footprint(size);
        let after = (start + length).checked_sub(end)?;
        self.remove(start);
        self.add(start, address - start);
        self.add(end, after);
        Some(address)
    }

    pub(super) fn release(&mut self, address: u32, size: u32) {
        let end = address + footprint(size);
        let before = self.gaps.range(..address).next_back();
        let start = match before {
            Some((&start, &length)) if start + length == address => start,
            _ => address,
        };
        self.remove(start);
        let after = self.remove(end);
        self.add(start, end + after - start);
    }

    fn add(&mut self, start: u32, length: u32) {
        if length > 0 {
            self.gaps.insert(start, length);
            self.by_length.insert((length, start));
            self.free_bytes += length;
        }
    }

    /// Returns the length of the gap at `start`, or 0.
    fn remove(&mut self, start: u32) -> u32 {
        let length = self.gaps.remove(&start).unwrap_or(0);
        self.by_length.remove(&(length, start));
        self.free_bytes -= length;
        length
    }
}
