//! The guest's registers at one point of the code being translated.
//!
//! At a label everything is in the context. From there on, changes are only noted, and are
//! stored when control leaves the path.

use reptil_isa::Size;

use super::Translator;
use super::flags::Flags;
use super::term::Term;
use crate::native::context::Fuel;
use crate::native::tree::{Field, Node, Operator, Value};

/// The number of A0. Registers are numbered as MOVEM has them.
pub(super) const A0: u8 = 8;
pub(super) const SP: u8 = A0 + 7;

#[derive(Clone)]
pub(super) struct State {
    /// The instruction that comes next.
    pub(super) pc: u32,
    registers: [Register; 16],
    pub(super) flags: Flags,
    /// The cycles that depend on data, in pairs. Those that do not follow.
    steps: Term,
    cycles: u32,
    instructions: u32,
}

#[derive(Clone, Copy, Default)]
struct Register {
    /// The value beneath `low`, unless it has yet to be loaded.
    whole: Option<Term>,
    /// A byte or word that has been written since. It is merged only if someone needs more.
    low: Option<Term>,
    changed: bool,
}

impl State {
    pub(super) fn new(pc: u32) -> Self {
        Self {
            pc,
            registers: Default::default(),
            flags: Flags::default(),
            steps: Term::long(0),
            cycles: 0,
            instructions: 0,
        }
    }

    pub(super) fn charge(&mut self, cycles: u32, instructions: u32) {
        self.cycles += cycles;
        self.instructions += instructions;
    }
}

impl Translator<'_, '_> {
    pub(super) fn register(&mut self, n: u8, size: Size) -> Term {
        let value = match self.path.state.registers[usize::from(n)].low {
            Some(low) if low.size >= size => low,
            _ => self.whole_register(n),
        };
        self.ir.narrow(value, size)
    }

    fn whole_register(&mut self, n: u8) -> Term {
        let Register { whole, low, .. } = self.path.state.registers[usize::from(n)];
        let whole = whole.unwrap_or(Term::of(Value::Field(Field(n)), Size::Long));
        let whole = low.map_or(whole, |low| self.ir.merge(whole, low));
        let register = &mut self.path.state.registers[usize::from(n)];
        (register.whole, register.low) = (Some(whole), None);
        whole
    }

    /// Sets as much of a register as `value` is wide.
    pub(super) fn set_register(&mut self, n: u8, value: Term) {
        let Register { whole, low, .. } = self.path.state.registers[usize::from(n)];
        let (whole, low) = match low {
            _ if value.size == Size::Long => (Some(value), None),
            Some(low) if low.size > value.size => (whole, Some(self.ir.merge(low, value))),
            _ => (whole, Some(value)),
        };
        self.path.state.registers[usize::from(n)] = Register {
            whole,
            low,
            changed: true,
        };
    }

    /// Notes what the context is known to hold.
    pub(super) fn assume_register(&mut self, n: u8, value: Term) {
        self.path.state.registers[usize::from(n)].whole = Some(value);
    }

    /// Charges two cycles for each of `steps`, for an instruction whose time depends on its data.
    pub(super) fn charge_steps(&mut self, steps: Term) {
        if let Some(steps) = steps.known() {
            return self.path.state.charge(2 * steps, 0);
        }
        let steps = self.ir.extend(steps, Size::Long, false);
        self.path.state.steps = self.ir.add(self.path.state.steps, steps);
    }

    /// Brings the context and the fuel up to date.
    pub(super) fn commit(&mut self) {
        self.commit_flags();
        for n in 0..16 {
            if self.path.state.registers[usize::from(n)].changed {
                let whole = self.whole_register(n);
                self.set_field(Field(n), whole);
            }
        }
        let State {
            steps,
            cycles,
            instructions,
            ..
        } = self.path.state;
        if steps.base.is_some() {
            let (steps, shift) = (
                self.ir.wide(steps, false),
                Value::Constant(Fuel::CYCLE_SHIFT + 1),
            );
            let price = self.ir.wide_binary(Operator::ShiftLeft, steps, shift);
            self.ir.push(Node::Charge(price));
        }
        if instructions > 0 {
            let price = self.ir.quad(Fuel::price(cycles, instructions));
            self.ir.push(Node::Charge(price));
        }
    }

    pub(super) fn set_field(&mut self, field: Field, term: Term) {
        let value = self.ir.value(term);
        if value != Value::Field(field) {
            self.ir.push(Node::SetField(field, value));
        }
    }
}
