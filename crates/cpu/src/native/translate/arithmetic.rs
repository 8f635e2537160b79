//! Arithmetic on terms, which adds nodes to the tree only for what it cannot work out.

use reptil_isa::Size;

use super::ir::Ir;
use super::term::{Term, bits, mask};
use crate::native::tree::{Node, Operator, Value, Width};

impl Ir {
    /// Any operation on 64 bits.
    pub(super) fn wide_binary(&mut self, operator: Operator, a: Value, b: Value) -> Value {
        self.push(Node::Binary(operator, Width::Quad, [a, b]))
    }

    /// Any operation on two terms: `fold` for constants, or else `operator`.
    fn binary(&mut self, operator: Operator, a: Term, b: Term, fold: fn(u32, u32) -> u32) -> Term {
        if let (Some(x), Some(y)) = (a.known(), b.known()) {
            return a.like(fold(x, y));
        }
        let values = [self.value(a), self.value(b)];
        Term::of(
            self.push(Node::Binary(operator, Width::Long, values)),
            a.size,
        )
    }

    pub(super) fn add(&mut self, a: Term, b: Term) -> Term {
        match b.known() {
            Some(amount) => a.plus(amount),
            None if a.known() == Some(0) => b,
            None => self.binary(Operator::Add, a, b, u32::wrapping_add),
        }
    }

    pub(super) fn subtract(&mut self, a: Term, b: Term) -> Term {
        match b.known() {
            Some(amount) => a.minus(amount),
            None => self.binary(Operator::Subtract, a, b, u32::wrapping_sub),
        }
    }

    pub(super) fn multiply(&mut self, a: Term, b: Term) -> Term {
        self.binary(Operator::Multiply, a, b, u32::wrapping_mul)
    }

    /// Of unsigned long words. The code must not get here with a divisor of 0.
    pub(super) fn quotient(&mut self, a: Term, b: Term) -> Term {
        self.binary(Operator::Divide, a, b, |x, y| x.checked_div(y).unwrap_or(0))
    }

    pub(super) fn and(&mut self, a: Term, b: Term) -> Term {
        if let (Some(value), 0, Some(kept)) = (a.base, a.offset, b.known()) {
            // A byte is often merged into a register only to be masked out of it again.
            let sizes = [Size::Byte, Size::Word].into_iter();
            if let Some(size) = sizes
                .filter(|&size| size < a.size)
                .find(|&size| mask(size) == kept)
            {
                return self.extend(self.narrow(a, size), a.size, false);
            }
            if self.possible_bits(value) as u32 & mask(a.size) & !kept == 0 {
                return a;
            }
        }
        self.binary(Operator::And, a, b, |x, y| x & y)
    }

    /// `a` with only some of its bits kept, as a value that surely has no others.
    pub(super) fn masked(&mut self, a: Term, kept: u32) -> Value {
        match self.value(a) {
            Value::Constant(known) => Value::Constant(known & kept),
            value => self.push(Node::Binary(
                Operator::And,
                Width::Long,
                [value, Value::Constant(kept)],
            )),
        }
    }

    pub(super) fn or(&mut self, a: Term, b: Term) -> Term {
        match (a.known(), b.known()) {
            (Some(0), _) => b,
            (_, Some(0)) => a,
            _ => self.binary(Operator::Or, a, b, |x, y| x | y),
        }
    }

    pub(super) fn xor(&mut self, a: Term, b: Term) -> Term {
        self.binary(Operator::Xor, a, b, |x, y| x ^ y)
    }

    /// In this and the other shifts, the count is taken modulo 32.
    pub(super) fn shift_left(&mut self, a: Term, count: Term) -> Term {
        self.shift(Operator::ShiftLeft, a, count, u32::wrapping_shl)
    }

    pub(super) fn shift_right(&mut self, a: Term, count: Term, signed: bool) -> Term {
        let long = self.extend(a, Size::Long, signed);
        let shifted = match signed {
            true => self.shift(Operator::ShiftRightSigned, long, count, |x, n| {
                (x as i32).wrapping_shr(n) as u32
            }),
            false => self.shift(Operator::ShiftRight, long, count, u32::wrapping_shr),
        };
        self.narrow(shifted, a.size)
    }

    fn shift(
        &mut self,
        operator: Operator,
        a: Term,
        count: Term,
        fold: fn(u32, u32) -> u32,
    ) -> Term {
        match count.known().map(|count| count % 32) {
            Some(0) => a,
            Some(known) => self.binary(operator, a, count.like(known), fold),
            None => self.binary(operator, a, count, fold),
        }
    }

    /// The count is taken modulo the width.
    pub(super) fn rotate_left(&mut self, a: Term, count: Term) -> Term {
        if a.size == Size::Long && count.known().is_some() {
            return self.shift(Operator::RotateLeft, a, count, u32::rotate_left);
        }
        let up = self.and(count, count.like(bits(a.size) - 1));
        let down = self.subtract(count.like(bits(a.size)), up);
        let (high, low) = (self.shift_left(a, up), self.shift_right(a, down, false));
        self.or(high, low)
    }

    pub(super) fn count_ones(&mut self, a: Term) -> Term {
        let long = self.extend(a, Size::Long, false);
        match self.value(long) {
            Value::Constant(known) => Term::long(known.count_ones()),
            value => Term::of(self.push(Node::CountOnes(value)), Size::Long),
        }
    }
}
