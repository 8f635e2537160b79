//! Calls from a trap to the guest's own routines: filters, user items, completion routines and
//! patches.
//!
//! The routine runs as any guest code does, and returns to the word of the trap that called it.
//! The dispatcher knows that return by the stack pointer, so nothing waits on the host's stack,
//! and a snapshot may be taken at any point.

use reptil_cpu::Registers;

use super::call::{Callback, GIVES_A0, test_result};
use super::wait::Wait;
use super::{Call, TrapError};

/// A guest that jumps out of its routines leaves them here, so the oldest are forgotten.
const MAX_DETOURS: usize = 1024;

/// Room for a function's result, which also sets a return apart from a fresh call of the trap.
const GAP: u32 = 4;

#[derive(Clone, Default)]
pub(super) struct Detours(Vec<Detour>);

#[derive(Clone)]
struct Detour {
    /// PC and A7 when the routine has returned.
    arrival: (u32, u32),
    sequel: Sequel,
}

/// What follows when the routine has returned.
#[derive(Clone)]
pub(super) enum Sequel {
    /// The trap runs again, from these registers and with what it remembered.
    Again(Registers, Box<Wait>),
    /// The trap was done, and returns with these.
    Done(Registers),
    /// The routine stood in for an operating system trap, whose caller had these.
    Patched(Registers),
}

impl Detours {
    /// Gives the registers with which `callback` starts, from those at the trap's word.
    pub(super) fn begin(
        &mut self,
        call: &mut Call,
        mut registers: Registers,
        callback: &Callback,
        sequel: Sequel,
    ) -> Result<Registers, TrapError> {
        let arrival = (registers.pc, registers.a[7].wrapping_sub(GAP));
        let frame = [
            &registers.pc.to_be_bytes(),
            &callback.arguments[..],
            &[0; GAP as usize],
        ]
        .concat();
        registers.a[7] = registers.a[7].wrapping_sub(frame.len() as u32);
        registers.pc = callback.routine;
        call.write(registers.a[7], &frame)?;
        if self.0.len() == MAX_DETOURS {
            self.0.remove(0);
        }
        self.0.push(Detour { arrival, sequel });
        Ok(registers)
    }

    /// What follows, if the guest is at this trap word because a routine has returned to it.
    pub(super) fn end(&mut self, registers: &Registers) -> Option<Sequel> {
        let arrival = (registers.pc, registers.a[7]);
        let place = self
            .0
            .iter()
            .rposition(|detour| detour.arrival == arrival)?;
        self.0.drain(place..).next().map(|detour| detour.sequel)
    }

    pub(super) fn held_bytes(&self) -> usize {
        self.0.len() * (size_of::<Detour>() + size_of::<Wait>())
    }
}

/// The registers that the caller of the operating system trap `word` gets from a patch.
pub(super) fn after_patch(word: u16, caller: &Registers, mut registers: Registers) -> Registers {
    registers.d[1..3].copy_from_slice(&caller.d[1..3]);
    let first_kept = usize::from(word & GIVES_A0 != 0);
    registers.a[first_kept..3].copy_from_slice(&caller.a[first_kept..3]);
    (registers.pc, registers.a[7]) = (caller.pc.wrapping_add(2), caller.a[7]);
    test_result(&mut registers);
    registers
}
