//! The Toolbox: the state of the managers that serve the traps. `dispatch.rs` hands them the calls.
//!
//! To add a trap, declare it in `reptil_traps`' table, take it out of that crate's list of unserved
//! names, add an arm to its manager's `serve`, and run `cargo xtask roms traps` for the docs.

mod additions;
mod call;
mod controls;
mod dates;
mod detours;
mod dialogs;
mod dispatch;
mod events;
mod files;
mod floats;
mod graphics;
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
use crate::{Appetite, Host, Input, Screen};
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
    dialogs: Dialogs,
    resources: Resources,
    scrap: Scrap,
    patches: Patches,
    detours: Detours,
    /// An application gets only Apple's traps.
    is_application: bool,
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
            dialogs: Dialogs::default(),
            resources: Resources::default(),
            scrap: Scrap::default(),
            patches: Patches::default(),
            detours: Detours::default(),
            is_application: false,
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
            + self.resources.held_bytes()
            + self.detours.held_bytes()
    }

    /// Ends the run. Only a clean end writes the files that are still open. Names each write that
    /// failed and each file that is given up, and tells whether no write failed.
    pub(crate) fn end(&mut self, host: &mut dyn Host, is_clean: bool) -> bool {
        let unsaved = self.resources.give_up();
        self.files.end(host, is_clean, unsaved)
    }
}

fn ticks(cycles: u64) -> u32 {
    (cycles / CYCLES_PER_TICK) as u32
}
