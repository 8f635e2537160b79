//! Cuts bytes into instructions and rows of data.

use std::ops::Range;

use reptil_isa::{Instruction, decode_bytes};

use super::marks::Disassembly;

/// A run of one byte that is this long is filler, not code.
const MIN_FILL: usize = 8;
/// Fewer letters than this are more likely numbers.
const MIN_TEXT: usize = 3;
const MAX_TEXT: usize = 48;
const WORD_ROW: usize = 8;
const DENSE_ROW: usize = 32;

pub(super) enum Row {
    Code(Instruction),
    Data(Form),
}

#[derive(Clone, Copy)]
pub(super) enum Form {
    /// Quoted where they are printable.
    Bytes,
    Words,
    Longs,
    /// One byte, many times.
    Fill,
}

impl Disassembly<'_> {
    /// Each row with its positions in `bytes`. After `detailed` rows, all is densely packed data.
    pub(super) fn rows(&self, detailed: usize) -> impl Iterator<Item = (Range<usize>, Row)> {
        // `end` is the next place where a row must start.
        let (mut at, mut end) = (0, 0);
        (0..).map_while(move |count| {
            let rest = self.bytes.get(at..).filter(|rest| !rest.is_empty())?;
            if end <= at {
                let later = self.marks[at + 1..].iter();
                end = at + 1 + later.take_while(|mark| !mark.starts).count();
            }
            let (length, row) = match rest.len() {
                _ if count < detailed => self.row(at, &self.bytes[at..end]),
                DENSE_ROW.. if self.address(at).is_multiple_of(2) => {
                    (DENSE_ROW, Row::Data(Form::Longs))
                }
                _ => (1, Row::Data(Form::Bytes)),
            };
            at += length;
            Some((at - length..at, row))
        })
    }

    /// The row that starts `bytes`, which are at the position `at`, and its length.
    fn row(&self, at: usize, bytes: &[u8]) -> (usize, Row) {
        let (mark, is_even) = (self.marks[at], self.address(at).is_multiple_of(2));
        let data = |length, form| (length, Row::Data(form));
        let may_fill = mark.data || matches!(bytes[0], 0 | 0xFF);
        let is_fill = |&&byte: &&u8| may_fill && byte == bytes[0];
        let run = bytes.iter().take_while(is_fill).count();
        if run >= MIN_FILL {
            // The last byte of a run may be the first of an instruction.
            let ends_odd = !self.address(at + run).is_multiple_of(2) && run < bytes.len();
            return data(run - usize::from(ends_odd), Form::Fill);
        }
        if !mark.data {
            return match decode_bytes(bytes) {
                _ if !is_even || bytes.len() < 2 => data(1, Form::Bytes),
                Ok(instruction) => (instruction.length() as usize, Row::Code(instruction)),
                Err(_) => data(2, Form::Words),
            };
        }
        let head = &bytes[..bytes.len().min(MAX_TEXT)];
        let letters = head.iter().filter(|&&byte| is_printable(byte)).count();
        let is_text = letters >= MIN_TEXT && letters * 4 >= head.len() * 3;
        match bytes.len() {
            4 if mark.pointer && is_even => data(4, Form::Longs),
            _ if is_text => data(head.len(), Form::Bytes),
            _ if !is_even || bytes.len() % 2 == 1 => data(bytes.len().min(WORD_ROW), Form::Bytes),
            length => data(length.min(WORD_ROW), Form::Words),
        }
    }
}

fn is_printable(byte: u8) -> bool {
    matches!(byte, b' '..=b'~')
}

impl Form {
    pub(super) fn text(self, bytes: &[u8]) -> String {
        let numbers = |bytes: &[u8], width| {
            let number = |item: &[u8]| {
                let value = item
                    .iter()
                    .fold(0, |value, &byte| value << 8 | u32::from(byte));
                format!("${value:00$X}", 2 * width)
            };
            bytes
                .chunks(width)
                .map(number)
                .collect::<Vec<_>>()
                .join(",")
        };
        match self {
            Self::Fill => format!("DCB.B {},${:02X}", bytes.len(), bytes[0]),
            Self::Words => format!("DC.W {}", numbers(bytes, 2)),
            Self::Longs => format!("DC.L {}", numbers(bytes, 4)),
            Self::Bytes => {
                let runs = bytes.chunk_by(|&a, &b| is_printable(a) == is_printable(b));
                let items = runs.map(|run| match is_printable(run[0]) && run.len() > 1 {
                    true => format!("'{}'", String::from_utf8_lossy(run).replace('\'', "''")),
                    false => numbers(run, 1),
                });
                format!("DC.B {}", items.collect::<Vec<_>>().join(","))
            }
        }
    }
}
