//! The 78 bytes: what they are, and how they run.

mod support;

use std::fs;

use reptil_asm::{Options, Program};
use reptil_cpu::{Cpu, Memory};
use support::{Sandbox, project};

/// The kernel as GNU as assembled it for the `loop` workload, where it lies at $1000.
fn kernel_by_binutils() -> Vec<u8> {
    fs::read(project("tests/data/workloads/loop.bin")).unwrap()[0x1000..][..78].to_vec()
}

/// The two entries of CodeTable that point at the application are the linker's.
fn without_application(code: &[u8]) -> Vec<u8> {
    [&code[..4], &code[8..78]].concat()
}

fn link_with_idle_application(options: &Options) -> Program {
    let application = " XDEF DoProgram,DoEvent\n XREF Next\n\
        DoProgram DC $8000\n BRA Next\nDoEvent DC $8000\n BRA Next\n";
    let mut load = |path: &str| match path {
        "idle.asm" => Ok(application.into()),
        _ => fs::read(project(path)),
    };
    reptil_asm::assemble(&["asm/kernel.asm", "idle.asm"], options, &mut load).unwrap()
}

#[test]
fn the_source_assembles_to_the_78_bytes() {
    let program = link_with_idle_application(&Options::default());
    assert_eq!(program.symbols.address("DoProgram"), Some(78));
    assert_eq!(
        without_application(&program.bytes),
        without_application(&kernel_by_binutils())
    );
}

#[test]
fn every_rom_holds_the_78_bytes() {
    let kernel = without_application(&kernel_by_binutils());
    let roms = fs::read_dir(project("roms"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let roms: Vec<_> = roms
        .filter(|path| path.extension().unwrap() == "rom")
        .collect();
    assert!(!roms.is_empty());
    for path in roms {
        let rom = fs::read(&path).unwrap();
        assert!(
            rom.windows(78)
                .any(|code| without_application(code) == kernel),
            "{path:?}"
        );
    }
}

/// Each token that Next fetches, with the cycles from its fetch to the following one.
fn tokens_and_costs(program: &Program, base: u32, a5: u32) -> Vec<(u16, u64)> {
    let at = |label| base + program.symbols.address(label).unwrap();
    let mut memory = Memory::new();
    memory.poke(base, &program.bytes);
    let mut cpu = Cpu::new(memory);
    let mut registers = cpu.registers();
    (registers.pc, registers.a[5]) = (at("RePTIL"), a5);
    cpu.set_registers(registers);
    let mut fetches = Vec::new();
    for _ in 0..200 {
        if cpu.registers().pc == at("Next") {
            fetches.push((cpu.memory().peek_u16(cpu.registers().a[3]), cpu.cycles()));
        }
        cpu.step();
    }
    fetches
        .windows(2)
        .map(|pair| (pair[0].0, pair[1].1 - pair[0].1))
        .collect()
}

#[test]
fn the_same_bytes_run_alike_at_any_address() {
    // From the 68000 manual: Next takes 62 cycles to a primitive and 78 to a threaded verb.
    // MOVE.L (A4)+,A3 and ADDA (A3),A3 take 12 each, and BRA takes 10.
    let pass = [
        (8, 78),
        (0, 62 + 12),
        (6, 62 + 10),
        (4, 62 + 10),
        (10, 62 + 12 + 10),
    ];
    let expected: Vec<_> = [(2, 78)].into_iter().chain(pass.repeat(4)).collect();
    let program = link_with_idle_application(&Options::default());
    for base in [0, 0x1002, 0x7FE0, 0xFFD0, 0x40_0000, 0xFF_FF00] {
        for a5 in [0x4000, 0x2_0100, 0x3F_A000, 0xFF_0000] {
            let found = tokens_and_costs(&program, base, a5);
            assert_eq!(
                found[..expected.len()],
                expected,
                "at {base:X} with A5={a5:X}"
            );
        }
    }
}

#[test]
fn as_mds_encoded_it_one_word_differs_and_it_runs_the_same() {
    let mut options = Options::default();
    options.mds_encoding = true;
    let mut expected = kernel_by_binutils();
    expected[0x16..0x18].copy_from_slice(&[0x4E, 0xFA]);
    let bytes = link_with_idle_application(&options).bytes;
    assert_eq!(without_application(&bytes), without_application(&expected));

    let sandbox = Sandbox::new();
    let (kernel, demo) = (project("asm/kernel.asm"), project("asm/demo.asm"));
    // The registers and the cycles before each instruction. A ROM's would hold the code it copies.
    let states = |more: &[&str]| {
        let arguments = ["asm", &kernel, &demo, "--entry", "Start", "-o", "k.elf"];
        sandbox.run(&[&arguments, more].concat()).exits(0);
        let trace = sandbox.run(&["trace", "k.elf"]).exits(0).stdout;
        let states = trace.lines().map(|line| line.split(';').next().unwrap());
        (
            Vec::from_iter(states.map(String::from)),
            trace.contains("JMP Next(PC)"),
        )
    };
    let (printed, by_mds) = (states(&[]), states(&["--mds-encoding"]));
    assert!(printed.0.len() > 1000 && printed.0[0].contains("CYC="));
    assert!(printed.0 == by_mds.0 && !printed.1 && by_mds.1);
}

#[test]
fn the_rom_runs_as_it_does_on_musashi() {
    let dump = project("tests/data/traces/kernel.musashi.trace.gz");
    let sandbox = Sandbox::new();
    sandbox.run(&["trace", "kernel", "-o", "ours"]).exits(0);
    // The whole run, to its last instruction. Musashi starts with Z set.
    sandbox
        .run(&["diff", &dump, "ours", "--ignore", "cyc,z"])
        .exits(0);
    sandbox
        .run(&["diff", &dump, "kernel", "--ignore", "cyc"])
        .exits(0)
        .says("PC SR D0-D7 A0-A7");

    // Cycles differ only where Musashi is known to be inexact, and never in the kernel.
    let outcome = sandbox
        .run(&["diff", &dump, "kernel", "--keep-going", "--json"])
        .exits(1);
    let result: serde_json::Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert_eq!(
        result["cycle_groups"][0]["count"], 16,
        "one ADD.L for each row"
    );
    for group in result["cycle_groups"].as_array().unwrap() {
        let text = group["instruction"]["text"].as_str().unwrap();
        assert!(
            text.contains("ADD.L D0,D0") || text.contains("DIVU"),
            "{text}"
        );
    }
}

#[test]
fn the_demonstration_draws_the_odd_binomial_coefficients() {
    let outcome = Sandbox::new()
        .run(&["run", "kernel"])
        .exits(0)
        .says("16 passes of Run");
    let mut row = vec![1u32];
    for (count, line) in (0..16).zip(outcome.stdout.lines().skip(1)) {
        let stars: String = row
            .iter()
            .map(|n| if n % 2 == 1 { " *" } else { "  " })
            .collect();
        assert_eq!(line, " ".repeat(16 - count) + &stars);
        let sums = row.windows(2).map(|pair| pair[0] + pair[1]);
        row = [1].into_iter().chain(sums).chain([1]).collect();
    }
}

#[test]
fn a_key_ends_the_demonstration_through_do_event() {
    let sandbox = Sandbox::new();
    sandbox.write("key.events", "at 0 key q");
    sandbox
        .run(&["run", "kernel", "--events", "key.events"])
        .exits(0)
        .says("\n1 passes of Run");
}

#[test]
fn a_trace_can_start_at_a_verb_or_past_a_label() {
    let sandbox = Sandbox::new();
    let from = |place| {
        sandbox
            .run(&["trace", "kernel", "--from", place, "--steps", "3"])
            .exits(0)
    };
    from("DoEvent")
        .says("; Primitive: JMP (A0)")
        .says("; DoEvent+$2: ");
    from("Loop_r").says("; Threaded: ");
    assert!(from("Next+A").stdout.starts_with("PC=00010028 "));
}

#[test]
fn a_trace_from_a_label_shows_next_at_work() {
    let sandbox = Sandbox::new();
    let outcome = sandbox
        .run(&["trace", "kernel", "--from", "reptil", "--steps", "40"])
        .exits(0);
    let lines: Vec<_> = outcome.stdout.lines().collect();
    assert_eq!(lines.len(), 40);
    assert!(
        lines[0].ends_with("; RePTIL: LEA RP0(A5),A4"),
        "{}",
        lines[0]
    );
    assert!(
        lines[3].ends_with("; Next: MOVE.W (A3)+,D0"),
        "{}",
        lines[3]
    );
    sandbox
        .run(&["trace", "kernel", "--from", "Nxet"])
        .exits(2)
        .says("did you mean `Next`?");
    sandbox
        .run(&["trace", "kernel", "--from", "0x2000"])
        .exits(1)
        .says("exited before it reached");
}
