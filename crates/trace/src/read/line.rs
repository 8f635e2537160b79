//! What one line of a log can hold.

use crate::{Access, Code, Fields, Interrupt, Record};

/// What a line holds.
pub(super) enum Line<'a> {
    /// Nothing that was recognised.
    Nothing,
    /// Something that is known to be no part of a record, such as a row of a memory dump.
    Aside,
    /// A record, or a part of one.
    Values(Part<'a>),
    /// This many instructions were left out.
    Folded(u64),
    Interrupt(Interrupt),
    /// An exception whose cycles, and perhaps whose instruction, were left out.
    Exception,
    /// A read or write by the instruction before.
    Access(Access),
    /// Another bus cycle of the instruction before.
    OtherBusCycle,
}

/// The part of a record that one line gives.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Part<'a> {
    pub(super) record: &'a Record,
    pub(super) names: Names,
    pub(super) code: Code,
    /// The instruction in the log's words.
    pub(super) text: &'a str,
    /// The cost of the instruction before.
    pub(super) last_cycles: Option<u64>,
    /// The running count at the start of the instruction before.
    pub(super) last_start: Option<u64>,
}

/// What some lines have named. A record may give SR both as a number and flag by flag.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Names {
    pub(super) numbers: Fields,
    pub(super) flags: u16,
}

impl Names {
    pub(super) fn is_empty(self) -> bool {
        self == Self::default()
    }

    pub(super) fn overlaps(self, other: Self) -> bool {
        !self.numbers.intersection(other.numbers).is_empty() || self.flags & other.flags != 0
    }

    pub(super) fn add(&mut self, other: Self) {
        self.numbers = self.numbers.union(other.numbers);
        self.flags |= other.flags;
    }
}
