//! Trying one instruction from a given state.

use crate::{Cpu, Exception, Registers, Stop};

/// What one instruction does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trial {
    /// The registers after it, and after any exception that it raises.
    pub registers: Registers,
    /// Its cost, with that exception's.
    pub cycles: u32,
    /// The exception that it raises.
    pub exception: Option<Exception>,
}

impl Cpu {
    /// Interprets the instruction at `registers.pc` as if nothing had come before it, and takes
    /// its writes back after showing each to `on_write`. No trace exception or interrupt follows.
    ///
    /// It is for a processor that serves only for such trials: the registers are not put back.
    pub fn try_instruction(
        &mut self,
        registers: &Registers,
        on_write: impl FnMut(u32, &[u8]),
    ) -> Result<Trial, Stop> {
        let state = &mut self.interpreter;
        state.load_registers(registers);
        (state.cycles, state.taken) = (0, None);
        state.execute()?;
        state.bus.show_and_undo(on_write);
        (state.stopped, state.trace_due) = (false, false);
        Ok(Trial {
            registers: state.registers(),
            cycles: state.cycles as u32,
            exception: state.taken,
        })
    }
}
