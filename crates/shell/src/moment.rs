//! A step to measure from.

use reptil_cpu::{Cpu, Registers};

/// The processor at one step.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Moment {
    /// Its registers.
    pub registers: Registers,
    /// How many instructions had run.
    pub step: u64,
    /// How many cycles had passed.
    pub cycles: u64,
}

impl Moment {
    pub(crate) fn of(cpu: &Cpu) -> Self {
        Self {
            registers: cpu.registers(),
            step: cpu.instructions(),
            cycles: cpu.cycles(),
        }
    }

    /// The cycles since then, which are negative if the processor has gone back.
    pub fn cycles_until(&self, cpu: &Cpu) -> i64 {
        cpu.cycles().wrapping_sub(self.cycles) as i64
    }
}
