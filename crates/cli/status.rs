//! The exit status of a command.

/// How a command ended. A wrong call or an unreadable file is an `Err`, and exit status 2.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Status {
    Success = 0,
    /// The guest failed, source has errors or traces differ. The command has said why.
    Failure = 1,
    /// An input could not be read in full, or held nothing of use. The command has said why.
    Unusable = 2,
    /// Ctrl-C ended it. Shells give this status to a process that Ctrl-C killed.
    Interrupted = 130,
}
