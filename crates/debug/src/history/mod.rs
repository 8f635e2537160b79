//! A machine that can be put back to any earlier step.
//!
//! Going back restores a checkpoint and replays from it. In a replay the machine's questions are
//! answered from the journal, so nothing is printed, written or read twice.
//!
//! Step N is the state in which N instructions have run, and all else that happens before the next
//! one has happened too: input, interrupts, and the user's edits.

mod checkpoints;
mod console;
mod journal;
mod tape;
#[cfg(test)]
mod tests;

use reptil_cpu::Registers;
use reptil_mac::layout::CYCLES_PER_TICK;
use reptil_mac::{Fault, Host, Input, Limit, Machine, Snapshot, Stop};

use crate::Halt;
use checkpoints::Checkpoints;
use journal::{Edited, Journal};
use tape::{Cursor, Pause, Record, Tape};

/// The machine asks for input at least once a tick, so this bounds the length of a turn.
const POLLS_PER_TURN: u32 = 4;

/// A change that the user makes to the machine. It becomes part of the history.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit {
    /// Replaces the registers. A new PC ends a STOP.
    Registers(Registers),
    /// Stores bytes, even in ROM.
    Memory {
        /// Where the first goes.
        address: u32,
        /// The new contents.
        bytes: Vec<u8>,
    },
    /// Requests an interrupt of level 1 to 7.
    Interrupt(u8),
    /// Lets time pass until the next tick, when the machine asks for input.
    Wait,
}

impl Edit {
    fn apply(&self, machine: &mut Machine) {
        let cpu = machine.cpu_mut();
        match self {
            Self::Registers(registers) => cpu.set_registers(*registers),
            Self::Memory { address, bytes } => cpu.memory_mut().poke(*address, bytes),
            Self::Interrupt(level) => cpu.interrupt(*level),
            Self::Wait => cpu.idle(CYCLES_PER_TICK - cpu.cycles() % CYCLES_PER_TICK),
        }
    }
}

/// What the history may spend.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    /// Cycles between checkpoints, and so the most that a step back replays.
    spacing: u64,
    checkpoints: usize,
    checkpoint_bytes: usize,
    journal_bytes: usize,
}

impl Budget {
    pub(crate) const STANDARD: Self = Self {
        spacing: 24 * CYCLES_PER_TICK,
        checkpoints: 200,
        checkpoint_bytes: 80 << 20,
        journal_bytes: 32 << 20,
    };
}

/// A step at which the machine has stopped for the debugger to look.
pub(crate) struct Arrival {
    /// Watchpoints, exceptions and calls to the debugger, since the step before.
    pub(crate) seen: Vec<Stop>,
    /// False if the last arrival was at this same place.
    pub(crate) is_new: bool,
    /// Why the machine cannot go on, if it cannot.
    pub(crate) end: Option<Halt>,
}

/// A state to come back to after a replay that changes nothing.
pub(crate) struct Bookmark {
    snapshot: Snapshot,
    cursor: Cursor,
    arrived: Option<(u64, u32)>,
    seen: Vec<Stop>,
}

pub(crate) struct History {
    /// Others may set its breakpoints. Any other change must be an [`Edit`].
    pub(crate) machine: Machine,
    record: Record,
    checkpoints: Checkpoints,
    /// An idle guest halts once it has run this many instructions.
    pub(crate) halt_idle_from: u64,
    /// The step and PC of the last arrival. A breakpoint there has had its turn.
    arrived: Option<(u64, u32)>,
    seen: Vec<Stop>,
    latest: u64,
}

impl History {
    pub(crate) fn new(machine: Machine, budget: Budget) -> Self {
        let mut history = Self {
            machine,
            record: Record {
                cursor: Cursor::default(),
                journal: Journal::new(budget.journal_bytes),
                transcript: Default::default(),
                inbox: Default::default(),
            },
            checkpoints: Checkpoints::new(budget),
            halt_idle_from: 0,
            arrived: None,
            seen: Vec::new(),
            latest: 0,
        };
        history.keep_checkpoint();
        history
    }

    pub(crate) fn step(&self) -> u64 {
        self.machine.cpu().instructions()
    }

    /// The first step that can be gone back to.
    pub(crate) fn oldest(&self) -> u64 {
        self.checkpoint_by(0)
    }

    /// The last step that has been reached.
    pub(crate) fn latest(&self) -> u64 {
        self.latest
    }

    /// The step of the last checkpoint at or before `step`, or else of the oldest.
    pub(crate) fn checkpoint_by(&self, step: u64) -> u64 {
        self.checkpoints.nearest(step).step()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.checkpoints.bytes() + self.record.journal.bytes
    }

    pub(crate) fn console(&self) -> &[u8] {
        self.record.transcript.up_to(self.record.cursor.written)
    }

    pub(crate) fn send(&mut self, input: Input, cycle: Option<u64>) {
        self.record.inbox.add(input, cycle);
    }

    /// Every edit with its step, the oldest first.
    pub(crate) fn edits(&self) -> impl DoubleEndedIterator<Item = (u64, &Edit)> {
        let edits = self.record.journal.edits.values();
        edits.map(|edited| (edited.step, &edited.edit))
    }

    /// Restores the last checkpoint at or before `step`.
    pub(crate) fn rewind(&mut self, step: u64) {
        let checkpoint = self.checkpoints.nearest(step);
        self.machine.restore(&checkpoint.snapshot);
        self.record.cursor = checkpoint.cursor;
        self.arrived = None;
        self.seen.clear();
    }

    pub(crate) fn bookmark(&self) -> Bookmark {
        let nearest = &self.checkpoints.nearest(self.step()).snapshot;
        Bookmark {
            snapshot: self.machine.snapshot(Some(nearest)),
            cursor: self.record.cursor,
            arrived: self.arrived,
            seen: self.seen.clone(),
        }
    }

    pub(crate) fn return_to(&mut self, bookmark: &Bookmark) {
        self.machine.restore(&bookmark.snapshot);
        self.record.cursor = bookmark.cursor;
        (self.arrived, self.seen) = (bookmark.arrived, bookmark.seen.clone());
    }

    /// Lets the next advance pass a breakpoint at the present step.
    pub(crate) fn depart(&mut self) {
        self.arrived = Some(self.place());
    }

    /// Makes a change, and forgets the future that did not have it.
    pub(crate) fn edit(&mut self, edit: Edit) {
        let step = self.step();
        let Record {
            cursor,
            journal,
            transcript,
            inbox,
        } = &mut self.record;
        self.checkpoints.forget_future(&self.machine, *cursor);
        transcript.truncate(cursor.written);
        inbox.take_back(journal.truncate(cursor.call));
        edit.apply(&mut self.machine);
        journal.record_edit(Edited { step, edit });
        cursor.call += 1;
        self.latest = step;
        self.keep_checkpoint();
    }

    /// Runs for one short turn towards step `until`. With no `live` host it only replays.
    pub(crate) fn advance(
        &mut self,
        mut live: Option<&mut (dyn Host + '_)>,
        until: u64,
    ) -> Option<Arrival> {
        let mut polls = POLLS_PER_TURN;
        let mut is_passing = false;
        let tick = self.machine.cpu().cycles() / CYCLES_PER_TICK;
        let end = loop {
            // What was seen is reported once its step is complete.
            let until = if self.seen.is_empty() {
                until
            } else {
                self.step()
            };
            let edits = &self.record.journal.edits;
            let edit = edits.range(self.record.cursor.call..).next();
            let edit = edit.map(|(&call, edited)| (call, edited.step));
            let instructions = edit.map_or(until, |(_, step)| step.min(until));
            let mut tape = Tape {
                record: &mut self.record,
                live: live.as_deref_mut(),
                polls: &mut polls,
                pause_idle_from: self.halt_idle_from,
                pause: Pause::Yield,
            };
            let stop = match is_passing {
                true => self.machine.step(&mut tape),
                false => self.machine.run(
                    &mut tape,
                    Limit {
                        instructions,
                        ..Limit::NONE
                    },
                ),
            };
            let pause = tape.pause;
            is_passing = false;
            let due_edit = edit.filter(|&(call, step)| {
                step == self.step() && (call == self.record.cursor.call || stop != Stop::Paused)
            });
            match (stop, due_edit) {
                (
                    Stop::Watched(reptil_cpu::Stop::Breakpoint | reptil_cpu::Stop::LineA { .. }),
                    _,
                ) => match self.arrived == Some(self.place()) {
                    true => is_passing = true,
                    false => break Some(None),
                },
                (seen @ (Stop::Watched(_) | Stop::DebuggerCall), _) => self.seen.push(seen),
                (_, Some((call, _))) => {
                    self.record.journal.edits[&call]
                        .edit
                        .apply(&mut self.machine);
                    self.record.cursor.call = call + 1;
                }
                // The machine has not asked for input since this was scheduled.
                (Stop::Asleep, _) if live.is_some() && self.record.inbox.due().is_some() => {
                    self.edit(Edit::Wait)
                }
                (Stop::Limit, _) if self.step() < until => {}
                (Stop::Paused, _) if pause == Pause::Yield => break None,
                (stop, _) => break Some(ending(stop, pause)),
            }
        };
        self.latest = self.latest.max(self.step());
        if let Some(Some(Halt::Fault(Fault::BadCall { .. }))) = end {
            self.undo_failed_trap();
        }
        // A replay may arrive at every step, and looking for a checkpoint costs more than one.
        if live.is_some() || tick != self.machine.cpu().cycles() / CYCLES_PER_TICK {
            self.keep_checkpoint();
        }
        end.map(|end| Arrival {
            end,
            seen: std::mem::take(&mut self.seen),
            is_new: self.arrived.replace(self.place()) != Some(self.place()),
        })
    }

    fn place(&self) -> (u64, u32) {
        (self.step(), self.machine.cpu().registers().pc)
    }

    fn keep_checkpoint(&mut self) {
        self.checkpoints.forget_before(self.record.journal.start);
        self.checkpoints.keep(&self.machine, self.record.cursor);
    }

    /// A trap may have done half its work when it fails. No step has that state.
    fn undo_failed_trap(&mut self) {
        let (step, arrived) = (self.step(), self.arrived);
        if self.checkpoints.nearest(step).cursor.call >= self.record.journal.start {
            self.rewind(step);
            while self.advance(None, step).is_none() || self.step() < step {}
            self.arrived = arrived;
        }
    }
}

fn ending(stop: Stop, pause: Pause) -> Option<Halt> {
    match (stop, pause) {
        (Stop::Exited(status), _) => Some(Halt::Exited(status)),
        (Stop::Asleep, _) => Some(Halt::Asleep),
        (Stop::Fault(fault), _) => Some(Halt::Fault(fault)),
        (Stop::Paused, Pause::Idle) => Some(Halt::WantsKeys),
        (Stop::Paused, Pause::Host) => Some(Halt::Interrupted),
        _ => None,
    }
}
