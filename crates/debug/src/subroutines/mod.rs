//! The 68000's subroutine calls and exceptions that are under way.
//!
//! Nothing is guessed from what lies on the stack, and no frame pointer is needed. A [`Follower`]
//! sees every instruction of the run, so it knows each call as it is made. That is slow, so the
//! debugger does it in a [`replay`], and only when it is asked.

mod follower;
mod profile;
pub(crate) mod replay;

use std::sync::Arc;

use reptil_cpu::Exception;

pub(crate) use follower::Follower;
pub use profile::{RoutineCost, RoutineProfile};

/// A subroutine or an exception handler that has been entered, and has not returned.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Activation {
    /// Where it was entered, or the function that it has jumped to since.
    pub routine: u32,
    /// The instruction that called it, or that the exception names.
    pub from: u32,
    /// The address that was stacked for its return.
    pub returns: u32,
    /// The exception that it handles, if it is no subroutine.
    pub exception: Option<Exception>,
    /// The stack pointer just after it was entered, and whether that was the supervisor's.
    slot: u32,
    is_supervisor: bool,
    /// Whether it has moved its return address to a register, as a Pascal routine does.
    holds_return: bool,
    /// The step at which `routine` was entered.
    step: u64,
}

/// The activations at one step, from [`Debugger::call_stack`](crate::Debugger::call_stack).
#[derive(Debug, Clone, Default)]
pub struct CallStack {
    /// The stacks of neighbouring steps share their outer part.
    top: Option<Arc<Link>>,
    depth: usize,
}

#[derive(Debug)]
struct Link {
    activation: Activation,
    outer: CallStack,
}

impl CallStack {
    /// The activations, the innermost first.
    pub fn iter(&self) -> impl Iterator<Item = &Activation> {
        let links = std::iter::successors(self.top.as_deref(), |link| link.outer.top.as_deref());
        links.map(|link| &link.activation)
    }

    /// How many there are.
    pub fn depth(&self) -> usize {
        self.depth
    }

    fn innermost(&self) -> Option<&Activation> {
        Some(&self.top.as_ref()?.activation)
    }

    fn push(&mut self, activation: Activation) {
        let outer = std::mem::take(self);
        self.depth = outer.depth + 1;
        self.top = Some(Arc::new(Link { activation, outer }));
    }

    fn pop(&mut self) -> Option<Activation> {
        let link = self.top.take()?;
        *self = link.outer.clone();
        Some(link.activation)
    }

    fn is_same(&self, other: &Self) -> bool {
        self.top.as_ref().map(Arc::as_ptr) == other.top.as_ref().map(Arc::as_ptr)
    }
}

/// A runaway recursion makes a list too long to drop by recursion.
impl Drop for CallStack {
    fn drop(&mut self) {
        let mut next = self.top.take();
        while let Some(mut link) = next.and_then(Arc::into_inner) {
            next = link.outer.top.take();
        }
    }
}
