//! Exceptions that no instruction calls for: traces, interrupts and bus errors.
//!
//! Few logs mark them, and no log says what a device will do. They are worked out from what the
//! next record shows of PC, SR and the stack pointer.

use crate::memory::Knowledge;
use crate::predict::{ADDRESS_ERROR, BUS_ERROR, Cause, Frame, Prediction, TRACE_VECTOR, entered};
use crate::state::{MASK, Parts, SUPERVISOR, State, TRACE};

const TRACE_CYCLES: u32 = 34;
const AUTOVECTORS: std::ops::RangeInclusive<u8> = 24..=31;

/// The next record, and what the log says of the time before it.
#[derive(Clone, Copy)]
pub(crate) struct Seen {
    pub(crate) state: State,
    pub(crate) marks_interrupt: bool,
    pub(crate) marks_exception: bool,
}

impl Prediction {
    /// Goes to a handler whose address is not known.
    pub(crate) fn enter(&mut self, cause: Cause) {
        let known = self.certain().known;
        let registers = &mut self.state.registers;
        let (sr, pc) = (registers.sr, registers.pc);
        self.frames.push(Frame {
            cause,
            sr,
            pc,
            known,
        });
        self.state.known = entered(self.state.known, registers) - Parts::PC;
        self.fitted = self.fitted.after_mode(sr, SUPERVISOR) - Parts::MODE;
        self.undefined = self.undefined.after_mode(sr, SUPERVISOR);
        registers.set_sr(sr & !TRACE | SUPERVISOR);
        registers.a[7] = registers.a[7].wrapping_sub(cause.frame_bytes());
        if cause == Cause::Interrupt {
            self.state.known -= Parts::sr(MASK);
        }
        self.cycles = None;
    }

    /// Takes the trace exception if it is due, and goes to the handler that memory names.
    pub(crate) fn follow_vectors(&mut self, before: &State, memory: &Knowledge) {
        // An instruction that is refused or aborted is not traced.
        if before.registers.sr & TRACE != 0 && !matches!(self.vector, Some(2..=4 | 8 | 10 | 11)) {
            self.follow_vector(memory);
            let cycles = self.cycles;
            self.enter(Cause::Exception(Some(TRACE_VECTOR)));
            self.cycles = cycles.map(|cycles| cycles + TRACE_CYCLES);
        }
        self.follow_vector(memory);
    }

    fn follow_vector(&mut self, memory: &Knowledge) {
        match self.last_vector().map(|vector| memory.vector(vector)) {
            None => {}
            Some(None) => self.state.known -= Parts::PC,
            Some(Some(handler)) => {
                self.state.registers.pc = handler;
                self.state.known |= Parts::PC;
            }
        }
    }

    /// The vector that PC has come from, if that is known.
    pub(crate) fn last_vector(&self) -> Option<u8> {
        match self.frames.last()?.cause {
            Cause::Exception(vector) => vector,
            Cause::AccessError => self.vector.filter(|_| self.frames.len() == 1),
            Cause::Interrupt => None,
        }
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        self.frames
            .iter()
            .any(|frame| frame.cause == Cause::Interrupt)
    }

    /// This prediction followed by an exception, if the next record has signs of one.
    pub(crate) fn followed_by(
        &self,
        cause: Cause,
        seen: &Seen,
        memory: &Knowledge,
    ) -> Option<Self> {
        let (ours, theirs) = (self.certain(), &seen.state);
        let shown = ours.known & theirs.known;
        let changed = self.state.differences(theirs);
        let level = theirs.registers.sr & MASK;
        let is_level_allowed = match () {
            _ if cause != Cause::Interrupt || !theirs.known.has(Parts::sr(MASK)) => true,
            _ if shown.has(Parts::sr(MASK)) => level > ours.registers.sr & MASK || level == MASK,
            _ => level > 0,
        };
        // Two exceptions may share a handler, and then only the stack or the mask shows the second.
        let is_in_place = shown.has(Parts::PC) && !changed.meets(Parts::PC);
        if !is_level_allowed || is_in_place && self.frames.is_empty() && changed.weight() < 2 {
            return None;
        }
        let leads_here = |vector| memory.vector(vector) == Some(theirs.pc());
        let is_marked = seen.marks_exception || seen.marks_interrupt && cause == Cause::Interrupt;
        let is_named = || match cause {
            Cause::Interrupt => AUTOVECTORS.chain(64..=255).any(leads_here),
            Cause::Exception(_) => (4..=11).any(leads_here),
            Cause::AccessError => [BUS_ERROR, ADDRESS_ERROR].into_iter().any(leads_here),
        };
        let has_signs = changed.meets(Parts::A7 | Parts::MODE | Parts::sr(MASK));
        // After a return to an unknown mode, the stack pointer could be anything.
        let is_veiled = theirs.known.has(Parts::A7)
            && !self.state.known.meets(Parts::A7)
            && !shown.meets(Parts::sr(MASK));
        let is_veiled = is_veiled && cause == Cause::Interrupt;
        if !(is_marked || has_signs || is_veiled || !shown.has(Parts::A7) && is_named()) {
            return None;
        }
        let mut entered = self.clone();
        entered.enter(cause);
        // Two interrupts may come at once, the second of a higher level.
        let lacking = entered.state.registers.a[7].wrapping_sub(theirs.registers.a[7]);
        if cause == Cause::Interrupt
            && lacking == 6
            && (entered.state.known & theirs.known).has(Parts::A7)
        {
            entered.enter(cause);
        }
        // A device may give any vector, so the autovector can confirm PC and not refute it.
        if cause == Cause::Interrupt && AUTOVECTORS.into_iter().any(leads_here) {
            entered.state.registers.pc = theirs.pc();
            entered.state.known |= Parts::PC;
        }
        Some(entered)
    }
}

/// Whether a jump to anywhere may be an exception, for all that the log and memory show.
/// `may_fail` is whether the instruction has unknown inputs that could raise one.
pub(crate) fn may_hide_exception(seen: &State, may_fail: bool, memory: &Knowledge) -> bool {
    let is_unknown = |vector| memory.vector(vector).is_none();
    let may_be_interrupt =
        !seen.known.meets(Parts::sr(MASK)) && AUTOVECTORS.into_iter().any(is_unknown);
    let may_be_its_own = may_fail && seen.registers.is_supervisor() && (2..=8).any(is_unknown);
    !seen.known.has(Parts::A7) && (may_be_interrupt || may_be_its_own)
}
