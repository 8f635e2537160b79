//! The names that compilers leave after their routines for MacsBug.

use std::ops::Range;

use crate::bytes::number;

const LINK_A6: [u8; 2] = [0x4E, 0x56];
const UNLK_A6: [u8; 2] = [0x4E, 0x5E];
/// RTS, and JMP (A0).
const RETURNS: [[u8; 2]; 2] = [[0x4E, 0x75], [0x4E, 0xD0]];

/// A routine that carries its name.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Routine {
    /// Its name.
    pub name: String,
    /// The address of its first instruction.
    pub address: u32,
    /// Where the name and any constants lie, after its last instruction.
    pub trailer: Range<u32>,
}

/// The named routines of `code`, which is at `address`.
pub(crate) fn find(code: &[u8], address: u32) -> Vec<Routine> {
    let mut routines = Vec::new();
    // A routine with a frame starts at its LINK, and any other after the return before it.
    let (mut start, mut link, mut has_frame, mut at) = (0, None, false, 0);
    while let Some(&word) = code.get(at..).and_then(<[u8]>::first_chunk) {
        match word {
            LINK_A6 => link = Some(at),
            UNLK_A6 => has_frame = true,
            _ => {}
        }
        at += 2;
        if !RETURNS.contains(&word) {
            continue;
        }
        if let Some((name, length)) = trailer(&code[at..]) {
            let first = link.take().filter(|_| has_frame).unwrap_or(start);
            routines.push(Routine {
                name,
                address: address + first as u32,
                trailer: address + at as u32..address + (at + length) as u32,
            });
            at += length;
        }
        (start, has_frame) = (at, false);
    }
    routines
}

/// A name, and the bytes that it takes with its constants.
fn trailer(bytes: &[u8]) -> Option<(String, usize)> {
    let (skipped, length) = match *bytes {
        [0x80, length, ..] => (2, usize::from(length)),
        [first @ 0x81..=0x9F, ..] => (1, usize::from(first - 0x80)),
        // The older form has 8 characters, or 16 with a class's name, padded with spaces.
        [_, second, ..] => {
            let length = if second < 0x80 { 8 } else { 16 };
            let mut name = bytes.get(..length)?.to_vec();
            name[..2].iter_mut().for_each(|byte| *byte &= 0x7F);
            let parts = name.chunks(8).rev();
            let parts: Option<Vec<_>> = parts.map(|part| spelt(part.trim_ascii_end())).collect();
            return Some((parts?.join("."), length));
        }
        _ => return None,
    };
    let name = spelt(bytes.get(skipped..skipped + length)?)?;
    let end = (skipped + length).next_multiple_of(2);
    let constants = bytes.get(end..end + 2).map(|word| 2 + number(word));
    let fits = |length: &usize| length.is_multiple_of(2) && end + length <= bytes.len().min(0x1000);
    Some((name, end + constants.filter(fits).unwrap_or(0)))
}

fn spelt(name: &[u8]) -> Option<String> {
    let is_allowed = |byte: &u8| byte.is_ascii_alphanumeric() || b"_%.:".contains(byte);
    let is_name = name.iter().all(is_allowed) && !name.first()?.is_ascii_digit();
    is_name.then(|| String::from_utf8_lossy(name).into())
}
