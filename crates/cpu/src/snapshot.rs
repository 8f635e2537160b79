//! Saving and restoring the whole state.

use std::fmt;

use crate::memory::Image;
use crate::{Cpu, Registers, Request};

/// The processor and its memory at one moment. Breakpoints, watchpoints, the policy and the choice
/// of engine belong to the host, and are not part of it.
#[derive(Clone)]
pub struct Snapshot {
    registers: Registers,
    queue: Option<[u16; 2]>,
    cycles: u64,
    instructions: u64,
    previous: Option<u32>,
    stopped: bool,
    trace_due: bool,
    held: u8,
    request: Option<Request>,
    requested: u8,
    memory: Image,
}

impl Snapshot {
    /// The cycle count when it was taken.
    pub fn cycles(&self) -> u64 {
        self.cycles
    }

    /// The instruction count when it was taken.
    pub fn instructions(&self) -> u64 {
        self.instructions
    }

    /// The bytes of host memory that it holds, less those that it shares with `other`.
    pub fn size_beyond(&self, other: Option<&Self>) -> usize {
        size_of::<Self>() + self.memory.size_beyond(other.map(|other| &other.memory))
    }
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Snapshot")
            .field("registers", &self.registers)
            .field("cycles", &self.cycles)
            .finish_non_exhaustive()
    }
}

impl Cpu {
    /// Saves the state. Pages that have not changed since `previous` are shared with it.
    pub fn snapshot(&self, previous: Option<&Snapshot>) -> Snapshot {
        let state = &self.interpreter;
        Snapshot {
            registers: state.registers(),
            queue: state.queue().filter(|_| !self.memory().prefetch_outdated),
            cycles: state.cycles,
            instructions: state.instructions,
            previous: state.previous,
            stopped: state.stopped,
            trace_due: state.trace_due,
            held: state.held,
            request: state.request,
            requested: state.requested,
            memory: self
                .memory()
                .image(previous.map(|previous| &previous.memory)),
        }
    }

    /// Goes back, or forward, to a saved state.
    pub fn restore(&mut self, snapshot: &Snapshot) {
        let state = &mut self.interpreter;
        state.bus.memory.restore(&snapshot.memory);
        state.bus.memory.prefetch_outdated = false;
        state.load_registers(&snapshot.registers);
        state.set_queue(snapshot.queue);
        state.cycles = snapshot.cycles;
        state.instructions = snapshot.instructions;
        state.previous = snapshot.previous;
        state.stopped = snapshot.stopped;
        state.trace_due = snapshot.trace_due;
        state.held = snapshot.held;
        state.request = snapshot.request;
        state.requested = snapshot.requested;
        state.caught = None;
        self.unreported = None;
    }
}
