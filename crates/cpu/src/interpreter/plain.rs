//! The interpreter's quick loop, for instructions that need none of our mending.

use m68k::StepResult;

use super::Interpreter;
use crate::{Limit, Stop};

const IF_ODD: u8 = 1;
const ALWAYS: u8 = 2;

/// For each opcode, when it needs more than the core does: always, or if its second word is odd.
static CARE: [u8; 1 << 16] = {
    let (mut table, mut opcode) = ([0; 1 << 16], 0);
    while opcode < table.len() {
        table[opcode] = care(opcode as u16);
        opcode += 1;
    }
    table
};

const fn care(opcode: u16) -> u8 {
    // A new SR may let an interrupt or a trace in.
    let sets_sr = matches!(
        opcode,
        0x007C | 0x027C | 0x0A7C | 0x46C0..=0x46FF | 0x4E72 | 0x4E73
    );
    // The loop reads the other stack pointer once, to go back to after a fault.
    let sets_usp = opcode & 0xFFF8 == 0x4E60;
    if sets_sr || sets_usp || has_policy(opcode) || is_decimal(opcode) || is_chk(opcode) {
        ALWAYS
    } else if is_dbcc(opcode) {
        IF_ODD
    } else {
        0
    }
}

/// Whether the host's [`Policy`](crate::Policy) may keep it from running.
pub(super) const fn has_policy(opcode: u16) -> bool {
    opcode == 0 || opcode >> 12 == 0xA
}

pub(super) const fn is_decimal(opcode: u16) -> bool {
    opcode & 0xB1F0 == 0x8100 || opcode & 0xFFC0 == 0x4800
}

const fn is_chk(opcode: u16) -> bool {
    opcode & 0xF1C0 == 0x4180
}

const fn is_dbcc(opcode: u16) -> bool {
    opcode & 0xF0F8 == 0x50C8
}

/// Whether this is a CHK, whose Z flag the core gets wrong, or a DBcc with an odd displacement,
/// which can fail even as it falls through.
#[inline]
pub(super) fn needs_mending([opcode, second]: [u16; 2]) -> bool {
    is_chk(opcode) || is_dbcc(opcode) && second % 2 == 1
}

impl Interpreter {
    /// Runs at least one instruction, and more for as long as nothing can
    /// [need attention](Self::needs_attention) and `limit` is not reached.
    pub(crate) fn execute_some(&mut self, limit: Limit) -> Result<(), Stop> {
        if self.core.t1_flag != 0 || self.queue().is_none() || self.bus.log.is_some() {
            return self.execute();
        }
        self.core.sst_m68000_compat = true;
        self.bus.begin(self.cycles);
        // Only an instruction that takes care can change it, or the mode, without an exception.
        let other_sp = self.core.sp[self.other_bank()];
        loop {
            let (pc, queue) = (self.core.pc, self.core.prefetch_queue);
            if CARE[usize::from(queue[0])] & (ALWAYS | queue[1] as u8 & IF_ODD) != 0 {
                return self.execute();
            }
            let result = self.core.step(&mut self.bus);
            match result {
                StepResult::Ok { cycles }
                    if !self.bus.has_taken_care
                        && self.core.last_exception_vector.is_none()
                        && self.core.prefetch_count == 2 =>
                {
                    self.cycles += cycles as u64;
                }
                _ => return self.finish(result, pc, queue, other_sp, false),
            }
            self.instructions += 1;
            self.previous = Some(pc);
            if self.instructions >= limit.instructions || self.cycles >= limit.cycles {
                return Ok(());
            }
            self.bus.begin_next();
        }
    }
}
