//! What a comparison found.

use crate::{Access, Entry, Fields};

/// The result of [`compare`](crate::compare).
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Comparison {
    /// How it ended.
    pub verdict: Verdict,
    /// How the two sides were brought together.
    pub start: Start,
    /// The pairs of records that agreed.
    pub records: u64,
    /// The instructions that they span, with those that a log folds away.
    pub instructions: u64,
    /// How many of the reference's reads and writes were compared.
    pub accesses: u64,
    /// The fields that were compared in any record.
    pub fields: Fields,
    /// Those of them that some record lacked.
    pub patchy_fields: Fields,
    /// With [`Options::keep_going`](crate::Options::keep_going), the differences in cost, the most
    /// frequent first.
    pub cycle_groups: Vec<CycleGroup>,
}

impl Comparison {
    /// Whether nothing differed.
    pub fn is_match(&self) -> bool {
        matches!(self.verdict, Verdict::Agrees) && self.cycle_groups.is_empty()
    }
}

/// How a comparison ended.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Verdict {
    /// The state agreed to the end.
    Agrees,
    /// The sides parted.
    Differs(Box<Difference>),
    /// One side ended while the other went on.
    Ended {
        /// The one that ended.
        side: Side,
        /// The other's first entry with no partner.
        next: Box<Entry>,
    },
    /// The reference's first record is nowhere in the part of the other side that was searched.
    NotFound {
        /// The reference's first entry.
        first: Box<Entry>,
        /// How many instructions were searched.
        searched: u64,
        /// Among the entries with the same PC, the fewest fields that differed.
        closest: Option<Fields>,
    },
}

/// One of the two things compared.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// The one that is trusted.
    Reference,
    /// The one that is checked.
    Actual,
}

/// How the first records were paired.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Start {
    /// Both start at the same address.
    Together,
    /// So do these, and the machine changed these fields to the reference's.
    Lent(Fields),
    /// The reference starts after this many of the other side's instructions.
    LinedUp(u64),
}

/// The two sides' entries for one instruction.
#[derive(Debug, Clone)]
pub struct Pair {
    /// The reference's.
    pub reference: Entry,
    /// The other side's.
    pub actual: Entry,
}

/// The first place where the sides part.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Difference {
    /// The last few pairs that agreed. The last of them holds the instruction at fault.
    pub before: Vec<Pair>,
    /// The pair that differs. There is none if only the very last instruction's cost or accesses differ.
    pub at: Option<Pair>,
    /// The fields that differ.
    pub fields: Fields,
    /// If the cost differs: the reference's and the other side's.
    pub costs: Option<(i64, i64)>,
    /// If an access of the instruction at fault differs: the reference's, and the nearest of the
    /// other side's.
    pub accesses: Option<(Access, Option<Access>)>,
    /// The side that seems to have left out one instruction here.
    pub gap_in: Option<Side>,
}

/// One instruction whose cost differs, always by the same amount.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CycleGroup {
    /// The first time that it ran.
    pub first: Pair,
    /// Its cost then: the reference's and the other side's.
    pub costs: (i64, i64),
    /// How often it differed so.
    pub count: u64,
}
