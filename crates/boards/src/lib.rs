//! Single-board computers and simulators for the 68000. Each is a [`Blueprint`].
//!
//! [`Blueprint`]: reptil_machine::Blueprint

mod bare;

pub use bare::{Bare, fit_rom};
