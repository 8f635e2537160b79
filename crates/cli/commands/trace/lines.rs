//! The trace proper: a record and its instruction on each line.

use std::io::{self, Write};

use reptil_cpu::Cpu;
use reptil_mac::{Limit, Machine, Stop};
use reptil_shell::state::{self, Code};
use reptil_symbols::Symbols;

use super::bus::{self, Shown};
use crate::host::Desk;
use crate::host::console::Plain;
use crate::output::Output;
use crate::progress::Progress;

/// Comments are kept by address, in a table of this size.
const COMMENTS: usize = 1 << 15;

const PROGRESS_STEP: u64 = 1 << 14;

/// What to write.
pub(super) struct Lines<'a> {
    /// How many instructions at most.
    pub(super) count: u64,
    pub(super) symbols: &'a Symbols,
    pub(super) bus: Option<Shown>,
    pub(super) progress: Option<Progress>,
}

impl Lines<'_> {
    /// Writes a line for each instruction, and gives the reason why there are no more.
    pub(super) fn write(
        self,
        machine: &mut Machine,
        desk: &mut Desk<Plain>,
        limit: Limit,
        out: &mut Output,
    ) -> io::Result<Stop> {
        let mut comments = Comments::new(self.symbols);
        let mut line = Vec::new();
        // Input that is due before the first instruction may be an interrupt.
        let mut stop = desk.run(
            machine,
            Limit {
                instructions: 0,
                ..limit
            },
        );
        machine.cpu_mut().set_bus_log(self.bus.is_some());
        for count in 0..self.count {
            let start = machine.cpu().cycles();
            if !matches!(stop, Stop::Limit | Stop::DebuggerCall) || start >= limit.cycles {
                break;
            }
            line.clear();
            state::record(machine.cpu()).append_to(&mut line);
            line.extend(comments.for_next_instruction(machine.cpu()).as_bytes());
            out.write_all(&line)?;
            stop = machine.step(desk);
            if let Some(shown) = self.bus {
                let mut cycles = machine.cpu_mut().take_bus_cycles();
                cycles.try_for_each(|cycle| bus::write(&cycle, start, shown, out))?;
            }
            if count % PROGRESS_STEP == 0
                && let Some(progress) = &self.progress
            {
                progress.advance(PROGRESS_STEP);
            }
        }
        Ok(stop)
    }
}

/// The end of each line. Disassembling costs more than all the rest, so the text is kept.
struct Comments<'a> {
    symbols: &'a Symbols,
    known: Vec<Option<(u32, Code, String)>>,
}

impl<'a> Comments<'a> {
    fn new(symbols: &'a Symbols) -> Self {
        let known = vec![None; COMMENTS];
        Self { symbols, known }
    }

    fn for_next_instruction(&mut self, cpu: &Cpu) -> &str {
        let (memory, pc) = (cpu.memory(), cpu.registers().pc);
        let code = state::code_at(memory, pc);
        let known = &mut self.known[pc as usize / 2 % COMMENTS];
        known.take_if(|known| (known.0, known.1) != (pc, code));
        let comment = || format!(" ; {}\n", state::instruction_at(memory, pc, self.symbols));
        &known.get_or_insert_with(|| (pc, code, comment())).2
    }
}
