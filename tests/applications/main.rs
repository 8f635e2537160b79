//! Macintosh applications, from the outside: other people's launched, and ours exported.

mod built;
mod exporting;
mod launching;
#[path = "../support/mod.rs"]
mod support;
