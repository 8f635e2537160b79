//! The strings that PEA and LEA use as addresses, and STRING_FORMAT.

use super::reader::Reader;
use crate::error::Result;
use crate::names::{Id, State, fit};
use crate::source::Span;
use crate::syntax::Piece;

impl Reader<'_, '_> {
    pub(super) fn set_string_format(&mut self, text: Piece) -> Result<()> {
        let format = self.value_in(0..=3, "the format", text)?;
        self.module.literals_end_in_zero = format & 1 == 0;
        self.module.counted_in_dc = format & 2 != 0;
        Ok(())
    }

    /// The symbol for the address of `text`, which is stored at the end of the module.
    pub(super) fn literal(&mut self, operand: Piece, text: &str) -> Result<Id> {
        let mut bytes = self.encode(operand, text)?;
        if bytes.len() <= 4 && self.object.memory.fixed {
            let message = "this is taken as the address of a string, not as a number";
            self.object.problems.doubt(operand.problem(message));
        }
        match self.module.literals_end_in_zero {
            true => bytes.push(0),
            false => bytes = counted(operand, bytes)?,
        }
        let entry = self.module.literals.entry(bytes);
        Ok((entry.or_insert_with(|| (self.object.names.anonymous(), operand.span()))).0)
    }

    pub(super) fn store_literals(&mut self) -> Result<()> {
        let mut literals: Vec<_> = self.module.literals.drain().collect();
        literals.sort_by_key(|&(_, (id, _))| id);
        for (bytes, (id, span)) in literals {
            self.align(2, span)?;
            let address = State::Known(self.here());
            self.object
                .names
                .define(id, address, &mut self.object.problems);
            // The bytes get a line of their own, a copy of the one that first used them.
            let mut line = self.object.source.line(span).clone();
            (line.output, line.is_code) = (0..0, false);
            self.object.source.lines.push(line);
            let line = self.object.source.lines.len() as u32 - 1;
            self.emit(&bytes, Span { line, ..span })?;
            self.align(2, span)?;
        }
        Ok(())
    }
}

/// `bytes` after a length byte.
pub(super) fn counted(string: Piece, mut bytes: Vec<u8>) -> Result<Vec<u8>> {
    let length = fit(bytes.len() as i64, 0..=255, "the length", string.span())?;
    bytes.insert(0, length as u8);
    Ok(bytes)
}
