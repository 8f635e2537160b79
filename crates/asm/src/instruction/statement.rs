//! An instruction as it is written.

use reptil_isa::{Instruction, Operation, Size};

use crate::dialect::Encoding;
use crate::error::Result;
use crate::names::Unknown;
use crate::parse::Operand;
use crate::source::Span;
use crate::syntax::Piece;

pub(crate) struct Statement {
    pub(super) operation: Operation,
    pub(super) size: Option<Size>,
    pub(crate) mnemonic: Span,
    pub(super) operands: Vec<Operand>,
    pub(crate) address: u32,
    /// An ORG came before it, so it may use a label as an absolute address.
    pub(super) fixed: bool,
    pub(super) encoding: Encoding,
    /// It is a short branch only until its target proves too far.
    pub(super) is_tentatively_short: bool,
    /// What is past half the reach of its displacement counts as out of reach.
    pub(super) has_half_reach: bool,
    /// An instruction of the right size and length, unless there is none for these operands.
    pub(super) outline: Option<Instruction>,
}

/// Where a statement stands, and the rules that hold there.
pub(crate) struct Place {
    pub(crate) address: u32,
    pub(crate) fixed: bool,
    pub(crate) encoding: Encoding,
}

/// Why a gap cannot be filled.
pub(crate) enum Unfinished {
    Unknown(Unknown),
    /// This operand turns out to need one word more than it was given.
    NeedsLongAddress(Span),
}

impl<T: Into<Unknown>> From<T> for Unfinished {
    fn from(cause: T) -> Self {
        Self::Unknown(cause.into())
    }
}

impl Statement {
    pub(crate) fn new(
        operation: Operation,
        size: Option<Size>,
        mnemonic: Piece,
        mut operands: Vec<Operand>,
        place: Place,
    ) -> Result<Self> {
        let is_jump = matches!(operation, Operation::Jmp | Operation::Jsr);
        let may_be_short = operation.is_branch() || is_jump && place.encoding.lenient;
        if mnemonic.text.ends_with(['s', 'S']) && size.is_some() && !may_be_short {
            return Err(mnemonic.problem("only BRA, BSR and Bcc have the size .S"));
        }
        operands.shrink_to_fit();
        Ok(Self {
            operation,
            size,
            mnemonic: mnemonic.span(),
            operands,
            address: place.address,
            fixed: place.fixed,
            encoding: place.encoding,
            is_tentatively_short: false,
            has_half_reach: false,
            outline: None,
        })
    }

    pub(crate) fn length(&self) -> u32 {
        self.outline.map_or(2, |outline| outline.length())
    }
}
