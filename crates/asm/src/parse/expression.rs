//! Expressions, parsed into postfix order.

use super::number::{is_octal, number};
use crate::dialect::{COMPARISON, Operator, Rules};
use crate::error::{Problems, Result};
use crate::names::{Expression, Names, Term, Value};
use crate::source::OwnBytes;
use crate::syntax::{Piece, Register};

const MAX_NESTING: u32 = 64;
const MAX_TERMS: usize = 1000;

/// Parses the operands of one statement.
pub(crate) struct Parser<'a> {
    pub(crate) names: &'a mut Names,
    pub(crate) problems: &'a mut Problems,
    pub(crate) rules: &'a Rules,
    pub(crate) own_bytes: Option<&'a OwnBytes>,
    /// The value of `*`.
    pub(crate) here: Value,
    /// The assembler's own counters, by their names.
    pub(crate) counters: Option<[(&'static str, i64); 3]>,
    /// The source has labels such as `@1`, so those are no octal numbers.
    pub(crate) has_numbered_labels: bool,
}

impl Parser<'_> {
    /// The expression that is the whole of `text`.
    pub(crate) fn expression(&mut self, text: Piece) -> Result<Expression> {
        // Most expressions are one term, and many are kept until the end.
        let mut terms = Vec::with_capacity(1);
        self.binary(text, 0, 0, &mut terms)?.end()?;
        if terms.len() > MAX_TERMS {
            let message = format!("an expression may have at most {MAX_TERMS} terms and operators");
            return Err(text.problem(message));
        }
        let span = text.span();
        Ok(Expression { terms, span })
    }

    /// Reads operands joined by operators of at least the rank `lowest`, and returns the rest.
    fn binary<'t>(
        &mut self,
        text: Piece<'t>,
        lowest: u8,
        depth: u32,
        terms: &mut Vec<Term>,
    ) -> Result<Piece<'t>> {
        let mut rest = self.unary(text, depth, terms)?;
        let mut compared = false;
        while !rest.is_empty()
            && let Some((right, rank, operator)) = (self.rules.operators.iter().copied().flatten())
                .find_map(|&(sign, rank, operator)| Some((rest.after(sign)?, rank, operator)))
            && rank >= lowest
        {
            if rank == COMPARISON && std::mem::replace(&mut compared, true) {
                let problem = text.problem("comparisons cannot be chained");
                return Err(problem.help("put each in parentheses: (a = 1) & (b = 2)"));
            }
            rest = self.binary(right, rank + 1, depth, terms)?;
            terms.push(Term::Operator(operator));
            if rank <= COMPARISON && self.rules.truth != 1 {
                terms.push(Term::Value(Value::constant(self.rules.truth)));
                terms.push(Term::Operator(Operator::Multiply));
            }
        }
        Ok(rest)
    }

    fn unary<'t>(
        &mut self,
        text: Piece<'t>,
        depth: u32,
        terms: &mut Vec<Term>,
    ) -> Result<Piece<'t>> {
        if depth > MAX_NESTING {
            return Err(text.problem(format!("expressions may nest only {MAX_NESTING} deep")));
        }
        if let Some(inner) = text.after("(") {
            let rest = self.binary(inner, 0, depth + 1, terms)?;
            return rest.after(")").ok_or_else(|| rest.expected("`)`"));
        }
        let (left, operator) = match text.text.bytes().next() {
            Some(b'+') => (0, Operator::Add),
            Some(b'-') => (0, Operator::Subtract),
            Some(b'~') => (-1, Operator::Xor),
            Some(b'!') if self.rules.encoding.lenient => {
                (0, Operator::Compare([false, true, false]))
            }
            _ => {
                let (term, rest) = self.term(text)?;
                terms.push(term);
                return Ok(rest);
            }
        };
        terms.push(Term::Value(Value::constant(left)));
        let rest = self.unary(text.split_at(1).1.trim(), depth + 1, terms)?;
        terms.push(Term::Operator(operator));
        Ok(rest)
    }

    fn term<'t>(&mut self, text: Piece<'t>) -> Result<(Term, Piece<'t>)> {
        if let Some(rest) = text.after("*") {
            return Ok((Term::Value(self.here), rest));
        }
        let octal = self.rules.octal_prefix;
        if let Some((name, rest)) = text.name()
            && (self.has_numbered_labels || !is_octal(name.text, octal))
        {
            if let Some(&(_, count)) = self
                .counters
                .iter()
                .flatten()
                .find(|(counter, _)| name.is(counter))
            {
                return Ok((Term::Value(Value::constant(count)), rest));
            }
            if Register::named(name).is_some() && !self.names.is_defined(name.text) {
                return Err(name.problem(format!("expected a value, found the register {name}")));
            }
            let id = self.names.intern(name.text);
            self.names.symbols[id].used = true;
            return Ok((Term::Symbol(id, name.span()), rest));
        }
        let (number, rest) = match text.string().transpose()? {
            Some((characters, rest)) => (self.characters(text, &characters)?, rest),
            None => number(text, octal)?,
        };
        Ok((Term::Value(Value::constant(number)), rest))
    }

    /// The number that a string stands for.
    fn characters(&mut self, text: Piece, characters: &str) -> Result<i64> {
        let mut bytes = text.encode(characters, self.own_bytes)?;
        if bytes.len() > 4 || bytes.is_empty() && !self.rules.encoding.lenient {
            return Err(text.problem("a string used as a number must have one to four characters"));
        }
        if bytes.len() == 3 && self.rules.strings_pad_right {
            bytes.push(0);
            let problem = text.problem("three characters are padded with a zero at their end");
            let help = "so do Motorola and EASy68K, but vasm and Devpac put the zero first";
            self.problems.warn(problem.help(help));
        }
        Ok((bytes.iter()).fold(0, |number, &byte| number << 8 | i64::from(byte)))
    }
}
