//! Running to the next word of the line that the language is interpreting.
//!
//! The run ends where the word takes effect, so that the P-stack holds nothing of the
//! interpreter's: just inside a verb that is run, and else just after DO-WORD has dealt with it.

use reptil_cpu::{Cpu, Watchpoint};
use reptil_mac::layout::ADDRESS_SPACE;
use reptil_verbs::{Kernel, Verb};

use crate::breakpoints::status_word;
use crate::program::{self, Program};

pub(crate) struct WordStep {
    kernel: Kernel,
    /// `None` until the language has started.
    system: Option<System>,
    phase: Phase,
    /// Next, and its test of a status word.
    stops: [u32; 2],
}

struct System {
    do_word: Verb,
    go: Verb,
    /// Where LOADS is, and what it held. The words of a file that the line loads are passed over.
    loads: u32,
    depth: u16,
}

#[derive(Clone, Copy)]
enum Phase {
    /// DO-WORD has yet to be called.
    Seeking,
    /// It has been, with this IP and RP.
    Interpreting { ip: u32, rp: u32 },
    /// Next is entering the word's verb.
    Entering,
}

impl WordStep {
    pub(crate) fn new(kernel: Kernel, program: &Program, cpu: &Cpu) -> Self {
        Self {
            kernel,
            system: System::find(program, cpu),
            phase: Phase::Seeking,
            stops: [kernel.next(), kernel.dispatch()],
        }
    }

    pub(crate) fn limit(&self, now: u64) -> u64 {
        match self.phase {
            Phase::Entering => now + 1,
            _ => u64::MAX,
        }
    }

    pub(crate) fn addresses(&self) -> &[u32] {
        match (&self.system, self.phase) {
            (Some(_), Phase::Seeking) => &[],
            _ => &self.stops,
        }
    }

    pub(crate) fn watch(&self) -> Option<Watchpoint> {
        Some(status_word(&self.system.as_ref()?.do_word))
    }

    /// Takes note of a new step, and tells whether it is the last.
    pub(crate) fn is_reached(&mut self, program: &Program, cpu: &Cpu) -> bool {
        let Some(system) = &self.system else {
            self.system = System::find(program, cpu);
            return false;
        };
        let (pc, memory) = (program::pc(cpu), cpu.memory());
        let [a0, _, _, ip, rp, ..] = cpu.registers().a.map(|a| a % ADDRESS_SPACE);
        let is_at_next = pc == self.kernel.next();
        let is_called = pc == self.kernel.dispatch() + 2 && a0 == system.do_word.body();
        self.phase = match self.phase {
            _ if is_called && memory.peek_u16(system.loads) <= system.depth => {
                Phase::Interpreting { ip, rp }
            }
            Phase::Interpreting {
                ip: after,
                rp: level,
            } if is_at_next && rp >= level => {
                if (ip, rp) == (after, level) {
                    return true;
                }
                // An error has unwound the R-stack.
                if rp > level {
                    Phase::Seeking
                } else {
                    self.phase
                }
            }
            Phase::Interpreting { .. }
                if pc == self.kernel.dispatch()
                    && memory.peek_u16(ip.wrapping_sub(2)) == system.go.token
                    && a0 != system.go.code
                    && is_words_verb(program, cpu, a0, ip) =>
            {
                Phase::Entering
            }
            Phase::Entering => return is_at_next || !self.kernel.inner_interpreter().contains(&pc),
            phase => phase,
        };
        false
    }
}

/// Whether GO, which returns to `ip`, is running the word itself as the verb at `code`.
fn is_words_verb(program: &Program, cpu: &Cpu, code: u32, ip: u32) -> bool {
    let memory = cpu.memory();
    // A user's own DO-VERB has its own GO.
    let is_named_in_line = || {
        let line = program.interpreter(memory)?.line()?;
        Some(program.entry(&line.text[line.word], memory)?.code == code)
    };
    program
        .interpreter(memory)
        .is_some_and(|it| it.runs_word_at(ip))
        || is_named_in_line() == Some(true)
}

impl System {
    fn find(program: &Program, cpu: &Cpu) -> Option<Self> {
        let interpreter = program.interpreter(cpu.memory())?;
        let loads = interpreter.address("LOADS")?;
        // A system that has just booted has the count from the middle of the line that saved it.
        let is_reading = crate::Thread::new(program, cpu).is_some_and(|it| it.line().is_some());
        Some(Self {
            do_word: program
                .verbs(cpu.memory())?
                .entry(&interpreter.verb("DO-WORD")?),
            go: interpreter.verb("GO")?,
            loads,
            depth: if is_reading {
                cpu.memory().peek_u16(loads)
            } else {
                0
            },
        })
    }
}
