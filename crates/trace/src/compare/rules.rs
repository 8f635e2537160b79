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

/// The cycles from the start of `last` to the start of `next`, or of whatever follows it.
pub(super) fn cost(last: &Entry, next: Option<&Entry>) -> Option<i64> {
    let own = last
        .record
        .cost
        .filter(|_| next.is_none_or(|next| next.index == last.index + 1));
    let by_count = || Some((next?.record.cycles? as i64).wrapping_sub(last.record.cycles? as i64));
    own.map(|cost| cost as i64).or_else(by_count)
}
