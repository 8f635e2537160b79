//! The words of an expression: registers and numbers.

use reptil_isa::Size;

use super::{Node, Register};
use crate::Error;

pub(super) fn long(register: Register) -> Node {
    Node::Register(register, Size::Long)
}

pub(super) fn named_register(upper: &str) -> Option<Node> {
    Some(match upper.as_bytes() {
        [b'D', n @ b'0'..=b'7'] => long(Register::Data(usize::from(n - b'0'))),
        [b'A', n @ b'0'..=b'7'] => long(Register::Address(usize::from(n - b'0'))),
        b"SP" => long(Register::Address(7)),
        b"PC" => long(Register::Pc),
        b"USP" => long(Register::Stack { supervisor: false }),
        b"SSP" => long(Register::Stack { supervisor: true }),
        b"SR" => Node::Register(Register::Sr, Size::Word),
        b"CCR" => Node::Register(Register::Sr, Size::Byte),
        _ => return None,
    })
}

pub(super) fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || "_$@".contains(letter)
}

/// A leading zero means hex, so that a value can be pasted from a trace.
pub(super) fn number(word: &str, is_hex: bool) -> Result<i64, Error> {
    let marked = ["$", "0x", "0X"]
        .iter()
        .find_map(|mark| word.strip_prefix(mark));
    let is_hex = is_hex || marked.is_some() || word.starts_with('0');
    let digits = marked.unwrap_or(word).replace('_', "");
    i64::from_str_radix(&digits, if is_hex { 16 } else { 10 }).map_err(|_| {
        Error::Expression(match !is_hex && i64::from_str_radix(&digits, 16).is_ok() {
            true => format!("`{word}` is not a decimal number; hex is written ${word}"),
            false => format!("`{word:.40}` is not a number of up to 63 bits"),
        })
    })
}
