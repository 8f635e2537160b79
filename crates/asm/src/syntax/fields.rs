//! Splits a line into its label, operation and operands.

use super::piece::Piece;
use crate::dialect::{Directive, Rules};
use crate::error::{Problem, Result};

#[derive(Clone, Copy)]
pub(crate) struct Fields<'a> {
    pub(crate) label: Option<Piece<'a>>,
    /// The label is one only because it starts in column 1.
    pub(crate) bare_label: bool,
    /// The label ends in `::`.
    pub(crate) exported: bool,
    /// Empty if there is none.
    pub(crate) operation: Piece<'a>,
    pub(crate) directive: Option<Directive>,
    pub(crate) operands: Piece<'a>,
    /// The operands and any comment that has no `;`.
    pub(crate) rest: Piece<'a>,
}

/// What an operation takes, which tells where a comment with no `;` starts.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    Nothing,
    List,
    /// Two operands, so nothing before the comma is a comment.
    Pair,
    /// A macro's arguments, which may be in angle brackets.
    Arguments,
}

impl<'a> Fields<'a> {
    /// The fields of a line that has no `;` comment.
    pub(crate) fn of(line: Piece<'a>, rules: &Rules) -> Result<Self> {
        let mut rest = line.trim();
        let (mut label, mut bare_label, mut exported) = (None, false, false);
        if let Some((first, after)) = rest.name() {
            let starts_line = first.span().start == 0;
            let reserved = || directive_of(first, rules).is_some_and(Directive::is_reserved);
            if let Some(after) = after.after(":") {
                let after = after
                    .after(":")
                    .inspect(|_| exported = true)
                    .unwrap_or(after);
                (label, rest) = (Some(first), after);
            } else if starts_line && (rules.column_one_is_label || !reserved()) {
                (label, rest, bare_label) = (Some(first), after, true);
            } else if is_equate(after, rules) && !takes_any_text(first, rules) {
                (label, rest) = (Some(first), after);
            }
        }
        let (operation, rest) = match rest.name() {
            Some(split) => split,
            None if rest.text.starts_with('=') => (rest.split_at(1).0, rest.split_at(1).1.trim()),
            None if rest.is_empty() || rules.column_one_is_label && rest.text.starts_with('*') => {
                (rest.slice(0..0), rest.slice(0..0))
            }
            None => {
                let problem = rest.expected("an instruction or directive");
                return Err(match label.filter(|_| bare_label) {
                    Some(label) => problem.help(column_one(label)),
                    None => problem,
                });
            }
        };
        let fields = Self {
            label,
            bare_label,
            exported,
            operation,
            directive: directive_of(operation, rules),
            operands: rest,
            rest,
        };
        Ok(match fields.directive {
            Some(directive) => fields.shaped(shape_of(directive), rules),
            None => fields,
        })
    }

    /// The same, with no more operands than `shape` has room for.
    pub(crate) fn shaped(self, shape: Shape, rules: &Rules) -> Self {
        let operands = match shape {
            _ if !rules.bare_comments => self.rest,
            Shape::Nothing => self.rest.slice(0..0),
            // A macro may have no arguments, and `*` is then more likely a comment than the PC.
            Shape::Arguments if starts_star_comment(self.rest) => self.rest.slice(0..0),
            Shape::Pair if !self.rest.text.contains(',') => return self.shaped(Shape::List, rules),
            _ => self.rest.slice(0..end_of_operands(self.rest.text, shape)),
        };
        Self { operands, ..self }
    }

    /// The doubt about a product that reads as a comment, as in `EQU 10    * rows`. With one space
    /// on each side the star is more likely meant, unless the source `has_star_comments`.
    pub(crate) fn doubt_product(&self, has_star_comments: impl Fn() -> bool) -> Option<Problem> {
        if !self.operands.text.contains('*') {
            return None;
        }
        let rest = self
            .operands
            .split_at(end_of_operands(self.operands.text, Shape::List))
            .1;
        let is_spaced = rest
            .text
            .strip_prefix(" * ")
            .filter(|factor| !factor.starts_with([' ', '\t']));
        let is_doubtful =
            rest.trim().text.starts_with('*') && (is_spaced.is_none() || has_star_comments());
        is_doubtful.then(|| {
            rest.trim()
                .problem("this is taken as a product, not as a comment")
        })
    }

    /// The warning for a comment that reads as the rest of an expression, as in `A + B`.
    pub(crate) fn doubt_comment(&self, is_defined: impl Fn(Piece) -> bool) -> Option<Problem> {
        let comment = self
            .rest
            .split_at(self.operands.text.len())
            .1
            .after_blank()?;
        let is_operator = |c: char| "+-*/&|!^<>=".contains(c);
        let words = || comment.text.split_whitespace();
        let is_prose = (words().zip(words().skip(1))).any(|(a, b)| {
            !a.ends_with(is_operator) && !a.ends_with(',') && !b.starts_with(is_operator)
        });
        // Many comments are marked with a star, so after that it takes a value to raise a doubt.
        let is_value = |factor: Piece| factor.name().is_none_or(|(name, _)| is_defined(name));
        let is_marked = comment.text.starts_with('*') && !comment.after("* ").is_some_and(is_value);
        let is_arithmetic = comment.text.starts_with(is_operator)
            && !comment.text.ends_with(is_operator)
            && !(is_prose || is_marked || self.operands.is_empty());
        is_arithmetic.then(|| {
            (comment.problem("a blank ends the operands, so this is taken as a comment"))
                .help("remove the blanks, or put `OPT WS+` above if every comment has a `;`")
        })
    }
}

/// The directive that `word` is. Only those for data take a size, unless the dialect is lenient.
pub(crate) fn directive_of(word: Piece, rules: &Rules) -> Option<Directive> {
    let (name, size) = word.split_size();
    let found = rules.directives.named(name.text)?;
    let fits = match found.is_for_data() {
        _ if size.is_none() => true,
        true => !word.text.ends_with(['s', 'S']),
        false => rules.encoding.lenient,
    };
    fits.then_some(found)
}

pub(crate) fn column_one(label: Piece) -> String {
    format!("`{label}` starts in column 1, so it is a label; a statement must be indented")
}

fn shape_of(directive: Directive) -> Shape {
    use Directive::*;
    match directive {
        Else | EndIf | EndMacro | EndRepeat | Even | ExitMacro | Halt | RsEven | RsReset
        | SectionByName => Shape::Nothing,
        End | ElseIf | Macro(_) => Shape::Arguments,
        _ => Shape::List,
    }
}

fn starts_star_comment(text: Piece) -> bool {
    let after = text.text.strip_prefix('*');
    after.is_some_and(|after| !after.is_empty() && !after.starts_with([',', '+', '-']))
}

/// Where the first blank is that ends the operands. One beside a comma, after `#`, or inside
/// parentheses does not, as nothing could end there.
fn end_of_operands(text: &str, shape: Shape) -> usize {
    let (mut closer, mut depth, mut last) = (None, 0, ',');
    let (mut needs_comma, mut in_blanks) = (shape == Shape::Pair, false);
    for (at, c) in text.char_indices() {
        match (closer, c) {
            (Some(_), _) => closer = closer.filter(|&closer| closer != c),
            (None, '\'' | '"') => closer = Some(c),
            (None, '<') if shape == Shape::Arguments && last == ',' => closer = Some('>'),
            (None, '(') => depth += 1,
            (None, ')') => depth -= 1,
            (None, ',') if depth == 0 => needs_comma = false,
            (None, _) if c.is_whitespace() => {
                let is_open = depth > 0 || needs_comma || matches!(last, ',' | '#');
                let goes_on = || shape != Shape::Pair && text[at..].trim_start().starts_with(',');
                if !(is_open || in_blanks || goes_on()) {
                    return at;
                }
                in_blanks = true;
                continue;
            }
            _ => {}
        }
        (last, in_blanks) = (c, false);
    }
    text.len()
}

/// Whether `text` is EQU or the like with an operand, which makes the word before it a name.
fn is_equate(text: Piece, rules: &Rules) -> bool {
    let is_assignment = rules.column_one_is_label && text.text.starts_with('=');
    is_assignment
        || text.name().is_some_and(|(word, value)| {
            let starts_value =
                |c: char| !matches!(c, ',' | '(' | '+' | '-' | '=' | '<' | '>' | '&');
            (word.is("EQU") || word.is(".EQU")) && !value.is_empty()
                || word.is("SET") && value.text.starts_with(starts_value)
        })
}

/// Whether `word` is an operation whose comment may follow it at once, as in `RTS set the flag`.
fn takes_any_text(word: Piece, rules: &Rules) -> bool {
    let is_mnemonic = || {
        ["RTS", "RTE", "RTR", "NOP", "RESET", "TRAPV", "ILLEGAL"]
            .iter()
            .any(|name| word.is(name))
    };
    let is_directive = || {
        directive_of(word, rules).is_some_and(|found| {
            shape_of(found) == Shape::Nothing
                || matches!(found, Directive::Ignored | Directive::Error)
        })
    };
    rules.column_one_is_label && (is_mnemonic() || is_directive())
}
