//! Corners that random programs seldom reach.

use reptil_cpu::{Access, Fault, Limit, Stop};

use crate::pair::Pair;
use crate::support::{CODE, change, machine};

/// Runs `source` to its STOP on both engines, and gives the data registers.
fn results(source: &str) -> [u32; 8] {
    let mut pair = Pair::new(source);
    assert_eq!(
        pair.run(Limit {
            cycles: 10_000_000,
            ..Limit::NONE
        }),
        Stop::Stopped
    );
    assert!(pair.native.native_instructions() > 0);
    pair.native.registers().d
}

#[test]
fn a_write_to_the_next_instruction_comes_too_late() {
    // The next opcode has been fetched by then, so the ADDQ runs once before the NOP is seen.
    let d = results(
        "        MOVEQ   #9,D7
                 LEA     Patched(PC),A0
         Again:  MOVE.W  #$4E71,(A0)
         Patched: ADDQ.L #1,D0
                 DBRA    D7,Again
                 STOP    #$2700",
    );
    assert_eq!(d[0], 1);
}

#[test]
fn a_write_further_ahead_is_seen_at_once() {
    let d = results(
        "        MOVEQ   #99,D7
                 LEA     Patched+2(PC),A0
         Again:  MOVE.W  D7,(A0)
                 NOP
                 NOP
         Patched: ADDI.W #0,D0
                 DBRA    D7,Again
                 STOP    #$2700",
    );
    assert_eq!(d[0], (0..100).sum());
}

#[test]
fn a_write_to_a_next_instruction_that_is_never_compiled_comes_too_late() {
    let d = results(
        "        MOVEQ   #9,D7
                 MOVEQ   #1,D1
                 LEA     Patched(PC),A0
         Again:  EORI.W  #2,(A0)
         Patched: ABCD   D1,D0
                 DBRA    D7,Again
                 STOP    #$2700",
    );
    // The source alternates between D1 and D3, which is 0.
    assert_eq!(d[0], 5);
}

#[test]
fn a_call_that_pushes_onto_its_own_target() {
    for call in ["JSR (A0)", "JSR $2000"] {
        for sp in (0x2000..0x200A).step_by(2) {
            let source = format!(" LEA $2000,A0\n MOVE.L #$52805280,(A0)\n LEA {sp},SP\n {call}");
            Pair::new(&source).run(Limit {
                instructions: 6,
                cycles: 1000,
            });
            Pair::new(&source).run(Limit {
                cycles: 1000,
                ..Limit::NONE
            });
        }
    }
}

#[test]
fn accesses_wrap_at_the_end_of_memory() {
    let d = results(
        "        MOVEQ   #3,D7
                 MOVEA.W #-2,A0
         Again:  MOVE.L  #$12340000,(A0)
                 MOVE.L  (A0),D0
                 MOVE.L  8(A0),D1
                 MOVEM.L -2(A0),D2-D3
                 MOVE.L  -$8000(A1),D4
                 DBRA    D7,Again
                 STOP    #$2700",
    );
    assert_eq!(d[..5], [0x1234_0000, 0x0402_0000, 0x1234, 0x400, 0]);
}

#[test]
fn a_jump_to_nowhere_names_its_origin() {
    let mut pair = Pair::new(" LEA $5000,A0\n TST.L (A0)\n NOP\n NOP\n JMP (A0)");
    let Stop::Fault(fault) = pair.run(Limit::NONE) else {
        panic!("it should fault")
    };
    assert_eq!(
        fault,
        Fault::EmptyMemory {
            pc: 0x5000,
            from: Some(CODE + 10)
        }
    );
}

#[test]
fn a_guard_on_compiled_code_is_obeyed() {
    let mut pair = Pair::new("Again: NOP\n NOP\n NOP\n NOP\n BRA Again");
    pair.run(Limit {
        instructions: 1000,
        ..Limit::NONE
    });
    pair.both(|cpu| {
        cpu.set_stop_on_exceptions([2]);
        cpu.memory_mut()
            .set_access(CODE + 11..CODE + 12, Access::None);
    });
    let stop = pair.run(Limit {
        instructions: 2000,
        ..Limit::NONE
    });
    assert!(matches!(stop, Stop::Exception(_)), "{stop:?}");
}

#[test]
fn every_kind_of_division_takes_its_own_time() {
    for operation in ["DIVU", "DIVS"] {
        results(&format!(
            "       MOVE.W  #4000,D7
                    MOVEQ   #1,D2
            Again:  MULU    #40503,D2
                    ADDQ.L  #7,D2
                    MOVE.L  D2,D0
                    ASR.L   D7,D0
                    ROL.L   #8,D2
                    MOVE.W  D2,D1
                    BEQ.S   Zero
                    {operation} D1,D0
                    MOVE    SR,D4
                    ADD.L   D4,D3
                    ADD.L   D0,D3
            Zero:   DBRA    D7,Again
                    STOP    #$2700"
        ));
    }
}

#[test]
fn a_full_cache_starts_afresh() {
    // Each step is compiled on its own, and this one is large.
    let mut pair = Pair::new("Again: MOVEM.L D0-A6,(A0)\n MOVEM.L 2(A0),D0-D7\n BRA Again");
    pair.both(|cpu| change(cpu, |r| r.a[0] = 0x1800));
    for _ in 0..1500 {
        pair.both(|cpu| cpu.step());
    }
    pair.run(Limit {
        instructions: 10_000,
        ..Limit::NONE
    });
    assert!(pair.native.native_instructions() > 9900);
}

#[test]
fn a_long_run_of_branches_does_not_exhaust_the_stack() {
    let skips: String = (0..200).map(|n| format!("BEQ.W L{n}\nL{n}: ")).collect();
    let source = format!(
        "        MOVE.W  #50,D7
         Start:  LEA     Thread(PC),A3
         Next:   MOVE.W  (A3)+,D0
                 JMP     Next(PC,D0.W)
         Thread: DC.W    Skips-Next,Skips-Next,Count-Next
         Skips:  TST.W   D7
                 {skips} BRA.W Next
         Count:  DBRA    D7,Start
                 STOP    #$2700"
    );
    assert_eq!(results(&source)[7], 0xFFFF);
}

#[test]
fn a_slow_dispatch_that_leads_to_itself_makes_no_endless_path() {
    let slow = "MOVEQ #63,D1\n ROL.L D1,D1\n ".repeat(3);
    let mut pair = Pair::new(&format!(
        "Next: MOVE.W (A3)+,D0\n {slow} LEA Next(PC),A0\n JMP (A0)"
    ));
    pair.run(Limit {
        cycles: 200_000,
        ..Limit::NONE
    });
    assert!(pair.native.native_instructions() > 1000);
}

/// Runs `source` on the default engine, and gives the share of instructions that were interpreted.
fn interpreted_share(source: &str, instructions: u64) -> f64 {
    let mut cpu = machine(source);
    assert_eq!(
        cpu.run(Limit {
            instructions,
            ..Limit::NONE
        }),
        Stop::Limit
    );
    1.0 - cpu.native_instructions() as f64 / instructions as f64
}

#[test]
fn data_beside_code_is_written_by_compiled_code() {
    let source = "       LEA Before(PC),A0\n LEA After(PC),A1\n BRA.S Again
                  Before: DC.W 0
                  Again:  ADDQ.W #1,(A0)\n ADDQ.B #1,(A1)\n BRA.S Again
                  After:  DC.W 0";
    assert!(interpreted_share(source, 50_000_000) < 0.02);
}

#[test]
fn a_short_run_compiles_nothing() {
    assert_eq!(interpreted_share("Again: NOP\n BRA Again", 4000), 1.0);
}
