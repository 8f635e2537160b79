//! Why a file is not read or written.

/// Why a file is not read or written.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// It ends before something that it must hold.
    #[error("the {format} is cut short: it has {has} bytes and needs {needs} for {what}")]
    Cut {
        /// What kind of thing it is.
        format: &'static str,
        /// Its length.
        has: usize,
        /// The length that would hold `what`.
        needs: usize,
        /// What is missing.
        what: &'static str,
    },
    /// Its parts do not agree.
    #[error("the {format} is damaged: {cause}")]
    Damaged {
        /// What kind of thing it is.
        format: &'static str,
        /// What is wrong.
        cause: String,
    },
    /// The format has no room for what is to be written.
    #[error("{0}")]
    NoRoom(&'static str),
    /// It holds other files, which are not taken out here.
    #[error("this is {kind}, not an application; {remedy}")]
    Archive {
        /// The kind, with its article.
        kind: &'static str,
        /// How to get the files out.
        remedy: &'static str,
    },
    /// It is a Macintosh file with nothing that a 68000 can launch.
    #[error("{0}")]
    NotLaunchable(String),
}
