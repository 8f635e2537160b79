//! A record with all else that a log says of its instruction.

use std::fmt;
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

    /// Whether its value is the one that `made`, which give their sizes, move in its direction at
    /// its address. `None` if they move nothing there.
    pub fn agrees_with(&self, made: &[Access]) -> Option<bool> {
        let byte_at = |address: u32| {
            made.iter()
                .filter(|it| it.write == self.write)
                .find_map(|it| {
                    let (offset, bytes) = (
                        address.wrapping_sub(it.address) & 0xFF_FFFF,
                        u32::from(it.bytes?),
                    );
                    (offset < bytes).then(|| it.value >> (8 * (bytes - 1 - offset)) & 0xFF)
                })
        };
        let value = |bytes: u8| {
            (0..bytes).try_fold(0, |value, n| {
                Some(value << 8 | byte_at(self.address + u32::from(n))?)
            })
        };
        let mut sizes = [1, 2, 4]
            .into_iter()
            .filter(|&it| self.bytes.is_none_or(|bytes| bytes == it));
        byte_at(self.address).map(|_| sizes.any(|bytes| value(bytes) == Some(self.value)))
    }

    /// The first of `logged` that `made` contradict: it has another value, or it is a write that
    /// was not made. A log may show only some accesses, and those of devices among them.
    pub fn first_contradicted<'a>(logged: &'a [Access], made: &[Access]) -> Option<&'a Access> {
        let writes = || logged.iter().filter(|it| it.write);
        let is_astray = made.iter().any(|it| it.write && it.bytes.is_some())
            && writes().all(|it| it.agrees_with(made).is_none());
        logged.iter().find(|it| {
            it.agrees_with(made)
                .map_or(it.write && is_astray, |agrees| !agrees)
        })
    }
}

impl fmt::Display for Access {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let digits = 2 * usize::from(self.bytes.unwrap_or(1));
        let way = if self.write { "to" } else { "from" };
        write!(f, "{:0digits$X} {way} ${:06X}", self.value, self.address)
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
