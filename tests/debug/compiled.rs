//! A C program: its lines, functions and variables.

use std::fs;
use std::process::Command;

use reptil_symbols::Symbols;

use crate::backtrace::backtraces;
use crate::debug;
use crate::support::{Outcome, Sandbox, project};
use crate::verbs::costs;

pub(crate) const BUILDS: [&str; 2] = ["plain.elf", "optimised.elf"];

/// A folder with the program, which was built in another.
pub(crate) fn sums() -> Sandbox {
    let sandbox = Sandbox::new();
    for name in BUILDS.into_iter().chain(["sums.c", "twice.h"]) {
        sandbox.write(
            name,
            fs::read(project(&format!("tests/data/debug/{name}"))).unwrap(),
        );
    }
    sandbox
}

fn plain(commands: &str) -> Outcome {
    debug(&sums(), &["plain.elf"], commands)
}

/// The source line at the end of each motion.
fn lines(outcome: &Outcome) -> Vec<&str> {
    let lines = outcome
        .stdout
        .lines()
        .filter_map(|line| line.strip_prefix("  "));
    lines
        .filter_map(|line| line.split(' ').next()?.split(':').nth(1))
        .collect()
}

#[test]
fn lines_are_stepped_into_over_and_back() {
    let outcome = plain("until main; nl; sl; sl; nl; nl; nl; bl; bl; finish; nl; nl").exits(0);
    assert_eq!(
        lines(&outcome),
        [
            "46", "47", "20", "21", "22", "23", "22", "23", "22", "47", "48", "49"
        ]
    );
    outcome.says("sums.c:23  s += p[i].x + p[i].y;");
}

#[test]
fn next_line_passes_a_recursive_call_but_not_a_breakpoint() {
    let outcome = plain("until sums.c:16; nl; print D0; bt").exits(0);
    assert_eq!(backtraces(&outcome), ["fib < main < _start"]);
    outcome.says("$8 = 8");
    plain("until sums.c:48; break sums.c:15; nl").says("Breakpoint 1: fib+$E (sums.c:15)");
}

#[test]
fn an_interrupt_does_not_take_next_line_off_its_way() {
    let sandbox = sums();
    sandbox.write("events", "at 330 interrupt 3\n");
    let run = |arguments: &[&str]| {
        let handler = "set [$6C]=$2000 [$2000].L=$52874E73 SR=$2000";
        let commands = format!("until sums.c:21; {handler}; {} r", "nl;".repeat(5));
        debug(&sandbox, arguments, &commands).exits(0)
    };
    let (calm, interrupted) = (
        run(&["plain.elf"]),
        run(&["plain.elf", "--events", "events"]),
    );
    assert_eq!(lines(&calm), lines(&interrupted));
    interrupted.says("D7=00000001");
}

#[test]
fn a_line_breakpoint_is_met_once_for_each_run_of_its_first_statement() {
    for build in BUILDS {
        let commands = "break sums.c:22 count 99; break twice.h:6 count 99; break ./src/sums.c:34 count 99; c; breakpoints";
        let outcome = debug(&sums(), &[build], commands).exits(0);
        let hits = outcome
            .stdout
            .lines()
            .filter_map(|line| line.split("hits: ").nth(1));
        assert_eq!(hits.collect::<Vec<_>>(), ["1", "2", "4"], "{outcome:?}");
    }
}

#[test]
fn a_line_that_cannot_be_stopped_at_says_why() {
    plain("break sums.c:900")
        .exits(2)
        .says("no instruction from line 900");
    plain("break ums.c:14")
        .exits(2)
        .says("comes from a file `ums.c`");
    plain("break total").exits(2).says("`watch total`");
    plain("break fib if total > 5")
        .exits(2)
        .says("put it in [ ]");
    // The linker has discarded this function, so the next one that is left is meant.
    debug(&sums(), &["optimised.elf"], "break sums.c:29").says("Breakpoint 1 at dive");
}

#[test]
fn calls_are_exact_with_no_frame_pointers_and_after_a_longjmp() {
    let commands = "until sums.c:35; bt; until last; bt; until fib; bt; rc; until sum; bt";
    let outcome = debug(&sums(), &["optimised.elf"], commands).exits(0);
    assert_eq!(
        backtraces(&outcome),
        [
            "dive < dive < dive < dive < main < _start",
            "last < main < _start",
            // `last` has jumped to it.
            "fib < main < _start",
            "sum < main < _start",
        ]
    );
}

#[test]
fn a_variable_has_its_own_name_and_size() {
    let commands = "watch total; c; c; p [total]; c; p Total; p [Total]; set Total=-2; p Total; p table; p doubled+1";
    plain(commands)
        .exits(0)
        .says("a write to $001200-$001203")
        .says("writes $001200 (total); now it holds $00000024")
        .says("$2C = 44\n")
        .says("Total, which holds $58 = 88\n$58 = 88\n")
        .says("or -2 as a word")
        .says("table, which holds 0001 0002 0003")
        .says("  doubled+$1");
    plain("symbols tot")
        .says("$001200  total                    variable, 4 bytes\n$001204  Total");
}

#[test]
fn the_profile_counts_the_calls_that_the_source_makes() {
    fn calls(n: u64) -> u64 {
        1 + if n < 2 {
            0
        } else {
            calls(n - 1) + calls(n - 2)
        }
    }
    let table = sums()
        .run(&["run", "plain.elf", "--profile"])
        .exits(0)
        .stderr;
    let names = ["fib", "sum", "dive", "twice", "last", "main", "_start"];
    let costs = names.map(|name| costs(&table, name));
    assert_eq!(
        costs.map(|it| it[0]),
        [calls(6) + calls(4), 1, 4, 2, 1, 1, 1]
    );
    assert_eq!(costs.iter().map(|it| it[1]).sum::<u64>(), costs[6][2]);
}

#[test]
fn no_damage_to_an_elf_is_fatal_to_its_reader() {
    let (sandbox, mut random) = (sums(), fastrand::Rng::with_seed(1));
    let (mut with_lines, mut refused) = (0, 0);
    for build in BUILDS.repeat(1500) {
        let mut file = sandbox.read(build);
        for _ in 0..random.usize(1..6) {
            let at = random.usize(..file.len());
            file[at] = [0, 0xFF, 0x80, random.u8(..)][random.usize(..4)];
        }
        match Symbols::from_elf(&file) {
            Ok(symbols) => with_lines += usize::from(symbols.line_addresses("sums.c", 14).is_ok()),
            Err(_) => refused += 1,
        }
    }
    assert!(with_lines > 1000 && refused > 10, "{with_lines} {refused}");
}

#[test]
#[ignore = "needs binutils-m68k-linux-gnu"]
fn every_address_of_unoptimised_code_has_the_line_that_addr2line_gives() {
    let sandbox = sums();
    let symbols = Symbols::from_elf(&sandbox.read("plain.elf")).unwrap();
    let addresses = (0x1000..symbols.address("table").unwrap()).step_by(2);
    let input: String = addresses.clone().map(|it| format!("{it:x}\n")).collect();
    let mut command = Command::new("m68k-linux-gnu-addr2line");
    let theirs = Outcome::of(
        command.arg("-e").arg(sandbox.path("plain.elf")),
        input.as_bytes(),
    );
    let theirs = theirs
        .stdout
        .lines()
        .map(|line| line.split(' ').next().unwrap());
    let ours = addresses.map(|it| {
        symbols
            .line(it)
            .map(|at| format!("{}:{}", at.file, at.line))
            .unwrap()
    });
    assert_eq!(ours.collect::<Vec<_>>(), theirs.collect::<Vec<_>>());
}

#[test]
fn a_source_file_that_cannot_be_read_says_why() {
    let sandbox = sums();
    for (text, why) in [
        (vec![b'\n'; (8 << 20) + 1], "limit of 8 MB"),
        (b"int\0".into(), "zero byte"),
    ] {
        sandbox.write("sums.c", text);
        debug(&sandbox, &["plain.elf"], "until main")
            .exits(0)
            .says(why);
    }
}
