//! The one door between a machine and the world.

use std::io::{self, ErrorKind};

use crate::Machine;

/// The largest file that a guest can read or write.
pub const MAX_FILE_BYTES: usize = 8 << 20;

/// What a machine needs from outside. A host that gives the same answers gets the same run.
pub trait Host {
    /// Asks for input: once a tick, at the cycle that the last [`Answer::Nothing`] named, and
    /// when the guest wants keys. The machine asks again after each [`Answer::Input`].
    fn input(&mut self, moment: &Moment) -> Answer;

    /// Shows what the guest wrote to the console.
    fn write_console(&mut self, stream: Stream, bytes: &[u8]);

    /// The whole of a file, of at most [`MAX_FILE_BYTES`].
    fn read_file(&mut self, name: &str) -> Result<Vec<u8>, FileError>;

    /// Creates or replaces a file. On failure an old file must stay as it was.
    fn write_file(&mut self, name: &str, bytes: &[u8]) -> Result<(), FileError>;

    /// Removes a file.
    fn delete_file(&mut self, name: &str) -> Result<(), FileError>;

    /// The names that a file dialog offers, in order.
    fn list_files(&mut self) -> Vec<String>;

    /// The names in `folder`, in order and without hidden ones. `""` is the guest's own folder and
    /// `"a/b"` one inside it. A folder's name ends in `/`.
    fn list_folder(&mut self, folder: &str) -> Vec<String> {
        match folder {
            "" => self.list_files(),
            _ => Vec::new(),
        }
    }
}

/// The point between two instructions at which a machine asks for input.
#[non_exhaustive]
pub struct Moment<'a> {
    /// The machine, for its cycle count, screen and memory.
    pub machine: &'a Machine,
    /// What the guest has asked for since the last such moment.
    pub appetite: Appetite,
    /// Whether the guest has asked, by `_Hurry`, not to be slowed to its real speed.
    pub is_hurrying: bool,
    /// Whether the guest's console is a serial line, which takes each key as it is pressed and
    /// does its own echoing and editing.
    pub is_raw: bool,
    /// Whether a timer runs, which a long wait for a person would hold up.
    pub has_timer: bool,
}

impl Moment<'_> {
    /// The guest's time.
    pub fn cycles(&self) -> u64 {
        self.machine.cpu().cycles()
    }
}

/// How keen a guest is for input.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Appetite {
    /// It has not looked for any.
    #[default]
    None,
    /// It looked for an event and found none.
    Events,
    /// It would like typed text, and has other work meanwhile.
    Keys,
    /// It can do nothing without typed text, so the host may block until there is some.
    Idle,
}

/// A host's reply to [`Host::input`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// This happens now.
    Input(Input),
    /// No more for now.
    Nothing {
        /// The cycle of the next input, if the host knows it. With none, a STOP ends the run.
        due: Option<u64>,
    },
    /// Return [`Stop::Paused`](crate::Stop::Paused), and ask again when the run goes on.
    Pause,
}

/// Something that a user does to the machine.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// The mouse moves to a point on the screen.
    MouseMove {
        /// Pixels from the left.
        h: i16,
        /// Pixels from the top.
        v: i16,
    },
    /// The mouse button goes down.
    MouseDown,
    /// The mouse button comes up.
    MouseUp,
    /// A key is pressed on the Macintosh's keyboard, or at another board's terminal.
    Key(Key),
    /// Text is typed at the console. The guest gets a key event for each byte of its UTF-8, and
    /// Return for each `\n`. A serial line holds each byte back until the guest waits for it.
    Text(String),
    /// The console's input ends. The guest gets Ctrl-D, or on a serial line is switched off once it
    /// waits for more.
    EndOfText,
    /// An interrupt is requested at a level from 1 to 7. Level 7 is the programmer's switch.
    Interrupt(u8),
    /// The machine is switched off.
    Quit,
}

/// A key press.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Key {
    /// The character, in Mac Roman.
    pub character: u8,
    /// Whether the command key is held.
    pub command: bool,
}

impl Key {
    /// The keys that type no visible character, by the names that event scripts use.
    pub(crate) const NAMED: [(&str, u8); 10] = [
        ("enter", 0x03),
        ("backspace", 0x08),
        ("tab", 0x09),
        ("return", 0x0D),
        ("escape", 0x1B),
        ("left", 0x1C),
        ("right", 0x1D),
        ("up", 0x1E),
        ("down", 0x1F),
        ("space", 0x20),
    ];

    /// A press of `character`, with or without the command key.
    pub fn new(character: u8, command: bool) -> Self {
        Self { character, command }
    }

    /// The character of a key that has a name in event scripts, such as `return` or `left`.
    pub fn named(name: &str) -> Option<u8> {
        let known = Self::NAMED
            .iter()
            .find(|key| key.0.eq_ignore_ascii_case(name));
        known.map(|&(_, character)| character)
    }
}

/// Which side of the console a guest writes to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stream {
    /// Standard output.
    Output,
    /// Standard error.
    Error,
}

/// Why a host cannot give or take a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    /// There is no such file.
    #[error("there is no such file")]
    NotFound,
    /// The name is empty, is a folder's, or leads outside the guest's folder.
    #[error("the name is not that of a file inside the guest's folder")]
    BadName,
    /// The host's permissions forbid it.
    #[error("permission is denied")]
    Denied,
    /// The file is over [`MAX_FILE_BYTES`], or over a limit of the host's.
    #[error("the file is too large")]
    TooLarge,
    /// Any other failure.
    #[error("the disk failed")]
    Other,
    /// The disk has no room.
    #[error("the disk is full")]
    DiskFull,
}

impl From<io::Error> for FileError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::NotFound | ErrorKind::NotADirectory => Self::NotFound,
            // An escape is refused by cap-std, so it has no code from the system.
            ErrorKind::PermissionDenied if error.raw_os_error().is_none() => Self::BadName,
            ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => Self::Denied,
            ErrorKind::InvalidInput | ErrorKind::InvalidFilename | ErrorKind::IsADirectory => {
                Self::BadName
            }
            ErrorKind::FileTooLarge => Self::TooLarge,
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => Self::DiskFull,
            // Another program has the file open, or has locked part of it.
            _ if cfg!(windows) && matches!(error.raw_os_error(), Some(32 | 33)) => Self::Denied,
            _ => Self::Other,
        }
    }
}
