//! A finished macro, and the text of a call.

use std::borrow::Cow;

use crate::names::EXPANSION_MARK;
use crate::source::Text;
use crate::syntax::Piece;

pub(crate) struct Macro {
    /// The body, cut after each place where something is put in.
    pub(super) parts: Vec<(String, Insert)>,
    pub(crate) most_arguments: usize,
    /// Where the body is written.
    pub(crate) text: Text,
    pub(crate) first_line: u32,
}

pub(super) enum Insert {
    Argument(usize),
    /// The argument if the call has so many, and else the text as it was written.
    ArgumentOr(usize, String),
    /// What makes a local label that the body defines unique to one expansion.
    Mark,
    /// `\@`
    Unique,
    /// `\0`
    Size,
    /// `\#`
    Count,
    /// `\<name>`, or in hex `\<$name>`.
    Value(String),
    Nothing,
}

/// What one expansion puts in.
pub(crate) struct Call<'a> {
    pub(crate) arguments: &'a [Piece<'a>],
    /// The letter after the macro's name.
    pub(crate) size: &'a str,
    /// No other call has this.
    pub(crate) number: usize,
    pub(crate) value_of: &'a dyn Fn(&str) -> Option<i64>,
}

impl Macro {
    /// The text of the expansion, bit by bit, so that it can be paid for before it is joined.
    pub(crate) fn pieces<'a>(&'a self, call: &'a Call) -> impl Iterator<Item = Cow<'a, str>> {
        let argument = |position: usize| call.arguments.get(position).map(|piece| piece.text);
        self.parts.iter().flat_map(move |(text, insert)| {
            let inserted: Cow<str> = match insert {
                Insert::Argument(position) => argument(*position).unwrap_or("").into(),
                Insert::ArgumentOr(position, text) => argument(*position).unwrap_or(text).into(),
                Insert::Mark => format!("{EXPANSION_MARK}{}", call.number).into(),
                Insert::Unique => format!("_{:06}", call.number).into(),
                Insert::Size => call.size.into(),
                Insert::Count => call.arguments.len().to_string().into(),
                Insert::Value(name) => match (call.value_of)(name.trim_start_matches('$')) {
                    Some(value) if name.starts_with('$') => format!("{:X}", value as u32).into(),
                    Some(value) => value.to_string().into(),
                    None => format!("\\<{name}>").into(),
                },
                Insert::Nothing => "".into(),
            };
            [text.into(), inserted]
        })
    }

    pub(crate) fn is_empty(&self) -> bool {
        matches!(&self.parts[..], [(body, _)] if body.trim().is_empty())
    }

    /// Its body, if it has no parameters and one line, and so might stand inside an operand.
    pub(crate) fn phrase(&self) -> Option<&str> {
        match &self.parts[..] {
            [(body, _)] if self.most_arguments == 0 => {
                Some(body.trim()).filter(|line| !line.is_empty() && !line.contains('\n'))
            }
            _ => None,
        }
    }
}

/// The arguments of a call. One in angle brackets may hold commas.
pub(crate) fn arguments(operands: Piece) -> Vec<Piece> {
    let offset = |at: u32| (at - operands.span().start) as usize;
    let (mut arguments, mut parts) = (Vec::new(), operands.list());
    while let Some(first) = parts.next() {
        let mut last = first;
        if first.text.starts_with('<') && !first.text.ends_with('>') {
            last = parts
                .find(|part| part.text.ends_with('>'))
                .unwrap_or(operands);
        }
        let whole = operands.slice(offset(first.span().start)..offset(last.span().end));
        arguments.push((whole.after("<").and_then(|inner| inner.before(">"))).unwrap_or(whole));
    }
    arguments
}
