//! Writes, reads and compares 68000 execution traces.
//!
//! A [`Record`] is the state before one instruction. A [`Reader`] recognises the logs of several
//! emulators and streams their records. [`compare`] walks two [`Source`]s side by side, and either
//! may be a reader or a running machine. This crate knows no processor and no machine.
//!
//! ```
//! use reptil_trace::{Options, Reader, Verdict, compare};
//!
//! let mame = "D0=00000000 000400: moveq #$5, D0\nD0=00000005 000402: nop\n";
//! let ours = "PC=00000400 D0=00000000\nPC=00000402 D0=00000006\n";
//! let options = Options::default();
//! let mut reference = Reader::new("mame.log", mame.as_bytes(), options.ignore)?;
//! let mut actual = Reader::new("ours.trace", ours.as_bytes(), options.ignore)?;
//! let Verdict::Differs(found) = compare(&mut reference, &mut actual, &options)?.verdict else {
//!     panic!("D0 differs");
//! };
//! assert_eq!(found.fields.to_string(), "D0");
//! # Ok::<(), reptil_trace::ReadError>(())
//! ```

mod access;
mod ahead;
mod compare;
mod entry;
mod error;
mod field;
mod read;
mod record;
mod source;

pub use access::Access;
pub use ahead::read_ahead;
pub use compare::{
    Comparison, CycleGroup, Difference, Options, Pair, Side, Start, Verdict, compare,
};
pub use entry::{Code, Entry, Interrupt};
pub use error::ReadError;
pub use field::{FLAGS, Field, Fields, UnknownField};
pub use read::{ColumnNames, Format, ReadOptions, Reader, UnknownColumn, Unread, is_trace};
pub use record::Record;
pub use source::Source;
