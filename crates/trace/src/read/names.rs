//! The names that logs give to values.

use std::ops::Range;

use crate::{FLAGS, Field, Fields};

/// What a name in a log stands for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Register(Field),
    /// MAME's `curpc`, which is to be trusted over its `pc`.
    CurrentPc,
    StackPointer,
    ConditionCodes,
    TotalCycles,
    /// A running total in some logs, and a cost or the rest of a time slice in others.
    VagueCycles,
    /// The cost of the instruction before this record's.
    LastCycles,
    /// The cost of this record's instruction.
    Cost,
    /// The machine code at PC.
    Code,
    /// The instruction in words.
    Text,
    /// One flag or the interrupt mask, as its bits of SR.
    Flag(u16),
}

/// All but D0 to A7, the commonest first.
const NAMES: &[(&str, Meaning)] = &[
    ("PC", Meaning::Register(Field::PC)),
    ("SR", Meaning::Register(Field::SR)),
    ("CYC", Meaning::TotalCycles),
    ("SP", Meaning::StackPointer),
    ("USP", Meaning::Register(Field::USP)),
    ("SSP", Meaning::Register(Field::SSP)),
    ("ISP", Meaning::Register(Field::SSP)),
    ("OP", Meaning::Code),
    ("US", Meaning::Register(Field::USP)),
    ("SS", Meaning::Register(Field::SSP)),
    ("FP", Meaning::Register(Field::register(14))),
    ("PS", Meaning::Register(Field::SR)),
    ("CCR", Meaning::ConditionCodes),
    ("FLAGS", Meaning::ConditionCodes),
    ("CURPC", Meaning::CurrentPc),
    ("TOTALCYCLES", Meaning::TotalCycles),
    ("LASTINSTRUCTIONCYCLES", Meaning::LastCycles),
    ("CYCLE", Meaning::VagueCycles),
    ("CYCLES", Meaning::VagueCycles),
    ("CLK", Meaning::VagueCycles),
    ("CLOCK", Meaning::VagueCycles),
    ("OPCODE", Meaning::Code),
    ("CODE", Meaning::Code),
    ("RAW", Meaning::Code),
    ("WORDS", Meaning::Code),
    ("INSTRUCTION", Meaning::Text),
    ("DISASM", Meaning::Text),
    ("ASM", Meaning::Text),
    ("TEXT", Meaning::Text),
];

impl Meaning {
    /// How many values [`Self::slot`] has.
    pub(super) const SLOTS: usize = Field::COUNT + 4;

    #[inline]
    pub(super) fn of(name: &[u8]) -> Option<Self> {
        if let [letter, digit @ b'0'..=b'9'] = *name {
            return register(letter, digit).map(Self::Register);
        }
        let is_it = |known: &str| known.as_bytes().eq_ignore_ascii_case(name);
        NAMES
            .iter()
            .find(|known| is_it(known.0))
            .map(|known| known.1)
    }

    /// As [`Self::of`], for the name of a column, which may also be one flag or a cost.
    pub(super) fn of_column(name: &str) -> Option<Self> {
        let cost = name.eq_ignore_ascii_case("cost").then_some(Self::Cost);
        Self::of(name.as_bytes())
            .or(flag(name).map(Self::Flag))
            .or(cost)
    }

    pub(super) fn fields(self) -> Fields {
        match self {
            Self::Register(field) => field.into(),
            Self::CurrentPc => Field::PC.into(),
            Self::StackPointer => Field::A7.into(),
            Self::ConditionCodes => Fields::CCR,
            Self::TotalCycles | Self::LastCycles | Self::Cost | Self::VagueCycles => Fields::CYCLES,
            Self::Flag(bits) => Fields::of_sr(bits),
            Self::Code | Self::Text => Fields::default(),
        }
    }

    /// A number that it shares only with other names for the same value.
    pub(super) fn slot(self) -> usize {
        match self {
            Self::Register(field) => field.index(),
            Self::CurrentPc => Field::PC.index(),
            Self::StackPointer => Field::A7.index(),
            Self::ConditionCodes => Field::COUNT,
            Self::TotalCycles | Self::LastCycles | Self::Cost => Field::COUNT + 1,
            Self::VagueCycles => Field::COUNT + 2,
            Self::Code | Self::Text | Self::Flag(_) => Field::COUNT + 3,
        }
    }
}

/// D0 to A7, in either letter case.
#[inline]
pub(super) fn register(letter: u8, digit: u8) -> Option<Field> {
    register_number(letter, digit).map(Field::register)
}

/// 0 for D0 to 15 for A7.
#[inline]
pub(super) fn register_number(letter: u8, digit: u8) -> Option<u8> {
    let bank = match letter | 0x20 {
        b'd' => 0,
        b'a' => 8,
        _ => return None,
    };
    matches!(digit, b'0'..=b'7').then(|| bank + digit - b'0')
}

/// The numbers of the registers in a list with this name.
pub(super) fn bank(name: &[u8]) -> Option<Range<u8>> {
    let is_any = |names: &[&str]| {
        names
            .iter()
            .any(|it| it.as_bytes().eq_ignore_ascii_case(name))
    };
    match name.first()? | 0x20 {
        b'd' if is_any(&["d", "dn", "dr", "dreg", "dregs", "d_regs", "data"]) => Some(0..8),
        b'a' if is_any(&["a", "an", "ar", "areg", "aregs", "a_regs", "addr"]) => Some(8..16),
        _ if is_any(&["r", "dar", "regs", "registers"]) => Some(0..16),
        _ => None,
    }
}

/// The bits of SR that a name such as `Z`, `ZF`, `flag_z` or `IMASK` stands for.
pub(super) fn flag(name: &str) -> Option<u16> {
    let is_any = |names: &[&str]| names.iter().any(|it| it.eq_ignore_ascii_case(name));
    let letter = match name.as_bytes() {
        [letter] | [letter, b'f' | b'F'] | [letter @ (b't' | b'T'), b'1'] => *letter,
        [letter, b'_', word @ ..] | [word @ .., b'_', letter]
            if word.eq_ignore_ascii_case(b"flag") =>
        {
            *letter
        }
        _ if is_any(&["im", "imask", "intmask"]) => b'I',
        _ => return None,
    };
    let named = FLAGS
        .iter()
        .find(|flag| flag.0.as_bytes() == [letter.to_ascii_uppercase()]);
    named.map(|flag| flag.1)
}
