//! Finds the last step at which something happened.
//!
//! A run cannot be played backwards. So the stretch since the last checkpoint is replayed, then
//! the stretch before that, and so on until one of them holds what is sought.

use std::collections::VecDeque;
use std::ops::Range;

use reptil_mac::Stop;
use reptil_mac::layout::ADDRESS_SPACE;

use crate::breakpoints::covers;
use crate::history::Arrival;
use crate::session::{Needs, Session, writes_to};
use crate::{Cause, Edit, Halt, program};

/// Bounds the memory of a search that counts.
const MOST_FINDS: usize = 1 << 16;

pub(crate) enum Sought {
    Breakpoint,
    /// The `left`th time before now that PC was at one of these, which are in order.
    Visit {
        addresses: Vec<u32>,
        left: u64,
    },
    Write(Range<u32>),
}

pub(crate) struct Search {
    sought: Sought,
    /// Where the search began.
    pub(crate) origin: u64,
    /// The steps being replayed.
    stretch: Range<u64>,
    /// The latest finds in them, in order.
    finds: VecDeque<(u64, Halt)>,
    /// Whether the stretch's first step has been looked at.
    has_begun: bool,
}

impl Search {
    pub(crate) fn new(sought: Sought, session: &mut Session) -> Self {
        let origin = session.history.step();
        let stretch = origin..origin;
        let mut search = Self {
            sought,
            origin,
            stretch,
            finds: VecDeque::new(),
            has_begun: false,
        };
        search.replay_up_to(origin, session);
        search
    }

    /// Replays a little. At the end it gives the step to go to, and what to say there.
    pub(crate) fn advance(&mut self, session: &mut Session) -> Option<Option<(u64, Halt)>> {
        let until = if self.has_begun {
            self.stretch.end
        } else {
            self.stretch.start
        };
        let arrival = session.advance(None, until)?;
        self.has_begun = true;
        if let Some(find) = self.find(&arrival, session) {
            if self.finds.len() as u64 == self.wanted().min(MOST_FINDS as u64) {
                self.finds.pop_front();
            }
            self.finds.push_back(find);
        }
        let is_over = session.history.step() >= self.stretch.end;
        Some(is_over.then(|| self.conclude(session)).flatten())
    }

    fn wanted(&self) -> u64 {
        match self.sought {
            Sought::Visit { left, .. } => left,
            _ => 1,
        }
    }

    fn replay_up_to(&mut self, end: u64, session: &mut Session) {
        session.history.rewind(end.saturating_sub(1));
        self.stretch = session.history.step()..end;
        self.finds.clear();
        self.has_begun = false;
        let mut needs = Needs::default();
        match &self.sought {
            Sought::Breakpoint => needs.breakpoints = true,
            Sought::Visit { addresses, .. } => needs.addresses.clone_from(addresses),
            Sought::Write(range) => needs.watches.push(writes_to(range)),
        }
        session.arm(needs);
    }

    fn find(&self, arrival: &Arrival, session: &Session) -> Option<(u64, Halt)> {
        let step = session.history.step();
        let find = match &self.sought {
            Sought::Breakpoint => {
                let finds = session.met_by(arrival).into_iter().map(|(id, cause)| {
                    let is_access = matches!(cause, Cause::Access(hit) if !hit.by_machine);
                    (
                        step.saturating_sub(is_access.into()),
                        Halt::Breakpoint { id, cause },
                    )
                });
                // Of those at one step, the first breakpoint is named.
                finds
                    .filter(|find| find.0 < self.origin)
                    .rev()
                    .max_by_key(|find| find.0)?
            }
            Sought::Visit { addresses, .. } => {
                let pc = program::pc(session.cpu());
                let is_visit = arrival.is_new && addresses.binary_search(&pc).is_ok();
                (is_visit && step < self.stretch.end).then_some((step, Halt::Done))?
            }
            Sought::Write(range) => {
                let last = arrival.seen.iter().rev().find_map(|seen| match seen {
                    Stop::Watched(reptil_cpu::Stop::Watchpoint(hit)) => {
                        covers(&writes_to(range), hit).then_some(hit)
                    }
                    _ => None,
                });
                match last?.by_machine {
                    true => (step, Halt::WrittenByMachine),
                    false => (step.saturating_sub(1), Halt::Done),
                }
            }
        };
        Some(find)
    }

    /// Ends a stretch, and begins the one before it if the search goes on.
    fn conclude(&mut self, session: &mut Session) -> Option<(u64, Halt)> {
        let (found, earliest) = (self.finds.len(), self.finds.pop_front());
        if let Some(step) = self.last_edit(session)
            && step
                >= earliest
                    .as_ref()
                    .map_or(self.stretch.start, |find| find.0 + 1)
        {
            return Some((step, Halt::Edited));
        }
        if found as u64 == self.wanted() {
            return earliest;
        }
        if let Sought::Visit { left, .. } = &mut self.sought {
            *left -= found as u64;
        }
        let end = earliest.map_or(self.stretch.start, |find| find.0);
        if end > session.history.oldest() {
            self.replay_up_to(end, session);
            return None;
        }
        Some(match self.sought {
            Sought::Write(_) => (self.origin, Halt::NeverWritten),
            _ => (end, Halt::Oldest),
        })
    }

    /// The step at which the user last changed the bytes that are sought.
    fn last_edit(&self, session: &Session) -> Option<u64> {
        let Sought::Write(range) = &self.sought else {
            return None;
        };
        let overlaps = |edit: &Edit| match edit {
            Edit::Memory { address, bytes } => {
                let start = address % ADDRESS_SPACE;
                start < range.end && range.start < start + bytes.len() as u32
            }
            _ => false,
        };
        let mut edits = session.history.edits();
        Some(
            edits
                .rfind(|(step, edit)| *step <= self.origin && overlaps(edit))?
                .0,
        )
    }
}
