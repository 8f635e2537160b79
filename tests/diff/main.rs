//! `reptil diff`, against real logs and against Moira's trace rewritten as other emulators write.

mod bus;
mod formats;
mod interrupts;
mod layouts;
mod oddities;
mod reports;
#[path = "../support/mod.rs"]
mod support;

use support::{Outcome, Sandbox, project};

fn log(name: &str) -> String {
    project(&format!("tests/data/traces/{name}"))
}

fn workload(name: &str) -> String {
    project(&format!("tests/data/workloads/{name}"))
}

/// The 300 lines of Moira's trace of `fib`.
fn moira() -> Vec<String> {
    let text = std::fs::read_to_string(log("fib.moira.trace")).unwrap();
    text.lines().map(|line| format!("{line}\n")).collect()
}

/// Compares `reference` with a live run of `fib`.
fn against_fib(reference: impl AsRef<[u8]>, options: &[&str]) -> Outcome {
    let image = workload("fib.elf");
    Sandbox::new().pipe(&[&["diff", "-", &image], options].concat(), reference)
}

fn against_file(reference: impl AsRef<[u8]>, actual: impl AsRef<[u8]>) -> Outcome {
    let sandbox = Sandbox::new();
    sandbox.write("left", reference);
    sandbox.write("right", actual);
    sandbox.run(&["diff", "left", "right"])
}

/// `line` with the last digit of the field `name` changed.
fn with_changed(line: &str, name: &str) -> String {
    let start = line.find(&format!("{name}=")).unwrap();
    let last = start + line[start..].find([' ', '\n']).unwrap() - 1;
    let digit = if line.as_bytes()[last] == b'2' {
        "4"
    } else {
        "2"
    };
    [&line[..last], digit, &line[last + 1..]].concat()
}
