//! A motion that is under way.

use reptil_mac::{Host, Stop};
use reptil_symbols::Symbols;

use crate::goal::Goal;
use crate::history::Arrival;
use crate::line_step::LineStep;
use crate::search::{Search, Sought};
use crate::session::{Needs, Session};
use crate::subroutines::replay;
use crate::word_step::WordStep;
use crate::{Breakpoint, Error, Halt, Motion, Thread};

/// The number of the breakpoint that [`Motion::Until`] sets for itself.
pub(crate) const UNTIL: u32 = 0;

pub(crate) enum Task {
    Forward(Goal),
    /// A replay that heeds no breakpoint, and what to say at its end.
    Replay(u64, Halt),
    Search(Search),
    Follow(Box<replay::Replay>),
    /// There is nothing more to do but to say this.
    Over(Halt),
    /// The motion ends once the present step is complete.
    CutShort,
}

impl Task {
    pub(crate) fn begin(motion: Motion, session: &mut Session) -> Result<Self, Error> {
        session.breakpoints.remove(&UNTIL);
        let now = session.history.step();
        let search = |sought, session: &mut Session| Ok(Self::Search(Search::new(sought, session)));
        let goal = match motion {
            Motion::IntoVerb(0) | Motion::BackVerb(0) => Goal::Step(now),
            Motion::Step(count) => Goal::Step(now.saturating_add(count)),
            Motion::StepOver => Goal::step_over(session.cpu()),
            Motion::StepOut => Goal::step_out(
                session.cpu(),
                session.program.kernel.map(|kernel| kernel.next()),
            ),
            Motion::Continue => Goal::Never,
            Motion::Until(trigger) => {
                session.breakpoints.insert(UNTIL, Breakpoint::new(trigger));
                Goal::Never
            }
            Motion::IntoVerb(left) => Goal::Tokens {
                next: find_next(session)?,
                left,
            },
            Motion::OverVerb => {
                let next = find_next(session)?;
                let thread = Thread::new(&session.program, session.cpu());
                thread.map_or(Goal::Tokens { next, left: 1 }, |thread| {
                    Goal::over_verb(&thread, next)
                })
            }
            Motion::OutOfVerb => {
                let next = find_next(session)?;
                let thread = Thread::new(&session.program, session.cpu());
                Goal::out_of_verb(&thread.ok_or(Error::NoVerb)?, next).ok_or(Error::NoCaller)?
            }
            Motion::Word => {
                let kernel = session
                    .program
                    .kernel
                    .filter(|_| session.program.is_language);
                let kernel = kernel.ok_or(Error::NoLanguage)?;
                Goal::Word(WordStep::new(kernel, &session.program, session.cpu()))
            }
            Motion::IntoLine | Motion::OverLine => {
                let enters = motion == Motion::IntoLine;
                Goal::Line(LineStep::new(session.cpu(), with_lines(session)?, enters))
            }
            Motion::BackLine => {
                let addresses = with_lines(session)?.line_starts();
                return search(Sought::Visit { addresses, left: 1 }, session);
            }
            Motion::FollowCalls if session.call_stacks.at(now).is_some() => {
                return Ok(Self::Over(Halt::Done));
            }
            Motion::FollowCalls => return Ok(Self::Follow(replay::Replay::new(session).into())),
            Motion::GoTo(step) => return Ok(Self::go_to(step, session)),
            Motion::Back(count) if count > now => {
                return Ok(Self::replay(0, Halt::Oldest, session));
            }
            Motion::Back(count) => return Ok(Self::go_to(now - count, session)),
            Motion::BackVerb(left) => {
                let addresses = vec![find_next(session)?];
                return search(Sought::Visit { addresses, left }, session);
            }
            Motion::ReverseContinue => return search(Sought::Breakpoint, session),
            Motion::LastWrite(range) => return search(Sought::Write(range), session),
        };
        Ok(Self::forward(goal, true, session))
    }

    pub(crate) fn go_to(step: u64, session: &mut Session) -> Self {
        match step < session.history.step() {
            true => Self::replay(step, Halt::Done, session),
            false => Self::forward(Goal::Step(step), false, session),
        }
    }

    fn forward(goal: Goal, breakpoints: bool, session: &mut Session) -> Self {
        let history = &mut session.history;
        // More can yet happen at the latest step, if the host paused the run there.
        session.call_stacks.forget_from(history.latest());
        let limit = goal.limit(history.step());
        // Steps that have run before need not all run again.
        if !breakpoints && history.checkpoint_by(limit) > history.step() {
            history.rewind(limit);
        }
        // A guest that was left waiting for keys goes once round its loop, if it is told to move.
        let idle_from = history.step() + u64::from(limit > history.step());
        history.halt_idle_from = if session.halts_when_idle {
            idle_from
        } else {
            u64::MAX
        };
        history.depart();
        let addresses = goal.addresses().into();
        session.arm(Needs {
            breakpoints,
            addresses,
            watches: goal.watch().into_iter().collect(),
            exceptions: matches!(goal, Goal::Line(_)),
        });
        Self::Forward(goal)
    }

    fn replay(step: u64, halt: Halt, session: &mut Session) -> Self {
        let oldest = session.history.oldest();
        session.history.rewind(step);
        session.arm(Needs::default());
        Self::Replay(
            step.max(oldest),
            if step < oldest { Halt::Oldest } else { halt },
        )
    }

    pub(crate) fn cut_short(&mut self, session: &mut Session) {
        *self = match self {
            Self::Search(search) => Self::replay(search.origin, Halt::Interrupted, session),
            Self::Follow(replay) => {
                replay.end(session);
                Self::Over(Halt::Interrupted)
            }
            Self::Over(_) => return,
            _ => Self::CutShort,
        };
    }

    /// Runs to the next step of interest, and says why the motion ends there if it does. `None` if
    /// the machine's turn is over first.
    pub(crate) fn advance(
        &mut self,
        session: &mut Session,
        host: &mut dyn Host,
    ) -> Option<Option<Halt>> {
        Some(match self {
            Self::CutShort => {
                session.advance(Some(host), session.history.step());
                Some(Halt::Interrupted)
            }
            Self::Over(halt) => Some(halt.clone()),
            Self::Follow(replay) => replay.advance(session)?,
            Self::Replay(step, halt) => {
                session.advance(None, *step)?;
                (session.history.step() >= *step).then(|| halt.clone())
            }
            Self::Search(search) => {
                if let Some((step, halt)) = search.advance(session)? {
                    *self = Self::replay(step, halt, session);
                }
                None
            }
            Self::Forward(goal) => {
                let arrival = session.advance(Some(host), goal.limit(session.history.step()))?;
                judge(arrival, goal, session)
            }
        })
    }
}

/// The address of Next.
fn find_next(session: &mut Session) -> Result<u32, Error> {
    session
        .program
        .find_kernel(session.history.machine.cpu().memory());
    Ok(session.program.kernel.ok_or(Error::NoKernel)?.next())
}

fn with_lines(session: &Session) -> Result<&Symbols, Error> {
    let symbols = &session.program.symbols;
    symbols.lines().next().ok_or(Error::NoLines)?;
    Ok(symbols)
}

/// Why a forward motion ends at this arrival, if it does.
fn judge(arrival: Arrival, goal: &mut Goal, session: &mut Session) -> Option<Halt> {
    let mut halt = None;
    for (id, cause) in session.met_by(&arrival).into_iter().rev() {
        let breakpoint = session.breakpoints.get_mut(&id)?;
        breakpoint.hits += 1;
        if id == UNTIL {
            halt = halt.or(Some(Halt::Done));
        } else if breakpoint.hits >= breakpoint.count {
            halt = Some(Halt::Breakpoint { id, cause });
        }
    }
    // A count of steps must mean the same as in a trace, where nothing ends it early.
    let counts_steps = matches!(goal, Goal::Step(_));
    let is_called = !counts_steps && arrival.seen.contains(&Stop::DebuggerCall);
    let is_reached = (arrival.is_new || counts_steps)
        && goal.is_reached(&arrival, &session.program, session.cpu());
    session.stop_at(goal.addresses(), goal.watch().as_slice());
    halt.filter(|_| is_reached || !counts_steps)
        .or(arrival.end)
        .or(is_called.then_some(Halt::DebuggerCall))
        .or(is_reached.then_some(Halt::Done))
}
