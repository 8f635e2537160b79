//! A record with all else that a log says of its instruction.

use std::ops::Deref;

use crate::{Access, Field, Fields, Record};

/// A record with its place in a run.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// The state.
    pub record: Record,
    /// How many instructions ran before it, counting those that the log folds away.
    pub index: u64,
    /// The line that holds its PC, if it is from a log.
    pub line: Option<u64>,
    /// The first of the lines that hold its values, if it is from a log.
    pub first_line: Option<u64>,
    /// The log's own words for the instruction, if any.
    pub text: String,
    /// The machine code that the log shows at PC.
    pub code: Code,
    /// The reads and writes that the log shows for the instruction.
    pub accesses: Vec<Access>,
    /// All the reads and writes of the instruction *before* it, if a running machine keeps them.
    pub accesses_before: Option<Vec<Access>>,
    /// The interrupt that the log says was taken just before it.
    pub interrupt: Option<Interrupt>,
    /// The log may have left out the instruction before it, which raised an exception.
    pub(crate) may_follow_gap: bool,
    /// Its registers were logged with the instruction before, and so before any interrupt.
    pub(crate) is_shifted: bool,
}

impl Entry {
    /// The state of a running machine after `index` instructions.
    pub fn new(record: Record, index: u64) -> Self {
        Self {
            record,
            index,
            ..Self::default()
        }
    }

    /// Whether an exception came before it, whose instruction the log may have left out.
    pub fn may_follow_gap(&self) -> bool {
        self.may_follow_gap
    }

    /// Whether its registers are from the line before its PC, as in a log that gives the state
    /// after each instruction. An interrupt then shows in PC, and not yet in the registers.
    pub fn is_shifted(&self) -> bool {
        self.is_shifted
    }

    /// The cycles from its start to that of `next`, or of whatever follows it.
    pub fn cost_until(&self, next: Option<&Self>) -> Option<i64> {
        let own = self.record.cost.map(|cost| cost as i64);
        let by_count = || Some(next?.record.cycles?.wrapping_sub(self.record.cycles?) as i64);
        own.filter(|_| next.is_none_or(|next| next.index == self.index + 1))
            .or_else(by_count)
    }

    /// The first line of the logged record that holds `fields`.
    pub fn line_of(&self, fields: Fields) -> Option<u64> {
        match self.is_shifted && fields == Field::PC.into() {
            true => self.line,
            false => self.first_line.or(self.line),
        }
    }
}

/// An interrupt that a log marks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interrupt {
    /// The address of the instruction that would have run.
    pub pc: u32,
    /// From 1 to 7.
    pub level: u8,
}

/// Up to five words of machine code, as a slice. They may be fewer or more than one instruction.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Code {
    words: [u16; 5],
    count: u8,
}

impl Code {
    /// Words past the fifth are dropped: no instruction has them.
    pub(crate) fn push(&mut self, word: u16) {
        if let Some(place) = self.words.get_mut(usize::from(self.count)) {
            *place = word;
            self.count += 1;
        }
    }
}

impl Deref for Code {
    type Target = [u16];

    fn deref(&self) -> &[u16] {
        &self.words[..usize::from(self.count)]
    }
}
