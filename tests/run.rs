//! `reptil run`: images good and bad, and the ways in which a run ends.

mod support;

use std::io::Read;
use std::process::Stdio;

use support::screenshot::Shot;
use support::{Outcome, Sandbox, flat_image, project};

fn run(image: impl AsRef<[u8]>, options: &[&str]) -> Outcome {
    let sandbox = Sandbox::new();
    sandbox.write("image", image);
    sandbox.run(&[&["run", "image"], options].concat())
}

fn read(path: &str) -> Vec<u8> {
    std::fs::read(project(path)).unwrap()
}

#[test]
fn a_file_that_is_no_image_is_refused_with_the_cause() {
    let (flat, elf) = (
        read("tests/data/workloads/fib.bin"),
        read("tests/data/workloads/fib.elf"),
    );
    let mut for_x86 = elf.clone();
    for_x86[19] = 3;
    let empty_segment = [&[0, 0, 0, 1][..], &[0; 28]].concat();
    let mut splintered = [elf.clone(), empty_segment.repeat(1001)].concat();
    splintered[28..32].copy_from_slice(&(elf.len() as u32).to_be_bytes());
    splintered[44..46].copy_from_slice(&1001u16.to_be_bytes());
    let oversized = [flat.clone(), vec![0; 4 << 20]].concat();
    for (image, cause) in [
        (&[][..], "is empty"),
        (&flat[..5], "cut short"),
        (&flat[..0x200], "outside the image"),
        (&read("roms/kernel.rom")[..200], "cut short"),
        (&elf[..30], "damaged or cut short"),
        (&elf[..elf.len() / 2], "damaged or cut short"),
        (&splintered, "more than 1000 segments"),
        (&for_x86, "an ELF for 386"),
        (&[0, 7, 0, 0, 0, 0, 0, 9, 0, 0, 0, 0], "which is odd"),
        (&[0; 64], "inside the reset vectors"),
        (b"Start MOVEQ #1,D0\n", "this is text"),
        (b"MZ\x90\0\x03\0\0\0\x04\0\0\0", "Windows program"),
        (&oversized, "past the end of the 4 MB"),
    ] {
        run(image, &[]).exits(2).says(cause);
    }
    run(&oversized, &["--bare", "--steps", "9"]).exits(0);
    run([flat, vec![0; 16 << 20]].concat(), &["--bare"])
        .exits(2)
        .says("16 MB");
}

#[test]
fn a_mistyped_image_or_command_gets_a_suggestion() {
    Sandbox::new()
        .run(&["trcae", "kernel"])
        .exits(2)
        .says("did you mean `trace`?");
    Sandbox::new()
        .run(&["run", "kernal"])
        .exits(2)
        .says("did you mean the built-in image `kernel`?");
}

#[test]
fn a_guest_that_cannot_go_on_is_stopped_with_the_cause() {
    for (code, cause) in [
        (
            " JMP $20000",
            "empty memory at $020000, coming from $000400",
        ),
        (" JMP $800000", "bus error"),
        (" JMP $401", "address error"),
        (" ILLEGAL", "illegal instruction"),
        (" DIVU D0,D1", "division by zero"),
        (" DC $AA55", "unknown trap $AA55 at $000400"),
        (" LEA $800000,A0\n _Write", "_Write at $000406"),
    ] {
        run(flat_image(&[], code), &[]).exits(1).says(cause);
    }
    run(flat_image(&[], " JMP $800000"), &["--bare"])
        .exits(1)
        .says("empty memory");
    let odd_stack = flat_image(
        &[(3, "Spin"), (32, "Spin")],
        " LEA $1001,SP\n TRAP #0\nSpin BRA Spin",
    );
    run(odd_stack, &[]).exits(1).says("double fault");
}

/// The counts are the `m68k` crate's own, run alone. The interpreter would take minutes.
#[cfg(feature = "native")]
#[test]
fn the_workloads_give_their_results_and_counts() {
    for (name, d1, instructions, cycles) in [
        ("loop", "00989680", 390_000_012, 4_020_000_260u64),
        ("fib", "00006FF1", 387_170_262, 3_885_612_760),
        ("life", "0000011B", 1_246_075_245, 12_997_339_300),
    ] {
        let outcome = run(
            read(&format!("tests/data/workloads/{name}.bin")),
            &["--stats"],
        )
        .exits(0);
        let outcome = outcome
            .says(&format!(" D1={d1} "))
            .says(&format!(" CYC={cycles} "));
        outcome.says(&format!("; {instructions} instructions"));
    }
}

#[test]
fn a_bare_machine_has_no_traps() {
    let image = flat_image(
        &[(10, "LineA")],
        " _ExitToShell\nLineA MOVEQ #7,D1\n STOP #$2700",
    );
    run(&image, &["--bare", "--stats"])
        .exits(0)
        .says("D1=00000007");
    run(&image, &["--stats"]).exits(0).says("D1=00000000");
}

#[test]
fn limits_stop_at_an_instruction() {
    // ADDQ.L takes 8 cycles and BRA takes 10.
    let image = flat_image(&[], "Loop ADDQ.L #1,D1\n BRA Loop");
    run(&image, &["--stats", "--steps", "0"])
        .exits(0)
        .says("PC=00000400 CYC=0 SR=2700");
    run(&image, &["--stats", "--steps", "2001"])
        .exits(0)
        .says("CYC=18008 ")
        .says("D1=000003E9");
    run(&image, &["--stats", "--cycles", "1800001"])
        .exits(0)
        .says("PC=00000402 CYC=1800008 ");
}

#[test]
fn low_memory_globals_never_overwrite_an_image() {
    // This code lies over MemTop, Ticks and MBState.
    let source = " ORG 0\n DC.L $70000,$100\n ORG $100\n SUBQ #4,SP\n DC $A975\n DCB.W 80,$5281\n STOP #$2700\n";
    let image = reptil_asm::assemble_text(source).unwrap().bytes;
    run(image, &["--stats"]).exits(0).says("D1=00000050");
}

#[test]
fn symbols_of_another_image_are_not_used() {
    let sandbox = Sandbox::new();
    sandbox.write("a.bin", flat_image(&[], " STOP #$2700"));
    sandbox.write("a.sym", read("roms/kernel.sym"));
    sandbox
        .run(&["trace", "a.bin"])
        .exits(0)
        .says("a.sym is not used")
        .says("; STOP #$2700");
}

#[test]
fn a_closed_pipe_ends_an_endless_trace_quietly() {
    let sandbox = Sandbox::new();
    sandbox.write("image", flat_image(&[], "Spin BRA Spin"));
    let mut command = sandbox.command(&["trace", "image"]);
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 100])
        .unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!(
        (ended.status.code(), &ended.stderr[..]),
        (Some(0), &b""[..])
    );
}

#[test]
fn with_no_display_the_window_says_what_needs_none() {
    if cfg!(target_os = "linux") {
        Sandbox::new()
            .run(&["run", "kernel", "--window"])
            .exits(2)
            .says("no display")
            .says("--screenshot");
    }
}

#[test]
fn a_screenshot_is_the_guests_screen_memory() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "image",
        flat_image(&[], " MOVE.B #$A0,$3FA700+64*3+1\n STOP #$2700"),
    );
    sandbox
        .run(&["run", "image", "--screenshot", "out.png"])
        .exits(0);
    let black: Vec<_> = Shot::read(&sandbox, "out.png").black().collect();
    assert_eq!(black, [(8, 3), (10, 3)]);
}

#[test]
fn a_recording_replays_cycle_for_cycle() {
    // Mixes the count of empty polls into D7 at each event, so any change in timing shows.
    let code = "Poll ADDQ.L #1,D6\n CLR -(SP)\n MOVE #-1,-(SP)\n PEA $2000\n _GetNextEvent\n TST.B (SP)+\n \
        BEQ Poll\n ROL.L #3,D7\n EOR.L D6,D7\n ADD.L $2002,D7\n ADD.L $200A,D7\n BRA Poll";
    let sandbox = Sandbox::new();
    sandbox.write("image", flat_image(&[], code));
    sandbox.write(
        "first",
        "click 10 20\nwait 3\ntype \"é#\\\"\"\ndrag 1 2 300 200\nkey cmd-q",
    );
    let replay = |events, record| {
        sandbox
            .run(&[
                "run", "image", "--stats", "--events", events, "--record", record,
            ])
            .exits(0)
            .stderr
    };
    let first = replay("first", "second");
    assert!(!first.contains("D7=00000000"), "{first}");
    assert_eq!(replay("second", "third"), first);
    assert_eq!(sandbox.read_text("third"), sandbox.read_text("second"));
}
