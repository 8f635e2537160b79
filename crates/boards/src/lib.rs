//! Single-board computers and simulators for the 68000. Each is a [`Blueprint`].
//!
//! ```
//! use reptil_boards::Easy68k;
//! use reptil_image::Image;
//! use reptil_machine::{Limit, Machine, MemoryHost, Stop};
//!
//! // MOVEQ #42,D1   MOVEQ #3,D0   TRAP #15   SIMHALT
//! let image = Image::parse(b"S10D1000722A70034E4FFFFFFFFF3A\nS9031000EC\n")?;
//! let mut host = MemoryHost::default();
//! let stop = Machine::new(&image, &Easy68k)?.run(&mut host, Limit::NONE);
//! assert_eq!((stop, &host.output[..]), (Stop::Exited(0), &b"42"[..]));
//! # Ok::<(), reptil_image::LoadError>(())
//! ```
//!
//! [`Blueprint`]: reptil_machine::Blueprint

mod bare;
mod easy68k;
mod ecb;
pub mod hints;
mod serial;
mod typing;

pub use bare::{Bare, fit_rom};
pub use easy68k::Easy68k;
pub use ecb::Ecb;
pub use serial::{Serial, SerialError};
