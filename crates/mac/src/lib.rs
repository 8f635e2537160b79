//! A small Macintosh-like machine: its memory map and traps.
//!
//! It is one board for `reptil_machine`. All that it takes to run it is re-exported here.
//!
//! ```
//! use reptil_mac::{Image, Limit, Machine, MemoryHost, Model, Stop};
//!
//! // Reset SSP and PC, then MOVEQ #5,D1 and _ExitToShell.
//! let image = Image::parse(&[0, 1, 0, 0, 0, 0, 0, 8, 0x72, 0x05, 0xA9, 0xF4])?;
//! let mut machine = Machine::boot(&image, Model::Macintosh)?;
//! assert_eq!(machine.run(&mut MemoryHost::default(), Limit::NONE), Stop::Exited(0));
//! assert_eq!(machine.cpu().registers().d[1], 5);
//! # Ok::<(), reptil_mac::LoadError>(())
//! ```

pub mod layout;
mod loader;
mod toolbox;

pub use loader::Model;
#[cfg(feature = "folder")]
pub use reptil_folder::Folder;
pub use reptil_image::{Image, LoadError, RomHeader, Segment};
pub use reptil_machine::{
    Answer, Appetite, Fault, FileError, Host, Input, Key, Limit, MAX_FILE_BYTES, Machine,
    MemoryHost, Moment, Screen, Snapshot, Stop, Stream, script,
};
pub use toolbox::{PANEL_COLUMNS, with_panel};
