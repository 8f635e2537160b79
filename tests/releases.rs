//! What users stored with an earlier release still opens. The files are never made again.

mod support;

use support::life::from_rle;
use support::{Sandbox, project};

fn stored(name: &str) -> String {
    project(&format!("tests/data/releases/{name}"))
}

#[test]
fn a_rom_of_0_1_replays_its_event_script_to_the_cycle() {
    let (rom, events) = (stored("0.1/kernel.rom"), stored("0.1/click.events"));
    let sandbox = Sandbox::new();
    let outcome = sandbox.run(&["run", &rom, "--events", &events, "--record", "again"]);
    outcome.exits(0).says("4 passes of Run");
    assert_eq!(sandbox.read("again"), std::fs::read(events).unwrap());
}

#[test]
fn a_trace_and_symbols_of_0_1_fit_their_rom() {
    let (rom, trace) = (stored("0.1/kernel.rom"), stored("0.1/kernel.trace"));
    let sandbox = Sandbox::new();
    let outcome = sandbox.run(&["diff", &trace, &rom]).exits(0);
    outcome.says("60 records").says("PC CYC SR D0-D7 A0-A7");
    let outcome = sandbox.run(&["trace", &rom, "--from", "Threaded", "--steps", "1"]);
    outcome.exits(0).says("; Threaded: MOVE.L A3,-(A4)");
}

#[test]
fn a_pattern_of_0_1_loads() {
    // Gosper's gun has 36 cells, and adds a glider of 5 every 30 generations. It was saved at 30.
    let outcome = Sandbox::new().run(&["life", &stored("0.1/gun.rle"), "--generations", "30"]);
    outcome.exits(0).says("population 46");
}

/// Uses each kind of verb that the section and the system of 0.1.1 have. The values are those of
/// their source: `SHOW` prints two letters and 255 + 1, `FIRST` holds 777, and so on.
#[track_caller]
fn assert_has_the_verbs_of_0_1_1(arguments: &[&str]) {
    let check = "DEC HOOK POINTER 4 + FETCH = 5 MINUS = 52 LESS-TEN = HALF F= WHO $= \
        1 WORDS NTH $= 'SHOW HELP";
    let outcome = Sandbox::new().run(&[arguments, &["-e", check]].concat());
    let expected = "éé256 777 -5 42 2.5Zoëtwo\nSHOW ( -- ) Mine.\n";
    assert_eq!(outcome.exits(0).stdout, expected);
}

#[test]
fn a_section_and_a_system_of_0_1_1_have_their_verbs() {
    assert_has_the_verbs_of_0_1_1(&["-e", "'ONE DO: 1 :END", &stored("0.1.1/section.rep")]);
    assert_has_the_verbs_of_0_1_1(&["--image", &stored("0.1.1/system.rom")]);
}

#[test]
fn a_trace_of_0_1_1_keeps_its_bus_cycles() {
    let (trace, rom) = (stored("0.1.1/bus.trace"), stored("0.1/kernel.rom"));
    let outcome = Sandbox::new().run(&["diff", &trace, &rom]).exits(0);
    outcome.says("40 records").says("394 reads and writes");
}

#[test]
fn the_patterns_of_0_1_1_keep_their_cells_place_and_edges() {
    let sandbox = Sandbox::new();
    let board = |pattern: &str, more: &[&str]| {
        let options = ["life", pattern, "--generations", "0", "--save", "-"];
        let text = sandbox.run(&[&options, more].concat()).exits(0).stdout;
        assert!(text.contains("B3/S23:T124,75"), "{text}");
        from_rle(&text)
    };
    let expected = board(&stored("0.1/gun.rle"), &["--edges", "wrap"]);
    for kind in ["cells", "lif", "life"] {
        assert_eq!(board(&stored(&format!("0.1.1/gun.{kind}")), &[]), expected);
    }
}

#[test]
fn a_picture_of_0_1_1_loads() {
    let text = "DEC \" pictures\" USE \" box.pbm\" LOAD-PICTURE DUP PICTURE-SIZE = = \
        DRAW-IN 2 1 PIXEL? = 1 1 PIXEL? =";
    let outcome = Sandbox::new().run(&["--disk", &stored("0.1.1"), "-e", text]);
    assert_eq!(outcome.exits(0).stdout, "9 20 -1 0\n");
}

#[test]
fn an_application_of_0_1_1_launches_and_saves() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "e",
        "wait 120\nkey cmd-s\nwait 30\ntype \"out\\r\"\nwait 60",
    );
    sandbox.write("Life", std::fs::read(stored("0.1.1/Life.macbin")).unwrap());
    sandbox.run(&["run", "Life", "--events", "e"]).exits(0);
    let gun = from_rle(&sandbox.read_text("out").replace('\r', "\n"));
    assert_eq!(gun.len(), 36);
}
