//! Other people's kinds of program: their image formats, and their boards.

mod easy68k;
mod ecb;
mod elf;
mod images;
mod serial;
#[path = "../support/mod.rs"]
mod support;
mod tools;

use support::{Outcome, Sandbox};

/// Polled routines for a 6850 at $10040. `Poll` gives a byte in D0, or sets Z.
const DRIVER: &str = "
Get     BSR.S   Poll
        BEQ.S   Get
        RTS
Poll    BTST    #0,$10040
        BEQ.S   @1
        MOVE.B  $10042,D0
        ANDI    #$FB,CCR
@1      RTS
Put     BTST    #1,$10040
        BEQ.S   Put
        MOVE.B  D0,$10042
        RTS";

/// Like a BASIC: after each line it works for a while, and throws away any key that comes then.
/// Its only count is in memory. Like a monitor, it also throws away keys as it prints.
const GREEDY: &str = "
Again   BSR     Get
        BSR     Put
        CMP.B   #13,D0
        BEQ.S   Work
        BSR     Poll
        BRA     Again
Work    MOVE.W  #3000,$3000
@1      BSR     Poll
        SUBQ.W  #1,$3000
        BNE     @1
        BRA     Again";

fn assembled(source: &str) -> Vec<u8> {
    let program = reptil_asm::assemble_text(&format!("{source}\n"));
    program.unwrap_or_else(|errors| panic!("{errors}")).bytes
}

/// A folder with `code` and the driver in `guest.bin`, made to run at $1000.
fn guest(code: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(
        "guest.bin",
        assembled(&format!(" ORG $1000\n{code}\n{DRIVER}")),
    );
    sandbox
}

/// Runs `reptil` with the words of `line`.
fn reptil(sandbox: &Sandbox, line: &str, input: impl AsRef<[u8]>) -> Outcome {
    sandbox.pipe(&line.split(' ').collect::<Vec<_>>(), input)
}

fn run(code: &str, machine: &str, input: impl AsRef<[u8]>) -> Outcome {
    let line = format!("run guest.bin --origin 1000 {machine}");
    reptil(&guest(code), &line, input)
}

fn lines(count: usize) -> String {
    (0..count)
        .map(|n| format!("{n} PRINT {}\n", n * n))
        .collect()
}
