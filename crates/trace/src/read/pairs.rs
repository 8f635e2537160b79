//! Finds named values in a line: `D0=5`, `d0: 0x5`, `"d0": 5`, `D[0] = 5`, and lists of registers
//! such as `d=[5, 0, ...]` or `D0-D3 00000005 00000000 ...`.

use std::ops::Range;

use super::code::leading_code;
use super::cursor::{Cursor, count, is_in_word, sign_after, word};
use super::names::{Meaning, bank, register, register_number};
use super::numbers::{decimal, eight_hex_digits, hex};
use super::values::{Setting, Values, marked_hex};
use crate::Field;

/// The length of a pair such as `D0=12345678 `. Those are most of any long log.
const PLAIN: usize = 12;

fn plain_pair(&[first, second, sign, digits @ .., end]: &[u8; PLAIN]) -> Option<(Field, u32)> {
    let field = match &[first, second] {
        _ if end != b' ' || !matches!(sign, b'=' | b':' | b' ') => return None,
        b"PC" => Field::PC,
        _ => register(first, second)?,
    };
    Some((field, eight_hex_digits(digits)?))
}

/// Reads the pairs of a log's lines.
#[derive(Clone, Default)]
pub(super) struct Scanner {
    /// The user's meanings for names of the log's own.
    pub(super) renames: Vec<(String, Meaning)>,
    /// Numbers that are not in quotes are decimal.
    pub(super) is_json: bool,
    /// The last plain pair at each place in a line. An instruction changes few registers, so most
    /// pairs need not be read again.
    recent: [Recent; 32],
}

#[derive(Clone, Copy)]
struct Recent([u8; PLAIN], (Field, u32));

impl Default for Recent {
    fn default() -> Self {
        Self(*b"PC=00000000 ", (Field::PC, 0))
    }
}

impl Scanner {
    /// Reads the pairs of `text`, which runs to the end of the line if `is_tail`. Returns what may
    /// be the instruction: a value that is named so, or else the first words after PC.
    pub(super) fn pairs<'a>(
        &mut self,
        text: &'a str,
        is_tail: bool,
        values: &mut Values,
    ) -> Result<&'a str, String> {
        let (bytes, mut at) = (text.as_bytes(), 0);
        let (mut doubt, mut loose) = (None, None::<Range<usize>>);
        let mut instruction = None;
        while at < bytes.len() {
            let end_of_loose = at;
            if values.is_hex() {
                at = self.plain_pairs(bytes, at, values);
            }
            let start = at;
            at += word(&bytes[at..]).len();
            let name = &bytes[start..at];
            let taken = match name {
                [] => Ok(None),
                _ => self.named(Cursor { text, at, is_tail }, name, values, &mut instruction),
            };
            if let Some(words) = loose.as_mut().filter(|words| words.end == bytes.len())
                && (start > end_of_loose || sign_after(bytes, at).is_some())
            {
                words.end = end_of_loose;
            }
            match taken {
                Ok(Some(end)) => at = end,
                Ok(None) if !name.is_empty() && values.record.get(Field::PC).is_some() => {
                    match sign_after(bytes, at) {
                        Some(value) => at = value + word(&bytes[value..]).len(),
                        None => drop(loose.get_or_insert(start..bytes.len())),
                    }
                }
                Ok(None) => {}
                Err(Misfit::Damaged(cause)) => return Err(cause),
                Err(Misfit::Prose(cause)) => doubt = Some(cause),
            }
            at += count(&bytes[at..], |byte| !is_in_word(byte));
        }
        match doubt.filter(|_| !values.record.fields().is_empty()) {
            Some(cause) => Err(cause),
            None => Ok(instruction
                .or(loose.map(|words| &text[words]))
                .unwrap_or_default()),
        }
    }

    /// Takes the plain pairs that start at `at`, and gives their end.
    fn plain_pairs(&mut self, bytes: &[u8], mut at: usize, values: &mut Values) -> usize {
        let places = self.recent.get_mut(at / PLAIN..).unwrap_or_default();
        let pairs = bytes[at..]
            .as_chunks()
            .0
            .iter()
            .zip(places)
            .map_while(|(text, recent)| {
                if recent.0 != *text {
                    *recent = Recent(*text, plain_pair(text)?);
                    values.widths[recent.1.0.index()] = 8;
                }
                at += PLAIN;
                Some(recent.1)
            });
        values.record.set_all_unknown(pairs);
        at
    }

    /// Takes what follows `name`, if that is a name and has a value. Gives the value's end.
    fn named<'a>(
        &self,
        mut cursor: Cursor<'a>,
        name: &[u8],
        values: &mut Values,
        instruction: &mut Option<&'a str>,
    ) -> Result<Option<usize>, Misfit> {
        if self.renames.is_empty()
            && let Some(end) = self.simple_pair(cursor, name, values)
        {
            return Ok(Some(end));
        }
        let mut renames = self.renames.iter();
        let renamed = renames.find(|(old, _)| old.as_bytes().eq_ignore_ascii_case(name));
        let meaning = renamed.map(|it| it.1).or_else(|| Meaning::of(name));
        let meaning = match (name, cursor.rest()) {
            ([letter], [b'[', digit, b']', ..]) if let Some(field) = register(*letter, *digit) => {
                cursor.at += 3;
                Meaning::Register(field)
            }
            ([letter, digit], [b'-' | b'.', ..]) if renamed.is_none() => {
                let span = register_number(*letter, *digit).and_then(|n| cursor.span_from(n));
                return span.map_or(Ok(None), |span| self.list(cursor, span, values));
            }
            // A row of four may have the first one's name alone.
            ([letter, digit @ (b'0' | b'4')], [b':', ..])
                if let Some(first) =
                    register_number(*letter, *digit).filter(|_| cursor.has_row_of_four()) =>
            {
                return self.list(cursor, first..first / 8 * 8 + 8, values);
            }
            _ if let Some(meaning) = meaning => meaning,
            _ => return bank(name).map_or(Ok(None), |bank| self.list(cursor, bank, values)),
        };
        let has_sign = cursor.pass_sign();
        let start = cursor.at;
        let (mut value, mut setting) = cursor.value(self.is_json);
        // With only a blank before it, a value must look unlike an operand.
        let is_bare_hex = [4, 6, 8].contains(&value.len()) && hex(value.as_bytes()).is_some();
        if !(has_sign
            || (is_bare_hex || value.starts_with("0x"))
                && cursor.text[..start].ends_with([' ', '\t']))
        {
            return Ok(None);
        }
        // These short names may as well be a time, or some other unit's flags.
        let is_named = |names: &[&[u8]]| names.iter().any(|it| it.eq_ignore_ascii_case(name));
        match meaning {
            _ if is_named(&[b"us", b"ss"]) && value.len() != 8 => return Ok(None),
            _ if is_named(&[b"flags"]) => {
                return Ok(values
                    .take(meaning, value, setting)
                    .ok()
                    .map(|()| cursor.at));
            }
            Meaning::Text if has_sign => *instruction = Some(value),
            Meaning::Code if cursor.text.as_bytes().get(start) == Some(&b'[') => {
                cursor.at = start + 1;
                while let Some((word, setting)) = cursor.next_in_list(self.is_json) {
                    let code = values.code;
                    values
                        .take(meaning, word, setting)
                        .map_err(Misfit::Damaged)?;
                    let word = std::mem::replace(&mut values.code, code);
                    word.iter().for_each(|&word| values.code.push(word));
                }
                return Ok(Some(cursor.at));
            }
            // The other words follow after blanks.
            Meaning::Code if !self.is_json && is_bare_hex => {
                let rest = leading_code(&cursor.text[start..]).1;
                cursor.at = cursor.at.max(cursor.text.len() - rest.len());
                (value, setting) = (&cursor.text[start..cursor.at], Setting::default());
            }
            // The first digits of `1.5`, or of a count such as `1,000`, must not pass for the value.
            _ if let [mark, digits @ ..] = cursor.rest()
                && digits.first().is_some_and(u8::is_ascii_digit)
                && (*mark == b'.' || *mark == b',' && meaning.fields().has_cycles()) =>
            {
                cursor.at += 1 + word(digits).len();
                value = &cursor.text[start..cursor.at];
            }
            _ => {}
        }
        match values.take(meaning, value, setting) {
            Ok(()) => Ok(Some(cursor.at)),
            Err(cause) if value.starts_with(|c: char| c.is_ascii_digit()) => {
                Err(Misfit::Damaged(cause))
            }
            Err(cause) => Err(Misfit::Prose(cause)),
        }
    }

    /// Takes `SR=2700 `, `USP=00000000 ` or `CYC=40 ` the quick way, and gives its end.
    #[inline]
    fn simple_pair(&self, cursor: Cursor, name: &[u8], values: &mut Values) -> Option<usize> {
        let [b'=' | b':', rest @ ..] = cursor.rest() else {
            return None;
        };
        let digits = &rest[..rest.iter().take(19).position(|&byte| byte == b' ')?];
        let (meaning, number) = match (name, digits.len()) {
            _ if !values.is_hex() || self.is_json || !values.habits.ignore.is_empty() => {
                return None;
            }
            (b"SR", 4) => (Meaning::Register(Field::SR), hex(digits)?),
            (b"USP", 8) => (Meaning::Register(Field::USP), hex(digits)?),
            (b"CYC", _) => (Meaning::TotalCycles, decimal(digits)?),
            _ => return None,
        };
        values.widths[meaning.slot()] = digits.len();
        values.store(meaning, number);
        Some(cursor.at + 1 + digits.len())
    }

    /// Takes a list of values for the registers with these numbers, if one follows.
    fn list(
        &self,
        mut cursor: Cursor,
        registers: Range<u8>,
        values: &mut Values,
    ) -> Result<Option<usize>, Misfit> {
        let has_sign = cursor.pass_sign();
        let is_bracketed = matches!(cursor.rest(), [b'[' | b'{' | b'(', ..]) && has_sign;
        cursor.at += usize::from(is_bracketed);
        let mut ahead = cursor;
        let items = std::iter::from_fn(|| ahead.next_in_list(self.is_json));
        let is_value = |text: &str| match marked_hex(text.as_bytes()) {
            _ if is_bracketed => true,
            Some(digits) => hex(digits).is_some(),
            None => hex(text.as_bytes()).is_some() && (has_sign || text.len() == 8),
        };
        let length = items
            .take_while(|item| is_value(item.0))
            .take(registers.len())
            .count();
        // A7 may be given apart, and half a bank may have a line to itself.
        if length + 1 < registers.len() && !(length == 4 && registers.len() == 8) {
            values.dropped_cut_value |= values.may_be_cut && length > 0;
            return Ok(None);
        }
        for number in registers.take(length) {
            let (text, setting) = cursor.next_in_list(self.is_json).unwrap_or_default();
            let meaning = Meaning::Register(Field::register(number));
            values
                .take(meaning, text, setting)
                .map_err(Misfit::Damaged)?;
        }
        Ok(Some(cursor.at))
    }
}

/// Why a name's value cannot be read.
enum Misfit {
    Damaged(String),
    /// This may be prose, unless the line turns out to have other values.
    Prose(String),
}
