//! The formats, and how a log's first lines tell which it is in.

use std::fmt;

use super::address::{banked, split_at_address};
use super::columns::Columns;
use super::numbers::address;

/// A layout of trace lines.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Our own.
    Reptil,
    /// `NAME=hex` or `NAME:hex` pairs, on one line or several for each instruction.
    Pairs,
    /// The columns of Snow's history export.
    Columns,
    /// QEMU's `-d cpu`.
    Qemu,
    /// Hatari's `cpu_disasm` and `cpu_regs`.
    Hatari,
    /// BizHawk's Genesis core.
    BizHawk,
    /// The example program of Musashi.
    Musashi,
    /// An address and an instruction on each line, with any pairs before or after, as MAME writes.
    Mame,
    /// Gens, which splits an address as `01:48F6`.
    Gens,
    /// A JSON object on each line.
    Json,
    /// Columns that a header row or the user names.
    Table,
    /// Like MAME's lines, with no colon after the address, as ares writes.
    Listing,
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Self::Reptil => "reptil",
            Self::Pairs => "NAME=hex pairs",
            Self::Columns => "Snow",
            Self::Qemu => "QEMU",
            Self::Hatari => "Hatari",
            Self::BizHawk => "BizHawk",
            Self::Musashi => "Musashi",
            Self::Mame => "MAME",
            Self::Gens => "Gens",
            Self::Json => "JSON lines",
            Self::Table => "table",
            Self::Listing => "address and instruction",
        })
    }
}

impl Format {
    /// In the order in which their marks are trusted.
    pub(super) const MARKED: [Self; 9] = [
        Self::Json,
        Self::Columns,
        Self::Table,
        Self::Reptil,
        Self::Qemu,
        Self::Musashi,
        Self::Gens,
        Self::BizHawk,
        Self::Hatari,
    ];

    /// Whether the program that writes it is known to log the state before each instruction.
    pub fn always_logs_before(self) -> bool {
        matches!(
            self,
            Self::Reptil | Self::Columns | Self::Qemu | Self::Hatari
        )
    }

    pub(super) fn is_marked_by(self, line: &str) -> bool {
        let line = line.trim_start().to_ascii_uppercase();
        let mut words = line.split_ascii_whitespace();
        let mut next = || words.next().unwrap_or_default();
        let is_hex = |word: &str, length| word.len() == length && address(word).is_some();
        match self {
            Self::Json => line.starts_with(['{', '[']) && line.contains("\":"),
            Self::Columns => line.starts_with("PC|RAW|") || Columns::from_snow_row(&line).is_some(),
            Self::Table => Columns::from_header(&line, &[]).is_some(),
            Self::Gens => banked(next()).is_some(),
            Self::Reptil => {
                next().starts_with("PC=") && next().starts_with("CYC=") && next().starts_with("SR=")
            }
            Self::Qemu => line.starts_with("D0 = ") && line.contains(" A0 = "),
            Self::Musashi => next() == "E" && next().strip_suffix(':').and_then(address).is_some(),
            Self::BizHawk => {
                line.starts_with("M68K: PC,") || (line.contains(" A7:") && line.contains(":  "))
            }
            Self::Hatari => {
                line.starts_with("CPU VIDEO_CYC=")
                    || line.starts_with("NEXT PC:")
                    || (is_hex(next(), 8) && is_hex(next(), 4) && !has_own_values(&line))
            }
            Self::Mame => split_at_address(&line)
                .is_some_and(|(.., after)| line[..line.len() - after.len()].ends_with(':')),
            Self::Pairs | Self::Listing => false,
        }
    }
}

/// Whether a line with an address and machine code goes on to name values, as Hatari's never do.
fn has_own_values(line: &str) -> bool {
    line.replace("==", "").contains(['=', ':'])
}
