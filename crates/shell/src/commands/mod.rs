//! Reads a command line, and finds the function that carries it out.

mod breaking;
mod changing;
mod gdb_style;
mod looking;
mod managing;
mod memory;
mod moving;
mod names;
mod request;
mod table;

use reptil_debug::Debugger;

use crate::Sources;
use request::Request;
pub use request::Settings;
pub(crate) use request::{Effect, Wait};
pub use table::command_names;

pub(crate) fn run(
    line: &str,
    debugger: &mut Debugger,
    sources: &Sources,
    settings: &mut Settings,
) -> anyhow::Result<Effect> {
    let line = line.trim();
    if line.is_empty() || line.starts_with(['#', ';']) {
        return Effect::nothing();
    }
    let translated = gdb_style::translate(line)?;
    let (name, text) = gdb_style::first_word(translated.as_deref().unwrap_or(line));
    let command = table::find(name)?;
    command.check(text)?;
    (command.run)(Request {
        debugger,
        sources,
        settings,
        text,
    })
}
