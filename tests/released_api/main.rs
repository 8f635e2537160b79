//! The crates of release 0.1, as a program outside the project uses them.
//!
//! Each module names every public function, constant, field and variant of one crate, by its
//! released path and with its released type. So this fails to compile if a change would break such
//! a program. Nothing is ever taken out of them.

#![allow(
    dead_code,
    clippy::all,
    reason = "the modules are there to be compiled"
)]

mod asm;
mod cpu;
mod debug;
mod isa;
mod life;
mod mac;
mod rom;
mod symbols;
mod text;
mod trace;
mod traps;
mod verbs;

use reptil_mac::script::Script;
use reptil_mac::{Image, Limit, Machine, MemoryHost, Stop};

#[test]
fn a_program_for_0_1_assembles_boots_and_steps_back() {
    let source = " ORG 0\n DC.L $8000,Start\nStart MOVEQ #6,D1\n STOP #$2000\n DC.W $A9F4\n \
        ORG $64\n DC.L Wake\nWake MULU #7,D1\n RTE\n";
    let program = reptil_asm::assemble_text(source).unwrap();
    let image = Image::parse(&program.bytes).unwrap();
    let mut machine = Machine::boot(&image, Default::default()).unwrap();
    let start = machine.snapshot(None);
    for _ in 0..2 {
        let mut host = MemoryHost::default();
        host.script = Script::parse("at 1000 interrupt 1").unwrap();
        assert_eq!(machine.run(&mut host, Limit::NONE), Stop::Exited(0));
        assert_eq!(machine.cpu().registers().d[1], 42);
        machine.restore(&start);
    }
}
