//! What compiled code takes for granted, and what happens when it stops being so.

use reptil_cpu::{Access, Fault, Limit, Stop, WatchKind, Watchpoint};

use crate::pair::Pair;
use crate::support::{change, machine};

/// Runs for so many more instructions.
fn run_for(pair: &mut Pair, instructions: u64) -> Stop {
    let instructions = pair.native.instructions() + instructions;
    pair.run(Limit {
        instructions,
        ..Limit::NONE
    })
}

/// A pair that has gone round a loop of `body` often enough to have every kind of code for it.
fn warmed(body: &str, a0: u32) -> Pair {
    let mut pair = Pair::new(&format!("Again: {body}\n BRA Again"));
    pair.both(|cpu| {
        cpu.set_stop_on_exceptions([2, 3]);
        change(cpu, |r| r.a[0] = a0);
    });
    assert_eq!(run_for(&mut pair, 200), Stop::Limit);
    pair
}

const READS: &str = "MOVE.B 3(A0),D0\n ADD.W -6(A0),D1\n ADD.L 8(A0),D2\n ADD.L D0,D3";

#[test]
fn reads_stop_at_either_end_of_the_open_range() {
    for (start, step, fence) in [(0x9000, "ADDQ", 0x9200), (0x300, "SUBQ", 0x100)] {
        for (fence, access) in (fence..fence + 4).zip([Access::None, Access::Device].repeat(2)) {
            let mut pair = Pair::new(&format!("Again: {READS}\n {step}.L #2,A0\n BRA Again"));
            pair.both(|cpu| {
                cpu.set_stop_on_exceptions([2]);
                cpu.memory_mut().set_access(fence..fence + 1, access);
                change(cpu, |r| r.a[0] = start);
            });
            assert_ne!(run_for(&mut pair, 5000), Stop::Limit);
        }
    }
}

#[test]
fn a_read_that_has_needed_no_permit_is_guarded_or_watched_later() {
    for body in [READS, "MOVE.L $9008,D0"] {
        let mut pair = warmed(body, 0x9000);
        pair.both(|cpu| cpu.memory_mut().set_access(0x900B..0x900C, Access::None));
        assert!(matches!(run_for(&mut pair, 100), Stop::Exception(_)));

        let mut pair = warmed(body, 0x9000);
        let watchpoint = Watchpoint {
            address: 0x900B,
            length: 1,
            kind: WatchKind::Read,
        };
        pair.both(|cpu| cpu.set_watchpoints([watchpoint]));
        assert!(matches!(run_for(&mut pair, 100), Stop::Watchpoint(_)));
    }
}

#[test]
fn a_pointer_turns_odd_or_wraps_or_gains_a_top_byte() {
    for a0 in [0x9001, 2, 0xFF_FFF6, 0xFF_FFF8, 0x8000_9000, 0xFFFF_FFFE] {
        let mut pair = warmed(READS, 0x9000);
        pair.both(|cpu| change(cpu, |r| r.a[0] = a0));
        assert_eq!(run_for(&mut pair, 300) == Stop::Limit, a0 % 2 == 0);
    }
}

#[test]
fn code_that_keeps_losing_its_bet_stops_betting() {
    let mut cpu = machine(&format!("Again: {READS}\n BRA Again"));
    change(&mut cpu, |r| r.a[0] = 0x8000_9000);
    // It has to be noticed even if the runs are short.
    for cycles in (0..30_000_000).step_by(1000) {
        cpu.run(Limit {
            cycles,
            ..Limit::NONE
        });
    }
    // Cranelift compiles no blocks, so the interpreter has the end of each run.
    let tenths = if cfg!(target_arch = "x86_64") { 9 } else { 5 };
    assert!(cpu.native_instructions() > cpu.instructions() / 10 * tenths);
}

#[test]
fn movem_meets_a_guard_at_any_byte() {
    // The runs cross the end of a page.
    for (body, access) in [
        ("MOVEM.L D0-D6,(A0)", Access::ReadOnly),
        ("MOVEM.W (A0),D0-D7/A1-A3", Access::None),
    ] {
        for address in 0x8FF4..0x9016 {
            let mut pair = warmed(body, 0x8FF6);
            pair.both(|cpu| cpu.memory_mut().set_access(address..address + 1, access));
            let end = if access == Access::None {
                0x900E
            } else {
                0x9012
            };
            assert_eq!(
                run_for(&mut pair, 20) != Stop::Limit,
                (0x8FF6..end).contains(&address)
            );
        }
    }
}

#[test]
fn writes_that_share_a_permit_meet_a_guard_at_any_byte() {
    let upward = "MOVE.W D0,(A0)\n MOVE.L D0,2(A0)\n ADDQ.B #1,7(A0)\n MOVE.L D0,14(A0)";
    let downward = "MOVE.L D0,14(A0)\n ADDQ.B #1,7(A0)\n MOVE.L D0,2(A0)\n MOVE.W D0,(A0)";
    let too_far = "MOVE.W D0,(A0)\n MOVE.L D0,14(A0)\n MOVE.L D0,2(A0)\n ADDQ.B #1,7(A0)";
    for body in [upward, downward, too_far] {
        for offset in -2..20 {
            let (mut pair, address) = (warmed(body, 0x9100), 0x9100u32.wrapping_add_signed(offset));
            pair.both(|cpu| {
                cpu.memory_mut()
                    .set_access(address..address + 1, Access::ReadOnly)
            });
            assert_eq!(
                run_for(&mut pair, 200) != Stop::Limit,
                matches!(offset, 0..=5 | 7 | 14..=17)
            );
        }
    }
}

#[test]
fn more_values_than_the_host_has_registers() {
    let mut body = String::from("MOVEM.L (A0),D0-D7/A1-A6\n");
    for n in 0..8 {
        let (d, a) = ((n + 3) % 8, n % 6 + 1);
        body += &format!(" ADD.L A{a},D{n}\n EXG D{d},A{a}\n ROL.W D{d},D{n}\n ADDX.B D{n},D{d}\n");
        body += &format!(
            " ORI.W #1,D{d}\n DIVS D{d},D{n}\n MOVE.L D{n},{}(A0)\n",
            64 + 4 * n
        );
    }
    let mut pair = warmed(&format!("{body} MOVEM.L D0-D7/A1-A6,(A0)"), 0x9000);
    let numbers: Vec<_> = (0..56u8).map(|n| n.wrapping_mul(157)).collect();
    for address in (0x9040..0x9060).step_by(4) {
        // Each store's guard fails in turn, with the values in other places.
        let watchpoint = Watchpoint {
            address,
            length: 1,
            kind: WatchKind::Write,
        };
        pair.both(|cpu| {
            cpu.memory_mut().poke(0x9000, &numbers);
            cpu.set_watchpoints([]);
        });
        assert_eq!(run_for(&mut pair, 500), Stop::Limit);
        pair.both(|cpu| cpu.set_watchpoints([watchpoint]));
        assert!(matches!(run_for(&mut pair, 500), Stop::Watchpoint(_)));
    }
}

const VARIED: &str = "ADDQ.L #3,D0\n MULU D0,D1\n ORI.B #1,D0\n MOVE.L D1,(A0)\n BTST #2,D0\n BEQ.S Again\n ADD.L (A0),D1";

#[test]
fn a_run_may_end_at_any_cycle() {
    let mut pair = warmed(VARIED, 0x9000);
    for more in 1..900 {
        let cycles = pair.native.cycles() + more;
        pair.run(Limit {
            cycles,
            ..Limit::NONE
        });
    }
}

#[test]
fn the_last_instruction_of_a_run_is_known() {
    let mut pair = warmed(VARIED, 0x9100);
    for more in 100..1000 {
        let cycles = pair.native.cycles() + more;
        pair.run(Limit {
            cycles,
            ..Limit::NONE
        });
        // This fault names it.
        let pc = pair.native.registers().pc;
        pair.both(|cpu| change(cpu, |r| r.pc = 0x5000));
        let stop = pair.run(Limit::NONE);
        assert!(matches!(
            stop,
            Stop::Fault(Fault::EmptyMemory { from: Some(_), .. })
        ));
        pair.both(|cpu| change(cpu, |r| r.pc = pc));
    }
}

#[test]
#[cfg(target_arch = "x86_64")]
fn the_ends_of_runs_come_to_be_compiled_too() {
    let mut cpu = machine(&format!(" LEA $9000,A0\nAgain: {VARIED}\n BRA Again"));
    cpu.set_engine(reptil_cpu::Engine::Eager);
    let mut interpreted = [0; 2];
    for half in &mut interpreted {
        for _ in 0..1000 {
            cpu.run(Limit {
                cycles: cpu.cycles() + 1009,
                ..Limit::NONE
            });
        }
        *half = cpu.instructions() - cpu.native_instructions();
    }
    assert_eq!(interpreted[0], interpreted[1]);
}
