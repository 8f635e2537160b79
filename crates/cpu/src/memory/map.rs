//! Which addresses may be read and written.

use std::collections::BTreeMap;
use std::ops::Range;

/// What the guest may do at an address. Anything else is a bus error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Access {
    /// RAM.
    ReadWrite,
    /// ROM, or guarded against writes.
    ReadOnly,
    /// Nothing answers.
    None,
    /// A device's register. A read gives the byte that the host has poked there, and a write
    /// leaves it alone. Either ends the run with [`Stop::Device`](crate::Stop::Device).
    Device,
}

impl Access {
    pub(super) fn allows(self, write: bool) -> bool {
        matches!(self, Self::ReadWrite | Self::Device) || self == Self::ReadOnly && !write
    }
}

/// The address space as runs of equal access, each stored under its first address.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct AccessMap(BTreeMap<u32, Access>);

impl AccessMap {
    pub(super) fn get(&self, address: u32) -> Access {
        let run = self.0.range(..=address).next_back();
        run.map_or(Access::ReadWrite, |(_, &access)| access)
    }

    pub(super) fn set(&mut self, range: Range<u32>, access: Access) {
        let after = self.get(range.end);
        let covered = self.0.extract_if(range.start..=range.end, |_, _| true);
        covered.for_each(drop);
        if self.get(range.start) != access {
            self.0.insert(range.start, access);
        }
        if after != access {
            self.0.insert(range.end, after);
        }
    }

    /// The runs that make up `range`, in order.
    pub(super) fn runs(&self, range: Range<u32>) -> impl Iterator<Item = (Range<u32>, Access)> {
        let mut start = range.start;
        std::iter::from_fn(move || {
            if start >= range.end {
                return None;
            }
            let next = self.0.range(start + 1..).next();
            let end = next.map_or(range.end, |(&next, _)| next.min(range.end));
            let run = (start..end, self.get(start));
            start = end;
            Some(run)
        })
    }
}
