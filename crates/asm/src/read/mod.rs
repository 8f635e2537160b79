//! Reads modules line by line, through their includes and macros, and makes an object of them.
//!
//! `reader` holds the state. Each file above it adds the methods for one kind of statement.

mod budget;
mod condition;
mod data;
mod define;
mod directive;
mod expand;
mod frame;
mod include;
mod lines;
mod literals;
mod place;
mod reader;
mod resource;
mod statement;

pub(crate) use lines::read;
