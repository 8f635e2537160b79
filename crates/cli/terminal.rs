//! Puts the terminal's modes back, however the process ends.

#[cfg(not(unix))]
use std::io;

/// The terminal's modes at one time. Dropping it puts them back.
pub(crate) struct Modes(#[cfg(unix)] rustix::termios::Termios);

#[cfg(unix)]
mod unix {
    use std::io::{self, Write};
    use std::sync::OnceLock;
    use std::thread;

    use rustix::termios::{LocalModes, OptionalActions, Termios, tcgetattr, tcsetattr};
    use signal_hook::consts::{SIGHUP, SIGTERM};
    use signal_hook::iterator::Signals;

    use super::{END_BRACKETED_PASTE, Modes};

    static FIRST: OnceLock<Termios> = OnceLock::new();

    impl Modes {
        /// The present modes. The first ever taken also come back if a signal kills the process.
        pub(crate) fn present() -> io::Result<Self> {
            let modes = tcgetattr(io::stdin())?;
            if FIRST.set(modes.clone()).is_ok() {
                let mut signals = Signals::new([SIGTERM, SIGHUP])?;
                thread::spawn(move || signals.forever().for_each(die));
            }
            Ok(Self(modes))
        }

        /// Stops the terminal from showing keys and from waiting for Return, until the drop.
        pub(crate) fn for_single_keys() -> io::Result<Self> {
            let before = Self::present()?;
            let mut modes = before.0.clone();
            modes.local_modes -= LocalModes::ECHO | LocalModes::ICANON;
            tcsetattr(io::stdin(), OptionalActions::Now, &modes)?;
            Ok(before)
        }
    }

    impl Drop for Modes {
        fn drop(&mut self) {
            restore(&self.0);
        }
    }

    fn restore(modes: &Termios) {
        // If the terminal has gone, there is nothing to restore.
        _ = tcsetattr(io::stdin(), OptionalActions::Now, modes);
    }

    fn die(signal: i32) {
        FIRST.get().into_iter().for_each(restore);
        _ = writeln!(io::stdout(), "{END_BRACKETED_PASTE}");
        _ = signal_hook::low_level::emulate_default_handler(signal);
    }
}

#[cfg(not(unix))]
impl Modes {
    pub(crate) fn present() -> io::Result<Self> {
        Ok(Self())
    }

    pub(crate) fn for_single_keys() -> io::Result<Self> {
        Self::present()
    }
}

/// The line editor turns this on while it edits.
pub(crate) const END_BRACKETED_PASTE: &str = "\x1b[?2004l";
