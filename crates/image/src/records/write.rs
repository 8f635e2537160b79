//! Writes S-records and Intel HEX.

use super::{checksum, intel, motorola};

/// The bytes of data in a full record. The oldest monitors take no more.
const LINE: u64 = 16;

/// A way to write a program as lines of hex.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Records {
    /// S-records with addresses of 16 bits.
    S19,
    /// S-records with addresses of 24 bits.
    S28,
    /// S-records with addresses of 32 bits.
    S37,
    /// Intel HEX, with addresses of 32 bits.
    IntelHex,
}

/// An address that does not fit the records.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("${address:X} does not fit the {bits} bits of these records' addresses{}", match address {
    ..0x100_0000 => "; write a .s28 file",
    0x100_0000..0x1_0000_0000 => "; write a .s37 file",
    _ => "",
})]
pub struct TooHigh {
    address: u64,
    bits: usize,
}

impl Records {
    /// The text of a file that loads each of `pieces` at its address, and starts at `entry`.
    pub fn write(self, pieces: &[(u32, &[u8])], entry: Option<u32>) -> Result<String, TooHigh> {
        let width = match self {
            Self::S19 => 2,
            Self::S28 => 3,
            Self::S37 | Self::IntelHex => 4,
        };
        let filled = || pieces.iter().filter(|piece| !piece.1.is_empty());
        let lasts = filled().map(|&(address, bytes)| u64::from(address) + bytes.len() as u64 - 1);
        let (highest, bits) = (lasts.chain(entry.map(u64::from)).max(), 8 * width);
        if let Some(address) = highest.filter(|address| address >> bits != 0) {
            return Err(TooHigh { address, bits });
        }
        let lines = filled().flat_map(|&(address, bytes)| lines(address, bytes));
        Ok(match self {
            Self::IntelHex => intel_hex(lines, entry),
            _ => s_records(lines, entry, width),
        })
    }
}

/// Cuts `bytes` at each round address, so that no record crosses a 64 KB boundary.
fn lines(address: u32, bytes: &[u8]) -> impl Iterator<Item = (u32, &[u8])> {
    let (mut address, mut rest) = (u64::from(address), bytes);
    std::iter::from_fn(move || {
        let line = rest.split_off(..rest.len().min((LINE - address % LINE) as usize))?;
        address += line.len() as u64;
        (!line.is_empty()).then(|| ((address - line.len() as u64) as u32, line))
    })
}

fn s_records<'a>(
    lines: impl Iterator<Item = (u32, &'a [u8])>,
    entry: Option<u32>,
    width: usize,
) -> String {
    let record = |kind: usize, address: &[u8], data: &[u8]| {
        let count = [(address.len() + data.len() + 1) as u8];
        line(
            &format!("S{kind}"),
            &[&count, address, data].concat(),
            motorola::TOTAL,
        )
    };
    let at = |kind, address: u32, data| record(kind, &address.to_be_bytes()[4 - width..], data);
    let mut text = record(0, &[0, 0], &[]);
    text.extend(lines.map(|(address, data)| at(width - 1, address, data)));
    text + &at(11 - width, entry.unwrap_or(0), &[])
}

fn intel_hex<'a>(lines: impl Iterator<Item = (u32, &'a [u8])>, entry: Option<u32>) -> String {
    let (mut text, mut base) = (String::new(), 0);
    let mut record = |kind: u8, offset: u16, data: &[u8]| {
        let [high, low] = offset.to_be_bytes();
        text += &line(
            ":",
            &[&[data.len() as u8, high, low, kind], data].concat(),
            intel::TOTAL,
        );
    };
    for (address, data) in lines {
        let high = (address >> 16) as u16;
        if std::mem::replace(&mut base, high) != high {
            record(intel::LINEAR_BASE, 0, &high.to_be_bytes());
        }
        record(intel::DATA, address as u16, data);
    }
    if let Some(entry) = entry {
        record(intel::LINEAR_START, 0, &entry.to_be_bytes());
    }
    record(intel::END, 0, &[]);
    text
}

fn line(mark: &str, bytes: &[u8], total: u8) -> String {
    let all = bytes.iter().copied().chain([checksum(bytes, total)]);
    let digits: String = all.map(|byte| format!("{byte:02X}")).collect();
    format!("{mark}{digits}\n")
}
