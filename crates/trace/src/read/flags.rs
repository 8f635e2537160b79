//! SR spelled as letters: `XnzvC`, `[-N--C]`, `tS7cvznx`, `XNZVC=01001` or `X=0 N=1 Z=0 V=0 C=1`.

use std::borrow::Cow;

use super::names::flag;

const MASK: u16 = 0x0700;
const NZVC: u16 = 0xF;
const CCR: u16 = 0x1F;

/// Some bits of SR.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Bits {
    pub(super) value: u16,
    pub(super) known: u16,
}

impl Bits {
    /// Gives the flag or mask at `bits` the number `value`, unless it has one.
    pub(super) fn set(&mut self, bits: u16, value: u16) {
        let value = value << bits.trailing_zeros();
        self.add(Self { value, known: bits });
    }

    pub(super) fn add(&mut self, other: Self) {
        self.value |= other.value & other.known & !self.known;
        self.known |= other.known;
    }

    /// A lone `V=` or `C=` is more likely a beam position or a count.
    fn is_convincing(self) -> bool {
        self.known & NZVC == NZVC
    }
}

/// Finds the flags in lines.
#[derive(Clone, Default)]
pub(super) struct FlagFinder {
    /// The length of the log's word of flags, once one has been seen. It tells a word with no flag
    /// set from a rule of dashes.
    pub(super) width: Option<usize>,
    /// Whether to look for flags with blanks between them, and whether any have been found.
    pub(super) may_stand_apart: bool,
    pub(super) has_stood_apart: bool,
}

impl FlagFinder {
    /// The flags anywhere in `line`. `known` is what the line's other values have given of SR.
    pub(super) fn find(&mut self, line: &str, known: u16, has_values: bool) -> Bits {
        let line = match self.may_stand_apart {
            true => closed_up(line),
            false => line.into(),
        };
        self.has_stood_apart |= matches!(line, Cow::Owned(_));
        let is_gap = |c: char| c.is_ascii_whitespace() || ",;|=:\"'[](){}<>".contains(c);
        let mut words = line.split(is_gap).filter(|it| !it.is_empty()).peekable();
        let (mut found, mut singles) = (Bits::default(), Bits::default());
        while let Some(word) = words.next() {
            let next = words.peek().copied().unwrap_or_default();
            if let Some((bits, value)) = single(word, next) {
                singles.set(bits, value);
            } else if let Some(bits) = over_digits(word, next) {
                found.add(bits);
                words.next();
            } else if let Some(bits) = system_byte(word) {
                singles.add(bits);
            } else if let Some(bits) = letters(word) {
                let is_blank = word.bytes().all(is_placeholder);
                let is_a_rule = word.len() != self.width.unwrap_or(5)
                    || !(has_values || line.starts_with(['[', '(']));
                if !(is_blank && is_a_rule) && word.len() >= self.width.unwrap_or(0) {
                    self.width = Some(word.len());
                    found.add(bits);
                }
            }
        }
        if found.is_convincing() || singles.is_convincing() || known & NZVC == NZVC {
            found.add(singles);
        }
        found
    }
}

/// `line` with flags that stand apart, as in `x N z v c` or `[ N   ]`, made into one word.
fn closed_up(line: &str) -> Cow<'_, str> {
    let is_flag =
        |byte: &u8| is_placeholder(*byte) || b"XNZVC".contains(&byte.to_ascii_uppercase());
    let bytes = line.as_bytes();
    let apart = |start: usize| {
        let span = bytes.get(start..start + 9)?;
        let is_alone = |byte: Option<&u8>| byte.is_none_or(|it| b" []()|".contains(it));
        let fits = span.iter().step_by(2).all(is_flag)
            && span[1..].iter().step_by(2).all(|&it| it == b' ');
        (fits && is_alone(bytes[..start].last()) && is_alone(bytes.get(start + 9)))
            .then(|| (start..start + 9, ""))
    };
    let with_blanks = |start: usize| match bytes.get(start..start + 7)? {
        [b'[', inside @ .., b']'] if inside.iter().all(|it| is_flag(it) || *it == b' ') => {
            Some((start..start + 7, "-"))
        }
        _ => None,
    };
    match (0..bytes.len()).find_map(|start| apart(start).or_else(|| with_blanks(start))) {
        Some((span, blank)) => [
            &line[..span.start],
            &line[span.clone()].replace(' ', blank),
            &line[span.end..],
        ]
        .concat()
        .into(),
        None => line.into(),
    }
}

fn is_placeholder(byte: u8) -> bool {
    matches!(byte, b'-' | b'.' | b'_')
}

fn bit_of(letter: u8) -> Option<u16> {
    flag(str::from_utf8(&[letter]).ok()?).filter(|&bits| bits != MASK)
}

/// One word of flags, in any order. If N, Z, V and C are all in it, a capital is a flag that is
/// set. Otherwise any letter is, and dashes or dots stand for the rest.
pub(super) fn letters(word: &str) -> Option<Bits> {
    if !(4..=16).contains(&word.len()) {
        return None;
    }
    let (mut named, mut capitals, mut blanks) = (0, 0, 0);
    let mut bits = Bits::default();
    for byte in word.bytes() {
        match byte {
            b'0'..=b'7' if bits.known == 0 && word.len() > 5 => bits.set(MASK, (byte & 7).into()),
            _ if is_placeholder(byte) => blanks += 1,
            _ => {
                let bit = bit_of(byte).filter(|bit| named & bit == 0)?;
                named |= bit;
                capitals |= if byte.is_ascii_uppercase() { bit } else { 0 };
            }
        }
    }
    let known = match word.len() {
        _ if blanks == 0 => named,
        4 => NZVC,
        5 => CCR,
        _ => CCR | named,
    };
    let value = match named & NZVC {
        NZVC => capitals,
        _ if blanks > 0 && named & !known == 0 => named,
        _ => return None,
    };
    bits.add(Bits { value, known });
    Some(bits)
}

/// `Z=1`, `"z": true` or `Z1`, as the flag's bits and its value.
fn single(word: &str, next: &str) -> Option<(u16, u16)> {
    let apart = || flag(word).zip(flag_value(next));
    let joined = || {
        let (name, digit) = word.split_at_checked(1).filter(|_| word.len() == 2)?;
        flag(name).zip(flag_value(digit))
    };
    let (bits, value) = apart().or_else(joined)?;
    (value <= 1 || bits == MASK).then_some((bits, value))
}

/// The value of one flag or of the mask.
pub(super) fn flag_value(word: &str) -> Option<u16> {
    match word.as_bytes() {
        // Hatari prints the 68020's two trace bits, of which the first is the 68000's.
        [digit @ b'0'..=b'7'] | [digit @ (b'0' | b'1'), b'0' | b'1'] => Some((digit & 7).into()),
        _ if word.eq_ignore_ascii_case("true") => Some(1),
        _ if word.eq_ignore_ascii_case("false") => Some(0),
        _ => None,
    }
}

/// `XNZVC` and then `01001`.
fn over_digits(word: &str, digits: &str) -> Option<Bits> {
    let mut bits = Bits::default();
    for (letter, digit) in word.bytes().zip(digits.bytes()) {
        bits.set(bit_of(letter)?, char::from(digit).to_digit(2)? as u16);
    }
    (word.len() == digits.len() && bits.is_convincing()).then_some(bits)
}

/// T, S and the mask as a word of their own, such as `.S7`.
pub(super) fn system_byte(word: &str) -> Option<Bits> {
    let [trace, mode, mask @ b'0'..=b'7'] = *word.as_bytes() else {
        return None;
    };
    let mut bits = Bits::default();
    for (byte, letter) in [(trace, b'T'), (mode, b'S')] {
        if !is_placeholder(byte) && byte.to_ascii_uppercase() != letter {
            return None;
        }
        bits.set(bit_of(letter)?, (byte == letter).into());
    }
    bits.set(MASK, (mask & 7).into());
    Some(bits)
}
