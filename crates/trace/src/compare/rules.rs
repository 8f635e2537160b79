//! What is compared between two entries.

use crate::{Entry, Field, Fields};

/// How to compare.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Options {
    /// Fields to leave out. PC is always compared.
    pub ignore: Fields,
    /// Go on past differences in cost, and group them.
    pub keep_going: bool,
    /// How many instructions to search for the start of a reference that begins mid-run.
    pub search_limit: u64,
    /// Stop after this many records.
    pub record_limit: u64,
    /// How many pairs to keep from before a difference; at least one is.
    pub context: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            ignore: Fields::default(),
            keep_going: false,
            search_limit: 10_000_000,
            record_limit: u64::MAX,
            context: 4,
        }
    }
}

/// The registers that both entries have and that are not ignored.
pub(super) fn common(a: &Entry, b: &Entry, ignore: Fields) -> Fields {
    let both = a.record.fields().intersection(b.record.fields());
    both.without(ignore.union(Fields::CYCLES).without(Field::PC.into()))
}

pub(super) fn unequal(a: &Entry, b: &Entry, ignore: Fields) -> Fields {
    a.record.differences(&b.record, common(a, b, ignore))
}
