//! The A-line dispatcher.
//!
//! It applies each trap's convention as `reptil_traps` declares it. A manager gets the arguments as
//! plain numbers and returns its result as one.

use reptil_cpu::{Cpu, Registers};
use reptil_traps::{AUTO_POP_BIT, Manager, TOOLBOX_BIT, Trap};

use super::call::Callback;
use super::detours::{Sequel, after_patch};
use super::{
    Call, Reply, Served, Toolbox, TrapError, additions, controls, dates, dialogs, events, memory,
    menus, packages, pictures, quickdraw, resources, scrap, segments, strings, system, utilities,
    windows,
};
use crate::layout::{CYCLES_PER_TICK, CYCLES_PER_TRAP};
use crate::{Fault, Host, Stop};

/// How the guest goes on after a trap word.
struct Next {
    registers: Registers,
    cycles: u32,
    stop: Option<Stop>,
}

impl Next {
    fn with(registers: Registers) -> Self {
        Self {
            registers,
            cycles: CYCLES_PER_TRAP,
            stop: None,
        }
    }
}

impl Toolbox {
    /// Serves the trap `word`, which PC points at. Returns why the machine must stop, if it must.
    pub(super) fn dispatch(
        &mut self,
        word: u16,
        cpu: &mut Cpu,
        host: &mut dyn Host,
    ) -> Option<Stop> {
        let (mut before, now, mut answer) = (cpu.registers(), cpu.cycles(), None);
        let (pc, sequel) = (before.pc, self.detours.end(&before));
        let patch = self.patches.routine(word, pc).filter(|_| sequel.is_none());
        let returned = match sequel {
            Some(Sequel::Again(registers, wait)) => {
                answer = Some(cpu.memory().peek_u8(before.a[7]) != 0);
                (before, self.wait) = (registers, *wait);
                None
            }
            Some(Sequel::Done(registers)) => Some(registers),
            Some(Sequel::Patched(caller)) => Some(after_patch(word, &caller, before)),
            None => None,
        };
        if let Some(registers) = returned {
            cpu.finish_line_a(registers, CYCLES_PER_TRAP);
            return None;
        }
        // A patch may bring a trap that is not served.
        let Some(trap) = self.offered(word).or(patch.map(|_| Trap::SetTrapAddress)) else {
            return self.refuse(word, cpu);
        };
        self.wake(cpu.memory_mut(), now);
        let flagged = self.patches.with_flags(word, &before);
        let (memory, low_memory) = (cpu.memory_mut(), self.low_memory.clone());
        let mut call = Call::new(trap, flagged, before, now, memory, low_memory, host);
        call.answer = answer;
        let next = match patch {
            Some(routine) => self.enter_patch(&mut call, routine).map(Next::with),
            None => self.perform(&mut call),
        };
        let trap = call.trap;
        let error = match next {
            Ok(next) => {
                cpu.finish_line_a(next.registers, next.cycles);
                return next.stop;
            }
            Err(error) => error,
        };
        self.wait.give_up(cpu.memory_mut());
        match error {
            TrapError::Unserved => self.refuse(word, cpu),
            _ if self.handles_faults => {
                log::debug!("_{}: {error}", trap.name());
                Stop::from_processor(cpu.bus_error(error.address(), false))
            }
            _ => {
                let cause = self.resources.explain(&error);
                Some(Stop::Fault(Fault::BadCall { trap, pc, cause }))
            }
        }
    }

    /// The trap that `word` calls, if this guest may have it. An application gets only Apple's.
    pub(super) fn offered(&self, word: u16) -> Option<Trap> {
        Trap::from_word(word).filter(|trap| {
            trap.manager() != Manager::Additions || !self.files.volume.has_application()
        })
    }

    fn perform(&mut self, call: &mut Call) -> Result<Next, TrapError> {
        let before = call.registers;
        call.take_arguments()?;
        self.wait.enter(call.trap, before.pc, call.memory);
        let reply = self.route(call)?;
        call.finish(reply)?;
        let (after, callback) = (call.registers, call.callback.take());
        if let (Reply::Wait, None) = (reply, &callback) {
            let cycles = (CYCLES_PER_TICK - call.now % CYCLES_PER_TICK) as u32;
            return Ok(Next {
                cycles,
                ..Next::with(before)
            });
        }
        let wait = std::mem::take(&mut self.wait);
        let Some(callback) = callback else {
            let stop = match reply {
                Reply::Exit => Some(Stop::Exited(self.exit_status)),
                Reply::Debugger => Some(Stop::DebuggerCall),
                _ => None,
            };
            return Ok(Next {
                stop,
                ..Next::with(after)
            });
        };
        let (mut start, sequel) = match reply {
            Reply::Wait => (before, Sequel::Again(before, wait.into())),
            _ => (after, Sequel::Done(after)),
        };
        start.pc = before.pc;
        self.detours
            .begin(call, start, &callback, sequel)
            .map(Next::with)
    }

    /// A Toolbox patch returns straight to the caller. Any other gets the trap word in D1, and
    /// comes back to have the caller's registers restored.
    fn enter_patch(&mut self, call: &mut Call, routine: u32) -> Result<Registers, TrapError> {
        let (caller, mut registers) = (call.registers, call.registers);
        if call.word & TOOLBOX_BIT == 0 {
            registers.d[1] = call.word.into();
            let callback = Callback {
                routine,
                arguments: Vec::new(),
            };
            return self
                .detours
                .begin(call, registers, &callback, Sequel::Patched(caller));
        }
        if call.word & AUTO_POP_BIT == 0 {
            registers.a[7] = registers.a[7].wrapping_sub(4);
            call.set_long(registers.a[7], caller.pc.wrapping_add(2))?;
        }
        registers.pc = routine;
        Ok(registers)
    }

    fn refuse(&self, word: u16, cpu: &mut Cpu) -> Option<Stop> {
        if self.handles_faults {
            cpu.take_line_a();
            return None;
        }
        let pc = cpu.registers().pc;
        Some(Stop::Fault(Fault::UnknownTrap { word, pc }))
    }

    fn route(&mut self, call: &mut Call) -> Served {
        match call.trap.manager() {
            Manager::System => system::serve(self, call),
            Manager::Segments => segments::serve(self, call),
            Manager::Events => events::serve(self, call),
            Manager::Dates => dates::serve(call),
            Manager::Menus => menus::serve(self, call),
            Manager::Windows => windows::serve(self, call),
            Manager::Dialogs => dialogs::serve(self, call),
            Manager::Controls => controls::serve(self, call),
            Manager::Ports => quickdraw::ports::serve(self, call),
            Manager::Geometry => quickdraw::geometry::serve(call),
            Manager::Shapes => quickdraw::shapes::serve(self, call),
            Manager::Outlines => quickdraw::outlines::serve(self, call),
            Manager::Bits => quickdraw::bits::serve(self, call),
            Manager::Regions => quickdraw::regions::serve(&mut self.heap, call),
            Manager::Text => quickdraw::text::serve(self.globals.port(call)?, &mut self.heap, call),
            Manager::Fonts => quickdraw::fonts::serve(call),
            Manager::Pictures => pictures::serve(self, call),
            Manager::Cursor => quickdraw::cursor::serve(self, call),
            Manager::Utilities => utilities::serve(self, call),
            Manager::Strings => strings::serve(&mut self.heap, call),
            Manager::Scrap => scrap::serve(self, call),
            Manager::Resources => resources::serve(self, call),
            Manager::Memory => memory::serve(self, call),
            Manager::Packages => packages::serve(self, call),
            Manager::Files => self.files.serve(call),
            Manager::Floats => self.floats.serve(call),
            Manager::Additions => additions::serve(self, call),
            _ => Err(TrapError::Unserved),
        }
    }
}
