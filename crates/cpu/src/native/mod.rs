//! The native tier: code that runs often is compiled to host code.
//!
//! It must be invisible. Compiled code runs only what it can finish within the limit, and leaves
//! anything unusual to the interpreter, undone.

mod backend;
mod cache;
mod context;
mod host;
mod pace;
mod profile;
mod source;
mod translate;
mod tree;

use std::ops::Range;

use crate::interpreter::Interpreter;
use crate::memory::{SIZE, Staleness};
use crate::{Engine, Limit};
use backend::{Backend, Generate};
use cache::{Cache, Guest};
use context::{Fuel, Site};
use profile::Profile;

type Error = Box<dyn std::error::Error>;

/// With fewer instructions than this to go, entering compiled code costs more than it saves.
const SHORTEST_RUN: u64 = 12;

pub(crate) struct Tier {
    profile: Profile,
    /// Made when the first code is hot, so that a short run pays nothing.
    cache: Option<Box<Cache>>,
    eager: bool,
    enabled: bool,
}

impl Tier {
    pub(crate) fn new(engine: Engine) -> Self {
        let eager = engine == Engine::Eager;
        Self {
            profile: Profile::new(if eager {
                Backend::EAGER_PACE
            } else {
                Backend::PACE
            }),
            cache: None,
            eager,
            enabled: engine != Engine::Interpreter,
        }
    }

    /// Runs as much as it can from PC, which may be nothing, and tells how many instructions that
    /// was. `limit` has not been reached, and no trace exception or interrupt can fall due.
    #[inline]
    pub(crate) fn run(
        &mut self,
        state: &mut Interpreter,
        limit: Limit,
        breakpoints: &[u32],
    ) -> u64 {
        // The opcode that the interpreter ran last.
        self.profile.note_opcode(state.core.ir as u16);
        let worth_trying = self.enabled
            && (self.eager || limit.instructions - state.instructions >= SHORTEST_RUN)
            && self.profile.visit(state.core.pc, state.previous);
        if !worth_trying {
            return 0;
        }
        let start = state.instructions;
        if let Err(error) = self.enter(state, limit, breakpoints) {
            log::warn!("only interpreting from here on: {error}");
            assert!(!self.eager || self.cache.is_none(), "{error:?}");
            (self.enabled, self.cache) = (false, None);
        }
        state.instructions - start
    }

    #[inline(never)]
    fn enter(
        &mut self,
        state: &mut Interpreter,
        limit: Limit,
        breakpoints: &[u32],
    ) -> Result<(), Error> {
        let pc = state.core.pc;
        let fresh = [pc, pc.wrapping_add(2)].map(|address| state.bus.memory.peek_u16(address));
        if state.queue().is_some_and(|queue| queue != fresh) {
            return Ok(());
        }
        if !state.bus.memory.staleness.is_empty() {
            self.catch_up(state.bus.memory.take_staleness());
        }
        let cache = match &mut self.cache {
            Some(cache) => cache,
            none => none.insert(Cache::new(Backend::new(self.eager)?)?),
        };
        let context = cache.host.context();
        context.registers = state.core.dar;
        context.set_sr(state.core.get_sr());

        let start = state.instructions;
        let single = self.eager && limit.instructions - start == 1;
        let (mut site, capacity) = (Site::plain(pc), self.profile.pace.capacity);
        let outcome = loop {
            let cycles = if single {
                u64::MAX
            } else {
                budget(state, limit)
            };
            let memory = &mut state.bus.memory;
            let mut guest = Guest {
                memory,
                profile: &mut self.profile,
                breakpoints,
            };
            let code = match single {
                true => cache.single(pc, &mut guest),
                false => cache.code(site, &mut guest),
            };
            let code = match code {
                Ok(Some(code)) => code,
                Ok(None) if site.thread().is_some() => {
                    site = Site::plain(site.pc());
                    continue;
                }
                other => break other.map(drop),
            };
            let fuel = Fuel::new(cycles);
            let left = cache.host.run(code, site, memory, fuel);
            let (cycles, instructions) = fuel.spent(left);
            state.cycles += cycles;
            state.instructions += instructions;
            let refused;
            (site, refused) = cache.host.context().site.outcome();
            cache.note_time(cycles);
            let is_ripe = cache.is_ripe(site, &self.profile);
            if refused && !is_ripe && !single {
                cache.note_failure(site.pc(), &mut self.profile);
            }
            // Stopping at once means that the fuel is low, unless a thread has been found hot.
            let stuck = !is_ripe && (refused || instructions == 0 && site.thread().is_none());
            if single || stuck || budget(state, limit) == 0 || cache.host.size() > capacity {
                break Ok(());
            }
        };

        if state.instructions > start {
            let context = cache.host.context();
            state.core.dar = context.registers;
            state.core.set_ccr(context.ccr());
            state.core.pc = site.pc();
            state.previous = Some(context.from);
            state.set_queue(None);
            // The interpreter runs the next instruction without asking us, so count it here.
            self.profile.visit(site.pc(), None);
        }
        if cache.host.size() > capacity {
            self.invalidate(Some(0..SIZE));
            self.cache = None;
        }
        outcome
    }

    #[cold]
    fn catch_up(&mut self, staleness: Staleness) {
        for &address in &staleness.rewritten {
            self.profile.note_rewrite(address);
        }
        if let Some(cache) = &mut self.cache {
            for range in &staleness.restricted {
                cache.close(range, &mut self.profile);
            }
        }
        let words = staleness.rewritten.iter().map(|&at| at..at + 2);
        self.invalidate(words.chain(staleness.restricted));
    }

    /// Drops the code that relies on anything in `ranges`.
    pub(crate) fn invalidate(&mut self, ranges: impl IntoIterator<Item = Range<u32>>) {
        if let Some(cache) = &mut self.cache {
            cache.invalidate(ranges.into_iter().collect(), &mut self.profile);
        }
    }
}

/// The cycles within which any instruction may start without passing either limit.
#[inline]
fn budget(state: &Interpreter, limit: Limit) -> u64 {
    let instructions = limit.instructions - state.instructions;
    let cycles = limit.cycles.saturating_sub(state.cycles);
    cycles.min(instructions.saturating_mul(Fuel::SHORTEST_INSTRUCTION))
}
