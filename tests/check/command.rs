//! The command: its report, its JSON and its exit status.

use serde_json::{Value, json};

use super::support::{Outcome, Sandbox};
use super::*;

fn piped(log: &str, options: &[&str]) -> Outcome {
    Sandbox::new().pipe(&[&["check", "-"], options].concat(), log)
}

fn json_of(arguments: &[&str], status: i32) -> Value {
    let outcome = Sandbox::new().run(&[&["check", "--json"], arguments].concat());
    serde_json::from_str(&outcome.exits(status).stdout).unwrap()
}

#[test]
fn real_logs_have_no_fault() {
    let image = log("md.bin");
    for (name, options, interrupts, bus_errors) in [
        (
            "md.mame-regs.log.gz",
            &[&*image, "--ram", "FF0000-FFFFFF"][..],
            4,
            0,
        ),
        ("md.mame-regs.log.gz", &[], 4, 0),
        ("md.mame-mem.log.gz", &[], 0, 0),
        ("md.mame-plain.log.gz", &[&image], 1, 0),
        ("st.hatari-regs.log.gz", &["--ram", "0-7FFFF"], 4, 1),
        ("st.hatari-fast.log", &[], 0, 0),
        (
            "fib.qemu.log",
            &[&project("tests/data/workloads/fib.elf")],
            0,
            0,
        ),
    ] {
        let found = json_of(&[&[&*log(name)], options].concat(), 0);
        let share = found["checked"].as_f64().unwrap() / found["steps"].as_f64().unwrap();
        assert!(share >= 0.95, "{name}: {share}");
        assert_eq!(
            (&found["interrupts"], &found["bus_errors"]),
            (&json!(interrupts), &json!(bus_errors)),
            "{name}"
        );
    }
}

#[test]
fn devices_and_wait_states_are_reported_apart() {
    let found = json_of(&[&log("st.hatari-regs.log.gz")], 0);
    let changes = found["changed_memory"].as_array().unwrap();
    let addresses: Vec<_> = changes
        .iter()
        .map(|it| it["address"].as_u64().unwrap())
        .collect();
    assert_eq!(addresses, [0xFF_8209, 0xFF_FA23]);
    assert_eq!(found["cycles_look_like_wait_states"], true);
    // The fast processor's clock is read as that of the instruction before: only DBRA is rounded up.
    let found = json_of(&[&log("st.hatari-fast.log")], 0);
    assert_eq!(found["cycles"].as_array().unwrap().len(), 1);
}

#[test]
fn a_fault_has_its_line_address_and_field() {
    for (name, line, field) in [
        ("gens.bad-flag.log", 4, "Z"),
        ("hatari-olduae.bad-reg.log", 37, "D1"),
        ("bizhawk-after.bad.log", 3, "D1"),
    ] {
        let found = json_of(&[&log(&format!("layouts/{name}"))], 1);
        let [fault] = &found["faults"].as_array().unwrap()[..] else {
            panic!("{found}")
        };
        let keys = ["line", "pc", "instruction", "fields", "count"].map(|key| fault[key].clone());
        assert_eq!(
            keys,
            [
                json!(line),
                json!(0x404),
                json!("ADD.L D0,D1"),
                json!([field]),
                json!(1)
            ]
        );
    }
}

#[test]
fn the_flags_must_fit_a_value_from_unknown_memory() {
    let log = |d0, sr| {
        format!(
            "D0=00000000 A0=00C00004 SR=2700 000400: move.w (A0)+, D0\nD0={d0} A0=00C00006 SR={sr} 000402: nop\n"
        )
    };
    piped(&log("00008001", "2708"), &[])
        .exits(0)
        .says("0 in full, 1 in part");
    piped(&log("00008001", "2700"), &[])
        .exits(1)
        .says("a 68000    N=1");
    piped(&log("00018001", "2708"), &[])
        .exits(1)
        .says("D0 wrong in line 2");
    piped(&log("00008001", "2708").replace("C00006", "C00008"), &[])
        .exits(1)
        .says("A0 wrong");
    piped(
        &log("00008001", "2708").replace("\n", "\nR C00004 8002\n"),
        &[],
    )
    .exits(1)
    .says("D0=00008002");
}

#[test]
fn a_logged_write_is_compared() {
    let text = std::fs::read_to_string(log("layouts/gens-hook.log")).unwrap();
    piped(&text.replace("W16 = 0002", "W16 = 0200"), &[])
        .exits(1)
        .says("memory wrong in line 6");
    piped(&text.replace("[002000]", "[002002]"), &[])
        .exits(1)
        .says("0002 to $002000");
}

#[test]
fn a_value_that_reads_back_differently_is_a_fault_only_in_ram() {
    let log = "D0=00000005 D1=00000000 000400: move.w D0, $2000.w\n\
               D0=00000005 D1=00000000 000404: move.w $2000.w, D1\n\
               D0=00000005 D1=00000006 000408: nop\n";
    piped(log, &[]).exits(0).says("$002000  0005      0006");
    piped(log, &["--ram", "3000-3FFF"]).exits(0);
    piped(log, &["--ram", "0-1,$2000-0x2FFF"])
        .exits(1)
        .says("MOVE.W D0,$2000.W at $000400: memory");
    piped(log, &["--ram", "2000"])
        .exits(2)
        .says("first and last address");
}

#[test]
fn an_image_lies_at_its_origin() {
    let sandbox = Sandbox::new();
    sandbox.write("code.bin", [0x70, 5, 0x4E, 0x71]);
    let log = "PC=FC0000 D0=0\nPC=FC0002 D0=5\n";
    sandbox
        .pipe(&["check", "-", "code.bin", "--origin", "$FC0000"], log)
        .exits(0);
    let outcome = sandbox.pipe(&["check", "-", "code.bin"], log).exits(2);
    outcome.says("nothing checked").says("--origin");
}

#[test]
fn an_interrupt_in_a_log_of_later_states_is_followed() {
    let row = |pc: &str, text: &str, a7: &str, sr: &str| {
        format!("{pc}: {text} D0:00000000 A7:0000{a7} SR:{sr}\n")
    };
    let log = [
        row("000400", "4E71 nop", "8000", "2000"),
        row("000402", "4E71 nop", "8000", "2000"),
        row("000800", "4E71 nop", "7FFA", "2600"),
        row("000802", "4E73 rte", "8000", "2000"),
        row("000404", "4E71 nop", "8000", "2000"),
    ];
    piped(&log.concat(), &["--after"])
        .exits(0)
        .says("1 interrupt");
}

#[test]
fn a_trap_that_the_emulator_serves_is_no_fault_and_a_missing_exception_is() {
    let log = |op| {
        format!(
            "PC=000400 OP={op} D0=00000001 D1=00000000 A7=00008000 SR=2700\nPC=000402 D0=00000009 D1=00000000 A7=00008000 SR=2700 OP=4E71\nPC=000404 D0=00000009 D1=00000000 A7=00008000 SR=2700\n"
        )
    };
    piped(&log("4E4F"), &[])
        .exits(0)
        .says("a trap or call returns");
    piped(&log("80C1"), &[]).exits(1).says("(division by zero)");
    piped(&log("49C0"), &[])
        .exits(1)
        .says("(illegal instruction)");
}

#[test]
fn mames_sp_may_be_either_stack_pointer() {
    let log = |sp: &str| {
        format!("SP=00008000 SR=0000 000400: pea (A0)\nSP=0000{sp} SR=0000 000402: nop\n")
    };
    piped(&log("7FFC"), &[]).exits(0);
    piped(&log("8000"), &[]).exits(0);
    piped(&log("7FFE"), &[]).exits(1);
}

#[test]
fn what_cannot_be_checked_has_status_2() {
    piped("", &[]).exits(2).says("it is empty");
    piped("PC=000400 OP=4E71\n", &[])
        .exits(2)
        .says("0 of 0 steps");
    let outcome = Sandbox::new().run(&["check", &log("layouts/uae-unicorn.log")]);
    outcome.exits(2).says("incomplete").says("--columns");
    Sandbox::new()
        .run(&["check", &log("md.bin")])
        .exits(2)
        .says("is not a trace");
}

#[test]
fn a_load_that_fails_after_two_kinds_of_store_has_the_fields_of_both() {
    let log = "D0=5 D1=0 D2=0 D3=0 000400: move.w D0, $2000.w\n\
               D0=5 D1=0 D2=0 D3=0 000404: add.w $2000.w, D3\n\
               D0=5 D1=0 D2=0 D3=5 000408: move.w $2000.w, D1\n\
               D0=5 D1=6 D2=0 D3=5 00040C: move.l D0, $3000.w\n\
               D0=5 D1=6 D2=0 D3=5 000410: add.w $3002.w, D3\n\
               D0=5 D1=6 D2=0 D3=A 000414: move.w $3002.w, D2\n\
               D0=5 D1=6 D2=6 D3=A 000418: nop\n";
    piped(log, &["--ram", "2000-3FFF"])
        .exits(1)
        .says("at $000408: D1 D2 wrong");
}
