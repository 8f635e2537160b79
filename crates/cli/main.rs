//! The `reptil` command.

mod commands;
mod conversation;
mod ending;
mod host;
mod images;
mod inputs;
mod logs;
mod output;
mod progress;
mod status;
mod terminal;

use std::env;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use commands::{asm, check, debug, diff, disasm, export, language, life, run, trace};
use status::Status;

/// The REPTIL language on its original 78-byte kernel, on a cycle-counting 68000
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    language: language::Args,
}

#[derive(Subcommand)]
enum Command {
    /// Play the kernel paper's Game of Life
    Life(life::Args),
    /// Boot an image and run it to its end
    Run(run::Args),
    /// Print the state before each instruction
    Trace(trace::Args),
    /// Find where a reference trace and a run part, and why
    Diff(diff::Args),
    /// Find the wrong instructions in one log from any 68000 machine
    Check(check::Args),
    /// Step instructions and verbs, forwards and backwards
    Debug(debug::Args),
    /// Assemble and link source in the MDS or the Motorola dialect
    Asm(asm::Args),
    /// Disassemble an image
    Disasm(disasm::Args),
    /// Make Life or REPTIL into a Macintosh application
    Export(export::Args),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  reptil completions bash > reptil.bash")]
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    output::start_log();
    output::survive_size_limit();
    match dispatch(Cli::parse()) {
        Ok(status) => ExitCode::from(status as u8),
        Err(error) if output::is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            output::error(format_args!("{error:#}"));
            ExitCode::from(2)
        }
    }
}

fn dispatch(cli: Cli) -> anyhow::Result<Status> {
    match cli.command {
        None => refuse_mistyped_command().and_then(|()| language::run(cli.language)),
        Some(Command::Life(args)) => life::run(args),
        Some(Command::Run(args)) => run::run(args),
        Some(Command::Trace(args)) => trace::run(args),
        Some(Command::Diff(args)) => diff::run(args),
        Some(Command::Check(args)) => check::run(args),
        Some(Command::Debug(args)) => debug::run(args),
        Some(Command::Asm(args)) => asm::run(args),
        Some(Command::Disasm(args)) => disasm::run(args),
        Some(Command::Export(args)) => export::run(args),
        Some(Command::Completions { shell }) => {
            // The generator panics if a write fails, so it gets a buffer.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "reptil", &mut script);
            io::stdout().write_all(&script)?;
            Ok(Status::Success)
        }
    }
}

/// A mistyped command would otherwise be taken for a source file that is missing.
fn refuse_mistyped_command() -> anyhow::Result<()> {
    let first = env::args_os().nth(1).unwrap_or_default();
    let (cli, word) = (Cli::command(), first.to_string_lossy());
    let commands = cli.get_subcommands().map(clap::Command::get_name);
    match reptil_text::did_you_mean(&word, commands) {
        Some(close) if !word.starts_with('-') && !Path::new(&first).exists() => {
            anyhow::bail!("`{word}` is neither a command nor a file; did you mean `{close}`?")
        }
        _ => Ok(()),
    }
}
