//! Why a file is refused.

use crate::board::Board;

/// Why a file is not put on the board, or not written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The bytes are not text.
    #[error(transparent)]
    Text(#[from] reptil_text::Error),
    /// The file is in gzip, and does not unpack.
    #[error("it is in gzip, and {0}")]
    Gzip(String),
    /// The name to save under asks for a format that is not written.
    #[error("{0} is not written; end the name in .rle, .cells, .lif or .life")]
    Unwritten(&'static str),
    /// The text is in none of the formats.
    #[error("it holds no pattern in RLE, plaintext, Life 1.05 or Life 1.06")]
    NoPattern,
    /// A line breaks its format.
    #[error("line {line}: {cause}")]
    Syntax {
        /// Counted from 1.
        line: usize,
        /// What is wrong with it.
        cause: String,
    },
    /// The live cells do not fit.
    #[error(
        "the pattern is {width} x {height} cells, too large for the {} x {} universe",
        Board::WIDTH,
        Board::HEIGHT
    )]
    TooLarge {
        /// Of the box around the live cells.
        width: u64,
        /// Of the same box.
        height: u64,
    },
    /// The pattern is for another rule, or for a universe of another shape.
    #[error(
        "it is for another rule, {0}; this is Conway's Life, B3/S23, on {width} x {height} cells",
        width = Board::WIDTH,
        height = Board::HEIGHT
    )]
    Rule(String),
}

pub(crate) fn syntax(line: usize, cause: impl Into<String>) -> Error {
    let cause = cause.into();
    Error::Syntax { line, cause }
}
