//! What GCC and GNU ld write, and what srecord and objcopy make of it.

use std::process::Command;

use crate::reptil;
use crate::support::{Outcome, Sandbox};

fn shell(sandbox: &Sandbox, line: &str) {
    let line = line.replace("GCC", "m68k-linux-gnu-gcc -nostdlib -static");
    Outcome::of(
        Command::new("sh")
            .args(["-ec", &line])
            .current_dir(sandbox.folder()),
        b"",
    )
    .exits(0);
}

#[test]
#[ignore = "needs gcc-m68k-linux-gnu"]
fn a_c_program_runs_wherever_it_was_linked() {
    let sandbox = Sandbox::new();
    let source = r#"int limit = 10, sum;
        int add(int n) { return n ? n + add(n - 1) : 0; }
        void _start(void) { sum += add(limit); asm("move.l sum,%d7; stop #0x2700"); }"#;
    sandbox.write("sum.c", source);
    for options in [
        "",
        "-Wl,-Ttext=0",
        "-Wl,-Ttext=0x1000",
        "-Wl,-Ttext=0x1000,--build-id=none",
    ] {
        shell(&sandbox, &format!("GCC -m68000 {options} sum.c -o sum.elf"));
        let outcome = reptil(&sandbox, "run sum.elf --stats", "").exits(0);
        assert_eq!(outcome.says("D7=00000037").stderr.lines().count(), 1);
    }
}

#[test]
#[ignore = "needs gcc-m68k-linux-gnu and srecord"]
fn a_rom_starts_by_its_vectors_in_every_format() {
    let sandbox = Sandbox::new();
    let source =
        ".long STACK, go\ngo: move.l copy,v; move.l v,%d7; stop #0x2700\n.data\nv: .long 0x1234\n";
    sandbox.write("rom.s", source);
    for (rom, ram) in [(0, 0xFF_0000u32), (0, 0xFFFF_0000), (0x40_0000, 0x1_0000)] {
        let script = format!(
            "MEMORY {{ rom : ORIGIN = {rom}, LENGTH = 64K  ram : ORIGIN = {ram}, LENGTH = 60K }}
            STACK = {ram} + 60K;
            SECTIONS {{ .text : {{ *(.text) }} >rom  .data : {{ *(.data) }} >ram AT>rom }}
            copy = LOADADDR(.data);"
        );
        sandbox.write("rom.ld", script);
        shell(
            &sandbox,
            "GCC -m68000 -Wl,--build-id=none -T rom.ld rom.s -o rom.elf
            for form in srec ihex binary; do m68k-linux-gnu-objcopy -O $form rom.elf $form; done
            srec_cat srec -o wide -address-length=4; srec_cat srec -o linear -intel",
        );
        for file in [
            "rom.elf",
            "srec --bare",
            "ihex --bare",
            "binary --bare",
            "wide --bare",
            "linear --bare",
        ] {
            let outcome = reptil(&sandbox, &format!("run {file} --stats"), "").exits(0);
            outcome
                .says("D7=00001234")
                .says(&format!("A7={:08X}", ram + 60 * 1024));
        }
    }
}
