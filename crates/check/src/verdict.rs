//! The verdict on one step, from every instruction that its record may stand for.

use reptil_trace::Entry;

use crate::account::{Account, Read};
use crate::cells::{Cell, Goal};
use crate::code::{Finder, Op};
use crate::entering::Seen;
use crate::findings::Skip;
use crate::gaps::Misfit;
use crate::memory::Knowledge;
use crate::predict::Cause;
use crate::state::{Parts, State};
use crate::step::Step;

pub(crate) enum Verdict {
    Agrees(Account),
    /// It agrees if known memory has changed. The second account has memory as it was.
    Changed(Account, Box<Account>),
    Differs(Account),
    /// With the account that was excused, if there is one.
    Skipped(Skip, Option<Account>),
}

/// What it takes to judge a step.
pub(crate) struct Judge {
    pub(crate) memory: Knowledge,
    pub(crate) finder: Finder,
}

impl Judge {
    pub(crate) fn verdict(&mut self, before: &State, entry: &Entry, seen: &Seen) -> Verdict {
        let likeliest = self.finder.likeliest(before.pc(), entry, &self.memory);
        let mut closest = match likeliest.map(|op| self.verdict_on(before, &op, entry, seen)) {
            Some(good @ (Verdict::Agrees(_) | Verdict::Changed(..))) => return good,
            Some(other) => other,
            None => Verdict::Skipped(Skip::NoCode, None),
        };
        for op in self.finder.others(before.pc(), entry, &self.memory) {
            match (self.verdict_on(before, &op, entry, seen), &mut closest) {
                (good @ (Verdict::Agrees(_) | Verdict::Changed(..)), _) => return good,
                // What contradicts the likeliest code may clear a step, and not be blamed for it.
                (_, Verdict::Differs(_)) if likeliest.is_some() => {}
                (Verdict::Differs(account), Verdict::Differs(best)) => best.consider(Some(account)),
                (_, Verdict::Differs(_)) => {}
                (other, _) => closest = other,
            }
        }
        let Verdict::Differs(account) = closest else {
            return closest;
        };
        let misfit = Misfit {
            before,
            account: &account,
            seen: &seen.state,
        };
        match misfit.excuse(&mut self.memory, &mut self.finder) {
            Some(cause) => Verdict::Skipped(cause, Some(account)),
            None => Verdict::Differs(account),
        }
    }

    fn verdict_on(&mut self, before: &State, op: &Op, entry: &Entry, seen: &Seen) -> Verdict {
        let accesses = if entry.is_shifted() {
            &[][..]
        } else {
            &entry.accesses
        };
        let mut step = Step {
            memory: &mut self.memory,
            before,
            op,
            accesses,
            seen,
        };
        let Some(mut account) = step.account(false) else {
            return Verdict::Skipped(Skip::Halt, None);
        };
        if account.agrees() {
            // If the instruction shows in no register, it is open whether it ran.
            if account.prediction.is_interrupted() && step.preempted(Cause::Interrupt).is_some() {
                account.prediction.has_known_inputs = false;
                account.prediction.frames[0].known -= Parts::PC;
            }
            return match account.reads.iter().any(Read::has_changed) {
                true => Verdict::Changed(account.clone(), account.into()),
                false => Verdict::Agrees(account),
            };
        }
        if let Some(other) = step.preempted(Cause::Interrupt).or_else(|| step.aborted()) {
            return Verdict::Agrees(other);
        }
        // It may be a privileged instruction in user mode.
        if account.prediction.may_trap
            && !before.known.has(Parts::MODE)
            && let Some(refused) = step.preempted(Cause::Exception(None))
        {
            return Verdict::Agrees(refused);
        }
        if account.reads.iter().any(|read| read.known != 0) {
            match step.account(true) {
                Some(free) if free.agrees() => return Verdict::Changed(free, account.into()),
                free => account.consider(free),
            }
        }
        match self.with_changed_vector(&account, seen) {
            Some(changed) => Verdict::Changed(changed, account.into()),
            None => Verdict::Differs(account),
        }
    }

    /// The account in which the vector has changed, unless PC is another exception's handler or
    /// the trap has already returned.
    fn with_changed_vector(&self, account: &Account, seen: &Seen) -> Option<Account> {
        let vector = account
            .prediction
            .last_vector()
            .filter(|_| account.wrong == Parts::PC)?;
        let pc = seen.state.pc();
        let is_another = (2..48).any(|other| self.memory.vector(other) == Some(pc));
        let is_entered = (account.prediction.state.known & seen.state.known)
            .meets(Parts::A7 | Parts::MODE)
            && account
                .prediction
                .frames
                .iter()
                .all(|frame| frame.cause != Cause::Interrupt);
        if is_another || !is_entered {
            return None;
        }
        let cell = Cell {
            address: 4 * u32::from(vector),
            bytes: 4,
            goal: Goal::Pc,
        };
        let mut changed = Account {
            wrong: Parts::NONE,
            ..account.clone()
        };
        changed
            .reads
            .push(Read::changed(cell, account.prediction.state.pc(), pc));
        changed.prediction.state.registers.pc = pc;
        Some(changed)
    }
}
