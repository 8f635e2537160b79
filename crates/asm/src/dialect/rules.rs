//! How each dialect reads a line, and which instruction it makes of it.

use super::directives::{self, Directives};
use super::operators::{self, Spelling};

/// A family of assemblers whose source is read alike.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// Apple's Macintosh 68000 Development System.
    #[default]
    Mds,
    /// What Motorola's own assemblers, EASy68K, vasm, Devpac and asm68k have in common.
    Motorola,
}

/// OPT changes some of these for the rest of the program.
#[derive(Clone, Copy)]
pub(crate) struct Rules {
    pub(crate) directives: &'static Directives,
    /// A blank ends the operands, so a comment needs no `;`.
    pub(crate) bare_comments: bool,
    /// Whatever starts in column 1 is a label, even the name of a directive.
    pub(crate) column_one_is_label: bool,
    /// Words and longs of data go to even addresses.
    pub(crate) aligns_data: bool,
    /// A label alone on its line moves with the padding of the data that follows.
    pub(crate) labels_follow_padding: bool,
    /// A macro may be called with a size, and may take the name of a lesser directive.
    pub(crate) macros_come_first: bool,
    /// Traps.D and its fellows can be included, and an operand of PEA or LEA can be a string.
    pub(crate) macintosh: bool,
    /// Two names that differ only in letter case are told apart if the source defines both.
    pub(crate) case_may_matter: bool,
    /// With no entry point named, the program starts at its first instruction and not byte.
    pub(crate) starts_at_code: bool,

    /// NARG, REPTN and __RS are the assembler's.
    pub(crate) has_counters: bool,
    /// The count of a DS or DCB may use names from further down.
    pub(crate) late_counts: bool,
    /// The first table that has a spelling decides.
    pub(crate) operators: &'static [&'static [Spelling]],
    /// What a comparison gives if it holds.
    pub(crate) truth: i64,
    pub(crate) octal_prefix: u8,
    /// Arithmetic drops what does not fit in 32 bits.
    pub(crate) wraps: bool,
    /// In a DC, `*` is the address of the item and not of the line.
    pub(crate) star_moves: bool,
    /// A string too short for its word or long is padded at its end.
    pub(crate) strings_pad_right: bool,

    pub(crate) encoding: Encoding,
}

/// The choice among instructions that do the same.
#[derive(Clone, Copy)]
pub(crate) struct Encoding {
    /// A label is a number like any other: it is PC-relative only before `(PC)`.
    pub(crate) absolute_labels: bool,
    /// Sizes and values that some assembler takes, though the 68000's manual does not.
    pub(crate) lenient: bool,
    /// What is known by its line gets the quick form, a short address or a short branch.
    pub(crate) shortens: bool,
    /// And so MOVE.L of a small number becomes MOVEQ.
    pub(crate) quick_moves: bool,
    /// An address or a branch whose target is not yet known is short, if that proves to fit.
    pub(crate) short_forward_addresses: bool,
    pub(crate) short_forward_branches: bool,
    /// The unused half of a negative byte's word is $FF.
    pub(crate) extends_bytes: bool,
    /// A forward BRA or BSR becomes JMP or JSR, and a near one back is short even with `.W`.
    pub(crate) branches_as_mds: bool,
}

impl Dialect {
    pub(crate) fn rules(self) -> Rules {
        match self {
            Self::Mds => MDS,
            Self::Motorola => MOTOROLA,
        }
    }
}

static MDS: Rules = Rules {
    directives: &directives::MDS,
    bare_comments: false,
    column_one_is_label: false,
    aligns_data: true,
    labels_follow_padding: true,
    macros_come_first: false,
    macintosh: true,
    case_may_matter: false,
    starts_at_code: false,
    has_counters: false,
    late_counts: false,
    operators: &[operators::MDS],
    truth: 1,
    octal_prefix: b'^',
    wraps: false,
    star_moves: false,
    strings_pad_right: false,
    encoding: Encoding {
        absolute_labels: false,
        lenient: false,
        shortens: true,
        quick_moves: false,
        short_forward_addresses: true,
        short_forward_branches: false,
        extends_bytes: true,
        branches_as_mds: false,
    },
};

static MOTOROLA: Rules = Rules {
    directives: &directives::MOTOROLA,
    bare_comments: true,
    column_one_is_label: true,
    aligns_data: true,
    labels_follow_padding: false,
    macros_come_first: true,
    macintosh: false,
    case_may_matter: true,
    starts_at_code: true,
    has_counters: true,
    late_counts: true,
    operators: &[operators::MOTOROLA, operators::MDS],
    truth: -1,
    octal_prefix: b'@',
    wraps: true,
    star_moves: true,
    strings_pad_right: true,
    encoding: Encoding {
        absolute_labels: true,
        lenient: true,
        shortens: true,
        quick_moves: true,
        short_forward_addresses: false,
        short_forward_branches: false,
        extends_bytes: false,
        branches_as_mds: false,
    },
};
