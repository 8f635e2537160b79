//! Stepping 68000 code. Cycle counts are those of Motorola's M68000 user's manual, section 8.

use crate::support::{Sandbox, project};
use crate::{debug, field, guest, places, trace_lines};

const GUEST: &[&str] = &["guest.bin"];

fn costs(sandbox: &Sandbox, first: &str, steps: usize) -> Vec<u64> {
    let outcome = debug(
        sandbox,
        GUEST,
        &format!("{first}; r{}", "; step; r".repeat(steps)),
    )
    .exits(0);
    field(&outcome, "CYC")
        .windows(2)
        .map(|pair| pair[1] - pair[0])
        .collect()
}

#[test]
fn a_bit_operation_costs_more_on_the_high_word() {
    let sandbox = guest(" BSET #3,D0\n BSET #19,D0\n BCLR #0,D0\n BCLR #16,D0\n ILLEGAL");
    assert_eq!(costs(&sandbox, "where", 5), [10, 12, 12, 14, 34]);
    debug(&sandbox, GUEST, "step; mark; step 2; cycles")
        .says("cycle 34 (+24)")
        .says("24 cycles and 2 instructions since the mark");
}

#[test]
fn the_steps_of_instructions_that_trap_add_up_to_the_free_run() {
    let sandbox = guest(" MOVEQ #9,D1\n DIVU D0,D1\n CHK D0,D1\n TRAP #0");
    let costs = costs(&sandbox, "where", 11);
    assert_eq!((costs[1], costs[7]), (38, 34));
    let free = sandbox.run(&["run", "guest.bin", "--stats"]).exits(0);
    free.says(&format!(" CYC={} ", costs.iter().sum::<u64>()))
        .says("D7=00000003")
        .says("11 instructions");
}

#[test]
fn stop_is_woken_by_an_interrupt_or_traced_or_gives_control_back() {
    let sandbox = guest(" STOP #$2000\nWoken STOP #$A000\nTraced NOP");
    sandbox.write("wake.events", "at 5000 interrupt 2\n");
    let woken = debug(
        &sandbox,
        &["guest.bin", "--events", "wake.events"],
        "step; r; step 2; r",
    );
    assert_eq!(places(&woken), ["Handler", "Woken"]);
    assert_eq!(field(&woken, "CYC")[0], 5044);

    // Only a trace bit that is set before STOP traces it.
    debug(&sandbox, GUEST, "set PC=Woken; step").says("at a STOP");
    let traced = debug(&sandbox, GUEST, "set PC=Woken SR=$A700; step; r; step 2; r");
    assert_eq!(places(&traced), ["Handler", "Traced"]);
    assert_eq!(field(&traced, "D7"), [0, 1]);

    let stopped = debug(
        &sandbox,
        GUEST,
        "set PC=Last; step; continue; step 9; r; interrupt 6; r; interrupt 7; r",
    );
    assert_eq!(stopped.stdout.matches("at a STOP").count(), 3);
    assert_eq!(places(&stopped.exits(0)), ["Last+$4", "Last+$4", "Handler"]);
}

#[test]
fn a_new_pc_or_patched_word_runs_and_not_what_was_prefetched() {
    let sandbox = guest(" NOP\n MOVEQ #1,D1\n NOP\nOther MOVEQ #2,D1");
    for engine in ["native", "interpreter"] {
        let d1 = |commands| {
            field(
                &debug(&sandbox, &["guest.bin", "--engine", engine], commands).exits(0),
                "D1",
            )
        };
        assert_eq!(d1("step; set PC=Other; step; r"), [2]);
        assert_eq!(
            d1("step; set [PC].W=$7203; step; r; back 2; step 2; r"),
            [3, 3]
        );
        assert_eq!(d1("continue; set D1=0 PC=Other; step; r"), [2]);
    }
    let odd = debug(
        &sandbox,
        GUEST,
        "catch address error; step; set PC=Other+1; step; r",
    );
    assert_eq!(places(&odd.says("address error at $001007")), ["Handler"]);
}

#[test]
fn looking_at_every_address_changes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("key.events", "at 0 key k\n");
    let kernel = ["kernel", "--events", "key.events"];
    let dumps: String = (0..16)
        .map(|megabyte| format!("memory {megabyte:X}00000 4096; p [{megabyte:X}FFFFE];"))
        .collect();
    let commands = format!(
        "until DoEvent; awatch 400000 $C00000; rwatch 0 $1000; {dumps} bt; stack; list; step 6; r; d; c; r"
    );
    let looked = debug(&sandbox, &kernel, &commands).exits(0);
    assert!(!looked.stdout.contains("Breakpoint 1:") && !looked.stdout.contains("Breakpoint 2:"));
    let blind = debug(&sandbox, &kernel, "until DoEvent; step 6; r; c; r");
    assert_eq!(trace_lines(&looked.stdout), trace_lines(&blind.stdout));
    // The key was still there to end the run in its first pass.
    looked.says("\n1 passes of Run");
}

#[test]
fn registers_prints_the_line_that_trace_does() {
    let sandbox = Sandbox::new();
    let trace = sandbox.run(&["trace", "kernel"]).exits(0).stdout;
    let stepped = debug(
        &sandbox,
        &["kernel"],
        "r; step 1500; r; step 2000; back 77; r; goto 12; r",
    )
    .exits(0);
    let trace = trace_lines(&trace);
    assert_eq!(
        trace_lines(&stepped.stdout),
        [0, 1500, 3423, 12].map(|step| trace[step])
    );
    assert_eq!(stepped.stdout.matches("six verbs").count(), 1);
}

#[test]
fn a_long_run_goes_back_to_the_state_of_a_shorter_one() {
    let (sandbox, image) = (Sandbox::new(), project("tests/data/workloads/life.bin"));
    let back = debug(
        &sandbox,
        &[&image, "--bare"],
        "step 3000000; back 1; r; back 1999999; r",
    );
    for (line, steps) in trace_lines(&back.stdout)
        .into_iter()
        .zip(["2999999", "1000000"])
    {
        let state = line.split(';').next().unwrap();
        sandbox
            .run(&["run", &image, "--bare", "--steps", steps, "--stats"])
            .says(state);
    }
    assert_eq!(trace_lines(&back.stdout).len(), 2);
}

const CALLS: &str = "
        MOVEQ   #9,D0
Loop    CLR     -(SP)
Bottom  DBRA    D0,Loop
Trapper TRAP    #3
Caller  MOVEQ   #4,D0
        BSR.S   Down
Second  CLR.L   -(SP)
        BSR.S   Pascal
Third   MOVEQ   #9,D0
Search  CMP     #3,D0
        BEQ.S   Found
Again   DBRA    D0,Search
        NOP
Found   BRA.S   Last
Down    SUBQ    #1,D0
        BEQ.S   Up
Recurse BSR     Down
Back    ADDQ    #1,D1
Up      RTS
Pascal  MOVE.L  (SP)+,A0
        ADDQ    #4,SP
        JMP     (A0)";

#[test]
fn next_runs_a_loop_a_trap_or_a_recursive_call_to_its_end() {
    let sandbox = guest(CALLS);
    let over = debug(
        &sandbox,
        GUEST,
        "until Bottom; next; r; next; r; until Recurse; r; next; r; until Again; next; r",
    );
    assert_eq!(
        places(&over),
        ["Trapper", "Caller", "Recurse", "Back", "Found"]
    );
    assert_eq!(field(&over, "D0"), [0xFFFF, 0xFFFF, 3, 0, 3]);
    assert_eq!(field(&over, "D7")[..2], [0, 1]);
    assert_eq!(
        (field(&over, "D1")[3], field(&over, "A7")[3]),
        (2, field(&over, "A7")[2])
    );
}

#[test]
fn next_stops_at_a_breakpoint_inside_the_call_and_finish_comes_out() {
    let sandbox = guest(CALLS);
    let commands = "until Caller+2; break Up; next; r; delete; finish; r; finish; finish; finish; r; until Pascal; finish; r";
    assert_eq!(
        places(&debug(&sandbox, GUEST, commands)),
        ["Up", "Back", "Second", "Third"]
    );
    assert_eq!(
        places(&debug(&sandbox, GUEST, "catch TRAP #3; c; r; finish; r")),
        ["Handler", "Caller"]
    );
}

#[test]
fn next_ends_with_a_loop_that_calls_and_pushes_or_runs_itself() {
    let sandbox = guest(
        "
        MOVEQ   #4,D0
Loop    CLR     -(SP)
Call    BSR.S   Push
Bottom  DBRA    D0,Loop
After   MOVEQ   #2,D2
        BSR.S   Tree
        BRA.S   Last
Push    MOVE.L  (SP)+,A0
        CLR.L   -(SP)
        JMP     (A0)
Tree    MOVE    D0,-(SP)
        MOVEQ   #2,D0
        SUBQ    #1,D2
        BMI.S   Done
Twig    ADDQ    #1,D1
        BSR     Tree
Fork    DBRA    D0,Twig
Done    ADDQ    #1,D2
        MOVE    (SP)+,D0
        RTS",
    );
    let commands = "until Call; next; r; next; r; break Fork if D2 == 1; c; d; next; r";
    let over = debug(&sandbox, GUEST, commands).exits(0);
    assert_eq!(places(&over), ["Bottom", "After", "Done"]);
    assert_eq!(field(&over, "A7")[1], 0x8000 - 5 * 6);
    assert_eq!((field(&over, "D1")[2], field(&over, "D2")[2]), (3 + 9, 1));
}

#[test]
fn a_fault_is_named_and_can_be_stepped_back_from() {
    let sandbox = guest(" NOP\nJump JMP $5000\nCall _Write");
    debug(&sandbox, GUEST, "c")
        .exits(1)
        .says("ran into empty memory at $005000");
    assert_eq!(
        places(&debug(&sandbox, GUEST, "c; back; r").exits(0)),
        ["Jump"]
    );
    let commands = "set PC=Call A0=$500000; c; r; step; set A0=$4000; step; back; step; r";
    assert_eq!(
        places(&debug(&sandbox, GUEST, commands).exits(0).says("_Write at")),
        ["Call", "Last"]
    );
}

#[test]
fn a_call_to_the_debugger_ends_continue_but_not_a_count_of_steps() {
    let sandbox = guest(" _Debugger\nAfter NOP\n NOP");
    assert_eq!(
        places(&debug(&sandbox, GUEST, "c; r; goto 0; step 3; r")),
        ["After", "Last"]
    );
}
