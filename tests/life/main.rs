//! `reptil life`, from the outside.

mod cells;
mod generations;
mod keeping;
mod mouse_and_menus;
mod outside;
mod sketch;
#[path = "../support/mod.rs"]
mod support;
