//! Reads and writes Game of Life patterns for the paper's 124 x 75 universe.
//!
//! RLE, plaintext, Life 1.05 and Life 1.06 are told apart by their content, in gzip or not. A
//! pattern is centred, unless its file gives its place, as those that are written here do. There
//! are no generations here: those are the work of the 68000 code in `asm/life/`.
//!
//! ```
//! use reptil_life::Board;
//!
//! let glider = Board::parse(b".O.\n..O\nOOO\n")?;
//! assert_eq!(glider.population(), 5);
//! assert!(glider.is_alive(61, 36));
//! assert_eq!(Board::parse(glider.to_rle().as_bytes())?, glider);
//! # Ok::<(), reptil_life::Error>(())
//! ```

mod board;
mod cells;
mod error;
mod format;
mod line;
mod notes;
mod pattern;
mod plain;
mod read;
mod rle;
mod rule;

pub use board::Board;
pub use error::Error;
pub use format::Format;
pub use notes::Notes;
pub use pattern::Pattern;
