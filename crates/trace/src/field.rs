//! The names of what a record can hold, and sets of them.

use std::fmt;
use std::str::FromStr;

const NAMES: [&str; 20] = [
    "PC", "SR", "D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7", "A0", "A1", "A2", "A3", "A4", "A5",
    "A6", "A7", "USP", "SSP",
];

pub(crate) const SUPERVISOR: u16 = 0x2000;

/// The parts of SR by name, with their bits. `I` is the interrupt mask.
pub const FLAGS: [(&str, u16); 8] = [
    ("T", 0x8000),
    ("S", SUPERVISOR),
    ("I", 0x0700),
    ("X", 0x10),
    ("N", 0x08),
    ("Z", 0x04),
    ("V", 0x02),
    ("C", 0x01),
];

/// One register.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Field(u8);

impl Field {
    /// The address of the instruction.
    pub const PC: Self = Self(0);
    /// The status register.
    pub const SR: Self = Self(1);
    /// The stack pointer in use.
    pub const A7: Self = Self(17);
    /// The user's stack pointer, while the supervisor's is in use.
    pub const USP: Self = Self(18);
    /// The supervisor's stack pointer, while the user's is in use.
    pub const SSP: Self = Self(19);

    pub(crate) const COUNT: usize = NAMES.len();

    /// D0 to D7, then A0 to A7.
    pub fn registers() -> impl Iterator<Item = Self> {
        (0..16).map(Self::register)
    }

    /// Numbered from 0 to 15, as in [`Field::registers`].
    pub const fn register(number: u8) -> Self {
        Self(2 + number % 16)
    }

    /// The stack pointer that is not A7 under this status register.
    pub fn idle_stack(sr: u16) -> Self {
        match sr & SUPERVISOR {
            0 => Self::SSP,
            _ => Self::USP,
        }
    }

    /// Its name in a trace.
    pub fn name(self) -> &'static str {
        NAMES[self.index()]
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0.into()
    }
}

/// A set of registers, single bits of SR, and the cycle count.
///
/// ```
/// let fields: reptil_trace::Fields = "d0-d3,a7,z,cyc".parse()?;
/// assert_eq!(fields.to_string(), "CYC Z D0-D3 A7");
/// # Ok::<(), reptil_trace::UnknownField>(())
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Fields(u64);

impl Fields {
    // A bit for each field but SR, then one for cycles, then SR's own sixteen.
    const SR_SHIFT: u32 = 32;

    /// The cycle count alone.
    pub const CYCLES: Self = Self(1 << Field::COUNT);
    /// X, N, Z, V and C.
    pub const CCR: Self = Self::of_sr(0x1F);
    /// D0 to D7 and A0 to A7.
    pub const REGISTERS: Self = Self(0xFFFF << 2);

    /// These bits of SR.
    pub const fn of_sr(bits: u16) -> Self {
        Self((bits as u64) << Self::SR_SHIFT)
    }

    #[inline]
    pub(crate) fn from_bits(fields: u32, sr_bits: u16) -> Self {
        Self(u64::from(fields & !(1 << Field::SR.0)) | u64::from(sr_bits) << Self::SR_SHIFT)
    }

    /// One field other than SR.
    #[inline]
    pub(crate) fn of_register(field: Field) -> Self {
        Self(1 << (field.0 % 32))
    }

    pub(crate) fn insert(&mut self, field: Field) {
        *self = self.union(field.into());
    }

    pub(crate) fn with_cycles(self, cycles: bool) -> Self {
        if cycles {
            self.union(Self::CYCLES)
        } else {
            self
        }
    }

    /// Whether it has `field`, or for SR any bit of it.
    #[inline]
    pub fn contains(self, field: Field) -> bool {
        !self.intersection(field.into()).is_empty()
    }

    /// Whether it has the cycle count.
    #[inline]
    pub fn has_cycles(self) -> bool {
        !self.intersection(Self::CYCLES).is_empty()
    }

    /// The bits of SR that it has.
    #[inline]
    pub fn sr_bits(self) -> u16 {
        (self.0 >> Self::SR_SHIFT) as u16
    }

    /// Whether it has nothing.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// What either has.
    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// What both have.
    #[inline]
    pub fn intersection(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    /// What it has and `other` lacks.
    #[inline]
    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// Its registers, in the order of a trace line.
    pub fn iter(self) -> impl Iterator<Item = Field> {
        let registers = self.without(Self::CYCLES).0 as u32;
        let mut left = registers | u32::from(self.sr_bits() != 0) << Field::SR.0;
        std::iter::from_fn(move || {
            let lowest = (left != 0).then(|| Field(left.trailing_zeros() as u8))?;
            left &= left - 1;
            Some(lowest)
        })
    }

    /// The name of each member. A part of SR is given as its flags.
    pub fn names(self) -> Vec<&'static str> {
        let mut names = Vec::new();
        for field in self.iter() {
            let flags = FLAGS.iter().filter(|(_, bits)| self.sr_bits() & bits != 0);
            match field {
                Field::SR if (1..FLAGS.len()).contains(&flags.clone().count()) => {
                    names.extend(flags.map(|(name, _)| name));
                }
                _ => names.push(field.name()),
            }
        }
        if self.has_cycles() {
            names.insert(self.contains(Field::PC).into(), "CYC");
        }
        names
    }
}

impl From<Field> for Fields {
    #[inline]
    fn from(field: Field) -> Self {
        Self::from_bits(1 << field.0, if field == Field::SR { 0xFFFF } else { 0 })
    }
}

impl fmt::Display for Fields {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let follows = |a: &&str, b: &&str| matches!((a.as_bytes(), b.as_bytes()), ([x, m], [y, n]) if x == y && m + 1 == *n);
        let names = self.names();
        let runs = names.chunk_by(follows).map(|run| match run {
            [first, _, .., last] => format!("{first}-{last}"),
            short => short.join(" "),
        });
        f.write_str(&runs.collect::<Vec<_>>().join(" "))
    }
}

/// A name in a list of fields that is none.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error(
    "`{0}` is not a field; give registers (d0, a7, d0-d3, usp, ssp), sr, ccr, \
     single flags (x, n, z, v, c, t, s, i) or cyc"
)]
pub struct UnknownField(String);

impl FromStr for Fields {
    type Err = UnknownField;

    /// Reads names with commas between them, in either letter case.
    fn from_str(list: &str) -> Result<Self, UnknownField> {
        let mut names = list.split([',', ' ']).filter(|name| !name.is_empty());
        names.try_fold(Self::default(), |all, name| {
            let named = named(&name.to_uppercase()).ok_or_else(|| UnknownField(name.into()))?;
            Ok(all.union(named))
        })
    }
}

fn named(name: &str) -> Option<Fields> {
    if let Some((_, bits)) = FLAGS.iter().find(|(flag, _)| *flag == name) {
        return Some(Fields::of_sr(*bits));
    }
    let (first, last) = match name {
        "CYC" | "CYCLES" => return Some(Fields::CYCLES),
        "CCR" | "FLAGS" => return Some(Fields::CCR),
        "SP" => return Some(Field::A7.into()),
        _ => name.split_once('-').unwrap_or((name, name)),
    };
    let number = |name| NAMES.iter().position(|known| *known == name);
    let span = number(first)?..=number(last)?;
    span.map(|number| Field(number as u8).into())
        .reduce(Fields::union)
}
