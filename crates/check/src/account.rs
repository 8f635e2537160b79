//! One way in which a step may have gone.

use smallvec::SmallVec;

use crate::cells::{Cell, Goal};
use crate::code::Op;
use crate::predict::Prediction;
use crate::state::{BUS, Parts};

/// A value that the instruction reads.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Read {
    pub(crate) cell: Cell,
    /// What memory was thought to hold, and which bits of that were known.
    pub(crate) held: u32,
    pub(crate) known: u32,
    /// What the account has it read, and which bits of that the log gives away or states.
    pub(crate) value: u32,
    pub(crate) exact: u32,
    /// The log shows the read itself.
    pub(crate) is_stated: bool,
}

impl Read {
    /// An address that was known as `held` and has read back as `value`.
    pub(crate) fn changed(cell: Cell, held: u32, value: u32) -> Self {
        Self {
            cell,
            held,
            known: BUS,
            value,
            exact: BUS,
            is_stated: false,
        }
    }

    /// Whether a known value has read back differently.
    pub(crate) fn has_changed(&self) -> bool {
        (self.held ^ self.value) & self.known != 0
    }

    /// Whether the value was known beforehand, as far as it matters.
    pub(crate) fn is_foreseen(&self) -> bool {
        let needed = match self.cell.goal {
            Goal::Pc => BUS,
            _ => self.cell.bits(),
        };
        self.is_stated || self.known & needed == needed && !self.has_changed()
    }
}

/// An instruction, the values that it read, and what a 68000 makes of them.
#[derive(Debug, Clone)]
pub(crate) struct Account {
    pub(crate) op: Op,
    pub(crate) prediction: Prediction,
    pub(crate) reads: SmallVec<[Read; 2]>,
    /// Where the log differs, but for what is undefined.
    pub(crate) wrong: Parts,
}

impl Account {
    pub(crate) fn agrees(&self) -> bool {
        self.wrong.is_empty()
    }

    /// Whether every value that it reads was known beforehand.
    pub(crate) fn is_foreseen(&self) -> bool {
        self.reads.iter().all(Read::is_foreseen)
    }

    /// Takes the place of this account if it comes closer.
    pub(crate) fn consider(&mut self, other: Option<Self>) {
        if let Some(other) = other.filter(|other| other.wrong.weight() < self.wrong.weight()) {
            *self = other;
        }
    }
}
