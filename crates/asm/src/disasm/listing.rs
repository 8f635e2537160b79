//! A disassembly for reading.

use std::fmt::{self, Display};

use reptil_text::printable;

use super::line::disassemble_one;
use super::marks::Disassembly;
use super::rows::Row;
use crate::listing::hex;

/// A listing shows no more bytes of a row than the longest instruction has.
const SHOWN_BYTES: usize = 2 * reptil_isa::MAX_WORDS;

impl Disassembly<'_> {
    /// Addresses, bytes and their meaning, for reading.
    pub fn listing(&self) -> impl Display {
        fmt::from_fn(|f| {
            for (bytes, row) in self.rows(usize::MAX) {
                let (at, loaded) = (bytes.start, self.address(bytes.start));
                let address = self.symbols.running_address(loaded);
                if (self.symbols.copies().iter()).any(|copy| copy.from.start == loaded) {
                    writeln!(
                        f,
                        "\n; Copied from ${loaded:06X} to ${address:06X}, where it runs."
                    )?;
                }
                for label in self.labels.get(&at).into_iter().flatten() {
                    writeln!(f, "{label}:")?;
                }
                let bytes = &self.bytes[bytes];
                let text = match row {
                    Row::Code(_) => disassemble_one(bytes, address, self.symbols).0,
                    Row::Data(form) => form.text(bytes),
                };
                let shown = match bytes.len() {
                    ..=SHOWN_BYTES => hex(bytes),
                    _ => hex(&bytes[..SHOWN_BYTES - 2]) + " ...",
                };
                write!(f, "{address:06X}  {shown:<24}  ")?;
                match self.notes.get(&at) {
                    Some(note) => writeln!(f, "{text:<23} ; {}", printable(note))?,
                    None => writeln!(f, "{text}")?,
                }
            }
            Ok(())
        })
    }
}
