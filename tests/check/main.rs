//! `reptil check`, on real logs, on planted errors, and on the logs of processors with known bugs.

mod bugs;
mod command;
mod emulator;
mod planted;
mod soundness;
#[path = "../support/mod.rs"]
mod support;

use reptil_check::{Findings, Options};
use reptil_trace::Reader;
use support::project;

fn log(name: &str) -> String {
    project(&format!("tests/data/traces/{name}"))
}

fn check(log: &str, options: &Options) -> Findings {
    let mut reader = Reader::new("log", log.as_bytes(), options.ignore).unwrap();
    reptil_check::check(&mut reader, options).unwrap()
}
