//! Stepping by source line.

use reptil_cpu::{Cpu, Exception};
use reptil_symbols::{SourceLine, Symbols};

use crate::flow::Landing;
use crate::program::pc;

/// A run to the start of another line. Its instructions are stepped one by one, and the calls and
/// interrupts that it does not enter are run at full speed.
pub(crate) struct LineStep {
    line: Option<SourceLine>,
    /// Whether it enters a subroutine or handler that has lines.
    enters: bool,
    /// The step after the instruction under way, and where that comes back if it is a call.
    next_step: u64,
    call: Option<Landing>,
    /// The end of a call that is being run.
    pub(crate) awaited: Option<Landing>,
}

impl LineStep {
    pub(crate) fn new(cpu: &Cpu, symbols: &Symbols, enters: bool) -> Self {
        Self {
            line: symbols.line(pc(cpu)).cloned(),
            enters,
            next_step: cpu.instructions() + 1,
            call: Landing::after_call(cpu),
            awaited: None,
        }
    }

    pub(crate) fn limit(&self) -> u64 {
        self.awaited.as_ref().map_or(self.next_step, |_| u64::MAX)
    }

    /// Takes note of a new step, in which `taken` may have been taken, and tells if it is the last.
    pub(crate) fn is_reached(&mut self, cpu: &Cpu, taken: &[Exception], symbols: &Symbols) -> bool {
        if self.awaited.as_ref().is_some_and(|it| !it.is_reached(cpu)) {
            return false;
        }
        let line = symbols.line(pc(cpu));
        let interrupt = taken.last().filter(|it| it.access.is_none());
        let interrupt = interrupt.filter(|_| self.awaited.is_none());
        let entered = (self.call.take()).filter(|call| call.address != pc(cpu));
        self.awaited = entered.or_else(|| interrupt.map(|_| Landing::after_handler(cpu)));
        if self.awaited.is_some() {
            // From code that has no lines, any call may be the way to some.
            let is_entered = self.enters && line.is_some();
            if is_entered || self.line.is_some() {
                return is_entered;
            }
            self.awaited = None;
        }
        self.next_step = cpu.instructions() + 1;
        self.call = Landing::after_call(cpu);
        symbols.starts_line(pc(cpu)) && line != self.line.as_ref()
    }
}
