//! The operators of each dialect, with their ranks. Longer spellings come first.

use Operator::*;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    And,
    Or,
    Xor,
    /// True (1) for the orderings less, equal and greater that are flagged.
    Compare([bool; 3]),
    Both,
    Either,
}

/// A spelling, its rank and its meaning. A higher rank binds tighter.
pub(crate) type Spelling = (&'static str, u8, Operator);

/// The rank of the comparisons. They and all below them give true or false.
pub(crate) const COMPARISON: u8 = 2;

pub(super) const MDS: &[Spelling] = &[
    ("<<", 7, ShiftLeft),
    (">>", 7, ShiftRight),
    ("<>", COMPARISON, Compare([true, false, true])),
    ("!=", COMPARISON, Compare([true, false, true])),
    ("<=", COMPARISON, Compare([true, true, false])),
    (">=", COMPARISON, Compare([false, true, true])),
    ("==", COMPARISON, Compare([false, true, false])),
    ("=", COMPARISON, Compare([false, true, false])),
    ("<", COMPARISON, Compare([true, false, false])),
    (">", COMPARISON, Compare([false, false, true])),
    ("&", 6, And),
    ("|", 5, Or),
    ("!", 5, Or),
    ("^", 5, Xor),
    ("*", 4, Multiply),
    ("/", 4, Divide),
    ("+", 3, Add),
    ("-", 3, Subtract),
];

/// These come before those of MDS, and so replace its `&`.
pub(super) const MOTOROLA: &[Spelling] = &[
    ("&&", 1, Both),
    ("||", 0, Either),
    ("&", 5, And),
    ("~", 5, Xor),
    ("//", 4, Remainder),
    ("\\", 4, Remainder),
    ("%", 4, Remainder),
];
