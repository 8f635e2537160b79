//! Joins the modules of an object, fills its gaps, and gathers the program.

mod finish;
mod resolve;

pub(crate) use finish::finish;
pub(crate) use resolve::resolve;
