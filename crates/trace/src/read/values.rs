//! Turns the values that a line names into a part of a record.

use super::code::leading_code;
use super::flags::{Bits, flag_value, letters, system_byte};
use super::names::Meaning;
use super::numbers::{decimal, hex};
use super::radix::{Radix, signed_decimal};
use crate::{Code, Field, Fields, Record};

/// How a log writes its values, as learnt from its first lines.
#[derive(Clone)]
pub(super) struct Habits {
    /// Fields that the user ignores may hold anything.
    pub(super) ignore: Fields,
    pub(super) radix: Radix,
    /// A value such as `cycles=` is no running total.
    pub(super) skips_vague_cycles: bool,
    /// An eight-digit CCR has had a digit above 1, so it is not binary.
    pub(super) has_hex_ccr: bool,
}

/// Where a value stands.
#[derive(Clone, Copy, Default)]
pub(super) struct Setting {
    /// It runs to the end of the line, so it may have lost digits.
    pub(super) ends_line: bool,
    /// It is a JSON number.
    pub(super) is_decimal: bool,
}

/// Collects the values of one line.
#[derive(Clone)]
pub(super) struct Values {
    pub(super) habits: Habits,
    pub(super) record: Record,
    /// The bits of SR that are given by letter or one by one.
    pub(super) flags: Bits,
    pub(super) code: Code,
    pub(super) last_cycles: Option<u64>,
    /// The record's cycle count is from a [`Meaning::TotalCycles`], and not from a vague one.
    has_total_cycles: bool,
    /// The line has no line end, so a value that reaches its end may have lost digits.
    pub(super) may_be_cut: bool,
    pub(super) dropped_cut_value: bool,
    /// The last value of a [`Meaning::VagueCycles`].
    pub(super) vague_cycles: Option<u64>,
    /// The digits that each name had the last time.
    pub(super) widths: [usize; Meaning::SLOTS],
}

impl Values {
    pub(super) fn new(habits: Habits) -> Self {
        Self {
            habits,
            record: Record::default(),
            flags: Bits::default(),
            code: Code::default(),
            last_cycles: None,
            has_total_cycles: false,
            may_be_cut: false,
            dropped_cut_value: false,
            vague_cycles: None,
            widths: [0; Meaning::SLOTS],
        }
    }

    pub(super) fn begin_line(&mut self, may_be_cut: bool) {
        self.may_be_cut = may_be_cut;
        self.has_total_cycles = false;
        self.record = Record::default();
        self.flags = Bits::default();
        self.code = Code::default();
    }

    /// Whether eight digits can be taken as hex with no more ado.
    pub(super) fn is_hex(&self) -> bool {
        matches!(self.habits.radix, Radix::Hex)
    }

    /// Takes one value. The first of a name in a line counts.
    pub(super) fn take(
        &mut self,
        meaning: Meaning,
        text: &str,
        setting: Setting,
    ) -> Result<(), String> {
        let usual_width = std::mem::replace(&mut self.widths[meaning.slot()], text.len());
        if self.may_be_cut && setting.ends_line && text.len() < usual_width {
            self.dropped_cut_value = true;
            return Ok(());
        }
        let fields = meaning.fields();
        match meaning {
            Meaning::Code => self.code = code(text, setting),
            Meaning::VagueCycles if self.habits.skips_vague_cycles => {}
            _ if fields.without(self.habits.ignore).is_empty() && !fields.contains(Field::PC) => {}
            // A hardware simulator shows a register that has had no value so.
            _ if text.len() > 3
                && text.starts_with(['x', 'X'])
                && text.bytes().all(|it| it | 0x20 == b'x') => {}
            Meaning::Flag(bits) => {
                let value =
                    flag_value(text).ok_or_else(|| self.complaint(fields, text, setting))?;
                self.flags.set(bits, value);
            }
            _ if fields.contains(Field::SR)
                && !text.starts_with(|c: char| c.is_ascii_digit())
                && let Some(bits) = letters(text).or_else(|| system_byte(text)) =>
            {
                self.flags.add(bits);
            }
            _ => {
                let number = self.number(meaning, text.as_bytes(), setting);
                let ungrouped = || self.number(meaning, text.replace('_', "").as_bytes(), setting);
                let number = number.or_else(ungrouped);
                self.store(
                    meaning,
                    number.ok_or_else(|| self.complaint(fields, text, setting))?,
                );
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn store(&mut self, meaning: Meaning, number: u64) {
        let record = &mut self.record;
        match meaning {
            // A whole SR is trusted over the condition codes alone, wherever they stand.
            Meaning::Register(Field::SR) if record.fields().sr_bits() > 0xFF => {}
            Meaning::Register(Field::SR) => record.set(Field::SR, number as u32),
            Meaning::Register(field) => record.set_if_unknown(field, number as u32),
            Meaning::CurrentPc => record.set(Field::PC, number as u32),
            Meaning::StackPointer if record.get(Field::A7).is_some() => {}
            Meaning::StackPointer => {
                record.set(Field::A7, number as u32);
                record.a7_may_be_ssp = true;
            }
            Meaning::ConditionCodes => record.set_sr_bits(number as u32, Fields::CCR.sr_bits()),
            Meaning::TotalCycles if self.has_total_cycles => {}
            Meaning::TotalCycles => (record.cycles, self.has_total_cycles) = (Some(number), true),
            Meaning::VagueCycles => {
                self.vague_cycles = Some(number);
                record.cycles.get_or_insert(number);
            }
            Meaning::LastCycles => self.last_cycles = Some(number),
            Meaning::Cost => record.cost = Some(number),
            Meaning::Code | Meaning::Text | Meaning::Flag(_) => {}
        }
    }

    fn number(&mut self, meaning: Meaning, text: &[u8], setting: Setting) -> Option<u64> {
        let Some(field) = meaning.fields().iter().next() else {
            let count = marked_hex(text).map_or_else(|| decimal(text), hex);
            return count.filter(|&count| count <= i64::MAX as u64);
        };
        let value = if setting.is_decimal {
            signed_decimal(text)
        } else if let Some(digits) = marked_hex(text) {
            hex(digits)
        } else if let Some(value) = self.binary_status(meaning, text) {
            Some(value)
        } else {
            self.habits.radix.read(text, field)
        };
        let largest = if field == Field::SR { 0xFFFF } else { u32::MAX };
        value.filter(|&value| value <= largest.into())
    }

    fn binary_status(&mut self, meaning: Meaning, text: &[u8]) -> Option<u64> {
        let is_ccr = meaning == Meaning::ConditionCodes;
        let digits = match text {
            _ if !is_ccr && meaning != Meaning::Register(Field::SR) => return None,
            [b'%', digits @ ..] => digits,
            [b'0', b'b', digits @ ..] if digits.len() > 2 => digits,
            _ if text.len() == 16 || is_ccr && text.len() == 5 => text,
            _ if is_ccr && text.len() == 8 && !self.habits.has_hex_ccr => text,
            _ => return None,
        };
        let value = u16::from_str_radix(str::from_utf8(digits).ok()?, 2).ok();
        self.habits.has_hex_ccr |= value.is_none();
        value.map(u64::from)
    }

    #[cold]
    fn complaint(&self, fields: Fields, text: &str, setting: Setting) -> String {
        let text = &text[..text.floor_char_boundary(40)];
        let radix = match self.habits.radix {
            _ if setting.is_decimal => "decimal",
            Radix::Decimal => "decimal",
            _ => "hex",
        };
        match fields.iter().next() {
            Some(field) => format!(
                "{} is `{text}`, not a {radix} number that fits it",
                field.name()
            ),
            None => format!(
                "the cycle count `{text}` is not a decimal number; it can be ignored as `cyc`"
            ),
        }
    }
}

/// The digits of a number that is marked as hex.
pub(super) fn marked_hex(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'$', digits @ ..] | [b'0', b'x' | b'X', digits @ ..] | [digits @ .., b'h' | b'H'] => {
            Some(digits)
        }
        _ => None,
    }
}

/// A value such as `OP=`. It is only a help, so one that is not machine code is no error.
fn code(text: &str, setting: Setting) -> Code {
    let mut code = Code::default();
    match text.parse() {
        Ok(word) if setting.is_decimal => code.push(word),
        _ if setting.is_decimal => {}
        _ => {
            let digits = text.trim_start_matches('$').trim_start_matches("0x");
            code = leading_code(digits).0;
        }
    }
    code
}
