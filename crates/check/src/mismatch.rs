//! A step in which the log and a 68000 differ, and how that is put into words.

use reptil_cpu::Exception;
use reptil_isa::{Operation, Size};
use reptil_trace::{Access, FLAGS, Field, Fields};

use crate::account::Account;
use crate::code::disassembly;
use crate::findings::{Fault, Value};
use crate::predict::{ADDRESS_ERROR, BUS_ERROR, Cause, TRACE_VECTOR};
use crate::state::{BUS, Parts, State, register};

/// An operation at a size, or an illegal word.
pub(crate) type Kind = Option<(Operation, Option<Size>)>;

pub(crate) fn kind_of(words: &[u16]) -> Kind {
    let instruction = reptil_isa::decode(words).ok()?;
    Some((instruction.operation, instruction.size))
}

/// The most basic thing that is wrong. A wrong result spoils the flags too, and not the reverse.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Symptom {
    /// An exception that any instruction can meet is not taken as it should be.
    Exception(u8),
    Pc,
    Step,
    Result,
    /// A register that the instruction should leave alone.
    Register(u8),
    Status(u16),
    Memory,
}

#[derive(Clone)]
pub(crate) struct Mismatch {
    pub(crate) before: State,
    /// The parts of `before` that the log shows.
    pub(crate) shown: Parts,
    pub(crate) account: Account,
    pub(crate) seen: State,
    /// A write that the log shows, and a 68000 does not make.
    pub(crate) write: Option<Access>,
    pub(crate) instruction_line: u64,
    pub(crate) line: u64,
}

impl Mismatch {
    pub(crate) fn symptom(&self) -> Symptom {
        let (wrong, effects) = (self.account.wrong, &self.account.op.effects);
        let registers = wrong - Parts::SR;
        match () {
            _ if wrong.is_empty() => Symptom::Memory,
            _ if let Some(vector @ (ADDRESS_ERROR | TRACE_VECTOR)) =
                self.account.prediction.last_vector()
                && (vector == ADDRESS_ERROR || wrong.meets(Parts::PC | Parts::A7)) =>
            {
                Symptom::Exception(vector)
            }
            _ if wrong.meets(Parts::PC) => Symptom::Pc,
            _ if registers.meets(effects.stepped) => Symptom::Step,
            _ if (registers & effects.results).registers().next().is_some() => Symptom::Result,
            _ if !registers.is_empty() => {
                Symptom::Register(registers.registers().next().unwrap_or(16))
            }
            // X follows C, so the lowest flag is the one to go by.
            _ => Symptom::Status(1 << wrong.sr_bits().trailing_zeros()),
        }
    }

    pub(crate) fn fields(&self) -> Vec<&'static str> {
        let fields = self.account.wrong.fields(self.seen.registers.sr);
        let mut names = fields.names();
        names.extend(self.write.map(|_| "memory"));
        names
    }

    pub(crate) fn fault(&self) -> Fault {
        let Self {
            before, account, ..
        } = self;
        let used = account.op.effects.inputs | account.op.effects.addressing;
        Fault {
            line: self.line,
            instruction_line: self.instruction_line,
            pc: before.pc(),
            instruction: disassembly(&account.op.words, before.pc()),
            fields: self.fields(),
            count: 0,
            places: 0,
            runs: None,
            operands: self.operands(used & before.known),
            values: self.values(),
            assumed: match used & (before.known - self.shown) {
                hidden if hidden.is_empty() => Fields::default(),
                hidden => hidden.fields(before.registers.sr),
            },
            exception: self.exception(),
            remark: self.remark().map(Into::into),
        }
    }

    fn operands(&self, used: Parts) -> Vec<String> {
        let registers = &self.before.registers;
        let named = |n| {
            format!(
                "{}={:08X}",
                Field::register(n).name(),
                register(registers, n)
            )
        };
        let flags = FLAGS.iter().filter(|(_, bits)| used.sr_bits() & bits != 0);
        let flags = flags.map(|(name, bits)| format!("{name}={}", flag(registers.sr, *bits)));
        let reads = self
            .account
            .reads
            .iter()
            .take(2)
            .map(|read| match read.is_foreseen() {
                true => format!(
                    "(${:06X})={}",
                    read.cell.address,
                    hex(read.value, read.cell.bytes)
                ),
                false => format!("(${:06X})=?", read.cell.address),
            });
        used.registers()
            .map(named)
            .chain(flags)
            .chain(reads)
            .collect()
    }

    fn values(&self) -> Vec<Value> {
        let (ours, theirs) = (
            &self.account.prediction.state.registers,
            &self.seen.registers,
        );
        let wrong = self.account.wrong;
        let mut values = Vec::new();
        let mut add = |name: &str, expected, logged| {
            values.push(Value {
                name: name.into(),
                expected,
                logged,
            })
        };
        if wrong.meets(Parts::PC) {
            add("PC", hex(ours.pc & BUS, 3), hex(theirs.pc & BUS, 3));
        }
        for n in wrong.registers() {
            let name = Field::register(n).name();
            add(name, hex(register(ours, n), 4), hex(register(theirs, n), 4));
        }
        if wrong.meets(Parts::OTHER_SP) {
            add(
                Field::idle_stack(theirs.sr).name(),
                hex(ours.other_sp, 4),
                hex(theirs.other_sp, 4),
            );
        }
        for (name, bits) in FLAGS
            .into_iter()
            .filter(|(_, bits)| wrong.sr_bits() & bits != 0)
        {
            add(
                name,
                flag(ours.sr, bits).to_string(),
                flag(theirs.sr, bits).to_string(),
            );
        }
        if FLAGS
            .iter()
            .fold(wrong.sr_bits(), |rest, (_, bits)| rest & !bits)
            != 0
        {
            add("SR", hex(ours.sr.into(), 2), hex(theirs.sr.into(), 2));
        }
        if let Some(access) = self.write {
            let writes = self.account.prediction.writes.iter();
            let nearest = writes.min_by_key(|write| write.address.abs_diff(access.address));
            add(
                "write",
                nearest.map_or("none".into(), |it| it.access().to_string()),
                access.to_string(),
            );
        }
        values
    }

    fn exception(&self) -> Option<String> {
        let prediction = &self.account.prediction;
        let names = prediction.frames.iter().map(|frame| match frame.cause {
            Cause::Exception(Some(vector)) => Exception::name(vector),
            Cause::Exception(None) => "exception".into(),
            Cause::Interrupt => "interrupt".into(),
            Cause::AccessError => Exception::name(prediction.vector.unwrap_or(BUS_ERROR)),
        });
        Some(names.collect::<Vec<_>>().join(", then ")).filter(|names| !names.is_empty())
    }

    fn remark(&self) -> Option<&'static str> {
        let Self {
            before,
            account,
            seen,
            ..
        } = self;
        let drop = before.pushed_by(seen);
        let has_frame = matches!(drop, Some(6..=14)) || account.wrong.has(Parts::MODE);
        if !account.prediction.frames.is_empty() {
            None
        } else if account.wrong.has(Parts::PC) && account.wrong.meets(Parts::A7) && has_frame {
            Some("The log seems to enter an exception that a 68000 would not take here.")
        } else {
            (!account.is_foreseen())
                .then_some("No value in memory gives what the log has; the closest is shown.")
        }
    }
}

pub(crate) fn hex(value: u32, bytes: u32) -> String {
    format!("{value:00$X}", 2 * bytes as usize)
}

fn flag(sr: u16, bits: u16) -> u16 {
    (sr & bits) >> bits.trailing_zeros()
}
