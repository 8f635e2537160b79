//! The EASy68K simulator: 16 MB of RAM, tasks on TRAP #15, and SIMHALT.

mod keyboard;
mod tasks;

use reptil_cpu::{Cpu, Memory, Policy};
use reptil_image::{ADDRESS_SPACE, Image, LoadError};
use reptil_machine::{
    Blueprint, Board, CYCLES_PER_TICK, Fault, Host, Input, Stop, Stream, Wishes, power_on,
};

use tasks::{Call, Outcome, Tasks};

const TRAP_15: u16 = 0x4E4F;
/// SIMHALT is two of these.
const HALT: u16 = 0xFFFF;

/// A task costs what the TRAP alone would.
const CYCLES_PER_TASK: u32 = 34;

/// The EASy68K simulator, with its tasks for text, numbers and time.
#[derive(Debug, Clone, Copy, Default)]
pub struct Easy68k;

impl Blueprint for Easy68k {
    fn build(&self, image: &Image) -> Result<(Cpu, Box<dyn Board>), LoadError> {
        let mut policy = Policy::default();
        policy.serve_words = &[TRAP_15, HALT];
        let mut cpu = power_on(image, Memory::new(), ADDRESS_SPACE, policy);
        let mut registers = cpu.registers();
        (registers.sr, registers.other_sp) = (0x2000, 0xFF_0000);
        cpu.set_registers(registers);
        Ok((cpu, Box::new(Simulator::default())))
    }
}

#[derive(Clone, Default)]
struct Simulator {
    tasks: Tasks,
    /// Whether the last task is to run again, as it found too little input.
    is_retry: bool,
}

impl Board for Simulator {
    fn duplicate(&self) -> Box<dyn Board> {
        Box::new(self.clone())
    }

    fn held_bytes(&self) -> usize {
        size_of::<Self>() + self.tasks.keyboard.typist.held_bytes()
    }

    fn serve(&mut self, word: u16, cpu: &mut Cpu, host: &mut dyn Host) -> Option<Stop> {
        let (before, now) = (cpu.registers(), cpu.cycles());
        let pc = before.pc;
        let mut call = Call {
            registers: before,
            cpu,
            output: Vec::new(),
        };
        call.registers.pc = pc.wrapping_add(if word == HALT { 4 } else { 2 });
        let outcome = match word {
            TRAP_15 => self.tasks.serve(&mut call),
            _ if call.cpu.memory().peek_u16(pc.wrapping_add(2)) == HALT => Outcome::Halt,
            _ => Outcome::Unserved(
                "$FFFF".into(),
                "it is no instruction, and only half of SIMHALT".into(),
            ),
        };
        let Call {
            registers, output, ..
        } = call;
        if !output.is_empty() {
            host.write_console(Stream::Output, &output);
            self.tasks.keyboard.note_output(now);
        }
        let was_retry = std::mem::replace(&mut self.is_retry, outcome == Outcome::Wait);
        match outcome {
            Outcome::Unserved(what, cause) => {
                return Some(Stop::Fault(Fault::Unserved { what, pc, cause }));
            }
            // The host is asked before the first retry, so that takes no longer than a task.
            Outcome::Wait if was_retry => {
                cpu.finish_line_a(before, (CYCLES_PER_TICK - now % CYCLES_PER_TICK) as u32);
            }
            Outcome::Wait => cpu.finish_line_a(before, CYCLES_PER_TASK),
            Outcome::Done | Outcome::Halt => cpu.finish_line_a(registers, CYCLES_PER_TASK),
        }
        (outcome == Outcome::Halt).then_some(Stop::Exited(0))
    }

    fn is_urgent(&self) -> bool {
        self.tasks.keyboard.typist.is_urgent()
    }

    fn wishes(&mut self, _: &mut Cpu) -> Wishes {
        self.tasks.keyboard.typist.wishes(self.tasks.uses_time)
    }

    fn hear(&mut self, input: Option<&Input>, _: &mut Cpu) {
        self.tasks.keyboard.typist.hear(input);
    }
}
