//! A text that is being read, and the blocks that are open in it.

use std::rc::Rc;
use std::sync::Arc;

use crate::macros::{Draft, Macro};
use crate::source::Span;

pub(super) struct Frame {
    pub(super) text: u32,
    pub(super) content: Arc<str>,
    pub(super) position: usize,
    pub(super) next_number: u32,
    pub(super) conditionals: Vec<Conditional>,
    /// A macro or REPT whose body is being collected.
    pub(super) draft: Option<Draft>,
    /// The start of a macro's call whose arguments go on in the next line.
    pub(super) unfinished_call: Option<String>,
    pub(super) origin: Origin,
    pub(super) counts: Counts,
}

pub(super) enum Origin {
    File,
    Macro,
    Repeat(Repetition),
    /// One line, written anew.
    Line,
}

pub(super) struct Repetition {
    pub(super) body: Rc<Macro>,
    pub(super) start: Span,
    pub(super) rounds: u32,
    /// The errors before the first round. One more ends the repetition.
    pub(super) errors: usize,
}

/// What the innermost macro and REPT let their lines know.
#[derive(Clone, Copy)]
pub(super) struct Counts {
    pub(super) arguments: u8,
    /// A bit for each argument that is not empty.
    pub(super) given: u64,
    pub(super) round: i64,
}

impl Counts {
    pub(super) const NONE: Self = Self {
        arguments: 0,
        given: 0,
        round: -1,
    };
}

/// An IF whose ENDIF is still to come.
pub(super) struct Conditional {
    pub(super) start: Span,
    pub(super) branch: Branch,
    pub(super) in_else: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Branch {
    Taken,
    /// None has held so far.
    Sought,
    /// One was taken, or the IF is itself skipped or has an error.
    Over,
    /// A test at run time, which has been refused. All its parts are read.
    Structured,
}

impl Frame {
    pub(super) fn is_skipping(&self) -> bool {
        let innermost = self.conditionals.last();
        innermost.is_some_and(|open| matches!(open.branch, Branch::Sought | Branch::Over))
    }

    /// The lines that have not been read.
    pub(super) fn rest(&self) -> &str {
        &self.content[self.position..]
    }
}
