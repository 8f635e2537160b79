//! Tells a guest that waits for input from one that only looks for it as it works.

use reptil_cpu::{Cpu, Registers};
use reptil_machine::CYCLES_PER_SECOND;

/// A loop of at most so many instructions does no work worth the name. The shortest statements of a
/// BASIC take more.
const TIGHT: u64 = 40;

/// A tight loop that lasts so long is a wait, though it counts, as for a random seed.
const LONG: u64 = 10 * CYCLES_PER_SECOND;

/// The longest cycle of looks that is noticed.
const LONGEST_PERIOD: u64 = 4096;

/// So many places of each kind are remembered.
const REMEMBERED: usize = 32;

/// Watches the times at which a guest looks for input and finds none.
///
/// A guest whose registers and memory are just as they were at an earlier look can never do anything
/// else, so it waits. Both that and a long tight loop are slow to prove, so their places are learned.
#[derive(Clone, Default)]
pub(crate) struct Vigil {
    looks: u64,
    mark: Option<Mark>,
    spin: Option<Spin>,
    /// Where the state has repeated, and after how many instructions.
    known_repeats: Vec<(Place, u64)>,
    known_spins: Vec<Place>,
}

/// PC and the stack pointer, which tells the callers of one routine apart.
type Place = (u32, u32);

/// The state at one look, to compare later ones with.
#[derive(Clone)]
struct Mark {
    registers: Registers,
    instructions: u64,
    /// Taken once the registers have repeated.
    memory: Option<u64>,
}

/// A tight loop that the guest is in.
#[derive(Clone)]
struct Spin {
    place: Place,
    since: u64,
    turns: u64,
    /// The instruction count at the last turn.
    instructions: u64,
}

impl Vigil {
    /// Notes a look, and tells whether the guest waits.
    pub(crate) fn look(&mut self, cpu: &Cpu) -> bool {
        let registers = cpu.registers();
        let place = (registers.pc, registers.a[7]);
        self.repeats(cpu, registers, place) || self.spins(cpu, place)
    }

    /// Notes that the guest has printed or read something, and so was not waiting.
    pub(crate) fn stir(&mut self) {
        (self.looks, self.mark, self.spin) = (0, None, None);
    }

    /// Goes on after a time in which looks were not reported.
    pub(super) fn resume(&mut self, cpu: &Cpu) {
        (self.looks, self.mark) = (0, None);
        if let Some(spin) = &mut self.spin {
            spin.instructions = cpu.instructions();
        }
    }

    /// Brent's way to find a cycle: the mark moves on after ever longer times.
    fn repeats(&mut self, cpu: &Cpu, registers: Registers, place: Place) -> bool {
        let instructions = cpu.instructions();
        self.looks += 1;
        if let Some(mark) = self.mark.as_mut().filter(|m| m.registers == registers) {
            let period = instructions - std::mem::replace(&mut mark.instructions, instructions);
            if self.known_repeats.contains(&(place, period)) {
                return true;
            }
            let memory = cpu.memory().fingerprint();
            match mark.memory.replace(memory) {
                None => {}
                Some(before) if before == memory => {
                    remember(&mut self.known_repeats, (place, period));
                    return true;
                }
                Some(_) => self.mark = None,
            }
        } else if self.looks.is_power_of_two() || self.looks.is_multiple_of(LONGEST_PERIOD) {
            self.mark = Some(Mark {
                registers,
                instructions,
                memory: None,
            });
        }
        false
    }

    fn spins(&mut self, cpu: &Cpu, place: Place) -> bool {
        let (now, instructions) = (cpu.cycles(), cpu.instructions());
        self.spin
            .take_if(|spin| instructions - spin.instructions > TIGHT);
        let spin = self.spin.get_or_insert(Spin {
            place,
            since: now,
            turns: 0,
            instructions,
        });
        if spin.place != place {
            return false;
        }
        (spin.turns, spin.instructions) = (spin.turns + 1, instructions);
        if now - spin.since >= LONG {
            remember(&mut self.known_spins, place);
        }
        spin.turns > 2 && self.known_spins.contains(&place)
    }
}

fn remember<T: PartialEq>(known: &mut Vec<T>, new: T) {
    if !known.contains(&new) {
        known.truncate(REMEMBERED - 1);
        known.insert(0, new);
    }
}
