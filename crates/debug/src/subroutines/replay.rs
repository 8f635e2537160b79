//! Works out the call stack of the present step, by following a replay up to it.

use std::collections::BTreeMap;

use reptil_cpu::Exception;
use reptil_mac::Stop;

use super::{CallStack, Follower};
use crate::history::Bookmark;
use crate::session::{Needs, Session};
use crate::{Halt, program};

/// Steps between the followers that are kept at first, and how many are kept.
const SPACING: u64 = 1 << 17;
const MOST_KEPT: usize = 1024;

/// What earlier replays have found, by step, so that no stretch of the run is followed twice.
#[derive(Default)]
pub(crate) struct KnownStacks(BTreeMap<u64, Follower>);

impl KnownStacks {
    pub(crate) fn at(&self, step: u64) -> Option<&CallStack> {
        Some(&self.0.get(&step)?.stack)
    }

    /// The history has been changed at `step`.
    pub(crate) fn forget_from(&mut self, step: u64) {
        self.0.split_off(&step);
    }

    fn keep(&mut self, step: u64, follower: &Follower) {
        if self.0.len() == MOST_KEPT {
            let mut is_kept = false;
            self.0.retain(|_, _| {
                is_kept = !is_kept;
                is_kept
            });
        }
        self.0.insert(step, follower.clone());
    }
}

pub(crate) struct Replay {
    /// The state to come back to.
    origin: Bookmark,
    goal: u64,
    /// The step from which `follower` follows. Up to there the replay runs at full speed.
    from: u64,
    follower: Follower,
    /// Whether `follower` has missed the calls before some checkpoint.
    is_partial: bool,
    /// Whether `follower` has seen all that happens at step `from`, and if the replay is past that.
    has_seen_first: bool,
    has_begun: bool,
}

impl Replay {
    pub(crate) fn new(session: &mut Session) -> Self {
        let mut replay = Self {
            origin: session.history.bookmark(),
            goal: session.history.step(),
            from: 0,
            follower: Follower::new(session.cpu()),
            is_partial: false,
            has_seen_first: false,
            has_begun: false,
        };
        // No call lasts past Next, so under the kernel the last stretch is nearly always enough.
        replay.begin(session.program.kernel.is_some(), session);
        replay
    }

    fn begin(&mut self, from_last_checkpoint: bool, session: &mut Session) {
        let history = &mut session.history;
        let recent = history.checkpoint_by(self.goal.saturating_sub(1));
        let earliest = if from_last_checkpoint {
            recent
        } else {
            history.oldest()
        };
        let known = session
            .call_stacks
            .0
            .range(earliest..=self.goal)
            .next_back();
        self.from = known.map_or(earliest, |(&step, _)| step);
        history.rewind(self.from);
        self.follower =
            known.map_or_else(|| Follower::new(history.machine.cpu()), |it| it.1.clone());
        self.is_partial = known.is_none() && earliest > history.oldest();
        (self.has_seen_first, self.has_begun) = (known.is_some(), false);
        session.arm(Needs {
            exceptions: true,
            ..Needs::default()
        });
    }

    /// Replays a little, and says if that was all. `None` if the machine's turn is over first.
    pub(crate) fn advance(&mut self, session: &mut Session) -> Option<Option<Halt>> {
        let before = session.history.step();
        let until = if self.has_begun {
            before + 1
        } else {
            self.from
        };
        let arrival = session.history.advance(None, until)?;
        let (cpu, step) = (session.history.machine.cpu(), session.history.step());
        if step < self.from {
            return Some(None);
        }
        if self.has_begun || !self.has_seen_first {
            (self.follower).follow(cpu, &exceptions(&arrival.seen), &session.program.symbols);
        }
        self.has_begun = true;
        if session
            .program
            .kernel
            .is_some_and(|it| it.next() == program::pc(cpu))
        {
            (self.follower, self.is_partial) = (Follower::new(cpu), false);
        }
        let is_over = step >= self.goal;
        if !self.is_partial && (is_over || step.is_multiple_of(SPACING)) {
            session.call_stacks.keep(step, &self.follower);
        }
        if is_over && self.is_partial {
            self.begin(false, session);
        } else if is_over {
            self.end(session);
            return Some(Some(Halt::Done));
        }
        Some(None)
    }

    /// Puts the machine back exactly as it was.
    pub(crate) fn end(&self, session: &mut Session) {
        session.history.return_to(&self.origin);
    }
}

pub(crate) fn exceptions(seen: &[Stop]) -> Vec<Exception> {
    let exceptions = seen.iter().filter_map(|stop| match stop {
        Stop::Watched(reptil_cpu::Stop::Exception(exception)) => Some(*exception),
        _ => None,
    });
    exceptions.collect()
}
