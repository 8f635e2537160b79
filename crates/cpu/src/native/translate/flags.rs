//! The condition codes, worked out only when something looks at them.

use reptil_isa::{Condition, Size};

use super::Translator;
use super::term::{Term, bits};
use crate::native::context::Context;
use crate::native::tree::{Field, Node, Operator, Test, Value, Width};

const RESULT: Value = Value::Field(Field::RESULT);

/// Where each flag would come from. `None` means from the context.
#[derive(Clone, Copy, Default)]
pub(super) struct Flags {
    sign: Option<Sign>,
    carry: Option<Carry>,
    extend: Option<Carry>,
    /// Two terms whose comparison gives N, Z, V and C, so that a condition is one host comparison.
    comparison: Option<(Term, Term)>,
}

/// N and Z.
#[derive(Clone, Copy)]
pub(super) enum Sign {
    Of(Term),
    Bits { negative: Term, zero: Term },
}

/// V and C.
#[derive(Clone, Copy)]
pub(super) enum Carry {
    /// Those of a subtraction. An addition has the same as taking one operand from its result.
    Of(Term, Term),
    Bits {
        overflow: Term,
        carry: Term,
    },
}

impl Carry {
    pub(super) const CLEAR: Self = Self::only(Term::FALSE);

    pub(super) const fn only(carry: Term) -> Self {
        let overflow = Term::FALSE;
        Self::Bits { overflow, carry }
    }
}

impl Flags {
    /// Sets N, Z, V and C.
    pub(super) fn set(&mut self, sign: Sign, carry: Carry) {
        self.set_sign(sign);
        self.carry = Some(carry);
    }

    pub(super) fn set_sign(&mut self, sign: Sign) {
        self.sign = Some(sign);
        self.comparison = None;
    }

    pub(super) fn set_extend(&mut self, extend: Term) {
        self.extend = Some(Carry::only(extend));
    }

    pub(super) fn copy_carry_to_extend(&mut self) {
        self.extend = self.carry;
    }

    /// Sets N and Z by `result` and clears V and C, as moves and logic do.
    pub(super) fn test(&mut self, result: Term) {
        self.set(Sign::Of(result), Carry::CLEAR);
        self.comparison = Some((result, result.like(0)));
    }

    pub(super) fn compare(&mut self, left: Term, right: Term, difference: Term) {
        self.set(Sign::Of(difference), Carry::Of(left, right));
        self.comparison = Some((left, right));
    }
}

impl Translator<'_, '_> {
    pub(super) fn negative(&mut self) -> Term {
        match self.path.state.flags.sign {
            Some(Sign::Of(result)) => self.ir.is_negative(result),
            Some(Sign::Bits { negative, .. }) => negative,
            None => self
                .ir
                .flag(Test::Less, Width::Quad, [RESULT, Value::Constant(0)]),
        }
    }

    pub(super) fn zero(&mut self) -> Term {
        match self.path.state.flags.sign {
            Some(Sign::Of(result)) => self.ir.is_zero(result),
            Some(Sign::Bits { zero, .. }) => zero,
            None => self.ir.is_zero(Term::of(RESULT, Size::Long)),
        }
    }

    fn carry_source(&mut self) -> Carry {
        self.path.state.flags.carry.unwrap_or_else(|| {
            let [left, right] =
                [Field::LEFT, Field::RIGHT].map(|field| Term::of(Value::Field(field), Size::Long));
            Carry::Of(left, right)
        })
    }

    fn overflow(&mut self) -> Term {
        match self.carry_source() {
            Carry::Bits { overflow, .. } => overflow,
            Carry::Of(left, right) => {
                let difference = self.ir.subtract(left, right);
                self.subtraction_overflows(left, right, difference)
            }
        }
    }

    pub(super) fn subtraction_overflows(&mut self, left: Term, right: Term, result: Term) -> Term {
        let (unlike, changed) = (self.ir.xor(left, right), self.ir.xor(left, result));
        let both = self.ir.and(unlike, changed);
        self.ir.is_negative(both)
    }

    fn carry_of(&mut self, source: Carry) -> Term {
        match source {
            Carry::Bits { carry, .. } => carry,
            Carry::Of(left, right) => self.ir.compare(Test::Below, left, right),
        }
    }

    fn carry(&mut self) -> Term {
        let source = self.carry_source();
        self.carry_of(source)
    }

    pub(super) fn extend(&mut self) -> Term {
        match self.path.state.flags.extend {
            Some(source) => self.carry_of(source),
            None => Term::of(Value::Field(Field::EXTEND), Size::Byte),
        }
    }

    pub(super) fn condition(&mut self, condition: Condition) -> Term {
        use Condition::*;
        if let Some((left, right)) = self.path.state.flags.comparison
            && let Some(test) = comparison_for(condition)
        {
            return self.ir.compare(test, left, right);
        }
        // Conditions come in pairs, of which the even one is the opposite of the odd one.
        let odd = match condition {
            True | False => Term::FALSE,
            Higher | LowerOrSame => {
                let (carry, zero) = (self.carry(), self.zero());
                self.ir.or(carry, zero)
            }
            CarryClear | CarrySet => self.carry(),
            NotEqual | Equal => self.zero(),
            OverflowClear | OverflowSet => self.overflow(),
            Plus | Minus => self.negative(),
            GreaterOrEqual | Less => {
                let (negative, overflow) = (self.negative(), self.overflow());
                self.ir.xor(negative, overflow)
            }
            Greater | LessOrEqual => {
                let (less, zero) = (self.condition(Less), self.zero());
                self.ir.or(less, zero)
            }
        };
        if condition as u8 % 2 == 1 {
            odd
        } else {
            self.ir.not(odd)
        }
    }

    /// The condition codes as a word.
    pub(super) fn ccr(&mut self) -> Term {
        let flags = [
            self.carry(),
            self.overflow(),
            self.zero(),
            self.negative(),
            self.extend(),
        ];
        (0..)
            .zip(flags)
            .fold(Term::constant(Size::Word, 0), |ccr, (place, flag)| {
                let flag = self.ir.extend(flag, Size::Word, false);
                let flag = self.ir.shift_left(flag, flag.like(place));
                self.ir.or(ccr, flag)
            })
    }

    pub(super) fn set_ccr(&mut self, ccr: Term) {
        let [carry, overflow, zero, negative, extend] =
            [0, 1, 2, 3, 4].map(|n| self.ir.bit(ccr, n));
        let flags = &mut self.path.state.flags;
        flags.set(
            Sign::Bits { negative, zero },
            Carry::Bits { overflow, carry },
        );
        flags.set_extend(extend);
    }

    /// Stores the flags that have changed, in the form that [`Context`] describes.
    pub(super) fn commit_flags(&mut self) {
        let Flags {
            sign,
            carry,
            extend,
            ..
        } = self.path.state.flags;
        if let Some(sign) = sign {
            let result = match sign {
                Sign::Of(result) => self.ir.wide(result, true),
                Sign::Bits { negative, zero } => {
                    let not_zero = self.ir.not(zero);
                    let [high, low] = [negative, not_zero].map(|bit| self.ir.wide(bit, false));
                    let high = self.ir.wide_binary(
                        Operator::ShiftLeft,
                        high,
                        Value::Constant(Context::NEGATIVE.trailing_zeros()),
                    );
                    self.ir.wide_binary(Operator::Or, high, low)
                }
            };
            self.ir.push(Node::SetField(Field::RESULT, result));
        }
        match carry.map(|carry| self.as_comparison(carry)) {
            // Taking 0 from anything leaves V and C clear.
            Some([_, right]) if right == Term::long(0) => self.set_field(Field::RIGHT, right),
            Some([left, right]) => {
                self.set_field(Field::LEFT, left);
                self.set_field(Field::RIGHT, right);
            }
            None => {}
        }
        if extend.is_some() {
            let extend = self.extend();
            self.set_field(Field::EXTEND, extend);
        }
    }

    /// Two long words whose subtraction gives the same V and C.
    fn as_comparison(&mut self, carry: Carry) -> [Term; 2] {
        match carry {
            Carry::Of(left, right) => [left, right].map(|term| {
                let long = self.ir.extend(term, Size::Long, false);
                self.ir.shift_left(long, Term::long(32 - bits(term.size)))
            }),
            Carry::Bits { overflow, carry } if overflow == Term::FALSE => {
                [Term::long(0), self.ir.extend(carry, Size::Long, false)]
            }
            Carry::Bits { overflow, carry } => [0, 1].map(|side| {
                let [neither, c, v, both] = Context::COMPARED.map(|pair| Term::long(pair[side]));
                let without = self.ir.select(carry, c, neither);
                let with = self.ir.select(carry, both, v);
                self.ir.select(overflow, with, without)
            }),
        }
    }
}

fn comparison_for(condition: Condition) -> Option<Test> {
    Some(match condition {
        Condition::Higher => Test::Above,
        Condition::LowerOrSame => Test::NotAbove,
        Condition::CarryClear => Test::NotBelow,
        Condition::CarrySet => Test::Below,
        Condition::NotEqual => Test::NotEqual,
        Condition::Equal => Test::Equal,
        Condition::GreaterOrEqual => Test::NotLess,
        Condition::Less => Test::Less,
        Condition::Greater => Test::Greater,
        Condition::LessOrEqual => Test::NotGreater,
        _ => return None,
    })
}
