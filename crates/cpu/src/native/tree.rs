//! What the translator hands to a back end: trees of simple operations.
//!
//! A tree is entered at its first line, with all of the guest's state in the [`Context`]. A *line*
//! is a run of nodes that ends by leaving the tree, and may branch off to later lines on its way.
//! Nothing joins, so a node can use any value that was made before it on its path.

use std::mem::offset_of;
use std::ops::Range;

use reptil_isa::Size;

use super::context::{Context, Site};
use crate::memory::permit;

/// Trees that are compiled together, and can jump straight to each other.
pub(super) type Region = [Tree];

#[derive(Default)]
pub(super) struct Tree {
    /// Its *label*: the place in the guest at which it starts.
    pub(super) site: Site,
    pub(super) nodes: Vec<Node>,
    pub(super) lines: Vec<Line>,
}

pub(super) struct Line {
    pub(super) nodes: Range<usize>,
    /// A cold line seldom runs. Only such a one may be the target of several branches, and then it
    /// uses only values that were made before the first of them.
    pub(super) cold: bool,
}

/// 64 bits, of which an operation reads as many as its width. Results are extended with zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Constant(u32),
    /// What the field held when the tree was entered.
    Field(Field),
    /// The [fuel](super::context::Fuel), which is not read after a [`Node::Charge`].
    Fuel,
    /// The result of the node with this index.
    Node(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Width {
    Byte,
    Word,
    Long,
    Quad,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Node {
    /// A constant that is too large for a [`Value`].
    Quad(u64),
    /// Of long or quad words.
    Binary(Operator, Width, [Value; 2]),
    ZeroExtend(Width, Value),
    SignExtend {
        from: Width,
        to: Width,
        value: Value,
    },
    /// The first value with so much of it replaced by the second. Only a long word of it counts.
    Merge(Width, [Value; 2]),
    CountOnes(Value),
    /// A byte of 1 if the comparison holds, and 0 if not. The other bits may be anything.
    Flag(Comparison),
    /// The first long word if the comparison holds, and the second if not.
    Select(Comparison, [Value; 2]),

    /// Guest memory, in the guest's byte order.
    Load(Width, Address),
    Store(Width, Address, Value),
    /// One of the context's counts.
    Count(Slot),
    SetCount(Slot, Value),
    /// No line branches after it has set a field that the tree reads.
    SetField(Field, Value),
    /// Takes a quad word from the fuel.
    Charge(Value),

    /// Goes to the line with this index unless the comparison holds.
    Expect(Comparison, usize),
    /// Goes to the line with this index unless the permit has been granted.
    Require(Permit, usize),
    /// Goes to the region's tree with this index.
    Jump(usize),
    /// Goes to a site by way of its slot in the jump table.
    Chain(Value, Slot),
    /// Returns to the host, which goes on from this site.
    Exit(Value),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    /// Unsigned, and never reached with a divisor of 0.
    Divide,
    And,
    Or,
    Xor,
    /// Counts are taken modulo the width.
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
    /// By a constant.
    RotateLeft,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Comparison {
    pub(super) test: Test,
    pub(super) width: Width,
    pub(super) values: [Value; 2],
}

/// Each is next to its opposite. "Below" and "above" are unsigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Test {
    Equal,
    NotEqual,
    Below,
    NotBelow,
    Above,
    NotAbove,
    Less,
    NotLess,
    Greater,
    NotGreater,
    /// The two have a bit in common.
    Overlap,
    NoOverlap,
}

/// A guest address: a value of 24 bits, if any, plus an offset that keeps the sum within
/// [`REACH`](crate::memory::REACH) of memory.
#[derive(Clone, Copy, Debug)]
pub(super) struct Address {
    pub(super) base: Option<Value>,
    pub(super) offset: i32,
}

/// Leave to read so many bytes, and perhaps to write them too.
#[derive(Clone, Copy, Debug)]
pub(super) struct Permit {
    pub(super) address: Address,
    pub(super) length: u32,
    pub(super) write: bool,
}

/// Twice the index of a slot in the context's tables.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot(pub(super) Value);

/// A field of the [`Context`]. The first 16 are the registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Field(pub(super) u8);

impl Field {
    pub(super) const RESULT: Self = Self(16);
    pub(super) const LEFT: Self = Self(17);
    pub(super) const RIGHT: Self = Self(18);
    pub(super) const EXTEND: Self = Self(19);
    pub(super) const SYSTEM: Self = Self(20);
    pub(super) const FROM: Self = Self(21);
    pub(super) const STARVED: Self = Self(22);
    pub(super) const COUNT: usize = 23;

    pub(super) fn offset(self) -> i32 {
        (match self {
            Self::RESULT => offset_of!(Context, result),
            Self::LEFT => offset_of!(Context, compared),
            Self::RIGHT => offset_of!(Context, compared) + 4,
            Self::EXTEND => offset_of!(Context, extend),
            Self::SYSTEM => offset_of!(Context, system),
            Self::FROM => offset_of!(Context, from),
            Self::STARVED => offset_of!(Context, starved),
            Self(n) => offset_of!(Context, registers) + 4 * usize::from(n),
        }) as i32
    }

    pub(super) fn width(self) -> Width {
        match self {
            Self::RESULT => Width::Quad,
            Self::EXTEND | Self::SYSTEM => Width::Byte,
            _ => Width::Long,
        }
    }
}

impl Permit {
    /// Its bit in the address's byte of permits.
    pub(super) fn bit(self) -> u8 {
        permit(self.length, self.write)
    }

    /// Whether it also allows an access at this offset from the same base.
    pub(super) fn covers(self, offset: u32, length: u32, write: bool) -> bool {
        let distance = offset.wrapping_sub(self.address.offset as u32);
        self.write >= write
            && self
                .length
                .checked_sub(length)
                .is_some_and(|room| distance <= room)
            && (length == 1 || distance.is_multiple_of(2))
    }
}

impl Width {
    pub(super) fn bits(self) -> u32 {
        8 << self as u32
    }

    pub(super) fn mask(self) -> u64 {
        u64::MAX >> (64 - self.bits())
    }
}

impl From<Size> for Width {
    fn from(size: Size) -> Self {
        [Self::Byte, Self::Word, Self::Long][size as usize]
    }
}

impl Test {
    /// The same test, for operands that have changed places.
    pub(super) fn mirrored(self) -> Self {
        use Test::*;
        [
            Equal, NotEqual, Above, NotAbove, Below, NotBelow, Greater, NotGreater, Less, NotLess,
            Overlap, NoOverlap,
        ][self as usize]
    }

    pub(super) fn opposite(self) -> Self {
        use Test::*;
        [
            NotEqual, Equal, NotBelow, Below, NotAbove, Above, NotLess, Less, NotGreater, Greater,
            NoOverlap, Overlap,
        ][self as usize]
    }
}

impl Node {
    /// Whether it matters even if no other node uses it.
    pub(super) fn has_effect(&self) -> bool {
        use Node::*;
        matches!(self, Store(..) | SetCount(..) | SetField(..) | Charge(_))
            || matches!(
                self,
                Expect(..) | Require(..) | Jump(_) | Chain(..) | Exit(_)
            )
    }
}
