//! All that differs between the dialects, as data: the phases read these tables and never ask
//! which dialect they serve.

mod directives;
mod operators;
mod rules;

pub(crate) use directives::{Directive, MacroStyle, Test};
pub(crate) use operators::{COMPARISON, Operator};
pub use rules::Dialect;
pub(crate) use rules::{Encoding, Rules};
