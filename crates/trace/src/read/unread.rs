//! Finds values that look like registers or flags and that no rule has read.
//!
//! A number is unread if changing it changes nothing that is read from its line. That holds for
//! every layout, present and future.

use std::fmt;

use super::layout::Layout;
use super::line::Line;
use super::names::{Meaning, bank, flag};
use super::numbers::hex;
use super::survey::Tally;
use super::values::marked_hex;
use crate::{Code, Field, Fields, Record};

/// A line that is longer holds more than a processor's state, and would take long to try.
const LONGEST_LINE: usize = 1000;

const FLAG_NAMES: [&str; 11] = [
    "sr", "ccr", "cc", "st", "stat", "status", "psw", "psr", "fl", "flag", "flags",
];

/// Names of other 32-bit values in the logs of 68000 emulators.
const OTHER_NAMES: [&str; 11] = [
    "pc", "ppc", "usp", "ssp", "isp", "msp", "vbr", "sfc", "dfc", "cacr", "caar",
];

/// Values in many of a log's records that look like registers or flags, and were not read.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unread {
    /// The first line that has them.
    pub line: u64,
    /// The values as they stand there.
    pub values: Vec<String>,
    /// If they have names, [meanings](crate::ColumnNames) that the first few may have.
    pub renames: Option<String>,
    /// Whether they look like flags, and not like registers.
    pub are_flags: bool,
}

impl fmt::Display for Unread {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let shown = self.values[..self.values.len().min(3)].join(" ");
        write!(f, "line {} has `{shown}`", self.line)?;
        if self.values.len() > 3 {
            write!(f, " and {} more", self.values.len() - 3)?;
        }
        let what = if self.are_flags { "flags" } else { "registers" };
        write!(f, ", which may be {what}")
    }
}

/// What is unread in a log that starts with these numbered lines.
pub(super) fn find(layout: &Layout, lines: &[(u64, &str)]) -> Vec<Unread> {
    let mut layout = layout.clone();
    let texts: Vec<_> = lines.iter().map(|line| line.1).collect();
    let tally = Tally::of(&mut layout.clone(), &texts);
    let lacking = |fields: Fields| {
        fields
            .without(tally.fields)
            .without(layout.values.habits.ignore)
    };
    let (registers, flags) = (lacking(Fields::REGISTERS), lacking(Fields::of_sr(0xF)));
    let mut found = [(None, 0), (None, 0)];
    for &(number, line) in lines.iter().filter(|line| line.1.len() <= LONGEST_LINE) {
        if registers.is_empty() && flags.is_empty() {
            break;
        }
        let Some(words) = unread_words(&mut layout, line) else {
            continue;
        };
        let mut like_flags: Vec<_> = words
            .iter()
            .filter(|word| !flags.is_empty() && word.is_like_flags())
            .collect();
        // A lone `V=0` is more likely a beam position.
        if matches!(like_flags[..], [one] if one.name.and_then(flag).is_some()) {
            like_flags.clear();
        }
        let suspects = [like_registers(&words, registers), like_flags];
        for (kind, suspects) in suspects.iter().enumerate().filter(|it| !it.1.is_empty()) {
            found[kind].1 += 1;
            found[kind].0.get_or_insert_with(|| Unread {
                line: number,
                values: suspects.iter().map(|word| word.shown.into()).collect(),
                renames: renames(suspects, kind == 1),
                are_flags: kind == 1,
            });
        }
    }
    let recurring = found
        .into_iter()
        .filter(|(_, count)| 4 * count >= tally.records);
    recurring.filter_map(|(unread, _)| unread).collect()
}

fn renames(words: &[&Word], are_flags: bool) -> Option<String> {
    let rename = |(number, word): (usize, &&Word)| {
        let meaning = match word.name? {
            _ if !are_flags => Field::register(number as u8).name(),
            name if flag(name).is_some() => name,
            _ if matches!(word.digits, 4 | 16) => "SR",
            _ => "CCR",
        };
        Some(format!("{}={}", word.name?, meaning.to_lowercase()))
    };
    let renames: Option<Vec<_>> = words.iter().take(3).enumerate().map(rename).collect();
    Some(renames?.join(","))
}

/// A word of a line, with the word before it if that names it.
struct Word<'a> {
    text: &'a str,
    name: Option<&'a str>,
    /// Both, as they stand.
    shown: &'a str,
    /// How many hex digits it is made of, or 0 if it is no number.
    digits: usize,
    /// It has a sign after it.
    is_a_name: bool,
}

impl Word<'_> {
    fn is_named(&self, names: &[&str]) -> bool {
        let is_it = |name: &str| names.iter().any(|it| it.eq_ignore_ascii_case(name));
        self.name.is_some_and(is_it)
    }

    fn is_like_flags(&self) -> bool {
        let lower = self.text.to_ascii_lowercase();
        let is_binary =
            matches!(self.digits, 5 | 16) && lower.bytes().all(|it| b"01".contains(&it));
        let is_supervisor_sr =
            self.digits == 4 && matches!(lower.as_bytes(), [b'2', b'0'..=b'7', b'0' | b'1', _]);
        let has_letters = lower.len() <= 16
            && "nzvc".chars().all(|letter| lower.contains(letter))
            && !lower.contains(['a', 'e', 'o', 'u']);
        let is_named = self.is_named(&FLAG_NAMES) && self.shown.contains(['=', ':']);
        let is_one_flag = self.name.and_then(flag).is_some() && matches!(self.text, "0" | "1");
        let is_set_flags = self.name.is_none()
            && !self.is_a_name
            && self.text.bytes().all(|it| b"XNZVC".contains(&it));
        is_named
            || has_letters
            || is_binary
            || is_one_flag
            || is_set_flags
            || self.name.is_none() && is_supervisor_sr
    }

    /// Whether it is named like one of the `lacking` registers, or like a register of any kind.
    fn is_named_like(&self, lacking: Fields) -> bool {
        self.name
            .is_some_and(|name| match Meaning::of(name.as_bytes()) {
                Some(meaning) => !meaning.fields().intersection(lacking).is_empty(),
                None => {
                    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
                    let is_numbered = stem.len() < name.len();
                    let stem = stem.trim_end_matches('_');
                    is_numbered
                        && (stem.eq_ignore_ascii_case("reg") || bank(stem.as_bytes()).is_some())
                }
            })
    }
}

fn like_registers<'a>(words: &'a [Word], lacking: Fields) -> Vec<&'a Word<'a>> {
    let numbers = words
        .iter()
        .filter(|it| it.digits > 0 && !it.is_named(&OTHER_NAMES));
    let some = |least: usize, fits: &dyn Fn(&Word) -> bool| {
        let found: Vec<_> = numbers.clone().filter(|word| fits(word)).collect();
        (found.len() >= least && !lacking.is_empty()).then_some(found)
    };
    some(1, &|word| word.is_named_like(lacking))
        .or_else(|| some(4, &|word| word.digits == 8))
        .or_else(|| some(2, &|word| word.digits == 8 && word.name.is_none()))
        .or_else(|| some(6, &|word| word.name.is_none()))
        .unwrap_or_default()
}

/// The words of `line`, but for the numbers that are read. `None` if it is no part of a record.
fn unread_words<'a>(layout: &mut Layout, line: &'a str) -> Option<Vec<Word<'a>>> {
    let mut reading = |line: &str| -> Option<(Record, Code)> {
        match layout.read(line, false).ok()? {
            Line::Values(part) => Some((*part.record, part.code)),
            Line::Nothing => Some(Default::default()),
            _ => None,
        }
    };
    let read = reading(line)?;
    let is_gap = |c: char| c.is_whitespace() || ",;|=:\"'[](){}<>".contains(c);
    let (mut words, mut last) = (Vec::new(), None::<(usize, &str)>);
    for text in line.split(is_gap).filter(|text| !text.is_empty()) {
        let start = text.as_ptr().addr() - line.as_ptr().addr();
        let end = start + text.len();
        let digits = marked_hex(text.as_bytes()).unwrap_or(text.as_bytes());
        let digits = hex(digits).map_or(0, |_| digits.len());
        let before = last.map_or("", |(at, name)| &line[at + name.len()..start]);
        let is_register = |name: &str| Meaning::of(name.as_bytes()).is_some();
        let name = last.filter(|(_, name)| {
            name.starts_with(char::is_alphabetic)
                && !before.contains([',', ';', '|', ')'])
                && (before.contains(['=', ':']) || is_register(name))
        });
        let shown = &line[name.map_or(start, |name| name.0)..end];
        last = Some((start, text));
        // An operand, a value that Hatari shows beside one, a time of day, or the next name.
        let is_other = name.is_none()
            && (text.starts_with('$')
                || line[..start].ends_with(['[', ':']) && line[end..].starts_with([']', ':'])
                || is_register(text));
        let is_read = digits > 0 && {
            let place = end - 1 - usize::from(text.ends_with(['h', 'H']));
            let digit = if line[place..].starts_with('0') {
                "1"
            } else {
                "0"
            };
            reading(&[&line[..place], digit, &line[place + 1..]].concat()) != Some(read)
        };
        if !is_read && !is_other {
            let name = name.map(|name| name.1);
            words.push(Word {
                text,
                name,
                shown,
                digits,
                is_a_name: line[end..].starts_with(['=', ':']),
            });
        }
    }
    Some(words)
}
