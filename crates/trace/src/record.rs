//! The state of a 68000 before one instruction, or as much of it as a log gives.

use std::fmt;

use crate::field::SUPERVISOR;
use crate::{Field, Fields};

/// The bits of an address that reach the bus.
pub(crate) const BUS: u32 = 0xFF_FFFF;

/// The state before one instruction. It prints as a line of our own trace format.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Record {
    /// Cycles so far, from any starting count.
    pub cycles: Option<u64>,
    /// The cycles of this record's own instruction, in a log that gives those instead.
    pub cost: Option<u64>,
    values: [u32; Field::COUNT],
    known: Fields,
    /// A7 was logged as MAME's `SP`, which in some of its cores is always the supervisor's.
    pub(crate) a7_may_be_ssp: bool,
}

impl Record {
    /// A record with PC, SR and the sixteen registers.
    pub fn new(pc: u32, sr: u16, d: [u32; 8], a: [u32; 8]) -> Self {
        let mut record = Self::default();
        record.set(Field::PC, pc);
        record.set(Field::SR, sr.into());
        let registers = &mut record.values[Field::register(0).index()..];
        registers[..8].copy_from_slice(&d);
        registers[8..16].copy_from_slice(&a);
        record.known = record.known.union(Fields::REGISTERS);
        record
    }

    /// Gives `field` a value.
    #[inline]
    pub fn set(&mut self, field: Field, value: u32) {
        self.values[field.index()] = value;
        self.known.insert(field);
    }

    /// Gives a field other than SR a value, unless it has one.
    #[inline]
    pub(crate) fn set_if_unknown(&mut self, field: Field, value: u32) {
        self.set_all_unknown([(field, value)].into_iter());
    }

    /// As [`Self::set_if_unknown`], for each of many values.
    #[inline]
    pub(crate) fn set_all_unknown(&mut self, values: impl Iterator<Item = (Field, u32)>) {
        let mut known = self.known;
        for (field, value) in values {
            let field_alone = Fields::of_register(field);
            if known.intersection(field_alone).is_empty() {
                self.values[field.index()] = value;
                known = known.union(field_alone);
            }
        }
        self.known = known;
    }

    /// Gives those of these bits of SR a value that have none.
    pub(crate) fn set_sr_bits(&mut self, value: u32, bits: u16) {
        let new = bits & !self.known.sr_bits();
        self.values[Field::SR.index()] |= value & u32::from(new);
        self.known = self.known.union(Fields::of_sr(new));
    }

    /// Whether A7 was logged as MAME's `SP`, which in user mode may be either stack pointer.
    pub fn a7_may_be_ssp(&self) -> bool {
        self.a7_may_be_ssp
    }

    /// Trades PC and the instruction's own cost with `other`.
    pub(crate) fn swap_instruction(&mut self, other: &mut Self) {
        let (ours, theirs) = (*self, *other);
        for (record, from) in [(self, theirs), (other, ours)] {
            let pc = Fields::from(Field::PC);
            record.values[Field::PC.index()] = from.values[Field::PC.index()];
            record.known = record.known.without(pc).union(from.known.intersection(pc));
            record.cost = from.cost;
        }
    }

    /// The value of `field`, if the record has it.
    #[inline]
    pub fn get(&self, field: Field) -> Option<u32> {
        self.known
            .contains(field)
            .then(|| self.values[field.index()])
    }

    /// The 24 bits of PC that reach the bus.
    #[inline]
    pub fn pc(&self) -> u32 {
        self.values[Field::PC.index()] & BUS
    }

    /// The fields that it has.
    #[inline]
    pub fn fields(&self) -> Fields {
        self.known.with_cycles(self.cycles.or(self.cost).is_some())
    }

    /// Takes over the fields of `other` that it lacks.
    pub(crate) fn absorb(&mut self, other: &Self) {
        self.set_sr_bits(other.values[Field::SR.index()], other.known.sr_bits());
        for field in other.known.iter().filter(|&it| !self.known.contains(it)) {
            self.values[field.index()] = other.values[field.index()];
        }
        self.known = self.known.union(other.known);
        self.cycles = self.cycles.or(other.cycles);
    }

    /// This record with `fields` taken from `other`.
    pub(crate) fn with(mut self, fields: Fields, other: &Self) -> Self {
        for field in fields.iter() {
            let mask = if field == Field::SR {
                fields.sr_bits().into()
            } else {
                u32::MAX
            };
            let value = &mut self.values[field.index()];
            *value = *value & !mask | other.values[field.index()] & mask;
        }
        self
    }

    /// The stack pointer in use is A7, whichever name a log gives it.
    pub(crate) fn settle_stack_pointers(&mut self) {
        let Some(is_user) = self.is_user() else {
            return;
        };
        let active = if is_user { Field::USP } else { Field::SSP };
        if let Some(value) = self.get(active) {
            if self.get(Field::A7).is_none() || (is_user && self.a7_may_be_ssp) {
                self.set(Field::A7, value);
                self.a7_may_be_ssp = false;
            }
            self.known = self.known.without(active.into());
        }
    }

    fn is_user(&self) -> Option<bool> {
        let knows_mode = self.known.sr_bits() & SUPERVISOR != 0;
        knows_mode.then(|| self.values[Field::SR.index()] as u16 & SUPERVISOR == 0)
    }

    /// Those of `compared` in which the records differ. Cycles are not looked at.
    pub(crate) fn differences(&self, other: &Self, compared: Fields) -> Fields {
        let mut unequal = 0;
        for (index, (ours, theirs)) in self.values.iter().zip(&other.values).enumerate() {
            unequal |= u32::from(ours != theirs) << index;
        }
        if self.pc() == other.pc() {
            unequal &= !(1 << Field::PC.index());
        }
        if self.holds_ssp_of(other) || other.holds_ssp_of(self) {
            unequal &= !(1 << Field::A7.index());
        }
        let sr = Field::SR.index();
        Fields::from_bits(unequal, (self.values[sr] ^ other.values[sr]) as u16)
            .intersection(compared)
    }

    fn holds_ssp_of(&self, other: &Self) -> bool {
        self.a7_may_be_ssp
            && other.is_user() == Some(true)
            && other
                .get(Field::SSP)
                .is_none_or(|ssp| Some(ssp) == self.get(Field::A7))
    }

    /// Appends the record's trace line, without a line end. This is the fast way to print it.
    pub fn append_to(&self, line: &mut Vec<u8>) {
        line.extend(b"PC=");
        line.extend(hex(self.values[Field::PC.index()]));
        if let Some(cycles) = self.cycles {
            line.extend(b" CYC=");
            line.extend(itoa::Buffer::new().format(cycles).as_bytes());
        }
        if let Some(sr) = self.get(Field::SR) {
            line.extend(if self.is_user().is_some() {
                &b" SR="[..]
            } else {
                b" CCR="
            });
            line.extend(&hex(sr)[4..]);
        }
        let (mut pairs, mut count) = ([*b" ..=........"; 16], 0);
        for number in 0..16 {
            if let Some(value) = self.get(Field::register(number)) {
                let pair = &mut pairs[count];
                pair[1] = if number < 8 { b'D' } else { b'A' };
                pair[2] = b'0' + number % 8;
                pair[4..].copy_from_slice(&hex(value));
                count += 1;
            }
        }
        line.extend_from_slice(pairs[..count].as_flattened());
    }
}

fn hex(value: u32) -> [u8; 8] {
    // Each digit gets its own byte of a 64-bit word, and all are converted at once.
    let value = u64::from(value);
    let fours = (value | value << 16) & 0x0000_FFFF_0000_FFFF;
    let twos = (fours | fours << 8) & 0x00FF_00FF_00FF_00FF;
    let digits = (twos | twos << 4) & 0x0F0F_0F0F_0F0F_0F0F;
    let letters = (digits + 0x0606_0606_0606_0606) >> 4 & 0x0101_0101_0101_0101;
    (digits + 0x3030_3030_3030_3030 + 7 * letters).to_be_bytes()
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut line = Vec::new();
        self.append_to(&mut line);
        f.write_str(&String::from_utf8_lossy(&line))
    }
}
