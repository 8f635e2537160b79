//! Types text into a guest as fast as it will take it, and no faster.
//!
//! A serial line has no flow control, and guests throw away what comes while they are busy: a BASIC
//! looks for Ctrl-C after each statement, and a monitor for Ctrl-S after each character that it
//! prints. So the [`Typist`] holds text back until the guest *waits*. A [`Vigil`] tells that from
//! the guest's polls, and a [`Patrol`] does so for a guest that relies on interrupts.

mod patrol;
mod typist;
mod vigil;

pub(crate) use patrol::Patrol;
pub(crate) use typist::{Typed, Typist};
pub(crate) use vigil::Vigil;
