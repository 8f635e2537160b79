//! A 68000 on a board: the run loop, its host, event scripts and snapshots.
//!
//! ```text
//!  Host ── input, console, files ── Machine ── Board: traps and devices
//!                                      │
//!                                     Cpu
//! ```
//!
//! A [`Machine`] is deterministic. Its only time is the cycle count, and all else that it learns
//! or tells goes through a [`Host`]. The same image and the same input at the same cycles give the
//! same run. What surrounds the processor is a [`Board`], which a [`Blueprint`] builds.

mod board;
mod host;
mod machine;
mod memory_host;
mod screen;
pub mod script;
mod stop;

pub use board::{Blueprint, Board, Wishes, power_on};
pub use host::{Answer, Appetite, FileError, Host, Input, Key, MAX_FILE_BYTES, Moment, Stream};
pub use machine::{Boots, Machine, Snapshot};
pub use memory_host::MemoryHost;
pub use reptil_cpu::Limit;
pub use screen::Screen;
pub use stop::{Fault, Stop};

/// The processor's clock, on every board.
pub const CYCLES_PER_SECOND: u64 = 7_833_600;
/// How often the host is asked for input. It is a Macintosh's video frame: 370 lines of 352 cycles.
pub const CYCLES_PER_TICK: u64 = 130_240;
/// No wait takes the clock past this. It is 291 years, and far from overflowing.
pub const LAST_CYCLE: u64 = 1 << 56;
