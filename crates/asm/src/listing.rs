//! The listing: each line of source beside its address, bytes and cost.

use std::fmt::{self, Display};

use crate::program::Program;
use crate::source::Line;

/// Room for the longest instruction.
const ROW_BYTES: usize = 2 * reptil_isa::MAX_WORDS;
/// More rows than this of one value are left out.
const MAX_EQUAL_ROWS: usize = 2;

/// Bytes in hex, with a blank after each word.
pub(crate) fn hex(bytes: &[u8]) -> String {
    let word = |pair: &[u8]| match *pair {
        [high, low] => format!("{high:02X}{low:02X}"),
        _ => format!("{:02X}", pair[0]),
    };
    bytes.chunks(2).map(word).collect::<Vec<_>>().join(" ")
}

impl Program {
    /// The source with addresses, bytes and cycles, followed by the labels and variables.
    pub fn listing(&self) -> impl Display {
        fmt::from_fn(|f| {
            writeln!(f, "address bytes                     cycles   line  source")?;
            let mut file = None;
            for line in self.source.lines.iter().filter(|line| line.listed) {
                let text = self.source.text(line);
                if text.built_in || text.call.is_some() && line.output.is_empty() {
                    continue;
                }
                if text.call.is_none() && file.replace(&text.file) != Some(&text.file) {
                    writeln!(f, "\n{}:", text.file)?;
                }
                self.list_line(f, line)?;
            }
            writeln!(f, "\nsymbols:")?;
            for (name, address) in self.symbols.labels() {
                writeln!(f, "{address:06X}      {name}")?;
            }
            for (name, offset) in self.symbols.globals() {
                writeln!(f, "{offset:>6}(A5)  {name}")?;
            }
            Ok(())
        })
    }

    fn list_line(&self, f: &mut fmt::Formatter, line: &Line) -> fmt::Result {
        let number = match self.source.text(line).call {
            Some(_) => "+".into(),
            None => line.number.to_string(),
        };
        let source = self.source.content(line).trim_end();
        if line.output.is_empty() {
            let room = line
                .room
                .map_or(String::new(), |start| format!("{start:06X}"));
            let row = format!("{room:<8}{number:>39}  {source}");
            return writeln!(f, "{}", row.trim_end());
        }
        let bytes = self.bytes_at(line.output.clone());
        let cycles = match reptil_isa::decode_bytes(bytes).map(|code| code.cycles().into_inner()) {
            // A trap costs what its routine costs.
            Ok(_) if !line.is_code || bytes[0] >> 4 == 0xA => String::new(),
            Ok((least, most)) if least == most => least.to_string(),
            Ok((least, most)) => format!("{least}-{most}"),
            Err(_) => String::new(),
        };
        let is_filler =
            bytes.len() > ROW_BYTES * MAX_EQUAL_ROWS && bytes[4..] == bytes[..bytes.len() - 4];
        for (row, address) in bytes
            .chunks(ROW_BYTES)
            .zip(line.output.clone().step_by(ROW_BYTES))
        {
            let row = hex(row);
            if address == line.output.start {
                writeln!(
                    f,
                    "{address:06X}  {row:<24} {cycles:>7} {number:>6}  {source}"
                )?;
            } else if is_filler {
                return writeln!(f, "        ... to {:06X}", line.output.end - 1);
            } else {
                writeln!(f, "{address:06X}  {row}")?;
            }
        }
        Ok(())
    }
}
