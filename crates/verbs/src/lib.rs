//! Reads the verbs and stacks of a running RePTIL kernel from guest memory.
//!
//! The REPTIL language keeps its verbs' names in memory, so it needs no symbols, even for a saved
//! image or a verb that was typed a moment ago. Any other program on the kernel gets its names from
//! its labels. Nothing here changes the guest.
//!
//! ```
//! use reptil_verbs::Kernel;
//!
//! # let (mut memory, symbols) = (reptil_cpu::Memory::new(), reptil_symbols::Symbols::default());
//! # memory.poke(0, &std::fs::read("../../tests/data/workloads/fib.bin").unwrap());
//! let kernel = Kernel::find(&memory, &symbols).expect("the kernel is in RAM");
//! let verbs = kernel.verbs(&memory, &symbols);
//! let run = verbs.named("run").expect("every kernel has Run");
//! let steps = verbs.steps(&run);
//! assert_eq!(verbs.describe(&steps[1]), "DoProgram");
//! ```

mod directory;
mod kernel;
mod locals;
mod rank;
mod steps;
mod verbs;

pub use kernel::Kernel;
pub use rank::Rank;
pub use steps::{Inline, Step};
pub use verbs::{Verb, Verbs};
