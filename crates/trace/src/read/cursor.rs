//! Steps through the words, signs and values of a line.

use std::ops::Range;

use super::names::register_number;
use super::values::{Setting, marked_hex};

/// How far the end of a value is looked for. Else a line of `D0 [` would take quadratic time.
const LONGEST_VALUE: usize = 100;

/// A place in a line.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
    /// Whether `text` runs to the end of the line.
    pub(super) is_tail: bool,
}

impl<'a> Cursor<'a> {
    pub(super) fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// Moves on to the value, and tells whether a sign came before it.
    pub(super) fn pass_sign(&mut self) -> bool {
        let value = sign_after(self.text.as_bytes(), self.at);
        self.at = value.unwrap_or(self.at + blanks(self.rest()));
        value.is_some()
    }

    /// Whether four values of eight digits follow.
    pub(super) fn has_row_of_four(mut self) -> bool {
        self.pass_sign();
        (0..4).all(|_| {
            self.next_in_list(false)
                .is_some_and(|item| item.0.len() == 8)
        })
    }

    /// Passes the rest of `D0-D7`, `D0-7` or `D0..D7`.
    pub(super) fn span_from(&mut self, first: u8) -> Option<Range<u8>> {
        self.at += count(self.rest(), |byte| matches!(byte, b'-' | b'.'));
        let name = word(self.rest());
        self.at += name.len();
        let last = match *name {
            [digit @ b'0'..=b'7'] => first & 8 | digit & 7,
            [letter, digit] => register_number(letter, digit)?,
            _ => return None,
        };
        (last > first).then_some(first..last + 1)
    }

    /// Passes a value: text in quotes, or a word with any sign of its radix or dashes for flags.
    pub(super) fn value(&mut self, is_json: bool) -> (&'a str, Setting) {
        let rest = self.rest();
        let near = &rest[..rest.len().min(LONGEST_VALUE)];
        let (start, length) = match *rest {
            [quote @ (b'"' | b'\''), ..] => (1, count(&rest[1..], |&byte| byte != quote)),
            [b'[', ..] => (1, count(&near[1..], |&byte| byte != b']')),
            [b'0'..=b'9', ..] => (0, word(rest).len()),
            _ => (
                0,
                count(near, |byte| is_in_word(byte) || b"$%-.".contains(byte)),
            ),
        };
        let value = &self.text[self.at + start..];
        let value = &value[..value.floor_char_boundary(length)];
        let setting = Setting {
            ends_line: self.is_tail && start + length == rest.len(),
            is_decimal: is_json && start == 0 && marked_hex(value.as_bytes()).is_none(),
        };
        self.at = self.text.ceil_char_boundary(self.at + 2 * start + length);
        (value, setting)
    }

    /// Passes the next item of a list. A word with a sign after it is the next name.
    pub(super) fn next_in_list(&mut self, is_json: bool) -> Option<(&'a str, Setting)> {
        let mut ahead = *self;
        ahead.at += count(self.rest(), |byte| matches!(byte, b' ' | b'\t' | b','));
        let item = ahead.value(is_json);
        let is_item = !item.0.is_empty() && sign_after(self.text.as_bytes(), ahead.at).is_none();
        is_item.then(|| {
            *self = ahead;
            item
        })
    }
}

/// Where the value starts, if a name that ends at `at` has `=` or `:` after it.
pub(super) fn sign_after(bytes: &[u8], mut at: usize) -> Option<usize> {
    at += usize::from(matches!(bytes.get(at), Some(b'"' | b'\'')));
    at += blanks(&bytes[at..]);
    matches!(bytes.get(at)?, b'=' | b':').then(|| at + 1 + blanks(&bytes[at + 1..]))
}

pub(super) fn is_in_word(byte: &u8) -> bool {
    static IS_IN_WORD: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0_u8);
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
            byte += 1;
        }
        table
    };
    IS_IN_WORD[usize::from(*byte)]
}

pub(super) fn count(bytes: &[u8], belongs: impl Fn(&u8) -> bool) -> usize {
    bytes.iter().take_while(|byte| belongs(byte)).count()
}

pub(super) fn word(bytes: &[u8]) -> &[u8] {
    &bytes[..count(bytes, is_in_word)]
}

fn blanks(bytes: &[u8]) -> usize {
    count(bytes, |byte| matches!(byte, b' ' | b'\t'))
}
