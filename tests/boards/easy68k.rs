//! EASy68K's tasks. The results are those that its simulator's source gives.

use crate::run;

const EASY: &str = "--machine easy68k";

/// `;` parts instructions, and `!N` calls task N. `Text` is a string.
fn program(steps: &str) -> String {
    let step = |step: &str| match step.trim().strip_prefix('!') {
        Some(task) => format!(" MOVE.B #{task},D0\n TRAP #15\n"),
        None => format!("{step}\n"),
    };
    let steps: String = steps.split(';').map(step).collect();
    format!(" LEA Text,A1\n{steps} DC.L $FFFFFFFF\nText DC.B 'Text?',0")
}

#[test]
fn each_task_prints_and_reads_what_it_should() {
    for (steps, typed, printed) in [
        (
            " MOVEQ #2,D1; !0; MOVEQ #99,D1; !1; !13; !14",
            "",
            "Te\r\nText?Text?\r\nText?",
        ),
        (
            " MOVEQ #-7,D1; !3; !17; MOVEQ #4,D2; !20; MOVEQ #-4,D2; !20",
            "",
            "-7Text?-7  -7-7  ",
        ),
        (
            " MOVEQ #-1,D1; MOVEQ #16,D2; !15; MOVEQ #5,D1; MOVEQ #2,D2; !15; MOVEQ #1,D2; !15",
            "",
            "FFFFFFFF101",
        ),
        (" MOVEQ #65,D1; !6; !9; !6", "", "A"),
        (
            " !18; MOVE.L D1,D2; !4; ADD.L D2,D1; !3",
            " 50x\n-8",
            "Text? 50x\r\n-8\r\n42",
        ),
        (
            " CLR D1; !12; LEA $3000,A1; !2; !3; !14; !2; !3",
            "abx\x08c\n\n",
            "3abc0",
        ),
        (" !5; ADDQ #1,D1; !6; !5; !3; !5; !3", "a\n", "ab\r\n13"),
        (
            "Again; !7; TST.B D1; BEQ Again; !5; BRA Again",
            "polled",
            "polled",
        ),
        (
            " MOVE.W #$FF00,D1; !11; MOVE.W #$0402,D1; !11",
            "",
            "\x1b[2J\x1b[H\x1b[3;5H",
        ),
        (" MOVEQ #123,D1; !23; !8; !3", "", "123"),
        // The clearing task's own 34 cycles, a NOP, and the MOVE that names the next.
        (" !30; NOP; !31; !3", "", "46"),
        (
            " MOVE.L SP,D1; MOVEQ #16,D2; !15; MOVE SR,D1; AND.L #$FF00,D1; !15",
            "",
            "10000002000",
        ),
    ] {
        assert_eq!(
            run(&program(steps), EASY, typed).exits(0).stdout,
            printed,
            "{steps}"
        );
    }
}

#[test]
fn a_long_line_is_cut_in_two_and_none_of_it_is_lost() {
    let code = program(" CLR D1; !12;Again LEA $3000,A1; !2; !13; BRA Again");
    let full = "x".repeat(80);
    let printed = run(&code, EASY, format!("{full}\n{full}yz\n"))
        .exits(0)
        .stdout;
    assert_eq!(printed, format!("{full}\r\n{full}\r\nyz\r\n"));
}

#[test]
fn a_task_that_is_not_served_is_named() {
    run(&program(" !84"), EASY, "")
        .exits(1)
        .says("task 84 at $001008")
        .says("graphics");
    run(&program(" !99"), EASY, "")
        .exits(1)
        .says("no such task");
}

#[test]
fn another_machine_gives_the_option() {
    for steps in [" !9", " NOP"] {
        run(&program(steps), "--bare", "")
            .exits(1)
            .says("try --machine easy68k");
    }
}

#[test]
fn delays_cannot_make_the_clock_overflow() {
    let steps = " MOVE.W #60000,D3;Again MOVEQ #-1,D1; !23; DBRA D3,Again; !14";
    assert_eq!(run(&program(steps), EASY, "").exits(0).stdout, "Text?");
}
