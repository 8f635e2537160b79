//! The debugger's command language and its reports.
//!
//! A face, such as a terminal, GDB's `monitor` or a web page, hands each line to a [`Shell`] and
//! shows the [`Reply`]. One that lays out its own panes takes their contents from [`listing`] and
//! [`report`]. Nothing here touches a file, a terminal or the clock.
//!
//! ```
//! use reptil_debug::Debugger;
//! use reptil_mac::{Image, Machine, MemoryHost, Model};
//! use reptil_shell::{Reply, Shell, Sources};
//!
//! // Reset SSP and PC, then ADDQ.L #1,D1 and a branch back to it.
//! let image = Image::parse(&[0, 1, 0, 0, 0, 0, 0, 8, 0x52, 0x81, 0x60, 0xFC])?;
//! let mut debugger = Debugger::new(Machine::boot(&image, Model::Bare)?, &image);
//! let mut shell = Shell::new(&debugger, Sources::new(|_| None));
//! let mut host = MemoryHost::default();
//!
//! let mut reply = shell.execute(&mut debugger, "step 1000", &mut host)?;
//! while reply == Reply::Busy {
//!     reply = shell.proceed(&mut debugger, &mut host)?;
//! }
//! assert!(shell.in_words(&debugger, reply).unwrap().starts_with("step 1000, cycle 9000"));
//! let value = shell.execute(&mut debugger, "print D1", &mut host)?;
//! assert_eq!(value, Reply::Text("$1F4 = 500".into()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod backtrace;
mod commands;
pub mod listing;
mod moment;
pub mod report;
mod shell;
mod sources;
pub mod state;
pub mod trouble;
mod values;

pub use commands::{Settings, command_names};
pub use moment::Moment;
pub use shell::{Error, Reply, Shell};
pub use sources::Sources;
