//! What reading makes and linking completes: bytes at their addresses, with gaps in them.

mod gap;
mod memory;
mod sections;
mod unlinked;

pub(crate) use gap::Gap;
pub(crate) use sections::{Class, Sections};
pub(crate) use unlinked::Object;
