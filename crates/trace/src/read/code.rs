//! The machine code that a log puts before an instruction's text.

use super::numbers::hex;
use crate::Code;

/// The hex words at the start of `text`, and the rest of it. They may be spelled as bytes
/// (`4E 71`), as words, or run together.
pub(super) fn leading_code(text: &str) -> (Code, &str) {
    let (mut code, mut odd_byte) = (Code::default(), None);
    let mut rest = text.trim_ascii_start();
    loop {
        let length = rest.bytes().take_while(u8::is_ascii_hexdigit).count();
        let (digits, after) = rest.split_at(length);
        let is_whole = matches!(after.as_bytes(), [] | [b' ' | b'\t' | b':' | b'_', ..]);
        let after = after.trim_start_matches([' ', '\t', ':', '_']);
        if !is_whole
            || !(length == 2 || length > 0 && length % 4 == 0)
            || is_mnemonic(digits, after)
        {
            return (code, rest);
        }
        for chunk in digits.as_bytes().chunks(4) {
            let value = hex(chunk).unwrap_or_default() as u16;
            match (length, odd_byte.take()) {
                (2, None) => odd_byte = Some(value),
                (2, Some(high)) => code.push(high << 8 | value),
                _ => code.push(value),
            }
        }
        rest = after;
    }
}

/// Two mnemonics are hex words too. Their operands give them away.
fn is_mnemonic(word: &str, after: &str) -> bool {
    (word.eq_ignore_ascii_case("abcd") || word.eq_ignore_ascii_case("dbcc"))
        && matches!(after.as_bytes(), [b'-', ..] | [b'd' | b'D', _, b',', ..])
}
