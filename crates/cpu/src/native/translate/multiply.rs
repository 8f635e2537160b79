//! Multiplication and division, whose time depends on the bits of their operands.
//!
//! The microcode works in steps of two cycles. What is charged here is the number of steps beyond
//! the least that the instruction can take.

use reptil_isa::{Operand, Size};

use super::Translator;
use super::flags::{Carry, Sign};
use super::flow::Flow;
use super::term::Term;
use crate::native::tree::Test;

/// The bits of a quotient that the division loop decides. The last one costs the same either way.
const LOOP_BITS: u32 = 15;
/// From an overflow that is seen at once, to a division in which every subtraction succeeds.
const DIVU_STEPS: u32 = 33;
const DIVS_STEPS: u32 = 53;

impl Translator<'_, '_> {
    pub(super) fn multiply(&mut self, from: Operand, n: u8, signed: bool) {
        let factors = [self.read(from, Size::Word), self.register(n, Size::Word)];
        if self.time_varies() {
            // MULU adds for each 1 in the source, and MULS for each change between 0 and 1.
            let mut additions = factors[0];
            if signed {
                let shifted = self.ir.shift_left(additions, additions.like(1));
                additions = self.ir.xor(additions, shifted);
            }
            let steps = self.ir.count_ones(additions);
            self.charge_steps(steps);
        }
        let [x, y] = factors.map(|factor| self.ir.extend(factor, Size::Long, signed));
        let product = self.ir.multiply(y, x);
        self.set_register(n, product);
        self.path.state.flags.test(product);
    }

    pub(super) fn divide(&mut self, from: Operand, n: u8, signed: bool) -> Flow {
        let divisor = self.read(from, Size::Word);
        let divisor = self.ir.extend(divisor, Size::Long, signed);
        self.guard(divisor);
        let small = match signed {
            true => Term::bit(true),
            false => self.ir.compare(Test::NotAbove, divisor, Term::long(0x8000)),
        };
        let divide = |large| {
            move |this: &mut Self| {
                this.divide_by(divisor, n, signed, large);
                Flow::Continues
            }
        };
        self.either(small, true, divide(false), divide(true))
    }

    fn divide_by(&mut self, divisor: Term, n: u8, signed: bool, large: bool) {
        let dividend = self.register(n, Size::Long);
        let (quotient, steps) = match signed {
            true => self.signed_quotient(dividend, divisor),
            false => self.unsigned_quotient(dividend, divisor, large),
        };
        self.charge_steps(steps);

        let low = self.ir.narrow(quotient, Size::Word);
        let kept = self.ir.extend(low, Size::Long, signed);
        let overflow = self.ir.compare(Test::NotEqual, kept, quotient);
        let product = self.ir.multiply(quotient, divisor);
        let remainder = self.ir.subtract(dividend, product);
        let high = self.ir.shift_left(remainder, Term::long(16));
        let quotient = self.ir.extend(low, Size::Long, false);
        let both = self.ir.or(high, quotient);
        // An overflow leaves the register alone, and sets N.
        let result = self.ir.select(overflow, dividend, both);
        self.set_register(n, result);
        let shown = self.ir.select(overflow, low.like(!0), low);
        let carry = Term::FALSE;
        self.path
            .state
            .flags
            .set(Sign::Of(shown), Carry::Bits { overflow, carry });
    }

    fn unsigned_quotient(&mut self, dividend: Term, divisor: Term, large: bool) -> (Term, Term) {
        let quotient = self.ir.quotient(dividend, divisor);
        // A 0 costs two steps. A 1 costs one, or none if a carry has made the comparison needless.
        let mut saved = self.loop_ones(quotient);
        if large {
            let carries = self.carries(dividend, divisor, quotient);
            saved = self.ir.add(saved, carries);
        }
        let steps = self
            .ir
            .subtract(Term::long(DIVU_STEPS + 2 * LOOP_BITS), saved);
        (quotient, self.unless_too_big(quotient, steps))
    }

    fn signed_quotient(&mut self, dividend: Term, divisor: Term) -> (Term, Term) {
        let signs = [dividend, divisor].map(|term| self.ir.shift_right(term, Term::long(31), true));
        let [x, y] =
            [(dividend, signs[0]), (divisor, signs[1])].map(|(n, sign)| self.negate_if(n, sign));
        let magnitude = self.ir.quotient(x, y);
        let sign = self.ir.xor(signs[0], signs[1]);
        let quotient = self.negate_if(magnitude, sign);

        // Each 0 costs a step. A positive divisor saves one, or costs one if the signs differ.
        let ones = self.loop_ones(magnitude);
        let steps = self.ir.subtract(Term::long(DIVS_STEPS + LOOP_BITS), ones);
        let saved = self.ir.or(signs[0], Term::long(1));
        let saved = self.ir.select(signs[1], Term::long(0), saved);
        let steps = self.ir.subtract(steps, saved);
        let steps = self.unless_too_big(magnitude, steps);
        // Negating the dividend comes before the test for overflow.
        (quotient, self.ir.subtract(steps, signs[0]))
    }

    /// Negates `value` if `sign` is all ones, and not if it is zero.
    fn negate_if(&mut self, value: Term, sign: Term) -> Term {
        let flipped = self.ir.xor(value, sign);
        self.ir.subtract(flipped, sign)
    }

    fn loop_ones(&mut self, quotient: Term) -> Term {
        let decided = self.ir.and(quotient, Term::long(0xFFFE));
        self.ir.count_ones(decided)
    }

    /// A quotient of more than 16 bits is seen at the start, and costs no steps.
    fn unless_too_big(&mut self, quotient: Term, steps: Term) -> Term {
        let fits = self.ir.compare(Test::Below, quotient, Term::long(0x10000));
        self.ir.select(fits, steps, Term::long(0))
    }

    /// How often DIVU shifts a 1 out of the partial remainder. That takes a divisor above $8000.
    fn carries(&mut self, dividend: Term, divisor: Term, quotient: Term) -> Term {
        let top_bits = (0..LOOP_BITS).fold(Term::long(0), |sum, step| {
            // The partial remainder is that of the bits that have been brought down so far.
            let [brought, decided] = [dividend, quotient]
                .map(|term| self.ir.shift_right(term, Term::long(16 - step), false));
            let taken = self.ir.multiply(decided, divisor);
            let remainder = self.ir.subtract(brought, taken);
            let top_bit = self.ir.and(remainder, Term::long(0x8000));
            self.ir.add(sum, top_bit)
        });
        self.ir.shift_right(top_bits, Term::long(15), false)
    }
}
