//! An expression in postfix order, kept until its names have values.

use super::value::Value;
use crate::dialect::Operator;
use crate::source::Span;

/// A symbol's place in the table.
pub(crate) type Id = usize;

pub(crate) struct Expression {
    pub(crate) terms: Vec<Term>,
    pub(crate) span: Span,
}

pub(crate) enum Term {
    Value(Value),
    Symbol(Id, Span),
    Operator(Operator),
}

impl Expression {
    pub(crate) fn of(term: Term, span: Span) -> Self {
        let terms = vec![term];
        Self { terms, span }
    }

    /// Whether one of its terms is `value` itself, and not a name for it.
    pub(crate) fn holds(&self, value: Value) -> bool {
        self.terms
            .iter()
            .any(|term| matches!(term, Term::Value(own) if *own == value))
    }

    pub(crate) fn constant(number: i64, span: Span) -> Self {
        Self::of(Term::Value(Value::constant(number)), span)
    }
}
