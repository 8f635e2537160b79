//! `reptil debug`, `trace --verbs` and `run --profile`, as a user calls them.

mod backtrace;
mod breakpoints;
mod commands;
mod compiled;
mod gdb;
mod helpers;
mod instructions;
mod language;
#[path = "../support/mod.rs"]
mod support;
mod verbs;
mod view;
mod words;

use support::{Outcome, Sandbox};

/// A folder with `guest.bin` and its symbols. `code` starts at $1000, and every exception goes to
/// `Handler`, which counts in D7 and returns.
fn guest(code: &str) -> Sandbox {
    let source = format!(
        "        INCLUDE Traps.D
        DC.L    $8000,Start
        DCB.L   46,Handler
        DCB.B   $F00-$C0,0
Handler ADDQ.L  #1,D7
        RTE
        DCB.B   $FC,0
Start
{code}
Last    STOP    #$2700
"
    );
    let program = reptil_asm::assemble_text(&source).unwrap_or_else(|errors| panic!("{errors}"));
    let sandbox = Sandbox::new();
    sandbox.write("guest.bin", &program.bytes);
    sandbox.write("guest.sym", program.symbols.to_text(Some(&program.bytes)));
    sandbox
}

/// Runs `reptil debug` with `arguments`, and with `-x` for each of the commands between semicolons.
fn debug(sandbox: &Sandbox, arguments: &[&str], commands: &str) -> Outcome {
    let commands = commands
        .split(';')
        .flat_map(|command| ["-x", command.trim()]);
    let all: Vec<_> = ["debug"]
        .into_iter()
        .chain(arguments.iter().copied())
        .chain(commands)
        .collect();
    sandbox.run(&all)
}

fn trace_lines(text: &str) -> Vec<&str> {
    text.lines()
        .filter(|line| line.starts_with("PC="))
        .collect()
}

/// The value of one field in each trace line.
fn field(outcome: &Outcome, name: &str) -> Vec<u64> {
    let value = |line: &str| {
        let text = line
            .split(' ')
            .find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='));
        u64::from_str_radix(text.unwrap(), if name == "CYC" { 10 } else { 16 }).unwrap()
    };
    trace_lines(&outcome.stdout)
        .into_iter()
        .map(value)
        .collect()
}

/// The label at PC in each trace line.
fn places(outcome: &Outcome) -> Vec<&str> {
    let lines = trace_lines(&outcome.stdout).into_iter();
    lines
        .map(|line| line.split([';', ':']).nth(1).unwrap().trim())
        .collect()
}
