//! A processor's registers, of which only some parts may be known.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub, SubAssign};

use reptil_cpu::Registers;
use reptil_trace::{Field, Fields, Record};

pub(crate) const TRACE: u16 = 0x8000;
pub(crate) const SUPERVISOR: u16 = 0x2000;
pub(crate) const MASK: u16 = 0x0700;
pub(crate) const X: u16 = 0x10;
pub(crate) const N: u16 = 8;
pub(crate) const Z: u16 = 4;
pub(crate) const V: u16 = 2;
pub(crate) const C: u16 = 1;
pub(crate) const CCR: u16 = 0x1F;
/// The bits of SR that a 68000 has.
pub(crate) const SR_BITS: u16 = TRACE | SUPERVISOR | MASK | CCR;

/// The bits of an address that reach the bus.
pub(crate) const BUS: u32 = reptil_image::ADDRESS_SPACE - 1;

/// A set of bytes of registers and bits of SR.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Parts(u128);

impl Parts {
    // Four bits for each of D0 to A7 and the other stack pointer, two for PC, and SR's sixteen.
    const SR_SHIFT: u32 = 80;

    pub(crate) const NONE: Self = Self(0);
    pub(crate) const A7: Self = Self::register(15);
    pub(crate) const OTHER_SP: Self = Self::register(16);
    pub(crate) const STACK_POINTERS: Self = Self(Self::A7.0 | Self::OTHER_SP.0);
    pub(crate) const REGISTERS: Self = Self(u64::MAX as u128);
    /// The 24 bits that reach the bus.
    pub(crate) const PC: Self = Self(1 << 68);
    /// The byte that few logs show, though calls push it.
    pub(crate) const PC_TOP: Self = Self(1 << 69);
    pub(crate) const SR: Self = Self::sr(0xFFFF);
    pub(crate) const CCR: Self = Self::sr(CCR);
    pub(crate) const MODE: Self = Self::sr(SUPERVISOR);

    pub(crate) const fn register(number: u8) -> Self {
        Self::low_bytes(number, 4)
    }

    pub(crate) const fn low_bytes(number: u8, bytes: u32) -> Self {
        Self(((1 << bytes) - 1) << (4 * number))
    }

    pub(crate) const fn sr(bits: u16) -> Self {
        Self((bits as u128) << Self::SR_SHIFT)
    }

    pub(crate) fn sr_bits(self) -> u16 {
        (self.0 >> Self::SR_SHIFT) as u16
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(crate) fn has(self, all: Self) -> bool {
        (all - self).is_empty()
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    /// The numbers of the registers that it has any byte of.
    pub(crate) fn registers(self) -> impl Iterator<Item = u8> {
        let mut left = self.0 as u64;
        std::iter::from_fn(move || {
            let number = (left != 0).then(|| left.trailing_zeros() / 4)?;
            left &= !(0xF << (4 * number));
            Some(number as u8)
        })
    }

    /// How many registers and flags it touches. The mask counts once.
    pub(crate) fn weight(self) -> usize {
        let others = [Self::OTHER_SP, Self::PC, Self::sr(MASK)];
        self.registers().count()
            + others.into_iter().filter(|&it| self.meets(it)).count()
            + (self.sr_bits() & !MASK).count_ones() as usize
    }

    /// The fields of a log that hold them, under the status register `sr`.
    pub(crate) fn fields(self, sr: u16) -> Fields {
        let whole = [
            (Self::PC, Field::PC),
            (Self::OTHER_SP, Field::idle_stack(sr)),
        ];
        let whole = whole
            .into_iter()
            .filter(|it| self.meets(it.0))
            .map(|it| it.1);
        let fields = self.registers().map(Field::register).chain(whole);
        fields.fold(Fields::of_sr(self.sr_bits()), |all, it| {
            all.union(it.into())
        })
    }

    fn with_stacks_swapped(self) -> Self {
        let swapped = (self & Self::A7).0 << 4 | (self & Self::OTHER_SP).0 >> 4;
        (self - Self::STACK_POINTERS) | Self(swapped)
    }

    /// The set after SR has changed from `old` to `new`, which may put the other stack in A7.
    pub(crate) fn after_mode(self, old: u16, new: u16) -> Self {
        match (old ^ new) & SUPERVISOR {
            0 => self,
            _ => self.with_stacks_swapped(),
        }
    }
}

impl BitOr for Parts {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Parts {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Parts {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl BitOrAssign for Parts {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl SubAssign for Parts {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

/// Registers. The parts that are not `known` hold anything, but for an unknown SR's system byte,
/// which is that of a supervisor who is not traced.
#[derive(Debug, Clone, Copy)]
pub(crate) struct State {
    pub(crate) registers: Registers,
    pub(crate) known: Parts,
}

impl State {
    /// What `record` shows. With `sp_is_ssp`, a doubtful A7 in user mode is the other stack.
    pub(crate) fn of(record: &Record, ignore: Fields, sp_is_ssp: bool) -> Self {
        let fields = record.fields().without(ignore);
        let value = |field| record.get(field).unwrap_or_default();
        let sr_bits = fields.sr_bits();
        let mut registers = Registers {
            d: std::array::from_fn(|n| value(Field::register(n as u8))),
            a: std::array::from_fn(|n| value(Field::register(8 + n as u8))),
            pc: value(Field::PC),
            sr: value(Field::SR) as u16 & sr_bits | SUPERVISOR & !sr_bits,
            other_sp: 0,
        };
        let mut known = Parts::sr(sr_bits) | Parts::REGISTERS;
        if !Fields::REGISTERS.without(fields).is_empty() {
            for number in (0..16).filter(|&n| !fields.contains(Field::register(n))) {
                known -= Parts::register(number);
                // Operands at unknown addresses must not overlap each other or the vectors.
                *register_mut(&mut registers, number) = 0xD0_0000 + 0x1000 * u32::from(number);
            }
        }
        if fields.contains(Field::PC) {
            known |= Parts::PC;
        }
        if registers.pc > BUS {
            known |= Parts::PC_TOP;
        }
        if sp_is_ssp && record.a7_may_be_ssp() && !registers.is_supervisor() {
            registers.other_sp = registers.a[7];
            known = known.with_stacks_swapped();
        } else if known.has(Parts::MODE) && fields.contains(Field::idle_stack(registers.sr)) {
            registers.other_sp = value(Field::idle_stack(registers.sr));
            known |= Parts::OTHER_SP;
        }
        Self { registers, known }
    }

    pub(crate) fn pc(&self) -> u32 {
        self.registers.pc & BUS
    }

    /// D0 to A7 by number, if all of it is known.
    pub(crate) fn get(&self, number: u8) -> Option<u32> {
        let is_known = self.known.has(Parts::register(number));
        is_known.then(|| register(&self.registers, number))
    }

    /// By how many bytes A7 has gone down in `after`, if both know it.
    pub(crate) fn pushed_by(&self, after: &Self) -> Option<u32> {
        Some(self.get(15)?.wrapping_sub(after.get(15)?))
    }

    /// The parts that both know and that differ.
    pub(crate) fn differences(&self, other: &Self) -> Parts {
        let (ours, theirs) = (&self.registers, &other.registers);
        let mut parts = Parts::sr(ours.sr ^ theirs.sr);
        let mut compare = |number: u8, ours: u32, theirs: u32| {
            for (lane, byte) in (ours ^ theirs).to_le_bytes().into_iter().enumerate() {
                parts.0 |= u128::from(byte != 0) << (4 * number + lane as u8);
            }
        };
        if ours.d != theirs.d || ours.a != theirs.a {
            (0..16).for_each(|n| compare(n, register(ours, n), register(theirs, n)));
        }
        // In different modes the other stack pointers are different registers.
        if ours.other_sp != theirs.other_sp && ours.is_supervisor() == theirs.is_supervisor() {
            compare(16, ours.other_sp, theirs.other_sp);
        }
        if self.pc() != other.pc() {
            parts |= Parts::PC;
        }
        parts & self.known & other.known
    }

    /// This state, with what it lacks taken from `other`.
    pub(crate) fn filled_from(mut self, other: &Self) -> Self {
        let mut added = other.known - self.known;
        let (ours, theirs) = (&mut self.registers, &other.registers);
        if self.known.has(Parts::MODE) && ours.is_supervisor() != theirs.is_supervisor() {
            added -= Parts::STACK_POINTERS;
        }
        // A log that shows 24 bits leaves it open whether its emulator keeps the rest.
        if theirs.pc != ours.pc {
            added -= Parts::PC_TOP;
        }
        if added.meets(Parts::REGISTERS) {
            for number in added.registers() {
                *register_mut(ours, number) = register(theirs, number);
            }
        }
        if added.meets(Parts::OTHER_SP) {
            ours.other_sp = theirs.other_sp;
        }
        ours.sr = ours.sr & !added.sr_bits() | theirs.sr & added.sr_bits();
        self.known |= added;
        self
    }
}

/// D0 to A7 by number.
pub(crate) fn register(registers: &Registers, number: u8) -> u32 {
    [&registers.d, &registers.a][usize::from(number / 8 % 2)][usize::from(number % 8)]
}

fn register_mut(registers: &mut Registers, number: u8) -> &mut u32 {
    let bank = if number < 8 {
        &mut registers.d
    } else {
        &mut registers.a
    };
    &mut bank[usize::from(number % 8)]
}
