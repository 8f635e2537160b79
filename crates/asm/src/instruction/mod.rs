//! Instructions: the choice of a form when one is read, and its encoding once values are known.

mod caution;
mod choose;
mod encode;
mod explain;
mod mnemonic;
mod statement;

pub(crate) use mnemonic::{later_processor, mnemonic, mnemonics, shape};
pub(crate) use statement::{Place, Statement, Unfinished};
