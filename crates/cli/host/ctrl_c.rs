//! Ctrl-C as a flag that the run looks at between instructions.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::{process, thread};

use anyhow::Context;

use crate::status::Status;

static PRESSED: AtomicBool = AtomicBool::new(false);

/// Starts to catch Ctrl-C. Each press also unparks the calling thread.
pub(super) fn catch() -> anyhow::Result<()> {
    let waiting = thread::current();
    ctrlc::set_handler(move || {
        // The last press was never taken, so the process is stuck somewhere else.
        if PRESSED.swap(true, Relaxed) {
            process::exit(Status::Interrupted as i32);
        }
        waiting.unpark();
    })
    .context("cannot catch Ctrl-C")
}

/// Notes a press that came as a key, from a terminal in raw mode.
pub(crate) fn press() {
    PRESSED.store(true, Relaxed);
}

/// Whether a press has yet to be taken. A wait for input must end when it has.
pub(crate) fn is_pending() -> bool {
    PRESSED.load(Relaxed)
}

/// Takes a press, if there was one.
pub(crate) fn take() -> bool {
    is_pending() && PRESSED.swap(false, Relaxed)
}
