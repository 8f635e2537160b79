//! Where the code of a source line starts.
//!
//! An assembler's line is one stretch of bytes. A compiler may split a line, mix it with others,
//! and copy it, so its line table marks the addresses at which a statement begins.

use std::collections::HashSet;

use crate::{SourceLine, Symbols};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Statement {
    pub(crate) source: SourceLine,
    /// It tells a copy of a statement from another part of the same line.
    pub(crate) column: u32,
}

/// Why [`Symbols::line_addresses`] has no answer.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LineError {
    /// No line comes from a file of this name.
    #[error("none of the program's code comes from a file `{0:.60}`")]
    NoFile(String),
    /// The file has no code so far down.
    #[error("{0} has no instruction from line {1} on")]
    NoCode(String, u32),
}

impl Symbols {
    /// Whether the lines come from another tool's line table, where one may be many instructions.
    pub fn has_statements(&self) -> bool {
        !self.statements.is_empty()
    }

    /// Every address at which a line's code starts, in order.
    pub fn line_starts(&self) -> Vec<u32> {
        let mut starts: Vec<_> = self.starts().map(|(address, ..)| address).collect();
        starts.dedup();
        starts
    }

    /// Whether a line's code starts at `address`.
    pub fn starts_line(&self, address: u32) -> bool {
        match self.has_statements() {
            true => self.statements.contains_key(&address),
            false => self.lines.contains_key(&address),
        }
    }

    /// Where the first line with code from `line` on starts, with each copy that a compiler has
    /// made of it. `file` may leave out the first folders of a path.
    pub fn line_addresses(&self, file: &str, line: u32) -> Result<Vec<u32>, LineError> {
        let in_file = self.starts().filter(|(_, at, _)| is_named(&at.file, file));
        let in_file: Vec<_> = in_file.collect();
        if in_file.is_empty() {
            return Err(LineError::NoFile(file.into()));
        }
        let below = in_file.iter().filter(|(_, at, _)| at.line >= line);
        let (first, source, column) = below
            .min_by_key(|(address, at, _)| (at.line, *address))
            .ok_or_else(|| LineError::NoCode(file.into(), line))?;
        if !self.has_statements() {
            return Ok(vec![*first]);
        }
        let mut functions = HashSet::new();
        let mut addresses = Vec::new();
        for (address, _, at_column) in in_file.iter().filter(|it| it.1.line == source.line) {
            let function = self.extent(*address).map(|it| it.addresses.start);
            // A table with no columns cannot tell copies within a function.
            if functions.insert(function) || (at_column == column && *column > 0) {
                addresses.push(*address);
            }
        }
        addresses.dedup();
        Ok(addresses)
    }

    fn starts(&self) -> impl Iterator<Item = (u32, &SourceLine, u32)> {
        let compiled = self.statements.iter().flat_map(|(&address, statements)| {
            statements
                .iter()
                .map(move |it| (address, &it.source, it.column))
        });
        let assembled = self.lines().take_while(|_| !self.has_statements());
        let code = assembled.filter(|(bytes, _)| self.data(bytes.start).is_none());
        compiled.chain(code.map(|(bytes, source)| (bytes.start, source, 0)))
    }
}

/// Whether `path` ends in the whole folders and name of `tail`, with either kind of slash.
fn is_named(path: &str, tail: &str) -> bool {
    fn parts(path: &str) -> impl Iterator<Item = &str> {
        let parts = path.rsplit(['/', '\\']);
        parts.filter(|part| !matches!(*part, "" | "."))
    }
    let mut whole = parts(path);
    parts(tail).next().is_some() && parts(tail).all(|part| whole.next() == Some(part))
}
