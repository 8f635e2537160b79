//! The Toolbox: the state of the managers that serve the traps. `dispatch.rs` hands them the calls.

mod additions;
mod board;
mod call;
mod codes;
mod controls;
mod dates;
mod detours;
mod dialogs;
mod dispatch;
mod events;
mod files;
mod floats;
mod graphics;
mod keys;
mod low_memory;
mod memory;
mod menus;
mod packages;
mod patches;
mod patterns;
mod pictures;
mod quickdraw;
mod records;
mod resources;
mod scrap;
mod segments;
mod standard_file;
mod strings;
mod system;
mod utilities;
mod wait;
mod windows;

use std::ops::Range;

use reptil_cpu::Memory;

use crate::layout::{CYCLES_PER_TICK, SCREEN};
use crate::{Appetite, Host, Screen};
use call::{Call, Reply, Served, TrapError};
use detours::Detours;
use dialogs::Dialogs;
use events::Events;
use files::Files;
use floats::Floats;
pub use graphics::{PANEL_COLUMNS, with_panel};
use low_memory::LowMemory;
pub(crate) use low_memory::{CUR_STACK_BASE, CURRENT_A5};
use memory::Heap;
use menus::Menus;
use patches::Patches;
use quickdraw::cursor::Cursor;
use quickdraw::port::Globals;
use resources::Resources;
use scrap::Scrap;
use wait::Wait;
use windows::Windows;

const SCREEN_BYTES: Range<u32> = SCREEN..SCREEN + (Screen::ROW_BYTES * Screen::HEIGHT) as u32;

/// What the traps remember between calls, beside what they keep in the guest's memory.
#[derive(Clone, Default)]
pub(crate) struct Toolbox {
    /// What the guest has asked for since the host was last polled.
    appetite: Appetite,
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
    dialogs: Dialogs,
    resources: Resources,
    scrap: Scrap,
    patches: Patches,
    detours: Detours,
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
            heap: Heap::new(heap),
            low_memory: LowMemory::new(own_low_memory),
            ..Self::default()
        }
    }

    /// Starts to keep the low-memory globals, if it has not yet.
    pub(crate) fn wake(&mut self, memory: &mut Memory, now: u64) {
        if self.low_memory.wake(memory, &self.heap.span) {
            self.keep_time(memory, now);
        }
    }

    fn keep_time(&self, memory: &mut Memory, now: u64) {
        self.low_memory.keep_time(memory, now);
        self.events.publish(&self.low_memory, memory, ticks(now));
    }

    /// Ends the run. Only a clean end writes the files that are still open. Names each write that
    /// failed and each file that is given up, and tells whether no write failed.
    fn end(&mut self, host: &mut dyn Host, is_clean: bool) -> bool {
        let unsaved = self.resources.give_up();
        self.files.end(host, is_clean, unsaved)
    }
}

fn ticks(cycles: u64) -> u32 {
    (cycles / CYCLES_PER_TICK) as u32
}
