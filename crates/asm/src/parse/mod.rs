//! The one parser of expressions and operands.

mod expression;
mod number;
mod operand;

pub(crate) use expression::Parser;
pub(crate) use operand::{Base, Mode, Operand};
