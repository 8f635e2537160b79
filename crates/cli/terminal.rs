//! The terminal: its keys, and its modes, which are put back however the process ends.

use ratatui::crossterm::event::{KeyEvent, KeyModifiers};

pub(crate) use system::Modes;

/// The line editor turns this on while it edits.
pub(crate) const END_BRACKETED_PASTE: &str = "\x1b[?2004l";

/// Whether Ctrl is held. Windows reports AltGr as Ctrl with Alt, and many keyboards need that for
/// `[`, `\` and `@`.
pub(crate) fn is_control(key: &KeyEvent) -> bool {
    key.modifiers & (KeyModifiers::CONTROL | KeyModifiers::ALT) == KeyModifiers::CONTROL
}

#[cfg(unix)]
mod system {
    use std::io::{self, Write};
    use std::sync::OnceLock;
    use std::thread;

    use rustix::termios::{InputModes, LocalModes, OptionalActions, Termios, tcgetattr, tcsetattr};
    use signal_hook::consts::{SIGHUP, SIGTERM};
    use signal_hook::iterator::Signals;

    use super::END_BRACKETED_PASTE;

    static FIRST: OnceLock<Termios> = OnceLock::new();

    /// The terminal's modes at one time. Dropping it puts them back.
    pub(crate) struct Modes(Termios);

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
            Self::without(LocalModes::empty(), InputModes::empty())
        }

        /// As [`for_single_keys`](Self::for_single_keys), with Ctrl-C and the like as keys too.
        pub(crate) fn for_all_keys() -> io::Result<Self> {
            Self::without(
                LocalModes::ISIG | LocalModes::IEXTEN,
                InputModes::IXON | InputModes::ICRNL,
            )
        }

        fn without(local: LocalModes, input: InputModes) -> io::Result<Self> {
            let before = Self::present()?;
            let mut modes = before.0.clone();
            modes.local_modes -= LocalModes::ECHO | LocalModes::ICANON | local;
            modes.input_modes -= input;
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

/// A console of Windows shows keys only while a line is read, so only control keys need a mode.
#[cfg(not(unix))]
mod system {
    use std::io;

    use ratatui::crossterm::terminal::{disable_raw_mode, enable_raw_mode};

    pub(crate) struct Modes;

    impl Modes {
        pub(crate) fn present() -> io::Result<Self> {
            Ok(Self)
        }

        pub(crate) fn for_single_keys() -> io::Result<Self> {
            Ok(Self)
        }

        pub(crate) fn for_all_keys() -> io::Result<Self> {
            enable_raw_mode().map(|()| Self)
        }
    }

    impl Drop for Modes {
        fn drop(&mut self) {
            _ = disable_raw_mode();
        }
    }
}
