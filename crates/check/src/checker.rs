//! Walks a log step by step.
//!
//! Each step starts from the log's own registers, so a fault that the emulator carries on with is
//! reported once. A wrong value that stands in one record alone would spoil the next step too. So
//! a step that does not simply agree stays open until the next, which may side with our state.

use std::collections::HashMap;

use reptil_trace::{Entry, Field, Fields, ReadError, Source};

use crate::account::{Account, Read};
use crate::cells::Goal;
use crate::code::Finder;
use crate::entering::Seen;
use crate::findings::{Findings, Skip};
use crate::learning::Lesson;
use crate::memory::Knowledge;
use crate::mismatch::Mismatch;
use crate::open::{Open, Otherwise};
use crate::options::Options;
use crate::predict::{Cause, Prediction};
use crate::state::{Parts, State};
use crate::tally::Tally;
use crate::verdict::{Judge, Verdict};

/// Checks every step of `log`. It holds two records at a time, however long the log is.
pub fn check(log: &mut dyn Source, options: &Options) -> Result<Findings, ReadError> {
    let Some(mut entry) = log.next(0)? else {
        return Ok(Findings::default());
    };
    let mut checker = Checker::new(&entry, options, log.most_visits());
    while let Some(next) = log.next(0)? {
        checker.step(&entry, &next);
        entry = next;
    }
    checker.close(false);
    Ok(checker.tally.finish())
}

struct Checker {
    judge: Judge,
    tally: Tally,
    ignore: Fields,
    /// The last record, with what earlier steps add to it.
    state: State,
    /// The parts of it that the record shows.
    shown: Parts,
    open: Option<Box<Open>>,
    /// Whether MAME's `SP` has turned out to be the supervisor's even in user mode.
    sp_is_ssp: bool,
    /// A log's limit to the visits that it shows of an address, and the counts so far.
    visits: Option<(u32, HashMap<u32, u32>)>,
}

impl Checker {
    fn new(first: &Entry, options: &Options, most_visits: Option<u32>) -> Self {
        let ignore = options.ignore.without(Field::PC.into());
        let state = State::of(&first.record, ignore, false);
        let mut tally = Tally::default();
        tally.findings.fields = first.record.fields().without(ignore);
        Self {
            judge: Judge {
                memory: Knowledge::new(options),
                finder: Finder::new(),
            },
            tally,
            ignore,
            state,
            shown: state.known,
            open: None,
            sp_is_ssp: false,
            visits: most_visits.map(|most| (most, HashMap::new())),
        }
    }

    fn seen(&self, next: &Entry) -> Seen {
        Seen {
            state: State::of(&next.record, self.ignore, self.sp_is_ssp),
            marks_interrupt: next.interrupt.is_some(),
            marks_exception: next.may_follow_gap(),
        }
    }

    fn step(&mut self, entry: &Entry, next: &Entry) {
        let findings = &mut self.tally.findings;
        findings.steps += 1;
        findings.fields = findings
            .fields
            .union(next.record.fields().without(self.ignore));
        let mut seen = self.seen(next);
        let mut verdict = match next.index == entry.index + 1 {
            true => self.judge.verdict(&self.state, entry, &seen),
            false => Verdict::Skipped(Skip::Folded, None),
        };
        if matches!(&verdict, Verdict::Differs(it) if Parts::A7.has(it.wrong)) {
            self.reconsider_sp(entry, next, &mut seen, &mut verdict);
        }
        let follows_fault = self.open.is_some() && self.reconsider(entry, &seen, &mut verdict);
        let verdict = self.allowing_for_visits(verdict);
        self.state = self.conclude(verdict, entry, next, &seen.state, follows_fault);
        self.shown = seen.state.known;
    }

    /// Tries the step with `SP` as the supervisor's stack pointer, and stays with that if it fits.
    fn reconsider_sp(
        &mut self,
        entry: &Entry,
        next: &Entry,
        seen: &mut Seen,
        verdict: &mut Verdict,
    ) {
        if self.sp_is_ssp || !next.record.a7_may_be_ssp() {
            return;
        }
        let before = State::of(&entry.record, self.ignore, true);
        let state = State::of(&next.record, self.ignore, true);
        let other = Seen { state, ..*seen };
        if let good @ Verdict::Agrees(_) = self.judge.verdict(&before, entry, &other) {
            (self.sp_is_ssp, self.state, *seen, *verdict) = (true, before, other, good);
        }
    }

    /// Decides the open step, and tries this one again from our state if it fails from the log's.
    /// Tells whether this step starts from values that are known to be wrong.
    fn reconsider(&mut self, entry: &Entry, seen: &Seen, verdict: &mut Verdict) -> bool {
        let Some(Open {
            mismatch,
            otherwise,
        }) = self.open.as_deref()
        else {
            return false;
        };
        let is_fault = matches!(otherwise, Otherwise::Fault);
        let is_astray = mismatch.account.wrong.meets(Parts::PC);
        let has_failed = match verdict {
            Verdict::Agrees(account) => entry.is_shifted() && account.prediction.is_interrupted(),
            Verdict::Changed(..) => is_fault,
            Verdict::Differs(_) => true,
            Verdict::Skipped(Skip::Folded, _) => false,
            Verdict::Skipped(_, account) => is_fault || is_astray || account.is_some(),
        };
        let ours = mismatch
            .account
            .prediction
            .state
            .filled_from(&mismatch.seen);
        // A log of states after instructions shows an interrupt's frame one record late.
        let interrupted = (entry.is_shifted() && mismatch.account.wrong == Parts::PC).then(|| {
            let mut entered = Prediction::idle(self.state);
            entered.enter(Cause::Interrupt);
            entered.state.known |= Parts::PC;
            entered.state
        });
        for (state, is_ours) in [(interrupted, false), (Some(ours), true)] {
            let Some(state) = state.filter(|_| has_failed) else {
                continue;
            };
            let again = self.judge.verdict(&state, entry, seen);
            if matches!(again, Verdict::Agrees(_))
                || is_fault && matches!(again, Verdict::Changed(..))
            {
                if !is_ours {
                    self.open = None;
                    self.tally.findings.interrupts += 1;
                    self.judge.memory.doubt_all();
                }
                self.close(true);
                (self.state, *verdict) = (state, again);
                return false;
            }
        }
        self.close(false);
        is_fault
    }

    fn close(&mut self, is_fault: bool) {
        if let Some(open) = self.open.take() {
            open.close(is_fault, &mut self.tally, &mut self.judge.memory);
        }
    }

    /// Excuses a step that leads to an address which the log has stopped showing.
    fn allowing_for_visits(&mut self, verdict: Verdict) -> Verdict {
        let Some((most, visits)) = &mut self.visits else {
            return verdict;
        };
        *visits.entry(self.state.pc()).or_default() += 1;
        let Verdict::Differs(account) = &verdict else {
            return verdict;
        };
        let is_at_limit = |pc| visits.get(&pc).is_some_and(|count| count >= most);
        let ours = account
            .wrong
            .meets(Parts::PC)
            .then(|| account.prediction.state.pc());
        // A branch may have gone round many more times, whatever its flags.
        let target = account
            .op
            .instruction
            .and_then(|it| it.target(self.state.pc()));
        match ours.into_iter().chain(target).any(is_at_limit) {
            true => Verdict::Skipped(Skip::Gap, None),
            false => verdict,
        }
    }

    /// Counts a step and learns from it. Gives the state that the next one starts from.
    fn conclude(
        &mut self,
        verdict: Verdict,
        entry: &Entry,
        next: &Entry,
        seen: &State,
        follows_fault: bool,
    ) -> State {
        let line = entry.line.unwrap_or_default();
        let (before, shown) = (self.state, self.shown);
        let mismatch = |account: Account| Mismatch {
            line: next.line_of(account.wrong.fields(0)).unwrap_or_default(),
            instruction_line: line,
            before,
            shown,
            account,
            seen: *seen,
            write: None,
        };
        let open = |account, otherwise| {
            Some(Box::new(Open {
                mismatch: mismatch(account),
                otherwise,
            }))
        };
        let account = match verdict {
            Verdict::Skipped(Skip::Repeated, _) => {
                self.tally.skip(Skip::Repeated, line);
                return before;
            }
            Verdict::Skipped(cause, account) => {
                match account {
                    Some(account) => self.open = open(account, Otherwise::Skipped(cause)),
                    None => self.tally.skip(cause, line),
                }
                self.judge.memory.doubt_all();
                return *seen;
            }
            Verdict::Agrees(account) => account,
            Verdict::Differs(account) => {
                self.open = open(account.clone(), Otherwise::Fault);
                account
            }
            Verdict::Changed(account, unchanged) => {
                self.open = open(*unchanged, Otherwise::changed(&account, &self.judge.memory));
                account
            }
        };
        let after = match account.agrees() {
            true => seen.filled_from(&account.prediction.lasting()),
            false => *seen,
        };
        let is_suspect = follows_fault || !account.agrees();
        let mut lesson = Lesson {
            before: &before,
            account: &account,
            after: &after,
            line,
            is_suspect,
        };
        if let Some(write) = lesson
            .wrong_write(&entry.accesses, &self.judge.memory)
            .filter(|_| !entry.is_shifted())
        {
            let line = write.line.unwrap_or(line);
            self.tally.fault(&Mismatch {
                write: Some(write),
                line,
                ..mismatch(account.clone())
            });
            lesson.is_suspect = true;
        }
        let undefined = account.prediction.undefined;
        if !undefined.is_empty() && account.agrees() && account.is_foreseen() {
            let wrong = account.prediction.state.differences(seen);
            if !wrong.is_empty() {
                self.tally.undefined(&mismatch(Account {
                    wrong,
                    ..account.clone()
                }));
            }
        }
        self.count(&account, entry, next, seen);
        self.confirm_stores(&account, seen);
        self.tally.findings.image_conflicts += u64::from(lesson.learn(&mut self.judge.memory));
        after
    }

    /// A store whose value has arrived whole in a logged register is above suspicion.
    fn confirm_stores(&mut self, account: &Account, seen: &State) {
        let results = account.op.effects.results - Parts::SR;
        if results.is_empty() || !seen.known.has(results) || !account.agrees() {
            return;
        }
        for Read { cell, .. } in account.reads.iter().filter(|read| read.is_foreseen()) {
            if let Some(writer) = self.judge.memory.writer(cell.address) {
                self.tally.disputes.read_back(&writer, &account.op);
                if cell.goal != Goal::Other && cell.bytes > 1 {
                    self.judge.memory.set_writer(cell.address, cell.bytes, None);
                }
            }
        }
    }

    fn count(&mut self, account: &Account, entry: &Entry, next: &Entry, seen: &State) {
        let Account { op, prediction, .. } = account;
        let line = entry.line.unwrap_or_default();
        let is_foreseen = account.is_foreseen();
        let shown = seen.known - Parts::PC_TOP;
        let mut foreseen = prediction.state.known & shown;
        if !is_foreseen {
            foreseen -= op.effects.results;
        }
        let has_arms = || op.has_arm(self.state.pc(), 0).is_some();
        let findings = &mut self.tally.findings;
        for frame in &prediction.frames {
            match frame.cause {
                Cause::Interrupt => findings.interrupts += 1,
                Cause::AccessError if prediction.vector.is_none() => findings.bus_errors += 1,
                _ => findings.exceptions += 1,
            }
        }
        if foreseen == shown {
            findings.in_full += 1;
        } else if !foreseen.is_empty() || !account.agrees() || has_arms() {
            findings.in_part += 1;
            findings.unknown_reads += u64::from(!is_foreseen);
        } else {
            return self.tally.skip(Skip::Unforeseeable, line);
        }
        self.tally.ran(op);
        if let Some(expected) = prediction
            .cycles
            .filter(|_| account.agrees() && !self.ignore.has_cycles())
            && let Some(logged) = entry.cost_until(Some(next))
        {
            self.tally
                .costs
                .add(op, self.state.pc(), line, expected, logged);
        }
    }
}
