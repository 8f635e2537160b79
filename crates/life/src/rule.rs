//! The ways in which files state a rule and spell Conway's, and Golly's suffix for a universe with
//! edges.

use crate::board::Board;
use crate::error::Error;
use crate::line::{after, point, remark};

/// With only the letters and digits, in small letters.
const CONWAY: [&str; 12] = [
    "b3s23",
    "s23b3",
    "b3s32",
    "s32b3",
    "life",
    "conway",
    "conways",
    "conwaylife",
    "conwayslife",
    "gameoflife",
    "conwaygameoflife",
    "conwaysgameoflife",
];
/// Survival and then birth.
const CONWAY_IN_DIGITS: [&str; 2] = ["23/3", "32/3"];

/// Golly's suffix for the same rule with more states, which mark cells and show where life has been.
const HISTORY: &str = "history";

/// The most of a rule that a message repeats.
const QUOTED_CHARACTERS: usize = 40;

pub(crate) fn name(wraps: bool) -> String {
    match wraps {
        true => format!("B3/S23:T{},{}", Board::WIDTH, Board::HEIGHT),
        false => "B3/S23".into(),
    }
}

/// The rule of a line that is there to give one: `#R 23/3`, `#RULE 23/3`, `!Rule: Life`,
/// `#C rule = Life`, or just `#C B3/S23`. In RLE, `#R` may give a place instead.
pub(crate) fn stated_in(line: &str) -> Option<&str> {
    let line = line.trim();
    let words = remark(line).unwrap_or(line.trim_start_matches('#')).trim();
    let value = |rest| str::trim_start_matches(rest, [' ', '\t', ':', '=']);
    let label = ["rulestring", "rules", "rule"]
        .iter()
        .find_map(|label| after(words, label));
    if let Some(rest) = label {
        let is_field = rest.trim_start().starts_with([':', '=']) || after(line, "#RULE").is_some();
        return (is_field || is_spelt_out(first_word(value(rest)))).then(|| value(rest));
    }
    let is_rule = |rest: &&str| {
        let is_word = rest.starts_with(char::is_alphabetic) && !is_spelt_out(first_word(rest));
        !is_word && point(&rest.replace(',', " ")).is_none()
    };
    let alone = || Some(words).filter(|words| is_spelt_out(words) && words.contains(['b', 'B']));
    after(line, "#R").filter(is_rule).map(value).or_else(alone)
}

/// The rule in a sentence such as `A replicator in the rule B36/S23.`
pub(crate) fn mentioned_in(line: &str) -> Option<&str> {
    let words = line.split([' ', '\t', '=', ':', '(', ')', '!', '"']);
    let words = words.filter(|word| !word.is_empty()).map(first_word);
    let mut pairs = words.clone().zip(words.skip(1));
    let found = pairs.find(|(word, next)| word.eq_ignore_ascii_case("rule") && is_spelt_out(next));
    found.map(|(_, rule)| rule)
}

/// Without the punctuation of a sentence.
fn first_word(text: &str) -> &str {
    let word = text.split_whitespace().next().unwrap_or_default();
    word.trim_end_matches(['.', ',', ';'])
}

/// Whether `word` is in the style of `B36/S23` or `23/36`, and so is no ordinary word.
fn is_spelt_out(word: &str) -> bool {
    let word = word.to_ascii_lowercase();
    let is_digits = word.contains('/') && word.chars().all(|c| matches!(c, '0'..='8' | '/'));
    let has_letters = match word.as_bytes() {
        [b'b' | b's', b'0'..=b'8' | b'/', ..] => word.contains('b') && word.contains('s'),
        _ => false,
    };
    !word.contains(char::is_whitespace) && (is_digits || has_letters)
}

pub(crate) fn check(rule: &str) -> Result<(), Error> {
    let (plain, _) = parts(rule);
    let plain = plain.strip_suffix(HISTORY).unwrap_or(&plain);
    let letters = plain.replace(['/', '\'', '’', '_'], "");
    let is_conway =
        plain.is_empty() || CONWAY.contains(&&*letters) || CONWAY_IN_DIGITS.contains(&plain);
    is_conway.then_some(()).ok_or_else(|| refusal(rule))
}

/// Whether the cells have LifeHistory's states, of which the odd ones are live.
pub(crate) fn has_history(rule: &str) -> bool {
    parts(rule).0.ends_with(HISTORY)
}

/// Refuses any universe but an endless one and our own, as a plane or as a torus.
pub(crate) fn wraps(rule: &str) -> Result<bool, Error> {
    let size = format!("{},{}", Board::WIDTH, Board::HEIGHT);
    match parts(rule).1.split_at_checked(1) {
        None if !rule.contains(':') => Ok(false),
        Some((shape @ ("p" | "t"), given)) if given == size => Ok(shape == "t"),
        _ => Err(refusal(rule)),
    }
}

/// The rule itself and the universe, without spaces, capitals or a gloss such as `(Conway's)`.
fn parts(rule: &str) -> (String, String) {
    let glossed = rule
        .strip_suffix(')')
        .and_then(|rule| rule.rsplit_once('('));
    let is_gloss = |(name, gloss): &(&str, &str)| {
        !name.is_empty() && (!is_spelt_out(gloss) || check(gloss).is_ok())
    };
    let rule = glossed.filter(is_gloss).map_or(rule, |(name, _)| name);
    let bare = rule.split_whitespace().collect::<String>().to_lowercase();
    let (plain, universe) = bare.split_once(':').unwrap_or((&bare, ""));
    (plain.trim_end_matches([',', '.']).into(), universe.into())
}

fn refusal(rule: &str) -> Error {
    let printable = rule.chars().filter(|c| !c.is_control());
    Error::Rule(printable.take(QUOTED_CHARACTERS).collect())
}
