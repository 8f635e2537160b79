//! What a check found.

use reptil_trace::Fields;

/// The result of [`check`](crate::check). It prints as a report for people, with terminal colours.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Findings {
    /// The pairs of records in a row.
    pub steps: u64,
    /// The steps in which all that the log shows was predicted and compared.
    pub in_full: u64,
    /// The steps in which only some of it was.
    pub in_part: u64,
    /// Those of them that read memory whose value was not known.
    pub unknown_reads: u64,
    /// The other steps, by cause.
    pub skipped: Vec<Skipped>,
    /// What a 68000 does not do, in order of first appearance.
    pub faults: Vec<Fault>,
    /// Differences in what Motorola leaves undefined, in order of first appearance.
    pub undefined: Vec<Fault>,
    /// Differences in cost, the most frequent first.
    pub costs: Vec<Cost>,
    /// The steps whose cost was compared.
    pub timed: u64,
    /// Known values that read back differently, in order of first appearance.
    pub changes: Vec<Change>,
    /// The steps whose code in the log is not the code in the image.
    pub image_conflicts: u64,
    /// The interrupts that were worked out.
    pub interrupts: u64,
    /// The bus errors that were worked out.
    pub bus_errors: u64,
    /// The other exceptions.
    pub exceptions: u64,
    /// The fields that any record has.
    pub fields: Fields,
}

impl Findings {
    /// The steps in which something was predicted and compared.
    pub fn checked(&self) -> u64 {
        self.in_full + self.in_part
    }

    /// Whether the differences in cost look like a machine's wait states: the log is never the
    /// faster, and its costs vary or fall on a bus's rhythm.
    pub fn costs_look_like_waits(&self) -> bool {
        let waits = self.costs.iter().filter(|cost| cost.looks_like_waits);
        let all: u64 = self.costs.iter().map(|cost| cost.count).sum();
        self.costs.iter().all(|cost| cost.least_extra > 0)
            && 2 * waits.map(|cost| cost.count).sum::<u64>() > all
    }
}

/// How many addresses of one fault are counted.
pub(crate) const MOST_PLACES: usize = 1000;

/// One kind of instruction that is wrong in one kind of field. The details are of its first case.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Fault {
    /// The first line of the first record that holds a wrong value.
    pub line: u64,
    /// The line of the instruction.
    pub instruction_line: u64,
    /// Its address.
    pub pc: u32,
    /// It, in our words.
    pub instruction: String,
    /// What is wrong in any of the cases: registers, single flags, or `memory`.
    pub fields: Vec<&'static str>,
    /// How many cases there are.
    pub count: u64,
    /// At how many addresses, counting up to 1,000.
    pub places: usize,
    /// How often the log has this operation at this size, if all the cases are of one.
    pub runs: Option<u64>,
    /// What it started from, such as `D6=00004E2A`.
    pub operands: Vec<String>,
    /// Each wrong value.
    pub values: Vec<Value>,
    /// The operands that the log does not show, which earlier steps gave.
    pub assumed: Fields,
    /// The exception that a 68000 takes in this step, if any.
    pub exception: Option<String>,
    /// More that helps to place the blame.
    pub remark: Option<String>,
}

/// A value as a 68000 gives it and as the log has it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Value {
    /// A register, a flag or an address.
    pub name: String,
    /// A 68000's, in hex.
    pub expected: String,
    /// The log's, in hex.
    pub logged: String,
}

/// One form of instruction whose cost differs.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Cost {
    /// The line of the first case.
    pub line: u64,
    /// Its address.
    pub pc: u32,
    /// Its instruction.
    pub instruction: String,
    /// Its cost on a 68000 that never waits.
    pub expected: u32,
    /// Its cost in the log.
    pub logged: i64,
    /// How many cases there are.
    pub count: u64,
    /// How often this form's cost was compared.
    pub runs: u64,
    /// The least by which the log's cost is the greater.
    pub least_extra: i64,
    /// The most by which it is.
    pub most_extra: i64,
    /// The log is always the slower, by amounts that vary or that make a multiple of four.
    pub looks_like_waits: bool,
}

/// An address whose known value read back differently: a device, a mirror, DMA, or a wrong store.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Change {
    /// The address.
    pub address: u32,
    /// How often it did.
    pub count: u64,
    /// The line of the first instruction that found it changed.
    pub line: u64,
    /// That instruction's address.
    pub pc: u32,
    /// That instruction.
    pub instruction: String,
    /// The value that was known, and the one that arrived.
    pub value: Value,
    /// The instruction that had stored the known value, if one had.
    pub store: Option<Store>,
}

/// An instruction that stored a value.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Store {
    /// Its line.
    pub line: u64,
    /// Its address.
    pub pc: u32,
    /// It, in our words.
    pub instruction: String,
}

/// Steps that were not checked, for one cause.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Skipped {
    /// The cause.
    pub cause: Skip,
    /// How many.
    pub count: u64,
    /// The line of the first.
    pub line: u64,
}

/// Why a step was not checked.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Skip {
    /// The instruction is not known.
    NoCode,
    /// The log says that it leaves instructions out.
    Folded,
    /// The log leaves instructions out without saying so.
    Gap,
    /// A trap or a call returned with none of its instructions logged.
    Served,
    /// The same state is logged again.
    Repeated,
    /// PC jumps, and the log shows too little to tell an exception from a fault.
    Jump,
    /// Nothing that the log shows follows from what is known.
    Unforeseeable,
    /// A 68000 would halt with a double fault.
    Halt,
}

impl Skip {
    /// A word for scripts.
    pub fn name(self) -> &'static str {
        match self {
            Self::NoCode => "no_code",
            Self::Folded => "folded",
            Self::Gap => "gap",
            Self::Served => "served",
            Self::Repeated => "repeated",
            Self::Jump => "jump",
            Self::Unforeseeable => "unforeseeable",
            Self::Halt => "halt",
        }
    }
}
