//! The REPTIL language, through the binary.

#[path = "../support/mod.rs"]
mod support;

mod dictionary;
mod examples;
mod files;
mod input;
mod limits;
mod model;
mod saving;
mod sources;
mod terminal;
mod transcripts;

use support::Sandbox;

/// What the system prints when `input` is piped to its keyboard.
fn typed(input: &str) -> String {
    Sandbox::new().pipe(&[], input).exits(0).stdout
}

/// Text that loads every library.
fn use_all() -> String {
    let names = typed("LIBRARIES?\n");
    assert!(names.contains("doubles"));
    names
        .split_whitespace()
        .map(|name| format!("\" {name}\" USE\n"))
        .collect()
}
