//! A debugger for 68000 instructions and REPTIL verbs that runs both ways.
//!
//! A [`Debugger`] owns a machine and its history. Give it a [`Motion`], and it tells with a
//! [`Halt`] why that ended. [`Thread`] shows the state as verbs and stacks, [`gdb`] serves GDB, and
//! [`Calls`] follows every verb of a run. None of them changes the run that it looks at.
//!
//! ```
//! use reptil_debug::{Debugger, Halt, Motion};
//! use reptil_mac::{Image, Machine, MemoryHost, Model};
//!
//! // Reset SSP and PC, then ADDQ.L #1,D1 and a branch back to it.
//! let image = Image::parse(&[0, 1, 0, 0, 0, 0, 0, 8, 0x52, 0x81, 0x60, 0xFC])?;
//! let mut debugger = Debugger::new(Machine::boot(&image, Model::Bare)?, &image);
//! let mut host = MemoryHost::default();
//!
//! assert_eq!(debugger.go(Motion::Step(1000), &mut host)?, Halt::Done);
//! debugger.go(Motion::Back(200), &mut host)?;
//! assert_eq!(debugger.parse("D1")?.value(debugger.cpu())?, 400);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod breakpoints;
mod calls;
mod debugger;
mod error;
mod expression;
mod flow;
pub mod gdb;
mod goal;
mod history;
mod interpreter;
mod line_step;
mod motion;
mod profile;
mod program;
mod search;
mod session;
mod subroutines;
mod task;
mod thread;
mod word_step;

pub use breakpoints::{Breakpoint, Trigger};
pub use calls::{Call, Calls};
pub use debugger::Debugger;
pub use error::Error;
pub use expression::Expression;
pub use history::Edit;
pub use interpreter::InputLine;
pub use motion::{Cause, Halt, Motion};
pub use profile::{Profile, VerbCost};
pub use subroutines::{Activation, CallStack, RoutineCost, RoutineProfile};
pub use thread::{Frame, Local, Thread};
