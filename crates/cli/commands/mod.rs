//! One module for each command, with its `Args` and its `run`.

pub(crate) mod asm;
pub(crate) mod check;
pub(crate) mod debug;
pub(crate) mod diff;
pub(crate) mod disasm;
pub(crate) mod export;
pub(crate) mod language;
pub(crate) mod life;
pub(crate) mod run;
pub(crate) mod trace;
