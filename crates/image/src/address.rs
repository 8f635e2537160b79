//! Addresses as people write them and as the 68000's pins carry them.

use std::ops::Range;

/// The end of what 24 address lines reach.
pub const ADDRESS_SPACE: u32 = 0x100_0000;

/// Where a Macintosh has its ROM. A flat image whose reset PC points there loads there.
pub const MACINTOSH_ROM: u32 = 0x40_0000;

/// The 24 bits of `address` that leave the processor.
pub const fn on_the_bus(address: u32) -> u32 {
    address % ADDRESS_SPACE
}

/// Text that is no address.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AddressError {
    /// It is not a hex number.
    #[error("give an address in hex, such as 1000, $1000 or 0x1000")]
    NotHex,
    /// It does not fit a register.
    #[error("an address has at most eight hex digits")]
    TooLong,
}

/// Reads an address: up to eight hex digits, perhaps after `$` or `0x`, of which 24 bits count.
///
/// ```
/// assert_eq!(reptil_image::parse_address("$FFFF9002"), Ok(0xFF_9002));
/// ```
pub fn parse_address(text: &str) -> Result<u32, AddressError> {
    let text = text.trim();
    let marked = ["$", "0x", "0X"].map(|mark| text.strip_prefix(mark));
    let digits = marked.into_iter().flatten().next().unwrap_or(text);
    if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        return Err(AddressError::NotHex);
    }
    let address = u32::from_str_radix(digits, 16).map_err(|_| AddressError::TooLong)?;
    Ok(on_the_bus(address))
}

/// Text that is no range of addresses.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RangeError {
    /// It has no `-`.
    #[error("give the first and last address, as FF0000-FFFFFF")]
    OneAddress,
    /// One end is no address.
    #[error(transparent)]
    Address(#[from] AddressError),
    /// These ends are in the wrong order.
    #[error("${1:06X} comes before ${0:06X}; only 24 bits of an address count")]
    Backwards(u32, u32),
}

/// Reads a first and a last address, with `-` between them.
///
/// ```
/// assert_eq!(reptil_image::parse_range("FF0000-FFFFFF"), Ok(0xFF_0000..0x100_0000));
/// ```
pub fn parse_range(text: &str) -> Result<Range<u32>, RangeError> {
    let (first, last) = text.split_once('-').ok_or(RangeError::OneAddress)?;
    match (parse_address(first)?, parse_address(last)?) {
        (first, last) if last < first => Err(RangeError::Backwards(first, last)),
        (first, last) => Ok(first..last + 1),
    }
}
