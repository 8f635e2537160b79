//! Operands that are encoded, but may not do what their writer meant.

use reptil_isa::Size;

use super::statement::Statement;
use crate::error::{Problem, Problems};
use crate::names::{Names, Term};
use crate::parse::{Base, Mode, Operand};
use crate::source::Span;

/// Whether `address` is one of the last 32 KB, written with only 16 or 24 of its bits.
pub(super) fn is_high_short_address(address: i64) -> bool {
    matches!(address, 0x8000..=0xFFFF | 0xFF_8000..=0xFF_FFFF)
}

impl Statement {
    /// The operand, if any, that holds a label's address and so ties the code to its place.
    pub(crate) fn absolute_label(&self, names: &Names) -> Option<Span> {
        let is_absolute = |operand: &&Operand| {
            let (value, is_forced) = match &operand.mode {
                Mode::Address(value, size) => (value, size.is_some()),
                Mode::Immediate(value, _) | Mode::Based(value, Base::Register(..)) => {
                    (value, false)
                }
                _ => return false,
            };
            (is_forced || self.encoding.absolute_labels)
                && names
                    .evaluate(value)
                    .is_ok_and(|value| !value.is_constant())
        };
        self.operands
            .iter()
            .find(is_absolute)
            .map(|operand| operand.span)
    }

    /// Adds the warnings for a statement that has been encoded.
    pub(crate) fn caution(&self, names: &Names, problems: &mut Problems) {
        for operand in &self.operands {
            let problem = |message: String| Problem::new(operand.span, message);
            match &operand.mode {
                Mode::Address(address, Some(Size::Word)) => {
                    let number = names.evaluate(address).map_or(0, |value| value.number);
                    if is_high_short_address(number) {
                        let real = number as i16 as u32;
                        let problem = problem(format!("${number:X}.W is the address ${real:X}"));
                        problems.warn(problem.help("a short address is sign-extended"));
                    }
                }
                Mode::Based(offset, Base::Pc(_))
                    if self.fixed && !self.encoding.absolute_labels =>
                {
                    let is_named = offset
                        .terms
                        .iter()
                        .any(|term| matches!(term, Term::Symbol(..)));
                    let is_address =
                        |number| is_named || number >= i64::from(self.address.max(0x100));
                    let value = names.evaluate(offset);
                    if value.is_ok_and(|v| v.is_constant() && is_address(v.number)) {
                        let message = "this is taken as a distance from the PC, not as an address";
                        problems.doubt(problem(message.into()));
                    }
                }
                _ => {}
            }
        }
    }
}
