//! Which value is in which register. Paths never join, so one pass along each line is enough.

use std::mem::offset_of;

use super::assembler::{Operand, Place, Register};
use super::{CONTEXT, Emitter, FUEL};
use crate::native::context::{Context, SPILLS};
use crate::native::tree::{Field, Value, Width};

/// The registers that hold values. Those that need no prefix come first.
const FREE: [u8; 11] = [1, 2, 6, 7, 8, 9, 10, 11, 12, 13, 14];
/// How many nodes ahead we look, to choose the value that can best give up its register.
const FORESIGHT: usize = 40;

/// Where the values are at one point of a line.
#[derive(Clone, Default)]
pub(super) struct Homes {
    registers: [Option<Value>; 16],
    /// The values in the context's `spills`.
    spilled: Vec<Value>,
    /// A bit for each field that no longer holds its first value.
    overwritten: u32,
}

impl Homes {
    pub(super) fn holds(&self, value: Value) -> bool {
        self.register_of(value).is_some() || self.spilled.contains(&value)
    }

    /// Forgets the copies of fields, which nothing keeps for a branch's sake.
    pub(super) fn forget_fields(&mut self) {
        for held in &mut self.registers {
            held.take_if(|value| matches!(value, Value::Field(_)));
        }
    }

    #[inline]
    fn register_of(&self, value: Value) -> Option<Register> {
        let holds = |&number: &u8| self.registers[usize::from(number)] == Some(value);
        FREE.into_iter().find(holds).map(Register)
    }

    /// Where `value` is in memory, and how much of it.
    fn memory_of(&self, value: Value) -> Option<(Place, Width)> {
        match value {
            Value::Field(field) if self.overwritten >> field.0 & 1 == 0 => {
                Some((CONTEXT.plus(field.offset()), field.width()))
            }
            _ => {
                let slot = self.spilled.iter().position(|&other| other == value)?;
                Some((spill_slot(slot), Width::Quad))
            }
        }
    }
}

impl Emitter<'_> {
    /// `value` in any form that an instruction of `width` can read.
    pub(super) fn operand(&mut self, value: Value, width: Width) -> Operand {
        match value {
            Value::Constant(number) if width < Width::Quad || number as i32 >= 0 => {
                let spare = 32u32.saturating_sub(width.bits());
                Operand::Immediate((number << spare) as i32 >> spare)
            }
            _ => Operand::Place(self.place(value, width)),
        }
    }

    /// As [`operand`](Self::operand), but not in memory.
    pub(super) fn direct(&mut self, value: Value, width: Width) -> Operand {
        match value {
            Value::Constant(_) => self.operand(value, width),
            _ => self.register(value).into(),
        }
    }

    /// `value` in a register, or in memory if this is its last use.
    pub(super) fn place(&mut self, value: Value, width: Width) -> Place {
        if !self.outlives(value)
            && self.homes.register_of(value).is_none()
            && let Some((place, stored)) = self.homes.memory_of(value)
            && stored >= width
        {
            return place;
        }
        self.register(value).into()
    }

    /// `value` in a register, which is not to be changed.
    pub(super) fn register(&mut self, value: Value) -> Register {
        if value == Value::Fuel {
            return FUEL;
        }
        if let Some(register) = self.homes.register_of(value) {
            self.busy |= 1 << register.0;
            return register;
        }
        let register = self.vacant();
        match value {
            Value::Constant(number) => self.code.load_constant(register, number.into()),
            _ => {
                let (place, width) = self.homes.memory_of(value).expect("it has been kept");
                self.code.zero_extend(width, register, place);
                self.homes.registers[usize::from(register.0)] = Some(value);
            }
        }
        register
    }

    /// `value` in a register that the present node may change.
    pub(super) fn copy(&mut self, value: Value) -> Register {
        let register = self.register(value);
        if !self.outlives(value) && register != FUEL {
            return register;
        }
        let copy = self.vacant();
        self.code.load(Width::Quad, copy, register.into());
        copy
    }

    /// A register for the result of one last instruction, which may be one that it reads.
    pub(super) fn destination(&mut self) -> Register {
        let is_done = |&number: &u8| {
            let held = self.homes.registers[usize::from(number)];
            self.busy >> number & 1 != 0 && !held.is_some_and(|value| self.outlives(value))
        };
        match FREE.into_iter().find(is_done) {
            Some(number) => Register(number),
            None => self.vacant(),
        }
    }

    /// Notes that `register` holds the result of the present node.
    pub(super) fn define(&mut self, register: Register) {
        self.homes.registers[usize::from(register.0)] = Some(Value::Node(self.index));
    }

    /// Saves the old value of a field that is about to be set, if it is still needed.
    pub(super) fn overwrite(&mut self, field: Field) {
        if self.outlives(Value::Field(field)) {
            self.register(Value::Field(field));
        }
        self.homes.overwritten |= 1 << field.0;
    }

    /// Whether `value` is needed after the present node.
    pub(super) fn outlives(&self, value: Value) -> bool {
        self.plan.needs(value, self.index + 1)
    }

    /// A register that the present node does not use yet. Finding one leaves the flags alone.
    fn vacant(&mut self) -> Register {
        let is_vacant = |&number: &u8| {
            let held = self.homes.registers[usize::from(number)];
            self.busy >> number & 1 == 0
                && !held.is_some_and(|value| self.plan.needs(value, self.index))
        };
        let number = FREE.into_iter().find(is_vacant);
        let number = number.unwrap_or_else(|| self.evict());
        self.homes.registers[usize::from(number)] = None;
        self.busy |= 1 << number;
        Register(number)
    }

    /// Moves the value that is needed last out of its register.
    #[cold]
    fn evict(&mut self) -> u8 {
        let all = FREE.iter().fold(0u16, |all, number| all | 1 << number);
        let mut candidates = all & !self.busy;
        let coming = self.plan.schedule.iter().rev().take(FORESIGHT);
        for &index in [&self.index].into_iter().chain(coming) {
            self.tree.nodes[index as usize].operands(|value| {
                if let Some(register) = self.homes.register_of(value)
                    && candidates != 1 << register.0
                {
                    candidates &= !(1 << register.0);
                }
            });
        }
        let held = |number: u8| self.homes.registers[usize::from(number)].expect("none is vacant");
        let number = (FREE.into_iter())
            .filter(|number| candidates >> number & 1 != 0)
            .max_by_key(|&number| self.homes.memory_of(held(number)).is_some())
            .expect("a node uses only a few registers");
        let value = held(number);
        if self.homes.memory_of(value).is_none() {
            let slot = spill_slot(self.homes.spilled.len());
            self.code.store(Width::Quad, slot, Register(number).into());
            self.homes.spilled.push(value);
        }
        if matches!(value, Value::Node(_)) {
            self.shared_branch = None;
        }
        number
    }
}

fn spill_slot(slot: usize) -> Place {
    assert!(slot < SPILLS, "a path is too short to spill so much");
    CONTEXT.plus((offset_of!(Context, spills) + 8 * slot) as i32)
}
