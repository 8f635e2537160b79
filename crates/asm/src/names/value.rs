//! The values of expressions, and arithmetic on them.

use std::ops::RangeInclusive;

use reptil_isa::Size;

use crate::dialect::Operator;
use crate::error::{Problem, Result};
use crate::source::Span;

/// A number, and how many code addresses and A5 offsets were summed to make it.
/// A label counts 1 and the difference of two counts 0, which makes it a constant.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Value {
    pub(crate) number: i64,
    labels: i32,
    variables: i32,
}

/// What a value stands for, which decides how it is addressed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Constant,
    /// An address in the code.
    Label,
    /// An offset from A5.
    Variable,
    /// Such as the sum of two labels.
    Meaningless,
}

/// What 32 bits hold, signed or not.
pub(crate) const LONG: RangeInclusive<i64> = -(1 << 31)..=(1 << 32) - 1;

impl Value {
    pub(crate) fn constant(number: i64) -> Self {
        Self {
            number,
            labels: 0,
            variables: 0,
        }
    }

    pub(crate) fn label(address: u32) -> Self {
        Self {
            labels: 1,
            ..Self::constant(address.into())
        }
    }

    pub(crate) fn variable(offset: u32) -> Self {
        Self {
            variables: 1,
            ..Self::constant(offset.into())
        }
    }

    pub(crate) fn kind(self) -> Kind {
        match (self.labels, self.variables) {
            (0, 0) => Kind::Constant,
            (1, 0) => Kind::Label,
            (0, 1) => Kind::Variable,
            _ => Kind::Meaningless,
        }
    }

    pub(crate) fn is_constant(self) -> bool {
        self.kind() == Kind::Constant
    }

    pub(crate) fn meaningful(self, span: Span) -> Result<Self> {
        if self.kind() == Kind::Meaningless {
            let problem = Problem::new(span, "this is neither a number nor an address");
            return Err(
                problem.help("subtract a label from a label, or a variable from a variable")
            );
        }
        Ok(self)
    }

    /// Whether it changes with the place of the module's variables.
    pub(crate) fn moves_with_variables(self) -> bool {
        self.variables != 0
    }

    pub(crate) fn move_variables(&mut self, distance: i64) {
        self.number += i64::from(self.variables) * distance;
    }

    /// If it `wraps`, what does not fit in 32 bits is dropped.
    pub(crate) fn apply(
        self,
        operator: Operator,
        right: Self,
        wraps: bool,
        span: Span,
    ) -> Result<Self> {
        let (a, b) = (self.number, right.number);
        let product = |a: i64, b| a.checked_mul(b).or(wraps.then_some(a.wrapping_mul(b)));
        let sum = |sign: i32| {
            Some(Self {
                number: a + i64::from(sign) * b,
                labels: self.labels.checked_add(right.labels.checked_mul(sign)?)?,
                variables: (self.variables).checked_add(right.variables.checked_mul(sign)?)?,
            })
        };
        let constant = |number: Option<i64>| number.map(Self::constant);
        let result = match operator {
            Operator::Add => sum(1),
            Operator::Subtract => sum(-1),
            Operator::Multiply => constant(product(a, b)),
            Operator::Divide | Operator::Remainder if b == 0 => {
                return Err(Problem::new(span, "division by zero"));
            }
            Operator::Divide => constant(Some(a / b)),
            Operator::Remainder => constant(Some(a % b)),
            Operator::ShiftLeft | Operator::ShiftRight if !(0..=32).contains(&b) => {
                return Err(Problem::new(span, "a shift must be by 0 to 32 bits"));
            }
            Operator::ShiftLeft => constant(product(a, 1 << b)),
            Operator::ShiftRight => constant(Some(a >> b)),
            Operator::And => constant(Some(a & b)),
            Operator::Or => constant(Some(a | b)),
            // Inverting a number above $7FFFFFFF must not carry it out of range.
            Operator::Xor if (a ^ b) < *LONG.start() => constant(Some((a ^ b) + (1 << 32))),
            Operator::Xor => constant(Some(a ^ b)),
            Operator::Both => constant(Some((a != 0 && b != 0).into())),
            Operator::Either => constant(Some((a != 0 || b != 0).into())),
            Operator::Compare(holds) => {
                // With no 33rd bit, $FFFFFFFF is -1.
                let is_same = wraps && a as u32 == b as u32;
                let b = if is_same { a } else { b };
                constant(Some(holds[(a.cmp(&b) as i8 + 1) as usize].into()))
            }
        };
        let wrap = |value: Self| match wraps && !LONG.contains(&value.number) {
            true => Self {
                number: (value.number as u32).into(),
                ..value
            },
            false => value,
        };
        result
            .map(wrap)
            .filter(|value| LONG.contains(&value.number))
            .ok_or_else(|| Problem::new(span, "the arithmetic does not fit in 32 bits"))
    }
}

/// `number` if it is in `range`, where $FFFFFFFF counts as -1. `what` names it in the error.
pub(crate) fn fit(number: i64, range: RangeInclusive<i64>, what: &str, span: Span) -> Result<i64> {
    let signed = i64::from(number as i32);
    if range.contains(&signed) {
        return Ok(signed);
    }
    let (low, high) = range.into_inner();
    let message = format!("{what} {number} is out of range: it must be from {low} to {high}");
    Err(Problem::new(span, message))
}

/// The numbers that `size` holds, signed or not.
pub(crate) fn range_of(size: Size) -> RangeInclusive<i64> {
    let bits = 8 * size.bytes();
    -(1 << (bits - 1))..=(1 << bits) - 1
}
