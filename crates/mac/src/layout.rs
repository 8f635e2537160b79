//! The memory map and the clock. Saved ROMs rely on these values, so they never change.
//!
//! ```text
//! $000000  exception vectors
//! $000100  low-memory globals
//! $001000  free for the program
//! $010000  the program, copied here by its ROM's boot code
//! $100000  heap
//! $300000  stack, growing down from the program's globals
//! $3FA000  A5, with the globals below it
//! $3FA700  screen
//! $400000  ROM, in whole 64 KB; a write, or any access past it, is a bus error
//! ```

use std::ops::Range;

pub use reptil_image::ADDRESS_SPACE;
pub use reptil_machine::{CYCLES_PER_SECOND, CYCLES_PER_TICK};

/// Where the system keeps globals such as `Ticks` and `Mouse`.
pub const LOW_MEMORY: Range<u32> = 0x100..0xC00;
/// Where a ROM's program runs.
pub const PROGRAM: u32 = 0x01_0000;
/// Where pointers and handles are allocated, less what a flat image or an ELF takes of it.
pub const HEAP: Range<u32> = 0x10_0000..0x30_0000;
/// Register A5 in a program's world.
pub const A5: u32 = 0x3F_A000;
/// The first byte of the screen.
pub const SCREEN: u32 = reptil_machine::Screen::ADDRESS;
/// The end of RAM and the start of ROM.
pub const ROM: u32 = reptil_image::MACINTOSH_ROM;

/// The cost of every trap that the host serves, unless it waits.
pub const CYCLES_PER_TRAP: u32 = 256;
