//! The verb level on programs that have only the kernel.

use crate::support::{Sandbox, project};
use crate::{debug, field};

fn fib() -> String {
    project("tests/data/workloads/fib.elf")
}

/// The token that each stop at Next marks.
pub(crate) fn marked(stdout: &str) -> Vec<&str> {
    let marks = stdout.lines().filter_map(|line| line.split_once('▶'));
    marks
        .map(|(_, rest)| rest.split(' ').next().unwrap())
        .collect()
}

#[test]
fn into_walks_a_pass_of_run_and_back_verb_retraces_it() {
    let forwards = debug(&Sandbox::new(), &["kernel"], &"into;".repeat(7)).exits(0);
    let pass = [
        "Run",
        "Loop_r",
        "Return",
        "DoProgram",
        "DoEvent",
        "EndLoop_r",
        "Loop_r",
    ];
    assert_eq!(marked(&forwards.stdout), pass);
    forwards.says("(+78)");
    let backwards = debug(
        &Sandbox::new(),
        &["kernel"],
        "into 7; back-verb; back-verb 3; bv 9",
    );
    assert_eq!(
        marked(&backwards.says("start of the run").stdout),
        ["Loop_r", "EndLoop_r", "Return"]
    );
}

#[test]
fn a_verb_is_hit_by_a_call_and_not_by_a_branch_to_its_start() {
    let outcome = debug(
        &Sandbox::new(),
        &["kernel"],
        "break Run; break loop_r count 99; break DoEvent count 99; c; c; breakpoints",
    );
    outcome
        .says("Run; hits: 1\n")
        .says("count 99; hits: 16\n 3")
        .says("DoEvent count 99; hits: 16");
}

#[test]
fn over_and_out_finish_a_recursive_call() {
    let commands = "break Fib if [SP].W == 10; c; backtrace; delete; out; p [SP].W; over; over; over; over; p [SP].W; stack";
    let outcome = debug(&Sandbox::new(), &[&fib()], commands).exits(0);
    assert_eq!(
        marked(&outcome.stdout),
        ["Dup", "Swap", "Lit", "Minus", "Fib", "Plus"]
    );
    // From 23 down to 10, under DoProgram and Run.
    assert_eq!(
        outcome
            .stdout
            .lines()
            .filter(|line| line.starts_with('#') && line.ends_with("Fib"))
            .count(),
        14
    );
    outcome
        .says("#15 $00103C  Run")
        .says("$37 = 55")
        .says("$22 = 34")
        .says("first:\n  $0022  34\n  $0037  55\n  $000C  12");
}

#[test]
fn data_on_the_r_stack_that_points_past_a_token_is_no_frame() {
    let frames = |change| {
        let commands = format!("until Fib; {change}; backtrace");
        debug(&Sandbox::new(), &[&fib()], &commands).exits(0).stdout
    };
    // Past `Lit $17`, which calls nothing.
    let with_data = frames("set [RP-4]=[RP]-2 RP=RP-4");
    assert_eq!(with_data.matches("DoProgram\n").count(), 1);
    assert_eq!(with_data, frames("mark"));
}

#[test]
fn reverse_continue_finds_the_call_before() {
    let commands = "break Fib count 4; c; r; rc; r; p [SP].W";
    let outcome = debug(&Sandbox::new(), &[&fib()], commands).says("$15 = 21");
    assert_eq!(field(&outcome, "A4")[1], field(&outcome, "A4")[0] + 4);
}

#[test]
fn a_rom_without_symbols_still_has_verbs() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "copy.rom",
        std::fs::read(project("roms/kernel.rom")).unwrap(),
    );
    debug(&sandbox, &["copy.rom"], "into; break DoEvent; c; backtrace")
        .exits(0)
        .says("DoEvent\n#1  $01003E  Run");
}

#[test]
fn the_call_tree_indents_callees_and_gives_their_costs() {
    let tree = Sandbox::new()
        .run(&["trace", &fib(), "--verbs", "--steps", "8"])
        .exits(0)
        .stdout;
    let rows: Vec<_> = tree
        .lines()
        .skip(1)
        .map(|line| (line[11..17].trim(), line[19..55].trim_end(), &line[56..]))
        .collect();
    // Next takes 78 or 62; then MOVEA.L (An)+ takes 12, a word moved in memory 12 and BRA 10.
    let expected = [
        ("78", "Run", "( )"),
        ("78", "  Loop_r", "( )"),
        ("74", "    Return", "( )  Loop_r took 152"),
        ("78", "  DoProgram", "( )"),
        ("84", "    Lit $17", "( )"),
        ("78", "    Fib", "( $17 )"),
        ("84", "      Dup", "( $17 )"),
        ("84", "      Lit $2", "( $17 $17 )"),
    ];
    assert_eq!(rows, expected);
    Sandbox::new()
        .run(&["trace", "kernel", "--verbs", "--from", "DoEvnet"])
        .exits(2)
        .says("`DoEvent`");
}

/// The calls, own cycles and total cycles in a row of a profile.
pub(crate) fn costs(table: &str, name: &str) -> [u64; 3] {
    let row = table
        .lines()
        .find(|row| row.ends_with(&format!("  {name}")))
        .unwrap();
    [0..11, 12..24, 32..44].map(|columns| row[columns].trim().parse().unwrap_or(0))
}

#[test]
fn the_profile_counts_what_a_model_of_fib_counts() {
    fn calls(n: u64) -> u64 {
        if n < 2 {
            1
        } else {
            1 + calls(n - 1) + calls(n - 2)
        }
    }
    let sandbox = Sandbox::new();
    let mut image = std::fs::read(fib()).unwrap();
    let literal = image
        .windows(4)
        .position(|words| words == [0, 78, 0, 23])
        .unwrap();
    image[literal + 3] = 6;
    sandbox.write("fib.elf", image);
    let table = sandbox
        .run(&["run", "fib.elf", "--profile", "--stats"])
        .exits(0)
        .stderr;

    let [all, inner] = [50 * calls(6), 50 * (calls(6) / 2)];
    assert_eq!(costs(&table, "Fib")[..2], [all, 0]);
    assert_eq!(costs(&table, "Plus"), [inner, 30 * inner, 92 * inner]);
    let [tokens, next, _] = costs(&table, "(Next)");
    let threaded = all + 1 + 2 * 50;
    assert_eq!(next, 78 * threaded + 62 * (tokens - threaded));
    // Besides Fib, DoProgram has its own entry, a literal, Keep and Return.
    assert_eq!(
        costs(&table, "DoProgram")[2] - costs(&table, "Fib")[2],
        50 * (78 + 84 + 80 + 74)
    );

    let whole = costs(&table, "(the whole run)")[1];
    let own = table
        .lines()
        .filter(|row| row.contains('%'))
        .filter_map(|row| row[12..24].trim().parse::<u64>().ok());
    assert_eq!(own.sum::<u64>(), 2 * whole);
    sandbox
        .run(&["run", "fib.elf", "--stats"])
        .says(&format!(" CYC={whole} "));
}

#[test]
fn the_kernel_is_found_as_mds_encoded_it_with_or_without_symbols() {
    let sandbox = Sandbox::new();
    let sources = ["asm/kernel.asm", "asm/demo.asm"].map(project);
    let options = ["--entry", "Start", "--mds-encoding", "-o", "mds.rom"];
    sandbox
        .run(&[&["asm", &sources[0], &sources[1]], &options[..]].concat())
        .exits(0);
    for _ in 0..2 {
        debug(&sandbox, &["mds.rom"], "into 2; memory 10016 2")
            .exits(0)
            .says("Run: ▶Loop_r DoProgram DoEvent")
            .says("010016  4EFA");
        let _ = std::fs::remove_file(sandbox.path("mds.sym"));
    }
}
