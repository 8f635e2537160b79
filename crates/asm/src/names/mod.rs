//! Values, expressions and the symbols that they name.

mod expression;
mod table;
mod value;

pub(crate) use expression::{Expression, Id, Term};
pub(crate) use table::{EXPANSION_MARK, Names, Role, State, Symbol, Unknown, is_local};
pub(crate) use value::{Kind, LONG, Value, fit, range_of};
