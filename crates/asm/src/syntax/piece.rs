//! Text that remembers where it came from, and the ways to cut it up.

use std::fmt;
use std::ops::Range;

use reptil_isa::Size;
use reptil_text::mac_roman;

use crate::error::{Problem, Result};
use crate::source::{OwnBytes, Span};

/// A part of a line.
#[derive(Clone, Copy)]
pub(crate) struct Piece<'a> {
    pub(crate) text: &'a str,
    line: u32,
    start: u32,
}

impl fmt::Display for Piece<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.text)
    }
}

pub(crate) fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.' | '$' | '@')
}

fn is_name_start(c: char) -> bool {
    c.is_alphabetic() || matches!(c, '_' | '.' | '@')
}

impl<'a> Piece<'a> {
    pub(crate) fn new(text: &'a str, line: u32) -> Self {
        let start = 0;
        Self { text, line, start }
    }

    pub(crate) fn span(self) -> Span {
        Span {
            line: self.line,
            start: self.start,
            end: self.start + self.text.len() as u32,
        }
    }

    pub(crate) fn problem(self, message: impl Into<String>) -> Problem {
        Problem::new(self.span(), message)
    }

    /// The error for this text standing where `wanted` should.
    pub(crate) fn expected(self, wanted: &str) -> Problem {
        let word = self.split_while(is_name_part).0;
        let found = match self.text.chars().next() {
            None => return self.problem(format!("expected {wanted}")),
            Some(c) if word.is_empty() => self.split_at(c.len_utf8()).0,
            Some(_) => word,
        };
        let problem = found.problem(format!("expected {wanted}, found `{found}`"));
        match found.text {
            "‘" | "’" | "“" | "”" => problem.help("a string needs straight quotes: 'text'"),
            _ => problem,
        }
    }

    /// Fails unless nothing is left.
    pub(crate) fn end(self) -> Result<()> {
        match self.trim() {
            rest if rest.is_empty() => Ok(()),
            rest if rest.text.starts_with([',', ')', '(']) => Err(rest.expected("nothing more")),
            rest => Err((rest.expected("nothing more")).help("a comment needs a `;` before it")),
        }
    }

    pub(crate) fn is_empty(self) -> bool {
        self.text.is_empty()
    }

    pub(crate) fn is(self, word: &str) -> bool {
        self.text.eq_ignore_ascii_case(word)
    }

    pub(crate) fn slice(self, range: Range<usize>) -> Self {
        Self {
            start: self.start + range.start as u32,
            text: &self.text[range],
            ..self
        }
    }

    pub(crate) fn split_at(self, at: usize) -> (Self, Self) {
        (self.slice(0..at), self.slice(at..self.text.len()))
    }

    pub(crate) fn split_while(self, keep: impl Fn(char) -> bool) -> (Self, Self) {
        self.split_at(self.text.find(|c| !keep(c)).unwrap_or(self.text.len()))
    }

    pub(crate) fn trim(self) -> Self {
        self.split_while(char::is_whitespace).1.trim_end()
    }

    pub(crate) fn trim_end(self) -> Self {
        self.slice(0..self.text.trim_end().len())
    }

    /// What follows `prefix`, trimmed.
    pub(crate) fn after(self, prefix: &str) -> Option<Self> {
        (self.text.starts_with(prefix)).then(|| self.split_at(prefix.len()).1.trim())
    }

    /// What follows one space, if just one starts it.
    pub(crate) fn after_blank(self) -> Option<Self> {
        self.after(" ").filter(|rest| rest.start == self.start + 1)
    }

    /// What precedes `suffix`, trimmed.
    pub(crate) fn before(self, suffix: &str) -> Option<Self> {
        Some(self.slice(0..self.text.strip_suffix(suffix)?.len()).trim())
    }

    /// The name that it starts with, and the rest, trimmed.
    pub(crate) fn name(self) -> Option<(Self, Self)> {
        let (name, rest) = self.split_while(is_name_part);
        let is_numbered = || {
            let digits = name.text.strip_suffix('$').unwrap_or_default();
            !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
        };
        (name.text.starts_with(is_name_start) || is_numbered()).then(|| (name, rest.trim()))
    }

    /// Checks that it is one name.
    pub(crate) fn whole_name(self) -> Result<Self> {
        let (name, rest) = self.name().ok_or_else(|| self.expected("a name"))?;
        rest.end().map(|()| name)
    }

    /// Takes off a final `.B`, `.S`, `.W` or `.L`.
    pub(crate) fn split_size(self) -> (Self, Option<Size>) {
        let size = match self.text.as_bytes() {
            [_, .., b'.', b'B' | b'b' | b'S' | b's'] => Size::Byte,
            [_, .., b'.', b'W' | b'w'] => Size::Word,
            [_, .., b'.', b'L' | b'l'] => Size::Long,
            _ => return (self, None),
        };
        (self.slice(0..self.text.len() - 2), Some(size))
    }

    /// The bytes outside quotes, each with its position and the number of parentheses around it.
    pub(crate) fn unquoted(self) -> impl Iterator<Item = (usize, u8, i32)> {
        let (mut quote, mut depth) = (None, 0);
        (self.text.bytes().enumerate()).filter_map(move |(at, byte)| {
            match (quote, byte) {
                (None, b'\'' | b'"') => quote = Some(byte),
                (None, _) => {
                    depth += i32::from(byte == b'(') - i32::from(byte == b')');
                    return Some((at, byte, depth - i32::from(byte == b'(')));
                }
                (Some(open), _) if open == byte => quote = None,
                (Some(_), _) => {}
            }
            None
        })
    }

    /// A line up to its comment.
    pub(crate) fn without_comment(self) -> Self {
        let end = match self.text.trim_start().starts_with('*') {
            true => Some(0),
            false => self.unquoted().find(|&(_, b, _)| b == b';').map(|c| c.0),
        };
        self.slice(0..end.unwrap_or(self.text.len())).trim_end()
    }

    /// The trimmed parts between the commas that are outside quotes and parentheses.
    pub(crate) fn list(self) -> impl Iterator<Item = Self> {
        let commas = (self.unquoted()).filter(|&(_, byte, depth)| byte == b',' && depth == 0);
        let last = (!self.is_empty()).then_some(self.text.len());
        let mut start = 0;
        commas.map(|(at, ..)| at).chain(last).map(move |end| {
            let part = self.slice(start..end).trim();
            start = end + 1;
            part
        })
    }

    /// The text of the quoted string that it starts with, and the rest, trimmed.
    pub(crate) fn string(self) -> Option<Result<(String, Self)>> {
        let quote = (self.text.chars().next()).filter(|c| matches!(c, '\'' | '"'))?;
        let (mut text, mut rest) = (String::new(), self.split_at(1).1);
        while let Some(end) = rest.text.find(quote) {
            text.push_str(&rest.text[..end]);
            rest = rest.split_at(end + 1).1;
            if !rest.text.starts_with(quote) {
                return Some(Ok((text, rest.trim())));
            }
            text.push(quote);
            rest = rest.split_at(1).1;
        }
        Some(Err(self.problem("this string has no closing quote")))
    }

    /// Its text, if it is one quoted string and no more.
    pub(crate) fn whole_string(self) -> Option<String> {
        let (text, rest) = self.string()?.ok()?;
        rest.is_empty().then_some(text)
    }

    /// `text`, which came from this piece, as its `own` bytes or else those of a Macintosh.
    pub(crate) fn encode(self, text: &str, own: Option<&OwnBytes>) -> Result<Vec<u8>> {
        if text.is_ascii() {
            return Ok(text.into());
        }
        let byte = |c| {
            (own.and_then(|own| own.get(&c).copied())
                .or(mac_roman::byte(c)))
            .ok_or(c)
        };
        let bytes: std::result::Result<_, char> = text.chars().map(byte).collect();
        bytes.map_err(|c| {
            self.problem(format!("Mac Roman has no `{c}` (U+{:04X})", c as u32))
                .help("strings are stored in Mac Roman; write other bytes as numbers")
        })
    }
}
