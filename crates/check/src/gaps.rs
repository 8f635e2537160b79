//! Tells instructions that a log leaves out from one that went to the wrong place.

use reptil_isa::Operation;

use crate::account::Account;
use crate::code::{Finder, Trust};
use crate::entering::{Seen, may_hide_exception};
use crate::findings::Skip;
use crate::memory::Knowledge;
use crate::state::{BUS, Parts, State};
use crate::step::Step;

/// How many left-out instructions are run to see whether they lead to the next record.
const MOST_LEFT_OUT: usize = 40;

/// An instruction of a later processor may be this long.
const LONGEST_INSTRUCTION: u32 = 22;

/// A step whose closest account does not agree with the log.
pub(crate) struct Misfit<'a> {
    pub(crate) before: &'a State,
    pub(crate) account: &'a Account,
    pub(crate) seen: &'a State,
}

impl Misfit<'_> {
    /// Why the step cannot be held against the instruction, if it cannot.
    pub(crate) fn excuse(&self, memory: &mut Knowledge, finder: &mut Finder) -> Option<Skip> {
        let Self {
            before,
            account,
            seen,
        } = *self;
        let Account {
            op,
            prediction,
            wrong,
            ..
        } = account;
        if seen.known.has(Parts::PC) && before.differences(seen).is_empty() {
            return Some(Skip::Repeated);
        } else if self.is_served() {
            return Some(Skip::Served);
        } else if op.trust == Trust::Hearsay {
            return Some(Skip::NoCode);
        }
        // One faulty instruction seldom both goes astray and spoils what it has nothing to do with.
        let unrelated = (Parts::REGISTERS | Parts::CCR) - Parts::A7 - op.effects.touched();
        let is_pc_guessed = op.effects.results.has(Parts::PC) && !account.is_foreseen();
        // Whole passes of a loop may be left out, and then only the registers show it.
        let is_far_off = (*wrong & unrelated).registers().count() > 2
            && op.operation() != Some(Operation::Movem);
        if is_far_off || is_pc_guessed && wrong.meets(unrelated) && wrong.weight() > 1 {
            return Some(Skip::Gap);
        }
        let is_other_arm = op.has_arm(before.pc(), seen.pc()) == Some(true) && *wrong == Parts::PC;
        let is_near =
            (2..=LONGEST_INSTRUCTION).contains(&(seen.pc().wrapping_sub(before.pc()) & BUS));
        let lacks_exception = is_near && prediction.vector.is_some();
        let is_word_too_long = seen.pc() == before.pc() + op.length + 2;
        let is_cut_short = is_near && seen.pc() < before.pc() + op.length;
        if !wrong.meets(Parts::PC) || is_other_arm || lacks_exception || is_cut_short {
            return None;
        }
        if wrong.meets(unrelated) || self.is_reached(memory, finder) {
            Some(Skip::Gap)
        } else {
            let may_fail = prediction.may_trap || !before.known.has(op.effects.addressing);
            (!is_word_too_long && may_hide_exception(seen, may_fail, memory)).then_some(Skip::Jump)
        }
    }

    /// Whether the emulator did the work of a trap itself, or the log steps over a call.
    fn is_served(&self) -> bool {
        let Self {
            before,
            account,
            seen,
        } = *self;
        let is_back = seen.pc() == (before.pc() + account.op.length) & BUS;
        let drop = before.pushed_by(seen);
        match (account.prediction.vector, account.op.operation()) {
            // These may also return to their caller.
            (Some(10 | 11), _) => {
                is_back || drop.is_some_and(|drop| drop as i32 <= 0) && self.keeps_mode()
            }
            (Some(32..), _) | (None, Some(Operation::Bsr | Operation::Jsr)) => {
                is_back && drop.is_none_or(|drop| drop == 0 || drop as i32 <= -4)
            }
            _ => false,
        }
    }

    fn keeps_mode(&self) -> bool {
        !self.before.differences(self.seen).meets(Parts::MODE)
    }

    /// Whether the code that follows leads to the next record.
    fn is_reached(&self, memory: &mut Knowledge, finder: &mut Finder) -> bool {
        let nothing = State {
            known: Parts::NONE,
            ..*self.seen
        };
        let blind = Seen {
            state: nothing,
            marks_interrupt: false,
            marks_exception: false,
        };
        let mut state = self.account.prediction.certain();
        for _ in 0..MOST_LEFT_OUT {
            let Some(op) = finder
                .in_memory(state.pc(), memory)
                .filter(|_| state.known.has(Parts::PC))
            else {
                return false;
            };
            let mut step = Step {
                memory,
                before: &state,
                op: &op,
                accesses: &[],
                seen: &blind,
            };
            let Some(Account {
                prediction, reads, ..
            }) = step.account(false)
            else {
                return false;
            };
            let from = state.pc();
            state = prediction.certain();
            // The stores of the instructions that were left out have not been made.
            if !reads.is_empty() {
                state.known -= op.effects.results;
            }
            if op.has_arm(from, from).is_some() && !prediction.has_known_inputs {
                state.known -= Parts::PC;
            }
            let may_lead_here = state.known.has(Parts::PC)
                || op
                    .has_arm(from, self.seen.pc())
                    .unwrap_or(self.seen.known.has(Parts::A7));
            if may_lead_here && state.differences(self.seen).is_empty() {
                return true;
            }
        }
        false
    }
}
