//! Reads text in the encodings and line ends that people save it in.
//!
//! Every text input of reptil goes through [`Lines`], so all of them accept the same things:
//! UTF-8 and UTF-16 with or without a byte-order mark, Mac Roman, Windows-1252 where it is
//! evident, and lines that end in LF, CR or CRLF.
//!
//! ```
//! assert_eq!(reptil_text::decode(b"\xEF\xBB\xBFone\r\ntwo").unwrap(), "one\ntwo\n");
//! assert_eq!(reptil_text::decode(b"caf\x8E\r").unwrap(), "café\n");
//! ```

mod code_page;
mod file;
mod lines;
pub mod mac_roman;
mod printable;
mod suggest;

pub use file::{read_bytes, read_text};
pub use lines::{Error, Line, Lines, MAX_LINE_BYTES, decode, looks_like_text};
pub use printable::{printable, tidied};
pub use suggest::did_you_mean;
