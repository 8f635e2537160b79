//! Shifts and rotations. They are done in 64 bits, where no count needs special care.

use reptil_isa::{Operand, Operation, Size};

use super::Translator;
use super::flags::{Carry, Sign};
use super::term::{Term, bits};
use crate::native::tree::{Operator, Test, Value, Width};

impl Translator<'_, '_> {
    pub(super) fn shift(&mut self, operation: Operation, operands: &[Operand], size: Size) {
        let count = match *operands {
            [count, _] => self.read(count, Size::Byte),
            _ => Term::constant(Size::Byte, 1),
        };
        let count = self.ir.and(count, count.like(63));
        if self.time_varies() {
            self.charge_steps(count);
        }
        self.modify(operands[operands.len() - 1], size, |this, value| {
            use Operation::*;
            let (result, carry) = match operation {
                Asl | Lsl => this.left(value, count),
                Asr | Lsr => this.right(value, count, operation == Asr),
                Rol | Ror => this.rotate(value, count, operation == Rol),
                _ => this.rotate_with_extend(value, count, operation == Roxl),
            };
            let overflow = match operation {
                Asl => this.loses_sign(value, count, result),
                _ => Term::FALSE,
            };
            if !matches!(operation, Rol | Ror) {
                let (idle, old) = (this.ir.is_zero(count), this.extend());
                let extend = this.ir.select(idle, old, carry);
                this.path.state.flags.set_extend(extend);
            }
            this.path
                .state
                .flags
                .set(Sign::Of(result), Carry::Bits { overflow, carry });
            result
        });
    }

    /// A count that is known, and shifts out some bits but not all.
    fn plain_count(value: Term, count: Term) -> Option<u32> {
        count
            .known()
            .filter(|count| (1..bits(value.size)).contains(count))
    }

    fn left(&mut self, value: Term, count: Term) -> (Term, Term) {
        let width = bits(value.size);
        if let Some(known) = Self::plain_count(value, count) {
            return (
                self.ir.shift_left(value, count),
                self.ir.bit(value, width - known),
            );
        }
        let (wide, count) = (self.ir.wide(value, false), self.ir.value(count));
        let shifted = self.ir.wide_binary(Operator::ShiftLeft, wide, count);
        (
            Term::of(shifted, value.size),
            self.ir.wide_bit(shifted, width),
        )
    }

    /// Whether the sign changes at any step of a shift to the left.
    fn loses_sign(&mut self, value: Term, count: Term, result: Term) -> Term {
        let width = count.like(bits(value.size));
        let beyond = self.ir.compare(Test::Above, count, width);
        let count = self.ir.select(beyond, width, count);
        let (wide, count) = (self.ir.wide(value, true), self.ir.value(count));
        let exact = self.ir.wide_binary(Operator::ShiftLeft, wide, count);
        let kept = self.ir.wide(result, true);
        self.ir.flag(Test::NotEqual, Width::Quad, [exact, kept])
    }

    fn right(&mut self, value: Term, count: Term, signed: bool) -> (Term, Term) {
        if let Some(known) = Self::plain_count(value, count) {
            return (
                self.ir.shift_right(value, count, signed),
                self.ir.bit(value, known - 1),
            );
        }
        // A spare bit below the value catches the carry.
        let (wide, count) = (self.ir.wide(value, signed), self.ir.value(count));
        let doubled = self.ir.wide_binary(Operator::Add, wide, wide);
        let shifted = self
            .ir
            .wide_binary(Operator::ShiftRightSigned, doubled, count);
        let result = self
            .ir
            .wide_binary(Operator::ShiftRight, shifted, Value::Constant(1));
        (Term::of(result, value.size), self.ir.wide_bit(shifted, 0))
    }

    fn rotate(&mut self, value: Term, count: Term, left: bool) -> (Term, Term) {
        let steps = if left {
            count
        } else {
            self.ir.subtract(count.like(64), count)
        };
        let result = self.ir.rotate_left(value, steps);
        let last_out = self
            .ir
            .bit(result, if left { 0 } else { bits(value.size) - 1 });
        let idle = self.ir.is_zero(count);
        (result, self.ir.select(idle, Term::FALSE, last_out))
    }

    fn rotate_with_extend(&mut self, value: Term, count: Term, left: bool) -> (Term, Term) {
        let width = bits(value.size);
        let (count, turn) = (
            self.ir.extend(count, Size::Long, false),
            Term::long(width + 1),
        );
        let turns = self.ir.quotient(count, turn);
        let whole = self.ir.multiply(turns, turn);
        let steps = self.ir.subtract(count, whole);
        let rest = self.ir.subtract(turn, steps);
        let (up, down) = if left { (steps, rest) } else { (rest, steps) };
        let ring = self.with_extend_on_top(value);
        let [up, down] = [up, down].map(|count| self.ir.value(count));
        let high = self.ir.wide_binary(Operator::ShiftLeft, ring, up);
        let low = self.ir.wide_binary(Operator::ShiftRight, ring, down);
        let turned = self.ir.wide_binary(Operator::Or, high, low);
        (
            Term::of(turned, value.size),
            self.ir.wide_bit(turned, width),
        )
    }

    fn with_extend_on_top(&mut self, value: Term) -> Value {
        let extend = self.extend();
        let [top, rest] = [extend, value].map(|term| self.ir.wide(term, false));
        let top = self
            .ir
            .wide_binary(Operator::ShiftLeft, top, Value::Constant(bits(value.size)));
        self.ir.wide_binary(Operator::Or, top, rest)
    }
}
