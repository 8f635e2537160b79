//! IF and its kin, ELSE and ENDIF.

use super::frame::{Branch, Conditional};
use super::reader::Reader;
use crate::dialect::{Directive, Test};
use crate::error::{Problem, Result};
use crate::names::Symbol;
use crate::syntax::{Fields, Piece, is_structured_condition};

impl Reader<'_, '_> {
    pub(super) fn skipped_statement(&mut self, fields: Fields) -> Result<()> {
        match fields.directive {
            Some(Directive::If(_)) if is_structured_condition(fields.rest) => {}
            Some(Directive::If(_)) => self.push_if(fields, Branch::Over),
            Some(Directive::Else | Directive::ElseIf | Directive::EndIf) => {
                self.continue_if(fields)?
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn begin_if(&mut self, test: Test, fields: Fields) -> Result<()> {
        if test == Test::Plain
            && is_structured_condition(fields.rest)
            && self.object.rules.bare_comments
        {
            self.push_if(fields, Branch::Structured);
            return self.refuse_structure(fields);
        }
        let holds = self.holds(test, fields);
        self.push_if(fields, branch(&holds));
        holds.map(drop).map_err(Problem::losing_lines)
    }

    fn holds(&mut self, test: Test, fields: Fields) -> Result<bool> {
        let text = fields.operands;
        if let (Test::Plain, Some(holds)) = (test, compare_strings(text)) {
            return Ok(holds);
        }
        self.place_labels();
        Ok(match test {
            Test::Plain => self.value_now(text)? != 0,
            Test::Sign(holds) => holds[((self.value_now(text)? as i32).signum() + 1) as usize],
            Test::SameText(wanted) => is_same_text(fields)? == wanted,
            Test::Blank(wanted) => unquoted(text).is_empty() == wanted,
            Test::Defined(wanted) => {
                let symbol = self.object.names.symbol(text.whole_name()?.text);
                symbol.is_some_and(Symbol::is_own) == wanted
            }
            Test::MacroDefined(wanted) => {
                let key = text.whole_name()?.text.to_uppercase();
                self.module.operations.contains_key(&key) == wanted
            }
            Test::Argument => {
                let position = self.value_now(text)? - 1;
                (0..64).contains(&position) && self.counts().given >> position & 1 != 0
            }
        })
    }

    fn push_if(&mut self, fields: Fields, branch: Branch) {
        self.frame().conditionals.push(Conditional {
            start: fields.operation.span(),
            branch,
            in_else: false,
        });
    }

    /// ELSE, ELSEIF or ENDIF. Devpac's ELSEIF has no test, and is an ELSE.
    pub(super) fn continue_if(&mut self, fields: Fields) -> Result<()> {
        let word = fields.operation;
        let Some(mut open) = self.frame().conditionals.pop() else {
            return Err(word.problem(format!("this {word} has no IF")));
        };
        if fields.directive == Some(Directive::EndIf) {
            return fields.operands.end();
        }
        let has_test = fields.directive == Some(Directive::ElseIf) && !fields.operands.is_empty();
        let mut outcome = if has_test {
            Ok(())
        } else {
            fields.operands.end()
        };
        match open.branch {
            _ if open.in_else => outcome = Err(word.problem("this IF already has an ELSE")),
            Branch::Sought if has_test => {
                let holds = self.holds(Test::Plain, fields);
                (open.branch, outcome) = (branch(&holds), holds.map(drop));
            }
            Branch::Sought => open.branch = Branch::Taken,
            Branch::Taken => open.branch = Branch::Over,
            Branch::Over | Branch::Structured => {}
        }
        open.in_else |= !has_test;
        self.frame().conditionals.push(open);
        outcome
    }

    pub(super) fn refuse_structure(&mut self, fields: Fields) -> Result<()> {
        if fields.operation.is("ENDI") {
            self.frame()
                .conditionals
                .pop_if(|open| open.branch == Branch::Structured);
        }
        if std::mem::replace(&mut self.has_refused_structure, true) {
            return Ok(());
        }
        let message = "EASy68K's structured control is not supported";
        let help = "write each IF ... THEN, WHILE, FOR, REPEAT and DBLOOP with CMP and branches; \
            only the first is reported";
        Err(fields.operation.problem(message).help(help))
    }
}

fn branch(holds: &Result<bool>) -> Branch {
    match holds {
        Ok(true) => Branch::Taken,
        Ok(false) => Branch::Sought,
        Err(_) => Branch::Over,
    }
}

fn unquoted<'a>(text: Piece<'a>) -> &'a str {
    let inner = |(open, close)| text.text.strip_prefix(open)?.strip_suffix(close);
    let marks = [('\'', '\''), ('"', '"'), ('<', '>')];
    marks.into_iter().find_map(inner).unwrap_or(text.text)
}

/// Compares the two operands of IFC. Letter case is ignored, as it is in the names that they hold.
fn is_same_text(fields: Fields) -> Result<bool> {
    if let [left, right] = Vec::from_iter(fields.operands.list())[..] {
        return Ok(unquoted(left).eq_ignore_ascii_case(unquoted(right)));
    }
    // An argument has brought quotes of its own, with a blank or a comma between them.
    let text = fields.rest.text;
    let middle = text.rfind("','").or(text.rfind("\",\""));
    let (left, right) =
        text.split_at(middle.ok_or_else(|| fields.rest.expected("two strings"))? + 1);
    Ok(right[1..]
        .get(..left.len())
        .is_some_and(|right| right.eq_ignore_ascii_case(left)))
}

/// The outcome of `'a' = 'b'` or `'a' <> 'b'`, if `condition` has that form.
///
/// The sides are compared as they stand, because a macro's argument may bring quotes of its own.
fn compare_strings(condition: Piece) -> Option<bool> {
    let quotes = ['\'', '"'];
    let text = condition.text;
    if !(text.starts_with(quotes) && text.ends_with(quotes)) {
        return None;
    }
    let signs = || text.match_indices("<>").chain(text.match_indices("="));
    let sides = |(at, sign): (usize, &str)| {
        let (left, right) = (text[..at].trim_end(), text[at + sign.len()..].trim_start());
        let left = left[1..].strip_suffix(quotes)?;
        let right = right[..right.len() - 1].strip_prefix(quotes)?;
        Some((left == right) == (sign == "="))
    };
    let is_unquoted = |at| condition.unquoted().any(|(position, ..)| position == at);
    let candidates: Vec<_> = signs()
        .filter(|&sign| sides(sign).is_some())
        .take(8)
        .collect();
    let chosen = (candidates.iter().find(|(at, _)| is_unquoted(*at))).or(candidates.first())?;
    sides(*chosen)
}
