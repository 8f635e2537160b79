//! Whether a log's unmarked numbers are hex or decimal.

use super::numbers::{decimal, hex};
use crate::Field;

/// The bits that a 68000's SR has.
const SR_BITS: u64 = 0xA71F;

/// Three addresses in eight end in A, C or E, so this many without a letter are not hex.
const TELLING_ADDRESSES: usize = 24;

/// How unmarked numbers are read.
#[derive(Clone, PartialEq)]
pub(super) enum Radix {
    Hex,
    Decimal,
    /// Either, while the log's first lines are looked at.
    Open(Evidence),
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Evidence {
    for_hex: bool,
    /// One value that only decimal fits may be a damaged one.
    for_decimal: usize,
    addresses: Vec<u64>,
}

impl Radix {
    /// The value of unmarked `digits`, which stand for `field`.
    pub(super) fn read(&mut self, digits: &[u8], field: Field) -> Option<u64> {
        match self {
            Self::Hex => hex(digits),
            Self::Decimal => signed_decimal(digits),
            Self::Open(evidence) => evidence.weigh(digits, field),
        }
    }

    /// The radix that the numbers so far point to.
    pub(super) fn settled(&self) -> Self {
        match self {
            Self::Open(seen) if seen.for_hex => Self::Hex,
            Self::Open(seen)
                if seen.for_decimal > 1 || seen.addresses.len() >= TELLING_ADDRESSES =>
            {
                Self::Decimal
            }
            Self::Open(_) => Self::Hex,
            settled => settled.clone(),
        }
    }
}

impl Evidence {
    fn weigh(&mut self, digits: &[u8], field: Field) -> Option<u64> {
        let fits = |value: &u64| match field {
            Field::SR => value & !SR_BITS == 0,
            _ => u32::try_from(*value).is_ok(),
        };
        let is_padded = matches!(digits, [b'0', _, ..]);
        let as_hex = hex(digits).filter(fits);
        let as_decimal = signed_decimal(digits).filter(fits).filter(|_| !is_padded);
        self.for_hex |= as_hex.is_some() && as_decimal.is_none();
        self.for_decimal += usize::from(as_decimal.is_some() && as_hex.is_none());
        if field == Field::PC
            && self.addresses.len() < TELLING_ADDRESSES
            && let Some(address) = as_decimal.filter(|it| !self.addresses.contains(it))
        {
            self.addresses.push(address);
        }
        as_hex.or(as_decimal).or_else(|| hex(digits))
    }
}

/// A decimal number. A negative one is taken as 32 bits.
pub(super) fn signed_decimal(digits: &[u8]) -> Option<u64> {
    match digits {
        [b'-', digits @ ..] => (1_u64 << 32)
            .checked_sub(decimal(digits)?)
            .filter(|&value| value >= 1 << 31),
        _ => decimal(digits),
    }
}
