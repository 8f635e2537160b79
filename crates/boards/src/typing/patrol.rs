//! Finds out whether a guest that relies on interrupts is waiting.
//!
//! Such a guest spins on a variable, which no device sees. So now and then it is followed for a few
//! instructions, and each turn of its loop is shown to a [`Vigil`].

use reptil_cpu::Cpu;
use reptil_machine::CYCLES_PER_TICK;

use super::Vigil;

/// The longest loop that is found, in instructions.
const SURVEY: u32 = 96;
/// Enough turns of that for a proof.
const WATCH: u32 = 4 * SURVEY;

/// The rest between patrols doubles from the first to the second, so a busy guest keeps its speed.
const SHORTEST_REST: u64 = 256;
const LONGEST_REST: u64 = 16 * CYCLES_PER_TICK;

#[derive(Clone, Default)]
pub(crate) struct Patrol {
    vigil: Vigil,
    /// When [`Patrol::step`] is next due.
    pub(crate) alarm: u64,
    rest: u64,
    steps: u32,
    /// The lowest PC of the survey, which stands for the loop.
    anchor: u32,
    turns: u32,
}

impl Patrol {
    /// Starts afresh, as the guest has just printed or read something.
    pub(crate) fn stir(&mut self, now: u64) {
        self.vigil.stir();
        self.rest = 0;
        self.pause(now);
    }

    /// Rests until the next tick, as there is nothing for a guest that waits.
    pub(crate) fn doze(&mut self, now: u64) {
        (self.steps, self.alarm) = (0, (now + 1).next_multiple_of(CYCLES_PER_TICK));
    }

    /// Looks at one instruction, and tells whether the guest waits.
    pub(crate) fn step(&mut self, cpu: &Cpu) -> bool {
        let (now, pc) = (cpu.cycles(), cpu.registers().pc);
        (self.steps, self.alarm) = (self.steps + 1, now + 1);
        if self.steps == 1 {
            (self.anchor, self.turns) = (pc, 0);
        } else if self.steps <= SURVEY {
            self.anchor = self.anchor.min(pc);
        } else if self.steps > SURVEY + WATCH {
            if self.turns < 2 {
                self.vigil.stir();
            }
            self.pause(now);
        } else if pc == self.anchor {
            if self.turns == 0 {
                self.vigil.resume(cpu);
            }
            self.turns += 1;
            return self.vigil.look(cpu);
        }
        false
    }

    fn pause(&mut self, now: u64) {
        self.rest = (2 * self.rest).clamp(SHORTEST_REST, LONGEST_REST);
        (self.steps, self.alarm) = (0, now + self.rest);
    }
}
