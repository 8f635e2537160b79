//! Raw files, several images, and what `disasm` makes of them.

use crate::support::Sandbox;
use crate::{assembled, reptil, run};

fn files() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(
        "two.bin",
        assembled(" MOVEQ #1,D1\n MOVEQ #2,D2\n STOP #$2700"),
    );
    // JMP $2002 at $1000, and a NOP at $FF0000.
    sandbox.write(
        "jump.s28",
        "S2080010004EF820027F\r\nS206FF00004E713B\r\nS804001000EB\r\n",
    );
    sandbox
}

#[test]
fn a_raw_file_loads_at_its_origin_and_starts_at_its_entry() {
    for (options, state) in [
        ("--origin 2000", "PC=00002008 CYC=12"),
        ("--origin 0xFFFF2000 --bare", "PC=00FF2008 CYC=12"),
        ("--origin $C000 --entry C002", "PC=0000C008 CYC=8"),
        ("--entry 2", "PC=00000008 CYC=8"),
    ] {
        reptil(&files(), &format!("run two.bin --stats {options}"), "")
            .exits(0)
            .says(state);
    }
    let outcome = reptil(&files(), "run jump.s28 two.bin --origin 2000 --stats", "");
    outcome.exits(0).says("D1=00000000 D2=00000002");
}

#[test]
fn records_under_a_long_banner_are_no_trace_to_diff() {
    let sandbox = files();
    let banner = "; A line of the licence.\n".repeat(100);
    sandbox.write("long.s28", banner + &sandbox.read_text("jump.s28"));
    sandbox.write("log", "PC=00001000\nPC=00002002\n");
    let outcome = reptil(&sandbox, "diff log long.s28", "");
    outcome.exits(0).says("long.s28: a live run");
}

#[test]
fn each_refusal_says_what_to_try() {
    for (arguments, advice) in [
        ("two.bin", "give its address with --origin"),
        (
            "two.bin --origin 2000 --entry 3000",
            "it loads from $002000 to $002007",
        ),
        ("two.bin --origin 2000 --entry 2001", "which is odd"),
        ("two.bin --origin FFFFFE", "past the end of the 16 MB"),
        ("two.bin --origin 123456789", "at most eight hex digits"),
        (
            "two.bin --origin 0 --origin 8",
            "more often than there are raw files",
        ),
        ("jump.s28 --origin 0", "leave out --origin"),
        (
            "jump.s28 two.bin --origin FFE",
            "jump.s28 and two.bin together: both have a byte for $001000",
        ),
    ] {
        reptil(&files(), &format!("run {arguments}"), "")
            .exits(2)
            .says(advice);
    }
}

#[test]
fn a_listing_leaves_out_the_gaps() {
    let listing = reptil(&files(), "disasm jump.s28 two.bin --origin 2000", "")
        .exits(0)
        .stdout;
    let addresses: Vec<_> = listing
        .lines()
        .map(|line| line.get(..6).unwrap_or(""))
        .collect();
    assert_eq!(
        addresses,
        ["001000", "", "002000", "002002", "002004", "", "FF0000"]
    );
}

#[test]
fn code_for_a_68020_is_named_when_it_faults() {
    // The words are GNU as's for -m68020.
    for (words, what) in [
        ("$4C01,$0800", "32-bit multiply"),
        ("$49C0", "EXTB.L"),
        ("$E9C0,$1108", "bit field"),
        ("$61FF,0,$100", "branch of 32 bits"),
        ("$2030,$0DB0,0,$2000", "long index"),
        ("$7001,$3030,$0200", "scales an index"),
    ] {
        run(&format!(" DC.W {words}"), "--stats", "")
            .exits(1)
            .says("68020 code")
            .says(what);
    }
    assert!(
        !run(" ILLEGAL", "--bare", "")
            .exits(1)
            .stderr
            .contains("68020")
    );
}
