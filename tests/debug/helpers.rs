//! Temporary and disabled breakpoints, displays, and searching and saving memory.

use crate::support::Sandbox;
use crate::{debug, field, guest};

const LOOP: &str = "
        MOVEQ   #0,D0
Again   ADDQ.W  #1,D0
Test    CMP.W   #5,D0
        BNE     Again
        BRA     Last
Text    DC.B    'say in a aaa'";

fn run(commands: &str) -> crate::support::Outcome {
    debug(&guest(LOOP), &["guest.bin"], commands)
}

#[test]
fn a_temporary_breakpoint_stops_once_and_a_disabled_one_never() {
    let outcome = run("tbreak Test count 2; c; r; breakpoints; c; r").exits(0);
    assert_eq!(field(&outcome, "D0"), [2, 5]);
    outcome
        .says("Breakpoint 1: Test")
        .says("No breakpoint is set");

    let outcome =
        run("break Test; c; r; disable 1; breakpoints; until Last; r; rc; r; enable; c; r")
            .exits(0);
    assert_eq!(field(&outcome, "D0"), [1, 5, 0, 1]);
    outcome.says("hits: 1; disabled");
    run("break Test; disable 1 7")
        .exits(2)
        .says("the number `7`");
}

#[test]
fn a_display_follows_every_motion_until_it_is_removed() {
    let outcome =
        run("display D0*2; display 6/D0; step 2; back; undisplay 1; step 4; display").exits(0);
    let shown = outcome
        .stdout
        .lines()
        .filter(|line| line.starts_with(['1', '2']));
    assert_eq!(
        shown.collect::<Vec<_>>(),
        [
            "1: D0*2 = $0 = 0",
            "2: 6/D0 = division by zero",
            "1: D0*2 = $2 = 2",
            "2: 6/D0 = $6 = 6",
            "1: D0*2 = $0 = 0",
            "2: 6/D0 = division by zero",
            "2: 6/D0 = $3 = 3",
            "2: 6/D0 = $3 = 3",
        ]
    );
}

#[test]
fn find_gives_every_place_even_if_they_overlap() {
    let found = |command| run(command).exits(0).stdout;
    let names = |text: String| {
        text.lines()
            .map(|line| line[9..].to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(names(found("find \"aa\"")), ["Text+$9", "Text+$A"]);
    assert_eq!(names(found("find \"y in a\"")), ["Text+$2"]);
    assert_eq!(names(found("find $52 40 in Start 4")), ["Again"]);
    assert_eq!(found("find 5240 in Start 3"), "It is not there.\n");
    assert!(found("find 00").contains("There are more"));
    run("find 524").exits(2).says("not whole bytes");
    run("find say").exits(2).says("\"quotes\"");
}

#[test]
fn dump_writes_the_bytes_but_never_over_the_image() {
    let sandbox = guest(LOOP);
    let run = |commands| debug(&sandbox, &["guest.bin"], commands);
    run("dump Text 6 my text.bin; dump binary memory gdb.bin Text Text+3; dump Text 2")
        .exits(0)
        .says("7361");
    assert_eq!(
        [
            sandbox.read_text("my text.bin"),
            sandbox.read_text("gdb.bin")
        ],
        ["say in", "say"]
    );
    run("dump Text 6 none/a.bin")
        .exits(2)
        .says("cannot write none/a.bin");
}

#[test]
fn symbols_lists_labels_globals_and_verbs() {
    assert_eq!(run("symbols AGA").exits(0).stdout, "$001002  Again\n");
    run("symbols Agian").exits(2).says("did you mean `Again`?");
    debug(&Sandbox::new(), &["kernel"], "symbols RP0").says("A5-260");
    crate::language::typing("'ZIGZAG DO: :END", "c; symbols zig").says("ZIGZAG");
}

#[test]
fn an_address_has_24_bits_however_it_is_written() {
    let code = " MOVE.L #$4E714E71,$FFFF9000\n MOVE.W #$4E75,$FFFF9004\n JSR $FFFF9000";
    let run = |commands: &str| debug(&guest(code), &["guest.bin", "--bare"], commands);
    for address in [
        "FFFF9002",
        "FF9002",
        "$FFFF9002",
        "0xff9002",
        "*0x80ff9002",
        "-$6FFE",
    ] {
        run(&format!("break {address}; c")).says("Breakpoint 1: $FF9002\nstep 4,");
    }
    run("watch FFFF9004; c").says("writes $FF9004");
    run("break 1FFFF9002").exits(2).says("eight hex digits");
}

#[test]
fn a_watchpoint_sees_the_machine_count_ticks_and_move_the_mouse() {
    let sandbox = Sandbox::new();
    let life = |commands| debug(&sandbox, &["life"], commands).exits(0);
    life("until DoEvent; watch 16A 4 if [16A] >= 9; c; c; rc; delete; step 9; last-write 16A 4; p [16A]")
        .says("the machine writes $00016D; now it holds $0000000A")
// A tick is 130,240 cycles.
.says(&format!("cycle {} (-", 9 * 130_240))
        .says("The machine itself last wrote there")
        .says("\n$9 = 9");
    life("until DoEvent; watch 830 4; event move 300 200; c").says("now it holds $00C8012C");
}
