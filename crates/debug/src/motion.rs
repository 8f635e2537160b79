//! The ways to move through a run, and the reasons why a move ends.

use std::ops::Range;

use reptil_cpu::{Exception, WatchHit};
use reptil_mac::Fault;

use crate::Trigger;

/// A move through the run. A step is one instruction or trap. A token is about to run when PC is
/// at Next, which is where the moves by verbs end.
///
/// Breakpoints end a forward move early, but for [`Motion::Step`] and [`Motion::GoTo`]. Of the
/// backward moves, only [`Motion::ReverseContinue`] heeds them.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Motion {
    /// This many steps. A breakpoint is reported only if the last of them meets it.
    Step(u64),
    /// One step, but a call, a TRAP or the rest of a DBcc loop counts as one.
    StepOver,
    /// Until the subroutine, exception handler or primitive returns.
    StepOut,
    /// Until something else ends the move.
    Continue,
    /// Until a place is reached.
    Until(Trigger),
    /// This many tokens, entering threaded verbs.
    IntoVerb(u64),
    /// The token at IP, with all that it calls.
    OverVerb,
    /// Until the threaded verb returns.
    OutOfVerb,
    /// To where the next word of the language's line takes effect.
    Word,
    /// To the start of another source line, entering subroutines that have lines.
    IntoLine,
    /// To the start of another source line, running any calls on the way.
    OverLine,
    /// Back to the last start of a source line.
    BackLine,
    /// Nowhere, but by way of a replay that lets [`call_stack`](crate::Debugger::call_stack) answer.
    FollowCalls,
    /// To the state after this many steps from boot, in either direction.
    GoTo(u64),
    /// This many steps back.
    Back(u64),
    /// This many tokens back.
    BackVerb(u64),
    /// Back to the last place where a breakpoint was met. Counts are neither heeded nor changed.
    /// A watchpoint ends it before the instruction that made the access.
    ReverseContinue,
    /// Back to the last instruction that wrote any of these bytes, or nowhere if none did.
    LastWrite(Range<u32>),
}

/// Why a [`Motion`] ended.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Halt {
    /// It went as far as it was told to.
    Done,
    /// A breakpoint was met.
    Breakpoint {
        /// Its number.
        id: u32,
        /// What met it.
        cause: Cause,
    },
    /// The guest called `_Debugger` or `_DebugStr`.
    DebuggerCall,
    /// The guest can do nothing until it is given text.
    WantsKeys,
    /// The processor is at a STOP, and nothing is due to wake it.
    Asleep,
    /// The guest has exited with this status.
    Exited(u8),
    /// The guest cannot go on.
    Fault(Fault),
    /// It was cut short, or the host paused the run.
    Interrupted,
    /// It came to the oldest step of the history.
    Oldest,
    /// Nothing in the history wrote the bytes.
    NeverWritten,
    /// The last to write the bytes was an [`Edit`](crate::Edit) at this step.
    Edited,
    /// The last to write the bytes was the machine itself, at this step.
    WrittenByMachine,
}

/// What met a breakpoint.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// PC came to an address or a trap.
    Code,
    /// A verb has been entered.
    Verb,
    /// Watched memory was used.
    Access(WatchHit),
    /// An exception has been taken.
    Exception(Exception),
}
