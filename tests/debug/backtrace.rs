//! The 68000's calls and exceptions, in `backtrace` and in `run --profile`.

use crate::support::Outcome;
use crate::verbs::costs;
use crate::{debug, guest, trace_lines};

/// Each backtrace as its labels, with no offsets, and any exceptions.
pub(crate) fn backtraces(outcome: &Outcome) -> Vec<String> {
    let mut all: Vec<String> = Vec::new();
    for line in outcome.stdout.lines().filter(|line| line.starts_with('#')) {
        let label = line.split_whitespace().nth(2).unwrap();
        let mut row = label.split("+$").next().unwrap().to_owned();
        row.extend(line.find("  (").map(|at| &line[at + 1..]));
        match line.starts_with("#0 ") {
            true => all.push(row),
            false => *all.last_mut().unwrap() += &format!(" < {row}"),
        }
    }
    all
}

fn after(code: &str, commands: &str) -> Vec<String> {
    backtraces(&debug(&guest(code), &["guest.bin"], commands).exits(0))
}

const NESTED: &str = "
        BSR     Outer
        BRA     Last
Outer   BSR     Early
        SUB.W   #16,SP          ; uncovers the return addresses that Early and Inner had
        PEA     Outer+4         ; and this looks like one
        JSR     Inner
        ADD.W   #20,SP
        RTS
Early   BSR     Inner
        RTS
Inner   NOP
Leaving RTS";

#[test]
fn what_only_looks_like_a_return_address_is_no_call() {
    assert_eq!(
        after(
            NESTED,
            "bt; until Inner; bt; until Inner; bt; finish; bt; c; bt"
        ),
        [
            "Start",
            "Inner < Early < Outer < Start",
            "Inner < Outer < Start",
            "Outer < Start",
            "Last"
        ]
    );
}

#[test]
fn it_is_the_same_at_each_step_whichever_way_that_is_reached() {
    let forwards = after(NESTED, &"step; bt;".repeat(14));
    let mut backwards = after(NESTED, &format!("step 15; {}", "back; bt;".repeat(14)));
    backwards.reverse();
    assert_eq!(forwards.len(), 14);
    assert_eq!(forwards, backwards);
}

#[test]
fn asking_for_one_changes_nothing() {
    let run = |commands| debug(&guest(NESTED), &["guest.bin"], commands).exits(0);
    let (plain, asked) = (run("step 4; r; c; r"), run("step 4; bt; r; c; bt; r"));
    assert_eq!(trace_lines(&plain.stdout), trace_lines(&asked.stdout));
}

#[test]
fn exceptions_are_named_and_nest_with_calls_on_both_stacks() {
    let code = "
        LEA     System,A0
        MOVE.L  A0,$84
        LEA     $20000,A0
        MOVE.L  A0,USP
        MOVE    #0,SR
        BSR     User
Done    BRA     Done
User    TRAP    #1
        RTS
System  BSR     Helper
        RTE
Helper  NOP
        RTS";
    let inside = "Helper < System < User (TRAP #1) < Start";
    assert_eq!(
        after(
            code,
            "until Helper; bt; interrupt 3; bt; step 2; bt; back; bt; until Done; bt"
        ),
        [
            inside,
            "Handler < Helper (level 3 interrupt) < System < User (TRAP #1) < Start",
            inside,
            "Handler < Helper (level 3 interrupt) < System < User (TRAP #1) < Start",
            "Done",
        ]
    );
}

#[test]
fn a_call_and_the_exceptions_of_its_own_step_all_count() {
    let traced = " MOVE #$A700,SR\n BSR Sub\n NOP\nSub TRAP #2";
    assert_eq!(
        after(traced, "step 2; bt"),
        ["Handler < Sub (trace exception) < Start"]
    );
    assert_eq!(
        after(traced, "step 5; bt"),
        ["Handler < Handler (trace exception) < Sub (TRAP #2) < Start"]
    );
    let odd = " BSR Sub\n NOP\nSub JSR $1001";
    assert_eq!(
        after(odd, "step 2; bt"),
        ["Handler < Sub (address error) < Start"]
    );
}

#[test]
fn an_interrupt_counts_that_comes_at_a_step_which_has_had_its_backtrace() {
    assert_eq!(
        after("Sleep STOP #$2000", "c; bt; interrupt 2; bt"),
        ["Last", "Handler < Last (level 2 interrupt)"]
    );
}

#[test]
fn a_routine_that_pops_its_return_address_lasts_until_it_jumps() {
    let code = "
        MOVE.W  #1,-(SP)
        BSR     Pascal
Back    BSR     Here            ; only reads PC
Here    MOVE.L  (SP)+,A2
        BRA     Last
Pascal  MOVE.L  (SP)+,A1
        ADDQ.L  #2,SP
        BSR     Inner
Ending  JMP     (A1)
Inner   RTS";
    assert_eq!(
        after(code, "until Inner; bt; step; bt; step; bt; step; bt; c; bt"),
        [
            "Inner < Pascal < Start",
            "Ending < Start",
            "Back",
            "Here",
            "Last"
        ]
    );
}

#[test]
fn each_task_keeps_its_own_calls() {
    let code = "
        LEA     $9000,A6
        LEA     Task,A0
        MOVE.L  A0,-(A6)
        BSR     First
        BRA     Last
First   BSR     Switch
Again   BSR     Switch
        RTS
Task    BSR     Second
Second2 BSR     Switch
Resumed BSR     Switch
Second  BSR     Second2
Switch  EXG     A6,SP
        RTS";
    assert_eq!(
        after(
            code,
            "until Second2; bt; until Again; bt; until Resumed; bt"
        ),
        [
            "Second2 < Second < Task",
            "Again < Start",
            "Resumed < Second < Task"
        ]
    );
}

#[test]
fn a_runaway_recursion_shows_its_two_ends() {
    let code = " LEA $300000,SP\n BSR Deeper\n NOP\nDeeper BSR Deeper";
    let outcome = debug(&guest(code), &["guest.bin"], "step 200001; bt").exits(0);
    outcome
        .says("… 199001 more")
        .says("#200000 $00100A  Start+$A");
}

#[test]
fn a_subroutine_of_a_primitive_comes_before_the_verbs() {
    let sandbox = crate::support::Sandbox::new();
    let outcome = debug(
        &sandbox,
        &["reptil", "--type", "1 0 /"],
        "word; word; word; catch exceptions; c; bt",
    );
    let rows = backtraces(&outcome.exits(0)).concat();
    assert!(
        rows.contains(" < / (") && rows.contains(" < DO-WORD < DO-LINE"),
        "{rows}"
    );
}

#[test]
fn the_profile_has_the_manuals_cycles_by_routine() {
    let code = "
        MOVEQ   #2,D0           ; 4
Again   BSR.W   Outer           ; 18
        DBRA    D0,Again        ; 10, and 14 at the end
        BRA.W   Last            ; 10, and STOP takes 4
Outer   BSR.W   Inner           ; 18
        TRAP    #0              ; 34, and the handler takes 8 and 20
        RTS                     ; 16
Inner   NOP                     ; 4
        RTS                     ; 16";
    let table = guest(code)
        .run(&["run", "guest.bin", "--profile"])
        .exits(0)
        .stderr;
    let (inner, handler, outer) = (3 * 20, 3 * 28, 3 * 68);
    let start = 4 + 3 * 18 + 34 + 14;
    assert_eq!(costs(&table, "Inner"), [3, inner, inner]);
    assert_eq!(costs(&table, "Handler"), [3, handler, handler]);
    assert_eq!(costs(&table, "Outer"), [3, outer, outer + inner + handler]);
    assert_eq!(
        costs(&table, "Start"),
        [1, start, start + outer + inner + handler]
    );
}
