//! Values in memory that could explain what the next record shows.
//!
//! A result in a register gives the value away. Flags alone change at only a few values, so one
//! value from between each two of those places is enough to reach every possible set of flags.

use reptil_isa::{Instruction, Operand, Operation};

use crate::cells::{Cell, Goal};
use crate::state::{BUS, Parts, SUPERVISOR, State, Z, register};

/// A value for a cell, and the bits of it that no other value could replace.
#[derive(Clone, Copy)]
pub(crate) struct Guess {
    pub(crate) value: u32,
    pub(crate) exact: u32,
}

/// One run of an instruction, beside what the log shows after it.
pub(crate) struct Clues<'a> {
    pub(crate) instruction: &'a Instruction,
    pub(crate) before: &'a State,
    /// The outcome of that run.
    pub(crate) ours: &'a State,
    pub(crate) seen: &'a State,
}

impl Clues<'_> {
    /// The value that the next record points to, for a cell that held `tried`.
    pub(crate) fn revealed(&self, cell: &Cell, tried: u32) -> Option<Guess> {
        let Self { seen, .. } = self;
        let (value, exact) = match cell.goal {
            Goal::Register(15, _) => (tried.wrapping_add(self.error_in(15)?), u32::MAX),
            Goal::Register(number, shift) => (seen.get(number)? >> shift, u32::MAX),
            Goal::Status(bits) => {
                let shown = seen.known.sr_bits() & bits;
                (
                    u32::from(
                        seen.registers.sr & shown | SUPERVISOR & !shown | tried as u16 & !bits,
                    ),
                    0,
                )
            }
            Goal::Pc if seen.known.has(Parts::PC) => (seen.pc() | tried & !BUS, BUS),
            Goal::Pc => (0, 0),
            Goal::Other => self.inverse(tried)?,
        };
        Some(Guess {
            value: value & cell.bits(),
            exact: exact & cell.bits(),
        })
    }

    /// By how much the log's register is greater than ours.
    fn error_in(&self, number: u8) -> Option<u32> {
        let Self {
            before, ours, seen, ..
        } = self;
        // An exception has put the user's A7 aside.
        if number == 15 && !before.registers.is_supervisor() && ours.registers.is_supervisor() {
            let error = seen
                .registers
                .other_sp
                .wrapping_sub(ours.registers.other_sp);
            return seen.known.has(Parts::OTHER_SP).then_some(error);
        }
        Some(
            seen.get(number)?
                .wrapping_sub(register(&ours.registers, number)),
        )
    }

    /// The source that gives the logged result of a calculation into a register.
    fn inverse(&self, tried: u32) -> Option<(u32, u32)> {
        use Operation::*;
        let number = self.destination()?;
        let (old, result) = (self.before.get(number)?, self.seen.get(number)?);
        let error = self.error_in(number)?;
        let (quotient, remainder) = (result as u16, (result >> 16) as u16);
        Some(match self.instruction.operation {
            Add | Adda => (tried.wrapping_add(error), u32::MAX),
            Sub | Suba => (tried.wrapping_sub(error), u32::MAX),
            And | Or => (result, 0),
            Mulu => (result.checked_div(old & 0xFFFF)?, u32::MAX),
            Muls => (
                (result as i32).checked_div((old as i16).into())? as u32,
                u32::MAX,
            ),
            Divu => (
                old.wrapping_sub(remainder.into())
                    .checked_div(quotient.into())?,
                0,
            ),
            Divs => {
                let multiple = (old as i32).wrapping_sub((remainder as i16).into());
                (multiple.checked_div((quotient as i16).into())? as u32, 0)
            }
            _ => return None,
        })
    }

    /// The register that is the second operand.
    fn destination(&self) -> Option<u8> {
        match *self.instruction.operands() {
            [_, Operand::DataRegister(n)] => Some(n),
            [_, Operand::AddressRegister(n)] => Some(8 + n),
            _ => None,
        }
    }

    /// The operand that is not in memory, or 0.
    pub(crate) fn partner(&self) -> u32 {
        let value = |operand: &Operand| match *operand {
            Operand::DataRegister(n) => Some(register(&self.before.registers, n)),
            // CMPA (A0)+,A0 sees A0 after its step.
            Operand::AddressRegister(n) => Some(register(&self.ours.registers, 8 + n)),
            Operand::Immediate(value) => Some(value),
            _ => None,
        };
        self.instruction
            .operands()
            .iter()
            .find_map(value)
            .unwrap_or(0)
    }

    /// Values for `cell` that between them give every set of flags against `partner`.
    pub(crate) fn telling_values(&self, cell: &Cell, partner: u32) -> Vec<u32> {
        use Operation::*;
        if let Abcd | Nbcd | Sbcd = self.instruction.operation {
            return (0..=0xFF).collect();
        }
        let quarter = cell.bits() / 4 + 1;
        let mut values = Vec::with_capacity(60);
        for near in [0, 1, -1, 2, -2] {
            for quarters in [0, 2, 1, 3] {
                for base in [partner, 0, partner.wrapping_neg()] {
                    let value = base
                        .wrapping_add(quarters * quarter)
                        .wrapping_add_signed(near);
                    values.push(value & cell.bits());
                }
            }
        }
        values
    }

    /// Whether the log's Z shows that the value that was read is the one that was tried.
    pub(crate) fn is_pinned_by_flags(&self) -> bool {
        use Operation::*;
        matches!(self.instruction.operation, Cmp | Cmpa | Cmpi | Move | Tst)
            && !matches!(self.instruction.operands(), [_, Operand::Sr | Operand::Ccr])
            && self.seen.known.sr_bits() & self.seen.registers.sr & Z != 0
    }
}
