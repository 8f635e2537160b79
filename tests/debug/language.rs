//! The verb level on the REPTIL language, a saved system and Life.

use crate::support::{Outcome, Sandbox};
use crate::verbs::{costs, marked};
use crate::{debug, trace_lines};

const PROGRAM: &str = "'TOTAL :HAS
'SQUARE DO: DUP * :END
'ACTION :DEFER 'SQUARE 'ACTION <-
'SUM DO: 4 1 FOR[ I ACTION 'TOTAL <+ ]ENDFOR TOTAL :END
SUM =";

pub(crate) fn typing(text: &str, commands: &str) -> Outcome {
    let typed = text.lines().flat_map(|line| ["--type", line]);
    let arguments: Vec<_> = ["reptil"].into_iter().chain(typed).collect();
    debug(&Sandbox::new(), &arguments, commands)
}

/// The first three names of each backtrace.
fn innermost(outcome: &Outcome) -> Vec<&str> {
    let frames = outcome.stdout.lines().filter(|line| {
        ["#0 ", "#1 ", "#2 "]
            .iter()
            .any(|depth| line.starts_with(depth))
    });
    frames.map(|line| &line[13..]).collect()
}

#[test]
fn a_verb_that_is_defined_later_is_stopped_in_both_ways() {
    let commands = "break square count 3; c; bt; p [SP].W; rc; p [SP].W; rc; rc";
    let outcome = typing(PROGRAM, commands)
        .exits(0)
        .says("once a verb has that name");
    assert_eq!(innermost(&outcome), ["SQUARE", "ACTION", "SUM"]);
    assert_eq!(outcome.stdout.matches("Breakpoint 1: square").count(), 3);
    outcome
        .says("$3 = 3")
        .says("$2 = 2")
        .says("start of the run");
}

#[test]
fn a_breakpoint_follows_a_verb_that_is_redone_or_forgotten_and_defined_again() {
    let text = "'X DO: 1 :END X\n'X REDO: 2 3 4 :END X\n'X FORGET 'Y DO: 5 :END Y 'X DO: 6 :END X";
    let outcome = typing(text, "break X; c; c; c; c; breakpoints").exits(0);
    outcome
        .says("X: ▶LIT% $1")
        .says("X: ▶LIT% $2")
        .says("X: ▶LIT% $6")
        .says("hits: 3");
}

#[test]
fn over_stays_in_a_verb_that_keeps_a_loop_on_the_r_stack() {
    let outcome = typing(PROGRAM, &format!("until SUM; {} out", "over;".repeat(9)));
    let tokens = [
        "LIT%", "LIT%", "FOR[%", "I", "ACTION", "TOKEN%", "<+", "]ENDFOR%", "I", "ACTION",
    ];
    assert_eq!(marked(&outcome.stdout)[..10], tokens);
    assert!(
        outcome.stdout.trim_end().ends_with("( $E )"),
        "1 + 4 + 9 in {outcome:?}"
    );
}

#[test]
fn out_returns_to_a_structure_that_was_typed_at_the_prompt() {
    let outcome = typing(
        "'SQ DO: DUP * :END\n3 2 FOR[ I SQ = ]ENDFOR",
        "until SQ; bt; out",
    );
    assert_eq!(innermost(&outcome)[..2], ["SQ", "(no verb)"]);
    outcome.says("(no verb): ▶= ]ENDFOR%").says("( 4 )");
}

#[test]
fn a_variable_stands_for_its_cell() {
    let commands = "until SUM; watch TOTAL if [TOTAL].W > 1; c; p [TOTAL].W; d; c; last-write TOTAL; p [TOTAL].W; set [TOTAL].W=$20; c";
    let outcome = typing(PROGRAM, commands).exits(0);
    assert_eq!(outcome.stdout.matches("$5 = 5").count(), 2);
    outcome
        .says("now it holds $0005")
        .says("\nE\n")
        .says("\n29\n");
}

#[test]
fn a_mistyped_verb_fails_with_a_suggestion() {
    typing("", "break SWPA; c")
        .exits(2)
        .says("never took effect")
        .says("did you mean `SWAP`?");
    typing("", "until DO-LIEN")
        .exits(2)
        .says("did you mean `DO-LINE`?");
}

#[test]
fn a_saved_system_needs_no_symbols_and_is_saved_once() {
    let sandbox = Sandbox::new();
    let arguments = [
        "reptil",
        "--type",
        "'CUBE DO: DUP DUP * * :END",
        "--type",
        "\" my.rom\" SAVE",
    ];
    debug(&sandbox, &arguments, "c").exits(0);
    let saved = debug(
        &sandbox,
        &["my.rom", "--type", "3 CUBE"],
        "break CUBE; c; verb CUBE; until *; bt",
    )
    .exits(0);
    assert_eq!(innermost(&saved)[..2], ["*", "CUBE"]);

    let child = sandbox.command(&[&["debug"], &arguments[..]].concat());
    assert!(!saves_again(child, &sandbox));
}

/// Runs to the end, removes the saved file, and replays the whole run.
fn saves_again(mut command: std::process::Command, sandbox: &Sandbox) -> bool {
    use std::io::{BufRead, BufReader, Write};
    use std::process::Stdio;

    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut waits = BufReader::new(output)
        .lines()
        .filter(|line| line.as_ref().unwrap().contains("waits for keys"));
    writeln!(input, "continue").unwrap();
    waits.next().unwrap().unwrap();
    std::fs::remove_file(sandbox.path("my.rom")).unwrap();
    writeln!(input, "goto 0\ncontinue\nquit").unwrap();
    assert_eq!(waits.count(), 1);
    assert!(child.wait().unwrap().success());
    sandbox.path("my.rom").exists()
}

#[test]
fn a_debugged_run_of_the_language_ends_as_a_free_one_does() {
    let sandbox = Sandbox::new();
    let commands = [
        "break SQUARE",
        "c",
        "over",
        "back 5000",
        "watch TOTAL",
        "c",
        "c",
        "rc",
        "d",
        "c",
        "r",
    ];
    let arguments: Vec<_> = commands
        .into_iter()
        .flat_map(|command| ["-x", command])
        .collect();
    let debugged = sandbox
        .pipe(&[&["debug", "reptil"], &arguments[..]].concat(), PROGRAM)
        .exits(0);
    let state = trace_lines(&debugged.stdout)[0].split(';').next().unwrap();
    sandbox
        .pipe(&["run", "reptil", "--stats"], PROGRAM)
        .says(state);
    let table = sandbox
        .pipe(&["run", "reptil", "--stats", "--profile"], PROGRAM)
        .says(state)
        .stderr;
    assert_eq!(
        ["SQUARE", "ACTION", "SUM"].map(|verb| costs(&table, verb)[0]),
        [3, 3, 1]
    );
}

#[test]
fn the_call_tree_follows_a_deferred_verb() {
    let arguments = [
        "trace", "reptil", "--verbs", "--from", "ACTION", "--steps", "8",
    ];
    let tree = Sandbox::new().pipe(&arguments, PROGRAM).exits(0).stdout;
    let names = tree
        .lines()
        .skip(1)
        .map(|line| line[19..55].split(" $").next().unwrap().trim_end());
    let expected = [
        "ACTION",
        "  DEFER%",
        "  SQUARE",
        "    DUP",
        "    *",
        "    :END%",
        "  :END%",
        "TOKEN% TOTAL",
    ];
    assert_eq!(names.collect::<Vec<_>>(), expected);
}

#[test]
fn life_goes_back_across_its_drawing() {
    let sandbox = Sandbox::new();
    let commands =
        "break DoEvent count 3; c; bt; r; d; event click 200 200; step 300000; back 300000; r";
    let outcome = debug(&sandbox, &["life", "--screenshot", "back.png"], commands).exits(0);
    let lines = trace_lines(&outcome.stdout);
    assert_eq!(
        (lines[0], innermost(&outcome).last()),
        (lines[1], Some(&"Run"))
    );
    debug(
        &sandbox,
        &["life", "--screenshot", "there.png"],
        "break DoEvent count 3; c",
    )
    .exits(0);
    assert_eq!(sandbox.read("back.png"), sandbox.read("there.png"));
}
