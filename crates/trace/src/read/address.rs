//! Finds the instruction's address in a line that does not name it.

use super::code::leading_code;
use super::names::Meaning;
use super::numbers::address;

/// The text before the instruction's address, the address, and the text after it.
pub(super) fn split_at_address(line: &str) -> Option<(&str, u32, &str)> {
    let first = &line[..memchr::memchr2(b' ', b'\t', line.as_bytes()).unwrap_or(line.len())];
    let digits = first
        .strip_prefix('$')
        .or(first.strip_prefix("0x"))
        .unwrap_or(first);
    // A word such as `facade` is a symbol.
    let has_digit = digits.bytes().any(|byte| byte.is_ascii_digit());
    if digits.len() >= 6
        && has_digit
        && let Some(pc) = address(digits)
    {
        return Some(("", pc, &line[first.len()..]));
    }
    if let Some(pc) = banked(first) {
        return Some(("", pc, &line[first.len()..]));
    }
    before_colon(line, has_digit).or_else(|| after_tags(line))
}

/// Gens splits an address as `01:48F6`.
pub(super) fn banked(word: &str) -> Option<u32> {
    let (bank, offset) = word
        .split_once(':')
        .filter(|it| it.0.len() == 2 && it.1.len() == 4)?;
    Some(address(bank)? << 16 | address(offset)?)
}

/// An address that follows one or two words such as `CPU` or `[00012]`.
fn after_tags(line: &str) -> Option<(&str, u32, &str)> {
    let mut rest = line;
    for _ in 0..2 {
        let (tag, after) = rest.split_once([' ', '\t'])?;
        if tag.contains('=') || Meaning::of(tag.trim_end_matches(':').as_bytes()).is_some() {
            return None;
        }
        rest = after.trim_ascii_start();
        let (digits, after) = rest.split_once([' ', '\t'])?;
        let has_digit = digits.contains(|c: char| c.is_ascii_digit());
        if let Some(pc) = address(digits).filter(|_| has_digit && matches!(digits.len(), 6 | 8)) {
            // Prose has addresses too, but not with machine code or registers after them.
            let is_record = leading_code(after).0.len() == 1 || after.contains(['=', ':']);
            return is_record.then_some(("", pc, after));
        }
    }
    None
}

/// Whether `after` is what follows the address in a row of a memory dump: more words than any
/// instruction has, and no operands.
pub(super) fn is_dump(after: &str) -> bool {
    let (code, rest) = leading_code(after);
    let digits = after[..after.len() - rest.len()].bytes();
    code.len() == 5
        && matches!(digits.filter(u8::is_ascii_hexdigit).count(), 32..=40)
        && rest.len() <= 20
}

fn before_colon(line: &str, starts_with_number: bool) -> Option<(&str, u32, &str)> {
    memchr::memchr_iter(b':', line.as_bytes()).find_map(|colon| {
        let (head, after) = (&line[..colon], &line[colon + 1..]);
        if !matches!(after.as_bytes(), [] | [b' ' | b'\t', ..]) {
            return None;
        }
        let run = head.bytes().rev().take_while(u8::is_ascii_hexdigit).count();
        let before = &head[..colon - run];
        let length = match run {
            length @ 3..=5 if before.is_empty() && starts_with_number => length,
            length @ 6..=8
                if !before
                    .trim_end_matches("0x")
                    .ends_with(char::is_alphanumeric) =>
            {
                length
            }
            // A `tracelog` with no blank at its end runs its last value into the address.
            9.. if before.ends_with(['=', ':']) => 6,
            _ => return None,
        };
        let (before, digits) = head.split_at(head.len() - length);
        Some((before, address(digits)?, after))
    })
}
