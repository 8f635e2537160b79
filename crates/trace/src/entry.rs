//! A record with all else that a log says of its instruction.

use std::ops::Deref;

use crate::{Field, Fields, Record};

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

/// A read or write of data.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Access {
    /// Whether it is a write.
    pub write: bool,
    /// The 24 bits that reach the bus.
    pub address: u32,
    /// 1, 2 or 4, if the log says.
    pub bytes: Option<u8>,
    /// What was read or written.
    pub value: u32,
    /// The line that shows it, if it is from a log.
    pub line: Option<u64>,
}

impl Access {
    /// An access of a running machine.
    pub fn new(write: bool, address: u32, bytes: u8, value: u32) -> Self {
        Self {
            write,
            address: address & 0xFF_FFFF,
            bytes: Some(bytes),
            value,
            line: None,
        }
    }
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
