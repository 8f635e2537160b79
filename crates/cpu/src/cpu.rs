//! The processor as its host sees it.

use std::fmt;

use crate::interpreter::Interpreter;
use crate::memory::SIZE;
#[cfg(feature = "native")]
use crate::native::Tier;
use crate::registers::TRACE;
use crate::{AccessKind, BusCycle, FailedAccess, Fault, Memory, Registers, Stop, Watchpoint};

/// A Motorola 68000 and its memory. The [crate's page](crate) has an example.
pub struct Cpu {
    pub(crate) interpreter: Interpreter,
    #[cfg(feature = "native")]
    tier: Tier,
    engine: Engine,
    native_instructions: u64,
    /// Sorted.
    breakpoints: Vec<u32>,
    /// A fault that arose outside a run, kept for the next.
    pub(crate) unreported: Option<Fault>,
}

/// How instructions are run. The choice changes nothing but speed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Compile code that runs often to host code. Without the `native` feature, interpret.
    #[default]
    Native,
    /// Interpret everything.
    Interpreter,
    /// Compile all code the first time it runs, even for a single step. It is slow, and is there
    /// to test the compiler: it panics if that fails.
    Eager,
}

/// Where a run ends: at the first boundary between instructions where either count is reached.
/// Both are totals since the start, not amounts to add.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit {
    /// The limit of [`Cpu::instructions`].
    pub instructions: u64,
    /// The limit of [`Cpu::cycles`].
    pub cycles: u64,
}

impl Limit {
    /// Run until something else ends the run.
    pub const NONE: Self = Self {
        instructions: u64::MAX,
        cycles: u64::MAX,
    };
}

/// When to hand control to the host where a real 68000 would carry on. The default is never.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Policy {
    /// Return [`Stop::LineA`] at an A-line word.
    pub serve_line_a: bool,
    /// Return [`Fault::UnsetVector`] instead of jumping through a vector that holds 0.
    pub stop_on_unset_vector: bool,
    /// Return [`Fault::EmptyMemory`] instead of running 64 or more zero bytes.
    pub stop_on_empty_memory: bool,
    /// Return [`Stop::Call`] at these words, each of which is a TRAP or an F-line word.
    pub serve_words: &'static [u16],
}

/// An interrupt that a device asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Request {
    /// From 1 to 7.
    pub level: u8,
    /// The vector that the device supplies. With none, the level's autovector is used.
    pub vector: Option<u8>,
}

impl Cpu {
    /// A processor with SR = $2700 and every other register and count 0.
    pub fn new(memory: Memory) -> Self {
        Self {
            interpreter: Interpreter::new(memory),
            #[cfg(feature = "native")]
            tier: Tier::new(Engine::default()),
            engine: Engine::default(),
            native_instructions: 0,
            breakpoints: Vec::new(),
            unreported: None,
        }
    }

    /// Chooses how instructions are run.
    pub fn set_engine(&mut self, engine: Engine) {
        #[cfg(feature = "native")]
        if engine != self.engine && self.interpreter.bus.log.is_none() {
            self.tier = Tier::new(engine);
        }
        self.engine = engine;
    }

    /// Starts or stops keeping each bus cycle for [`Self::take_bus_cycles`]. Meanwhile everything is
    /// interpreted. A trap that the host serves makes no cycles, and neither does filling the
    /// prefetch queue after the host has moved PC.
    pub fn set_bus_log(&mut self, is_on: bool) {
        let bus = &mut self.interpreter.bus;
        if is_on != bus.log.is_some() {
            bus.log = is_on.then(Box::default);
            bus.memory.withhold_permits(is_on);
            #[cfg(feature = "native")]
            {
                self.tier = Tier::new(if is_on {
                    Engine::Interpreter
                } else {
                    self.engine
                });
            }
        }
    }

    /// The bus cycles since the last call, in order. They are no part of a snapshot.
    pub fn take_bus_cycles(&mut self) -> impl Iterator<Item = BusCycle> {
        let log = self.interpreter.bus.log.iter_mut();
        log.flat_map(|log| log.cycles.drain(..))
    }

    /// Chooses when the host is given control.
    pub fn set_policy(&mut self, policy: Policy) {
        self.interpreter.policy = policy;
    }

    /// The registers.
    #[inline]
    pub fn registers(&self) -> Registers {
        self.interpreter.registers()
    }

    /// Sets the registers. A new PC empties the prefetch queue and ends a STOP.
    pub fn set_registers(&mut self, registers: Registers) {
        let state = &mut self.interpreter;
        let same_place = registers.pc == state.core.pc;
        let queue = state.queue().filter(|_| same_place);
        state.load_registers(&registers);
        state.set_queue(queue);
        state.stopped &= same_place;
    }

    /// The memory.
    #[inline]
    pub fn memory(&self) -> &Memory {
        &self.interpreter.bus.memory
    }

    /// The memory, to change it.
    #[inline]
    pub fn memory_mut(&mut self) -> &mut Memory {
        let memory = &mut self.interpreter.bus.memory;
        memory.prefetched = self.interpreter.core.pc;
        memory
    }

    /// The clock cycles that have passed.
    #[inline]
    pub fn cycles(&self) -> u64 {
        self.interpreter.cycles
    }

    /// The instructions that have run. One that raises an exception counts; an interrupt does not.
    #[inline]
    pub fn instructions(&self) -> u64 {
        self.interpreter.instructions
    }

    /// How many instructions have run as host code. It is a statistic, and no part of a snapshot.
    pub fn native_instructions(&self) -> u64 {
        self.native_instructions
    }

    /// Whether the processor has run STOP and waits for an interrupt.
    pub fn is_stopped(&self) -> bool {
        self.interpreter.stopped
    }

    /// Lets time pass without running anything, as it does in STOP.
    pub fn idle(&mut self, cycles: u64) {
        self.interpreter.cycles = self.cycles().saturating_add(cycles);
    }

    /// Runs until `limit` or another reason to stop.
    ///
    /// A watchpoint, watched exception or fault that arose since the last run, in a call such as
    /// [`interrupt`](Self::interrupt) or [`Memory::write`], is returned first.
    pub fn run(&mut self, limit: Limit) -> Stop {
        match self.run_until(limit, true) {
            Ok(()) => Stop::Limit,
            Err(stop) => stop,
        }
    }

    /// Runs one instruction, even at a breakpoint, and takes any exception that is then due.
    pub fn step(&mut self) -> Stop {
        match self.run_until(self.one_more(), false) {
            Ok(()) => Stop::Limit,
            Err(stop) => stop,
        }
    }

    /// Like [`step`](Self::step), but leaves a trace exception or interrupt for the next run to
    /// take. Single-instruction test vectors end at this point.
    pub fn step_instruction_only(&mut self) -> Stop {
        self.run_one_instruction().err().unwrap_or(Stop::Limit)
    }

    fn run_one_instruction(&mut self) -> Result<(), Stop> {
        self.resume()?;
        let Registers { pc, sr, .. } = self.registers();
        if self.run_native(self.one_more()) {
            self.interpreter.trace_due = sr & TRACE != 0;
        } else {
            self.interpreter.execute()?;
        }
        let (used_device, hit) = self.interpreter.bus.memory.take_touches(pc);
        hit.map(Stop::Watchpoint)
            .or(used_device.then_some(Stop::Device))
            .map_or(Ok(()), Err)
    }

    fn one_more(&self) -> Limit {
        Limit {
            instructions: self.instructions() + 1,
            ..Limit::NONE
        }
    }

    fn run_until(&mut self, limit: Limit, heed_breakpoints: bool) -> Result<(), Stop> {
        self.resume()?;
        let mut tried = false;
        // With no tier and no breakpoint, nothing need look at each instruction.
        let is_alone = self.breakpoints.is_empty()
            && (self.engine == Engine::Interpreter || !cfg!(feature = "native"));
        while self.instructions() < limit.instructions && self.cycles() < limit.cycles {
            let pc = self.interpreter.core.pc;
            if heed_breakpoints && self.breakpoints.binary_search(&(pc % SIZE)).is_ok() {
                return Err(Stop::Breakpoint);
            }
            // Compiled code is tried again only after the instruction at which it stopped.
            tried = !tried && self.interpreter.core.t1_flag == 0 && self.run_native(limit);
            if !tried {
                match is_alone {
                    true => self.interpreter.execute_some(limit)?,
                    false => self.interpreter.execute()?,
                }
                if self.interpreter.needs_attention() {
                    self.attend()?;
                }
            }
        }
        Ok(())
    }

    /// Runs compiled code if there is any, and tells whether that got anywhere.
    #[cfg(feature = "native")]
    #[inline]
    fn run_native(&mut self, limit: Limit) -> bool {
        let count = self
            .tier
            .run(&mut self.interpreter, limit, &self.breakpoints);
        self.native_instructions += count;
        count > 0
    }

    #[cfg(not(feature = "native"))]
    fn run_native(&mut self, _: Limit) -> bool {
        false
    }

    /// Catches up with what the host has done since the last run.
    #[inline]
    fn resume(&mut self) -> Result<(), Stop> {
        if std::mem::take(&mut self.interpreter.bus.memory.prefetch_outdated) {
            self.interpreter.set_queue(None);
        }
        if let Some(fault) = self.unreported.take() {
            return Err(Stop::Fault(fault));
        }
        match self.interpreter.needs_attention() {
            true => self.attend(),
            false => Ok(()),
        }
    }

    /// Takes the exceptions that are due between instructions, and reports what was watched for.
    #[cold]
    fn attend(&mut self) -> Result<(), Stop> {
        let state = &mut self.interpreter;
        let pc = state.previous.unwrap_or(state.core.pc);
        // The instruction's own accesses stand even if the exception that follows is undone.
        let (used_device, hit) = state.bus.memory.take_touches(pc);
        state.settle().map_err(Stop::Fault)?;
        let (stacked_on_device, frame_hit) = state.bus.memory.take_touches(pc);
        if let Some(hit) = hit.or(frame_hit) {
            Err(Stop::Watchpoint(hit))
        } else if let Some(exception) = state.caught.take() {
            Err(Stop::Exception(exception))
        } else if state.stopped {
            Err(Stop::Stopped)
        } else if used_device || stacked_on_device {
            Err(Stop::Device)
        } else {
            Ok(())
        }
    }

    /// Raises an autovectored interrupt of level 1 to 7. It is taken at once if the mask allows,
    /// and otherwise held until it does. Other levels are ignored.
    pub fn interrupt(&mut self, level: u8) {
        if (1..=7).contains(&level) {
            self.interpreter.held |= 1 << level;
            self.settle_for_host();
        }
    }

    /// Sets what the devices ask for. Unlike an [`interrupt`](Self::interrupt), it is taken as often
    /// as the mask allows until it is withdrawn, and never after. Level 7 is taken once.
    pub fn set_request(&mut self, request: Option<Request>) {
        let request = request.filter(|request| (1..=7).contains(&request.level));
        if request != self.interpreter.request {
            self.interpreter.request = request;
            self.interpreter.requested = request.map_or(0, |request| 1 << request.level);
            self.settle_for_host();
        }
    }

    /// Ends a trap that the host has served after [`Stop::LineA`]. `registers` is the new state,
    /// with PC where the guest goes on. It counts as one instruction of `cycles` cycles.
    pub fn finish_line_a(&mut self, registers: Registers, cycles: u32) {
        let state = &mut self.interpreter;
        state.previous = Some(state.core.pc);
        state.trace_due = state.core.get_sr() & TRACE != 0;
        state.load_registers(&registers);
        state.instructions += 1;
        state.cycles += u64::from(cycles);
        self.settle_for_host();
    }

    /// Answers [`Stop::LineA`] by taking the A-line exception, as a plain 68000 does.
    pub fn take_line_a(&mut self) {
        self.unreported = self.interpreter.take_line_a().err();
    }

    /// Answers [`Stop::LineA`] with a bus error at `address`, as if the word at PC had made the
    /// access. It is for a trap that was handed a bad pointer. Ends as [`step`](Self::step) does.
    pub fn bus_error(&mut self, address: u32, write: bool) -> Stop {
        let kind = if write {
            AccessKind::Write
        } else {
            AccessKind::Read
        };
        match self.interpreter.fail_at_pc(FailedAccess { address, kind }) {
            Ok(()) => self.resume().err().unwrap_or(Stop::Limit),
            Err(fault) => Stop::Fault(fault),
        }
    }

    fn settle_for_host(&mut self) {
        if self.interpreter.needs_attention() {
            self.unreported = self.interpreter.settle().err();
        }
    }

    /// Replaces the breakpoints. A run stops before an instruction at any of them, even its first.
    pub fn set_breakpoints(&mut self, addresses: impl IntoIterator<Item = u32>) {
        let mut breakpoints: Vec<_> = addresses.into_iter().map(|pc| pc % SIZE).collect();
        breakpoints.sort_unstable();
        #[cfg(feature = "native")]
        {
            let added = breakpoints
                .iter()
                .filter(|pc| self.breakpoints.binary_search(pc).is_err());
            self.tier.invalidate(added.map(|&pc| pc..pc + 1));
        }
        self.breakpoints = breakpoints;
    }

    /// Replaces the watchpoints. A run stops after an instruction that touches any of them.
    pub fn set_watchpoints(&mut self, watchpoints: impl IntoIterator<Item = Watchpoint>) {
        let watchpoints = watchpoints.into_iter().collect();
        self.interpreter.bus.memory.set_watchpoints(watchpoints);
    }

    /// Replaces the watched exceptions. A run stops after it takes one with any of these vectors.
    pub fn set_stop_on_exceptions(&mut self, vectors: impl IntoIterator<Item = u8>) {
        self.interpreter.watched_vectors = [false; 256];
        for vector in vectors {
            self.interpreter.watched_vectors[usize::from(vector)] = true;
        }
    }
}

impl fmt::Debug for Cpu {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cpu")
            .field("registers", &self.registers())
            .field("cycles", &self.cycles())
            .finish_non_exhaustive()
    }
}
