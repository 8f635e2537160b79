//! What is learned too late for one attempt at the program, and is told to the next.
//!
//! Most programs take one attempt, and almost all others take two.

use std::collections::{HashMap, HashSet};

use crate::source::Span;

/// IF, ORG or .ALIGN can make each attempt a different program, so there must be an end.
const MAX_ATTEMPTS: u32 = 8;

/// Something that holds for the whole source, and may show only in its last line.
#[derive(Clone, Copy)]
pub(crate) enum Fact {
    /// It has an ORG, so what comes before that is at address 0.
    HasOrg,
    /// It defines names that differ only in letter case.
    CaseMatters,
    /// It has labels such as `@1`.
    HasNumberedLabels,
}

#[derive(Default)]
pub(crate) struct Lessons {
    /// Operands that need a long address, or a word for their branch.
    long_addresses: HashSet<Span>,
    /// Built-in equates that a module, known by its first line, uses and later defines itself.
    replaced: HashSet<(usize, String)>,
    facts: [bool; 3],
    /// Where each section starts that no ORG places.
    section_starts: HashMap<String, u32>,
    /// Counts of DS and DCB that depend on names from further down.
    late_counts: HashMap<Span, i64>,
    /// The present attempt has added to these.
    learned: bool,
    attempts: u32,
}

impl Lessons {
    pub(crate) fn begin_attempt(&mut self) {
        (self.attempts, self.learned) = (self.attempts + 1, false);
    }

    pub(crate) fn call_for_another_attempt(&self) -> bool {
        self.learned && self.attempts < MAX_ATTEMPTS
    }

    /// Whether the attempts have run out while there is still something to learn.
    pub(crate) fn is_unsettled(&self) -> bool {
        self.learned && !self.call_for_another_attempt()
    }

    pub(crate) fn holds(&self, fact: Fact) -> bool {
        self.facts[fact as usize]
    }

    pub(crate) fn learn(&mut self, fact: Fact) {
        self.learned |= !std::mem::replace(&mut self.facts[fact as usize], true);
    }

    pub(crate) fn section_start(&self, name: &str) -> Option<u32> {
        self.section_starts.get(name).copied()
    }

    /// The section was read as starting at `used`, and should at `start`.
    pub(crate) fn learn_section_start(&mut self, name: &str, used: u32, start: u32) {
        self.section_starts.insert(name.into(), start);
        self.learned |= used != start;
    }

    pub(crate) fn late_count(&self, operand: Span) -> i64 {
        self.late_counts.get(&operand).copied().unwrap_or(0)
    }

    pub(crate) fn learn_late_count(&mut self, operand: Span, count: i64) {
        self.learned |= self.late_counts.insert(operand, count).unwrap_or(0) != count;
    }

    pub(crate) fn needs_long_address(&self, operand: Span) -> bool {
        self.long_addresses.contains(&operand)
    }

    pub(crate) fn learn_long_address(&mut self, operand: Span) {
        self.learned |= self.long_addresses.insert(operand);
    }

    pub(crate) fn is_replaced(&self, module: usize, name: &str) -> bool {
        !self.replaced.is_empty() && self.replaced.contains(&(module, name.to_uppercase()))
    }

    pub(crate) fn learn_replaced(&mut self, module: usize, name: &str) {
        self.learned |= self.replaced.insert((module, name.to_uppercase()));
    }
}
