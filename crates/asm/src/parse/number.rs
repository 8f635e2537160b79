//! Numbers in the four bases.

use crate::error::Result;
use crate::names::LONG;
use crate::syntax::{Piece, is_name_part};

pub(super) fn is_octal(word: &str, prefix: u8) -> bool {
    let digits = word.strip_prefix(char::from(prefix)).unwrap_or_default();
    !digits.is_empty() && digits.chars().all(|c| c.is_digit(8))
}

/// The number that `text` starts with, and the rest.
pub(super) fn number(text: Piece, octal_prefix: u8) -> Result<(i64, Piece)> {
    let (prefix, radix, kind) = match text.text.as_bytes() {
        // MDS and Seka take a sign after the `$`.
        [b'$', b'-', ..] | [b'0', b'x' | b'X', ..] => (2, 16, "hexadecimal"),
        [b'$', ..] => (1, 16, "hexadecimal"),
        [b'%', ..] => (1, 2, "binary"),
        [first, ..] if *first == octal_prefix => (1, 8, "octal"),
        [b'0'..=b'9', ..] => (0, 10, "decimal"),
        _ => return Err(text.expected("a value")),
    };
    let (digits, rest) = text.split_at(prefix).1.split_while(is_name_part);
    let whole = text.slice(0..prefix + digits.text.len());
    if digits.is_empty() || !digits.text.chars().all(|c| c.is_digit(radix)) {
        return Err(whole.problem(format!("`{whole}` is not a {kind} number")));
    }
    let sign = if text.text.starts_with("$-") { -1 } else { 1 };
    match i64::from_str_radix(digits.text, radix).map(|number| sign * number) {
        Ok(number) if LONG.contains(&number) => Ok((number, rest.trim())),
        _ => Err(whole.problem("this number does not fit in 32 bits")),
    }
}
