//! Values as the translator knows them.

use reptil_isa::Size;

use crate::native::tree::Value;

/// A constant plus, perhaps, a value that is known only at run time.
///
/// Stepping an address register only changes the constant, so it costs no code, and two addresses
/// with one base are known to be the same or apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Term {
    pub(super) size: Size,
    /// Only as much of it as `size` counts.
    pub(super) base: Option<Value>,
    /// It has no bits beyond `size`.
    pub(super) offset: u32,
}

impl Term {
    pub(super) const FALSE: Self = Self::bit(false);

    pub(super) fn constant(size: Size, value: u32) -> Self {
        let offset = value & mask(size);
        Self {
            size,
            base: None,
            offset,
        }
    }

    /// The low part of `value`.
    pub(super) fn of(value: Value, size: Size) -> Self {
        match value {
            Value::Constant(known) => Self::constant(size, known),
            _ => Self {
                size,
                base: Some(value),
                offset: 0,
            },
        }
    }

    pub(super) fn long(value: u32) -> Self {
        Self::constant(Size::Long, value)
    }

    /// Flags and conditions are bytes of 0 or 1.
    pub(super) const fn bit(set: bool) -> Self {
        Self {
            size: Size::Byte,
            base: None,
            offset: set as u32,
        }
    }

    pub(super) fn known(self) -> Option<u32> {
        self.base.is_none().then_some(self.offset)
    }

    pub(super) fn plus(self, amount: u32) -> Self {
        let offset = self.offset.wrapping_add(amount) & mask(self.size);
        Self { offset, ..self }
    }

    pub(super) fn minus(self, amount: u32) -> Self {
        self.plus(amount.wrapping_neg())
    }

    /// A constant of the same size.
    pub(super) fn like(self, value: u32) -> Self {
        Self::constant(self.size, value)
    }

    pub(super) fn signed_offset(self) -> i32 {
        let spare = 32 - bits(self.size);
        (self.offset << spare) as i32 >> spare
    }
}

pub(super) fn bits(size: Size) -> u32 {
    8 * size.bytes()
}

pub(super) fn mask(size: Size) -> u32 {
    u32::MAX >> (32 - bits(size))
}
