//! Where a forward motion ends.

use std::ops::{Range, RangeInclusive};

use reptil_cpu::{Cpu, Watchpoint};
use reptil_mac::layout::ADDRESS_SPACE;

use crate::flow::{Doing, Landing, Level, Loop};
use crate::history::Arrival;
use crate::line_step::LineStep;
use crate::program::{Program, pc};
use crate::subroutines::replay::exceptions;
use crate::thread::extent;
use crate::word_step::WordStep;
use crate::{Frame, Thread};

/// How far tokens that belong to no verb are taken to reach.
const NAMELESS_REACH: u32 = 0x400;

pub(crate) enum Goal {
    /// The step with this number.
    Step(u64),
    Never,
    Landing(Landing),
    Loop(Loop),
    Line(LineStep),
    Word(WordStep),
    /// The subroutine's return. Its instructions are stepped one by one, and its calls are run.
    Return {
        level: Level,
        /// Where a primitive returns to.
        next: Option<u32>,
        /// What the instruction under way does.
        doing: Doing,
    },
    /// Next, this many times.
    Tokens {
        next: u32,
        left: u64,
    },
    /// Next, once one of these verbs has taken up its tokens again. The innermost is first.
    Resumption {
        next: u32,
        callers: Vec<Caller>,
    },
}

impl Goal {
    pub(crate) fn step_over(cpu: &Cpu) -> Self {
        (Loop::closed_at_pc(cpu).map(Self::Loop))
            .or_else(|| Landing::after_call(cpu).map(Self::Landing))
            .unwrap_or(Self::Step(cpu.instructions() + 1))
    }

    pub(crate) fn step_out(cpu: &Cpu, next: Option<u32>) -> Self {
        let level = Level::of(cpu);
        Self::Return {
            level,
            next,
            doing: Doing::next(cpu, level),
        }
    }

    pub(crate) fn over_verb(thread: &Thread, next: u32) -> Self {
        let ip = thread.ip();
        let returns = match thread.is_between_tokens() {
            true => ip + 2..=thread.verbs().step(ip).end,
            false => ip..=ip,
        };
        let frames = thread.frames();
        let slot = thread.return_stack_top().wrapping_sub(4);
        let present = Caller {
            returns,
            ..Caller::new(thread, &frames[0], slot)
        };
        let callers = [present]
            .into_iter()
            .chain(Caller::all(thread, &frames))
            .collect();
        Self::Resumption { next, callers }
    }

    /// `None` if the verb has no caller.
    pub(crate) fn out_of_verb(thread: &Thread, next: u32) -> Option<Self> {
        let callers = Caller::all(thread, &thread.frames());
        (!callers.is_empty()).then_some(Self::Resumption { next, callers })
    }

    /// The step that the machine may run to from step `now` before the goal is asked again.
    pub(crate) fn limit(&self, now: u64) -> u64 {
        match self {
            Self::Step(step) => *step,
            Self::Line(line) => line.limit(),
            Self::Word(word) => word.limit(now),
            Self::Return {
                doing: Doing::Work(step) | Doing::Leave(step),
                ..
            } => *step,
            _ => u64::MAX,
        }
    }

    /// The instructions at which the goal must be asked.
    pub(crate) fn addresses(&self) -> &[u32] {
        match self {
            Self::Landing(landing)
            | Self::Return {
                doing: Doing::Call(landing),
                ..
            } => std::slice::from_ref(&landing.address),
            Self::Line(LineStep {
                awaited: Some(landing),
                ..
            }) => std::slice::from_ref(&landing.address),
            Self::Word(word) => word.addresses(),
            Self::Loop(body) => &body.stops,
            Self::Tokens { next, .. } | Self::Resumption { next, .. } => std::slice::from_ref(next),
            _ => &[],
        }
    }

    /// The memory after whose use it must be asked.
    pub(crate) fn watch(&self) -> Option<Watchpoint> {
        match self {
            Self::Word(word) => word.watch(),
            _ => None,
        }
    }

    /// Takes note of a new step, and tells whether it is the last.
    pub(crate) fn is_reached(&mut self, arrival: &Arrival, program: &Program, cpu: &Cpu) -> bool {
        match self {
            Self::Line(line) => line.is_reached(cpu, &exceptions(&arrival.seen), &program.symbols),
            Self::Word(word) => word.is_reached(program, cpu),
            Self::Step(step) => cpu.instructions() >= *step,
            Self::Never => false,
            Self::Landing(landing) => landing.is_reached(cpu),
            Self::Loop(body) => body.is_left(cpu),
            Self::Return { level, next, doing } => match doing {
                Doing::Call(landing) if !landing.is_reached(cpu) => false,
                Doing::Leave(_) => true,
                _ => {
                    *doing = Doing::next(cpu, *level);
                    *next == Some(pc(cpu))
                }
            },
            Self::Tokens { next, left } => {
                *left -= u64::from(pc(cpu) == *next);
                *left == 0
            }
            Self::Resumption { next, callers } => {
                let ip = cpu.registers().a[3] % ADDRESS_SPACE;
                let mut free = callers.iter().take_while(|caller| !caller.is_waiting(cpu));
                pc(cpu) == *next && free.any(|caller| caller.tokens.contains(&ip))
            }
        }
    }
}

/// A threaded verb that waits for a call to end.
pub(crate) struct Caller {
    slot: u32,
    /// What the slot holds while the call lasts. The callee may move it past an operand.
    returns: RangeInclusive<u32>,
    tokens: Range<u32>,
}

impl Caller {
    fn new(thread: &Thread, frame: &Frame, slot: u32) -> Self {
        let nearby = frame.ip.saturating_sub(NAMELESS_REACH)..frame.ip + NAMELESS_REACH;
        let tokens = frame
            .verb
            .as_ref()
            .map_or(nearby, |verb| extent(&thread.verbs(), verb));
        Self {
            slot,
            returns: frame.ip..=frame.ip,
            tokens,
        }
    }

    fn all(thread: &Thread, frames: &[Frame]) -> Vec<Self> {
        let callers = frames
            .iter()
            .filter_map(|frame| Some(Self::new(thread, frame, frame.slot?)));
        callers.collect()
    }

    /// RP alone does not tell, for verbs keep data on the R-stack too.
    fn is_waiting(&self, cpu: &Cpu) -> bool {
        cpu.registers().a[4] % ADDRESS_SPACE <= self.slot
            && self
                .returns
                .contains(&(cpu.memory().peek_u32(self.slot) % ADDRESS_SPACE))
    }
}
