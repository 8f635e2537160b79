//! The options that say what is on the desk.

use std::path::PathBuf;

/// The options that decide what a guest reads.
#[derive(clap::Args, Default)]
pub(crate) struct InputArgs {
    /// The one folder that the guest can read and write [default: the current one]
    #[arg(long, value_name = "DIR")]
    pub(crate) disk: Option<PathBuf>,
    /// Replay mouse and key events from a script
    #[arg(long, value_name = "FILE")]
    pub(crate) events: Option<PathBuf>,
}

/// The options for what is seen and kept of a run.
#[derive(clap::Args, Default)]
pub(crate) struct ViewArgs {
    /// Write all input to a script that --events replays
    #[arg(long, value_name = "FILE")]
    pub(crate) record: Option<PathBuf>,
    /// Write the screen as it is at the end of the run
    #[arg(long, value_name = "PNG")]
    pub(crate) screenshot: Option<PathBuf>,
    /// Do not slow the window to a Macintosh's 7.83 MHz (F12 switches)
    #[arg(long)]
    pub(crate) full_speed: bool,
    /// The window's size, in multiples of 512 x 342 [default: 2 where it fits]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=8))]
    pub(crate) scale: Option<u32>,
}

/// [`ViewArgs`] for a command that has a window only on request.
#[derive(clap::Args, Default)]
pub(crate) struct WindowArgs {
    /// Show the Macintosh's screen in a window
    #[arg(long)]
    pub(crate) window: bool,
    #[command(flatten)]
    pub(crate) view: ViewArgs,
}
