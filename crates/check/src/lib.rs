//! Finds the wrong instructions in one log of a 68000, with no model of the machine around it.
//!
//! A *step* is two records in a row. [`check`] runs the first one's instruction on our processor,
//! from the first one's registers, and compares the outcome with the second.
//!
//! ```
//! use reptil_check::{Options, check};
//! use reptil_trace::Reader;
//!
//! let log = "D0=00004000 SR=2700 000400: asl.w #1, D0\nD0=00008000 SR=2708 000402: nop\n";
//! let mut reader = Reader::new("emulator.log", log.as_bytes(), Default::default())?;
//! let findings = check(&mut reader, &Options::default())?;
//! assert_eq!(findings.faults[0].instruction, "ASL.W #1,D0");
//! assert_eq!(findings.faults[0].fields, ["V"]);
//! # Ok::<(), reptil_trace::ReadError>(())
//! ```
//!
//! | question | files |
//! |---|---|
//! | how is the log read? | `reading`, `before_or_after`, and `review` for all the steps in order |
//! | what is known? | `state`, `memory`, `learning` |
//! | which instruction is it, and what does it use? | `code`, `text`, `effects`, `cells` |
//! | what would a 68000 do? | `predict`, with `guess` for unknown memory, and `entering` for exceptions |
//! | does the log agree, or is there a gap? | `step`, `account`, `verdict`, `gaps` |
//! | does the next step change that verdict? | `checker`, `open` |
//! | what is reported? | `mismatch`, `tally`, `findings`, `report` |

mod account;
mod before_or_after;
mod cells;
mod checker;
mod code;
mod effects;
mod entering;
mod findings;
mod gaps;
mod guess;
mod learning;
mod memory;
mod mismatch;
mod open;
mod options;
mod predict;
mod reading;
mod report;
mod review;
mod state;
mod step;
mod tally;
mod text;
mod verdict;

pub use cells::addresses_read;
pub use checker::check;
pub use findings::{Change, Cost, Fault, Findings, Skip, Skipped, Store, Value};
pub use options::Options;
pub use reading::{Reading, ReadingError};
pub use review::Review;
