//! Where the cycles of a run go, routine by routine.

use std::collections::HashMap;

use reptil_mac::{Host, Limit, Machine, Stop};
use reptil_symbols::Symbols;

use super::replay::exceptions;
use super::{CallStack, Follower};
use crate::program;

/// What one subroutine or exception handler cost in a run.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RoutineCost {
    /// Where it starts.
    pub address: u32,
    /// How often it was entered.
    pub calls: u64,
    /// The cycles of its own instructions and traps.
    pub own: u64,
    /// The cycles with all that it called. A recursive call is not counted twice.
    pub total: u64,
    /// How many of its calls are under way, and the cycle at which the outermost began.
    open: u64,
    since: u64,
}

/// The costs of a run of plain 68000 code. The routines' `own` add up to the run's cycles.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RoutineProfile {
    /// The routines that ran, the highest total first. The code at the start counts as one.
    pub routines: Vec<RoutineCost>,
}

impl RoutineProfile {
    /// Runs a machine until it stops, as [`Machine::run`] does, but a step at a time.
    pub fn of_run(
        machine: &mut Machine,
        symbols: &Symbols,
        host: &mut dyn Host,
        limit: Limit,
    ) -> (Self, Stop) {
        machine.cpu_mut().set_stop_on_exceptions(0..=u8::MAX);
        let mut follower = Follower::new(machine.cpu());
        let mut tally = Tally::new(program::pc(machine.cpu()), machine.cpu().cycles());
        // At first nothing runs, for input that is due at the start may be an interrupt.
        let mut instructions = machine.cpu().instructions();
        let stop = loop {
            let mut seen = Vec::new();
            let stop = loop {
                match machine.run(
                    host,
                    Limit {
                        instructions,
                        ..limit
                    },
                ) {
                    stop @ (Stop::Watched(_) | Stop::DebuggerCall) => seen.push(stop),
                    stop => break stop,
                }
            };
            let cpu = machine.cpu();
            follower.follow(cpu, &exceptions(&seen), symbols);
            tally.note(&follower.stack, cpu.instructions(), cpu.cycles());
            let is_at_limit = instructions >= limit.instructions || cpu.cycles() >= limit.cycles;
            if stop != Stop::Limit || is_at_limit {
                break stop;
            }
            instructions += 1;
        };
        machine.cpu_mut().set_stop_on_exceptions([]);
        (tally.finish(), stop)
    }
}

struct Tally {
    routines: HashMap<u32, RoutineCost>,
    start: u32,
    stack: CallStack,
    /// When `stack` last changed, and the latest cycle.
    changed: u64,
    now: u64,
}

impl Tally {
    fn new(start: u32, now: u64) -> Self {
        let mut tally = Self {
            routines: HashMap::new(),
            start,
            stack: CallStack::default(),
            changed: now,
            now,
        };
        tally.open(start, true);
        tally
    }

    fn note(&mut self, stack: &CallStack, step: u64, now: u64) {
        self.now = now;
        if self.stack.is_same(stack) {
            return;
        }
        self.charge();
        let (mut old, mut new) = (
            std::mem::replace(&mut self.stack, stack.clone()),
            stack.clone(),
        );
        while !old.is_same(&new) {
            if old.depth() >= new.depth() {
                old.pop()
                    .into_iter()
                    .for_each(|left| self.close(left.routine));
            } else if let Some(entered) = new.pop() {
                self.open(entered.routine, entered.step == step);
            }
        }
    }

    /// Gives the cycles since the last change to the routine that has been running.
    fn charge(&mut self) {
        let running = self.stack.innermost().map_or(self.start, |it| it.routine);
        self.cost(running).own += self.now - self.changed;
        self.changed = self.now;
    }

    fn open(&mut self, routine: u32, is_call: bool) {
        let now = self.now;
        let cost = self.cost(routine);
        cost.calls += u64::from(is_call);
        if cost.open == 0 {
            cost.since = now;
        }
        cost.open += 1;
    }

    fn close(&mut self, routine: u32) {
        let now = self.now;
        let cost = self.cost(routine);
        cost.open -= 1;
        if cost.open == 0 {
            cost.total += now - cost.since;
        }
    }

    fn cost(&mut self, address: u32) -> &mut RoutineCost {
        self.routines.entry(address).or_insert(RoutineCost {
            address,
            ..RoutineCost::default()
        })
    }

    fn finish(mut self) -> RoutineProfile {
        self.note(&CallStack::default(), 0, self.now);
        self.charge();
        self.close(self.start);
        let mut routines: Vec<_> = self.routines.into_values().collect();
        routines.sort_by_key(|cost| (std::cmp::Reverse(cost.total), cost.address));
        RoutineProfile { routines }
    }
}
