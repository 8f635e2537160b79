//! The run loop: the processor, its board, and input at its exact cycle.

use reptil_cpu::{Cpu, Limit};
use reptil_image::{Image, LoadError};

use crate::{Answer, Blueprint, Board, CYCLES_PER_TICK, Host, Input, Moment, Screen, Stop};

/// A limit that has always been reached.
const NO_FURTHER: Limit = Limit {
    instructions: 0,
    ..Limit::NONE
};

/// A 68000 with its memory, on a board.
pub struct Machine {
    cpu: Cpu,
    board: Box<dyn Board>,
    state: State,
    stops_at_traps: bool,
}

/// Names the type that [`Machine::boot`] takes, which belongs to a crate above this one. It must
/// have only one implementation, so that callers need not name the type themselves.
#[doc(hidden)]
pub trait Boots<Model> {}

/// What the run loop itself remembers.
#[derive(Clone, Copy, Default)]
struct State {
    /// The cycle at which the host is next asked for input.
    next_poll: u64,
    /// The cycle of the host's next input, if it has named one.
    due: Option<u64>,
    exited: Option<u8>,
}

/// A machine's whole state at one moment.
pub struct Snapshot {
    cpu: reptil_cpu::Snapshot,
    board: Box<dyn Board>,
    state: State,
}

impl Snapshot {
    /// The processor's and the memory's part of it.
    pub fn cpu(&self) -> &reptil_cpu::Snapshot {
        &self.cpu
    }

    /// The bytes that it holds for the board, as for open files, beside those of [`Self::cpu`].
    pub fn toolbox_bytes(&self) -> usize {
        self.board.held_bytes()
    }
}

impl Machine {
    /// Loads `image` and stops before its first instruction, at cycle 0.
    pub fn new(image: &Image, blueprint: &dyn Blueprint) -> Result<Self, LoadError> {
        let (cpu, board) = blueprint.build(image)?;
        Ok(Self {
            cpu,
            board,
            state: State::default(),
            stops_at_traps: false,
        })
    }

    /// As [`new`](Self::new), with a `reptil_mac::Model`.
    pub fn boot<Model: Blueprint>(image: &Image, model: Model) -> Result<Self, LoadError>
    where
        Self: Boots<Model>,
    {
        Self::new(image, &model)
    }

    /// The processor, for its registers, memory and counts.
    pub fn cpu(&self) -> &Cpu {
        &self.cpu
    }

    /// The processor, to change its state, engine or breakpoints.
    pub fn cpu_mut(&mut self) -> &mut Cpu {
        &mut self.cpu
    }

    /// Makes [`Machine::run`] return [`Stop::Watched`] before each trap. A step still serves it.
    pub fn set_stop_at_traps(&mut self, stop: bool) {
        self.stops_at_traps = stop;
    }

    /// What the screen shows.
    pub fn screen(&self) -> Screen {
        self.board.screen(self.cpu.memory())
    }

    /// Runs until `limit`, whose counts are from boot, or until something else stops the guest.
    ///
    /// How a run is cut into calls makes no difference to it. Input that is due at the limit is
    /// delivered before the return, so PC is always the next instruction to run.
    pub fn run(&mut self, host: &mut dyn Host, limit: Limit) -> Stop {
        loop {
            if let Some(stop) = self.settle(host, limit.cycles) {
                return stop;
            }
            let arrived =
                self.cpu.cycles() >= limit.cycles || self.cpu.instructions() >= limit.instructions;
            let alarm = self.board.alarm(&self.cpu).unwrap_or(u64::MAX);
            let mut slice = limit;
            slice.cycles = limit.cycles.min(self.state.next_poll).min(alarm);
            // Even at the limit, the processor may have a stop to report from the last trap.
            let stop = self.cpu.run(slice);
            if self.stops_at_traps && matches!(stop, reptil_cpu::Stop::LineA { .. }) {
                return Stop::Watched(stop);
            }
            if let Some(stop) = self.handle(host, stop).or(arrived.then_some(Stop::Limit)) {
                return stop;
            }
        }
    }

    /// Runs one instruction or trap, even if it has a breakpoint.
    pub fn step(&mut self, host: &mut dyn Host) -> Stop {
        self.settle(host, u64::MAX)
            .or_else(|| {
                let stop = self.cpu.step();
                self.handle(host, stop)
            })
            .unwrap_or_else(|| self.run(host, NO_FURTHER))
    }

    /// Tells `host` what is lost if the run goes no further, and whether that is a failure. A guest
    /// that has exited has said so already.
    pub fn report_losses(&self, host: &mut dyn Host) -> bool {
        self.state.exited.is_none() && self.board.duplicate().switch_off(host) != 0
    }

    /// Saves the whole state. Memory that is unchanged since `previous` is shared with it.
    pub fn snapshot(&self, previous: Option<&Snapshot>) -> Snapshot {
        Snapshot {
            cpu: self.cpu.snapshot(previous.map(Snapshot::cpu)),
            board: self.board.duplicate(),
            state: self.state,
        }
    }

    /// Goes back to a saved state.
    pub fn restore(&mut self, snapshot: &Snapshot) {
        self.cpu.restore(&snapshot.cpu);
        self.board = snapshot.board.duplicate();
        self.state = snapshot.state;
    }

    /// Lets the board answer what the processor has stopped for.
    fn handle(&mut self, host: &mut dyn Host, stop: reptil_cpu::Stop) -> Option<Stop> {
        let mut stop = match stop {
            reptil_cpu::Stop::LineA { word } | reptil_cpu::Stop::Call { word } => {
                let stop = self.board.serve(word, &mut self.cpu, host);
                self.note_exit(stop)
            }
            other => Stop::from_processor(other),
        };
        while let Some(access) = self.cpu.memory_mut().take_device_access() {
            let answer = self.board.access(access, &mut self.cpu, host);
            stop = stop.or(self.note_exit(answer));
        }
        stop
    }

    fn note_exit(&mut self, stop: Option<Stop>) -> Option<Stop> {
        if let Some(Stop::Exited(status)) = stop {
            self.state.exited = Some(status);
        }
        stop
    }

    /// Does all that is due before the next instruction, and sleeps through a STOP, at most until
    /// cycle `deadline`.
    fn settle(&mut self, host: &mut dyn Host, deadline: u64) -> Option<Stop> {
        loop {
            let now = self.cpu.cycles();
            let alarm = self.board.alarm(&self.cpu);
            let stop = if let Some(status) = self.state.exited {
                Some(Stop::Exited(status))
            } else if alarm.is_some_and(|alarm| now >= alarm) {
                let stop = self.board.wake(&mut self.cpu);
                self.note_exit(stop)
            } else if now >= self.state.next_poll || self.board.is_urgent() {
                self.poll(host)
            } else if self.cpu.is_stopped() {
                self.sleep(host, alarm, deadline)
            } else {
                return None;
            };
            if stop.is_some() {
                return stop;
            }
        }
    }

    /// Lets time pass at a STOP, until the board or the host has something.
    fn sleep(&mut self, host: &mut dyn Host, alarm: Option<u64>, deadline: u64) -> Option<Stop> {
        // An interrupt may have failed to wake it, for want of a handler or a stack.
        let stop = self.cpu.run(NO_FURTHER);
        if stop != reptil_cpu::Stop::Stopped {
            return self.handle(host, stop);
        }
        let now = self.cpu.cycles();
        match self.state.due.into_iter().chain(alarm).min() {
            None => return Some(Stop::Asleep),
            Some(_) if now >= deadline => return Some(Stop::Limit),
            Some(due) => self.cpu.idle(due.clamp(now + 1, deadline) - now),
        }
        None
    }

    /// Asks the host once.
    fn poll(&mut self, host: &mut dyn Host) -> Option<Stop> {
        let now = self.cpu.cycles();
        let wishes = self.board.wishes(&mut self.cpu);
        // The host is asked again after a pause or an input.
        self.state.next_poll = now;
        let answer = host.input(&Moment {
            machine: self,
            appetite: wishes.appetite,
            is_hurrying: wishes.is_hurrying,
            is_raw: wishes.is_raw,
            has_timer: wishes.has_timer,
        });
        let mut for_board = None;
        match answer {
            Answer::Pause => return Some(Stop::Paused),
            Answer::Input(Input::Quit) => self.state.exited = Some(self.board.switch_off(host)),
            Answer::Input(Input::Interrupt(level)) => self.cpu.interrupt(level),
            Answer::Input(input) => for_board = Some(input),
            Answer::Nothing { due } => {
                let next_tick = (now + 1).next_multiple_of(CYCLES_PER_TICK);
                self.state.due = due;
                self.state.next_poll = due.unwrap_or(next_tick).clamp(now + 1, next_tick);
            }
        }
        self.board.hear(for_board.as_ref(), &mut self.cpu);
        None
    }
}
