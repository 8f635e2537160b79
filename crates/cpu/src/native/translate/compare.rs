//! Comparing terms, and choosing between them.

use reptil_isa::Size;

use super::ir::Ir;
use super::term::Term;
use crate::native::tree::{Comparison, Node, Operator, Test, Value, Width};

impl Ir {
    pub(super) fn compare(&mut self, test: Test, a: Term, b: Term) -> Term {
        let (Some(x), Some(y)) = (a.known(), b.known()) else {
            if a.base.is_none() {
                return self.compare(test.mirrored(), b, a);
            }
            let values = [self.value(a), self.value(b)];
            return self.flag(test, a.size.into(), values);
        };
        let holds = |test| match test {
            Test::Equal => x == y,
            Test::Below => x < y,
            Test::Above => x > y,
            Test::Less => a.signed_offset() < b.signed_offset(),
            Test::Greater => a.signed_offset() > b.signed_offset(),
            Test::Overlap => x & y != 0,
            _ => false,
        };
        let is_opposite = test as u8 % 2 == 1;
        Term::bit(holds(if is_opposite { test.opposite() } else { test }) != is_opposite)
    }

    /// A comparison of values, as a condition.
    pub(super) fn flag(&mut self, test: Test, width: Width, values: [Value; 2]) -> Term {
        let comparison = Comparison {
            test,
            width,
            values,
        };
        Term::of(self.push(Node::Flag(comparison)), Size::Byte)
    }

    /// The comparison that holds if `condition` is not zero.
    pub(super) fn comparison(&mut self, condition: Term) -> Comparison {
        let value = self.value(condition);
        match self.definition(value) {
            Some(Node::Flag(comparison)) => comparison,
            _ => Comparison {
                test: Test::NotEqual,
                width: condition.size.into(),
                values: [value, Value::Constant(0)],
            },
        }
    }

    pub(super) fn is_zero(&mut self, a: Term) -> Term {
        self.compare(Test::Equal, a, a.like(0))
    }

    pub(super) fn is_negative(&mut self, a: Term) -> Term {
        self.compare(Test::Less, a, a.like(0))
    }

    /// The opposite of a condition. A comparison is turned round, so that a branch can use it.
    pub(super) fn not(&mut self, condition: Term) -> Term {
        if let Some(known) = condition.known() {
            return Term::bit(known == 0);
        }
        let comparison = self.comparison(condition);
        self.flag(
            comparison.test.opposite(),
            comparison.width,
            comparison.values,
        )
    }

    /// Bit number `n` of `a`.
    pub(super) fn bit(&mut self, a: Term, n: u32) -> Term {
        self.compare(Test::Overlap, a, a.like(1 << n))
    }

    /// Bit number `n` of a 64-bit value.
    pub(super) fn wide_bit(&mut self, wide: Value, n: u32) -> Term {
        let shifted = match n {
            0 => wide,
            _ => self.wide_binary(Operator::ShiftRight, wide, Value::Constant(n)),
        };
        self.and(Term::of(shifted, Size::Byte), Term::bit(true))
    }

    pub(super) fn select(&mut self, condition: Term, yes: Term, no: Term) -> Term {
        if let Some(known) = condition.known() {
            return if known == 0 { no } else { yes };
        }
        let (comparison, values) = (
            self.comparison(condition),
            [self.value(yes), self.value(no)],
        );
        Term::of(self.push(Node::Select(comparison, values)), yes.size)
    }
}
