//! The A-line dispatcher, and the state of the managers that serve the traps.
//!
//! The dispatcher applies each trap's convention as `reptil_traps` declares it. A manager gets the
//! arguments as plain numbers and returns its result as one.
//!
//! To add a trap, declare it in `reptil_traps`' table, take it out of that crate's list of unserved
//! names, add an arm to its manager's `serve`, and run `cargo xtask roms traps` for the docs.

mod additions;
mod call;
mod events;
mod files;
mod floats;
mod graphics;
mod low_memory;
mod memory;
mod menus;
mod packages;
mod patterns;
mod quickdraw;
mod records;
mod resources;
mod standard_file;
mod system;
mod utilities;
mod wait;
mod windows;

use std::collections::BTreeMap;
use std::ops::Range;

use reptil_cpu::{Cpu, Memory};
use reptil_traps::{Manager, Trap};

use crate::layout::{CYCLES_PER_TICK, CYCLES_PER_TRAP, SCREEN};
use crate::{Appetite, Fault, Host, Input, Screen, Stop};
use call::{Call, Reply, Served, TrapError};
use events::Events;
use files::Files;
use floats::Floats;
use low_memory::LowMemory;
pub(crate) use low_memory::{CUR_STACK_BASE, CURRENT_A5};
use memory::Heap;
use menus::Menus;
use quickdraw::cursor::Cursor;
use quickdraw::port::Globals;
use wait::Wait;
use windows::Windows;

const SCREEN_BYTES: Range<u32> = SCREEN..SCREEN + (Screen::ROW_BYTES * Screen::HEIGHT) as u32;

/// What the traps remember between calls, beside what they keep in the guest's memory.
#[derive(Clone)]
pub(crate) struct Toolbox {
    /// What the guest has asked for since the host was last polled.
    pub(crate) appetite: Appetite,
    heap: Heap,
    low_memory: LowMemory,
    events: Events,
    files: Files,
    floats: Floats,
    globals: Globals,
    cursor: Cursor,
    menus: Menus,
    windows: Windows,
    wait: Wait,
    /// What `_GetTrapAddress` has given for each trap word.
    trap_routines: BTreeMap<u16, u32>,
    /// The last trap that found no resource.
    missed_resource: Option<Trap>,
    exit_status: u8,
    /// How many `_Hurry` calls have turned it on, and not yet off.
    hurries: u32,
    /// A guest that guards memory has exception handlers, so a bad call raises a bus error in it,
    /// and an unknown trap the line A exception.
    handles_faults: bool,
}

impl Toolbox {
    /// `own_low_memory` is the part of low memory that the image uses for itself.
    pub(crate) fn new(heap: Range<u32>, own_low_memory: Range<u32>) -> Self {
        Self {
            appetite: Appetite::None,
            heap: Heap::new(heap),
            low_memory: LowMemory::new(own_low_memory),
            events: Events::default(),
            files: Files::default(),
            floats: Floats::default(),
            globals: Globals::default(),
            cursor: Cursor::default(),
            menus: Menus::default(),
            windows: Windows::default(),
            wait: Wait::default(),
            trap_routines: BTreeMap::new(),
            missed_resource: None,
            exit_status: 0,
            hurries: 0,
            handles_faults: false,
        }
    }

    /// Starts to keep the low-memory globals, if it has not yet.
    pub(crate) fn wake(&mut self, memory: &mut Memory, now: u64) {
        if self.low_memory.wake(memory, &self.heap.span) {
            self.keep_time(memory, now);
        }
    }

    pub(crate) fn keep_time(&self, memory: &mut Memory, now: u64) {
        self.low_memory.keep_time(memory, now);
        self.events.publish(&self.low_memory, memory, ticks(now));
    }

    /// Takes input from the mouse, the keyboard or the console.
    pub(crate) fn post(&mut self, input: &Input, memory: &mut Memory, now: u64) {
        self.events.post(input, ticks(now));
        self.events.publish(&self.low_memory, memory, ticks(now));
        self.cursor.notice(self.events.mouse.point);
    }

    pub(crate) fn is_hurrying(&self) -> bool {
        self.hurries > 0
    }

    pub(crate) fn screen(&self, memory: &Memory) -> Screen {
        let draw = |rows: &mut [u8]| self.cursor.draw(rows, self.events.mouse.point);
        Screen::of(memory).with_cursor(self.cursor.is_in_use, draw)
    }

    /// Roughly the host memory that a clone keeps alive.
    pub(crate) fn held_bytes(&self) -> usize {
        size_of::<Self>()
            + self.events.held_bytes()
            + self.files.held_bytes()
            + self.heap.held_bytes()
            + self.wait.held_bytes()
    }

    /// Serves the trap `word`, which PC points at. Returns why the machine must stop, if it must.
    pub(crate) fn serve(&mut self, word: u16, cpu: &mut Cpu, host: &mut dyn Host) -> Option<Stop> {
        let (before, now) = (cpu.registers(), cpu.cycles());
        let pc = before.pc;
        let Some(trap) = Trap::from_word(word) else {
            return self.refuse(word, cpu);
        };
        self.wake(cpu.memory_mut(), now);
        let mut call = Call::new(trap, word, before, now, cpu.memory_mut(), host);
        let served = call.take_arguments().and_then(|()| {
            self.wait.enter(call.trap, pc, call.memory);
            let reply = self.route(&mut call)?;
            call.finish(reply)?;
            Ok(reply)
        });
        let (trap, after) = (call.trap, call.registers);
        match served {
            Ok(Reply::Wait) => {}
            Ok(_) => self.wait = Wait::default(),
            Err(_) => self.wait.give_up(cpu.memory_mut()),
        }
        match served {
            Ok(Reply::Wait) => {
                let rest_of_tick = CYCLES_PER_TICK - now % CYCLES_PER_TICK;
                cpu.finish_line_a(before, rest_of_tick as u32);
                None
            }
            Ok(reply) => {
                cpu.finish_line_a(after, CYCLES_PER_TRAP);
                match reply {
                    Reply::Exit => Some(Stop::Exited(self.exit_status)),
                    Reply::Debugger => Some(Stop::DebuggerCall),
                    _ => None,
                }
            }
            Err(TrapError::Unserved) => self.refuse(word, cpu),
            Err(error) if self.handles_faults => {
                log::debug!("_{}: {error}", trap.name());
                Stop::from_processor(cpu.bus_error(error.address(), false))
            }
            Err(error) => {
                let cause = resources::explain(self, &error);
                Some(Stop::Fault(Fault::BadCall { trap, pc, cause }))
            }
        }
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
            Manager::Events => events::serve(self, call),
            Manager::Menus => menus::serve(self, call),
            Manager::Windows => windows::serve(self, call),
            Manager::Ports => quickdraw::ports::serve(self, call),
            Manager::Geometry => quickdraw::geometry::serve(call),
            Manager::Shapes => quickdraw::shapes::serve(self, call),
            Manager::Outlines => quickdraw::outlines::serve(self, call),
            Manager::Bits => quickdraw::bits::serve(self, call),
            Manager::Regions => quickdraw::regions::serve(&mut self.heap, call),
            Manager::Text => quickdraw::text::serve(self.globals.port(call)?, call),
            Manager::Cursor => quickdraw::cursor::serve(self, call),
            Manager::Utilities => utilities::serve(self, call),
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

fn ticks(cycles: u64) -> u32 {
    (cycles / CYCLES_PER_TICK) as u32
}
