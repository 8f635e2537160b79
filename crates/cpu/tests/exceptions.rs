//! Timing, exceptions and faults. Expected values are the 68000's published timings, and for what
//! a bus or address error stacks, the rules that the public vectors show.

mod support;

use reptil_cpu::{Access, AccessKind, Engine, Fault, Limit, Policy, Registers, Stop};
use support::{CODE, SSP, USP, change, handler, machine, stacked, timed_step};

#[test]
fn the_bit_number_decides_the_time() {
    let cases = [
        ("BSET #3,D0", 10),
        ("BSET #19,D0", 12),
        ("BCLR #0,D0", 12),
        ("BCLR #16,D0", 14),
    ];
    for (source, cycles) in cases {
        assert_eq!(timed_step(&mut machine(source)), cycles, "{source}");
    }
}

#[test]
fn each_exception_has_its_cost_and_stacked_pc() {
    let cases = [
        ("ILLEGAL", 4, 34, 0),
        ("DC.W $49C0", 4, 34, 0), // EXTB.L, of the 68020
        ("DC.W $4848", 4, 34, 0), // BKPT, of the 68010
        ("DIVU D0,D1", 5, 38, 2),
        ("DIVS $5000,D1", 5, 46, 4),
        ("CHK #-1,D0", 6, 42, 4),
        ("DC.W $A000", 10, 34, 0),
        ("DC.W $F000", 11, 34, 0),
        ("TRAP #3", 35, 34, 2),
    ];
    for (source, vector, cycles, length) in cases {
        let mut cpu = machine(source);
        assert_eq!(timed_step(&mut cpu), cycles, "{source}");
        assert_eq!(cpu.registers().pc, handler(vector), "{source}");
        assert_eq!(cpu.memory().peek_u32(SSP - 4), CODE + length, "{source}");
        assert_eq!(cpu.instructions(), 1);
    }
}

#[test]
fn exactly_the_words_that_do_not_decode_are_illegal() {
    let mut cpu = machine("NOP");
    let start = cpu.snapshot(None);
    for opcode in (0..0xF000).filter(|&opcode| opcode != 0x4AFC) {
        cpu.restore(&start);
        cpu.memory_mut().poke(CODE, &u16::to_be_bytes(opcode));
        cpu.step();
        let legal = reptil_isa::decode(&[opcode, 0, 0, 0, 0]).is_ok();
        assert_eq!(cpu.registers().pc != handler(4), legal, "{opcode:04X}");
    }
}

#[test]
fn steps_add_up_to_a_free_run() {
    let source = "DIVU D0,D1\n CHK #-1,D0\n TRAP #0\n STOP #$2700";
    let (mut stepped, mut free) = (machine(source), machine(source));
    let steps: Vec<_> = (0..7).map(|_| timed_step(&mut stepped)).collect();
    assert_eq!(steps, [38, 20, 42, 20, 34, 20, 4]);
    assert_eq!(free.run(Limit::NONE), Stop::Stopped);
    assert_eq!(free.cycles(), steps.iter().sum());
}

#[test]
fn a_divide_that_overflows_sets_n_and_v() {
    for source in ["DIVU #1,D0", "DIVS #1,D0"] {
        let mut cpu = machine(source);
        change(&mut cpu, |r| (r.d[0], r.sr) = (0x10000, 0x2715));
        cpu.step();
        assert_eq!(
            (cpu.registers().d[0], cpu.registers().sr),
            (0x10000, 0x271A)
        );
    }
}

#[test]
fn chk_sets_z_by_its_register() {
    let mut cpu = machine("CHK #5,D0\n CHK #-5,D0");
    cpu.step();
    assert_eq!(cpu.registers().sr, 0x2704);
    change(&mut cpu, |r| r.sr = 0x2700);
    cpu.step();
    assert_eq!(stacked(&cpu), [0x2704]);
}

#[test]
fn stop_waits_for_an_interrupt_above_its_mask() {
    let mut cpu = machine("STOP #$2200");
    assert_eq!(cpu.step(), Stop::Stopped);
    cpu.interrupt(2);
    assert_eq!(cpu.run(Limit::NONE), Stop::Stopped);
    cpu.idle(100);
    cpu.interrupt(3);
    assert!(!cpu.is_stopped());
    assert_eq!(
        (cpu.registers().pc, cpu.registers().sr),
        (handler(27), 0x2300)
    );
    assert_eq!(stacked(&cpu), [0x2200, 0, CODE as u16 + 4]);
    assert_eq!((cpu.cycles(), cpu.instructions()), (4 + 100 + 44, 1));
}

#[test]
fn stop_is_traced_only_if_the_trace_bit_was_set_before_it() {
    let mut cpu = machine("STOP #$A000");
    assert_eq!(cpu.step(), Stop::Stopped);
    assert_eq!((cpu.registers().pc, cpu.registers().a[7]), (CODE + 4, SSP));
    cpu.interrupt(1);
    assert_eq!(cpu.registers().pc, handler(25));
    assert_eq!(stacked(&cpu), [0xA000, 0, CODE as u16 + 4]);

    let mut cpu = machine("STOP #$2000");
    change(&mut cpu, |r| r.sr = 0xA700);
    assert_eq!(cpu.step(), Stop::Limit);
    assert_eq!(cpu.registers().pc, handler(9));
    assert_eq!(stacked(&cpu), [0x2000, 0, CODE as u16 + 4]);
}

#[test]
fn a_held_interrupt_is_taken_by_the_step_that_unmasks_it() {
    let mut cpu = machine("NOP\n MOVE #$2000,SR\n NOP");
    cpu.interrupt(1);
    assert_eq!(timed_step(&mut cpu), 4);
    assert_eq!(timed_step(&mut cpu), 16 + 44);
    assert_eq!(cpu.registers().pc, handler(25));
    cpu.step();
    assert_eq!(cpu.registers().pc, CODE + 6, "it is taken only once");
}

#[test]
fn a_trap_then_its_trace_then_an_interrupt() {
    let mut cpu = machine("TRAP #0");
    change(&mut cpu, |r| r.sr = 0xA000);
    cpu.step_instruction_only();
    cpu.interrupt(1);
    let [trace, trap] = [9, 32].map(|vector| handler(vector) as u16);
    assert_eq!(
        stacked(&cpu),
        [
            0x2000,
            0,
            trace,
            0x2000,
            0,
            trap,
            0xA000,
            0,
            CODE as u16 + 2
        ]
    );
}

#[test]
fn displacement_ff_is_a_short_branch_to_an_odd_address() {
    let mut cpu = machine("DC.W $67FF");
    assert_eq!((timed_step(&mut cpu), cpu.registers().pc), (8, CODE + 2));

    let mut cpu = machine("DC.W $67FF");
    change(&mut cpu, |r| r.sr |= 4);
    assert_eq!((timed_step(&mut cpu), cpu.registers().pc), (60, handler(3)));
    assert_eq!(
        stacked(&cpu),
        [0x67F6, 0, 0x1001, 0x67FF, 0x2704, 0, 0x1002]
    );
}

#[test]
fn a_guard_gives_the_frame_and_cost_of_an_odd_address() {
    let sources = [
        "MOVE.W (A0)+,D0",
        "MOVE.L D0,(A0)",
        "MOVE.W #1,0(A0,D0)",
        "ADDI.L #5,(A0)",
        "MOVEM.L (A0),D0-D3",
        "CMPM.W (A1)+,(A0)+",
        "DIVU (A0),D0",
        "JMP (A0)",
        "JSR (A0)",
    ];
    for source in sources {
        let [(odd, odd_time, odd_after), (mut guarded, time, after)] = [1, 0].map(|odd| {
            let mut cpu = machine(source);
            cpu.memory_mut().set_access(0x5000..0x5001, Access::None);
            change(&mut cpu, |r| {
                r.a[0] = 0xAB00_5000 + odd;
                r.set_sr(0);
            });
            let time = timed_step(&mut cpu);
            assert_eq!(cpu.registers().pc, handler(2 + odd), "{source}");
            (
                stacked::<7>(&cpu),
                time,
                (cpu.registers().a[0] - odd, cpu.registers().other_sp),
            )
        });
        assert_eq!(guarded[1..3], [0xAB00, 0x5000], "{source}");
        guarded[2] += 1;
        assert_eq!(
            (guarded, time, after),
            (odd, odd_time, odd_after),
            "{source}"
        );
        assert_eq!(after.1, USP);
    }
}

#[test]
fn a_write_stops_at_the_first_guarded_word() {
    let mut cpu = machine("MOVEM.L D0-D1,-(A0)");
    cpu.memory_mut()
        .set_access(0x5000..0x5004, Access::ReadOnly);
    change(&mut cpu, |r| {
        (r.a[0], r.d[0], r.d[1]) = (0x5008, 0x1111_2222, 0x3333_4444)
    });
    cpu.step();
    assert_eq!(stacked(&cpu), [0x48E5, 0, 0x5002]);
    assert_eq!(
        cpu.memory().bytes(0x5000..0x5008),
        [0, 0, 0, 0, 0x33, 0x33, 0x44, 0x44]
    );
    assert_eq!(cpu.registers().a[0], 0x5008);
}

#[test]
fn an_immediate_is_fetched_before_a_write_to_a_long_address() {
    let mut cpu = machine("DC.W $33FC,1,0,$5001");
    assert_eq!(timed_step(&mut cpu), 3 * 4 + 58);
}

#[test]
fn a_stack_that_cannot_take_a_frame_is_a_double_fault() {
    for source in ["TRAP #0", "DIVU D0,D0", "TST.W $5001", "PEA 0"] {
        for ssp in [SSP + 1, 0x20_0000] {
            let mut cpu = machine(source);
            cpu.memory_mut()
                .set_access(0x10_0000..0x20_0000, Access::None);
            change(&mut cpu, |r| r.a[7] = ssp);
            let before = cpu.registers();
            let Stop::Fault(fault @ Fault::Double { access, .. }) = cpu.run(Limit::NONE) else {
                panic!("{source} should halt");
            };
            assert_eq!((fault.pc(), access.kind), (CODE, AccessKind::Write));
            assert_eq!((cpu.registers(), cpu.cycles()), (before, 0), "{source}");
        }
    }
}

#[test]
fn faults_name_their_cause() {
    let cases = [
        (
            "DIVU D0,D0",
            "division by zero at $001000, and no handler is set (vector 5 is 0)",
        ),
        (
            "CLR.W $5001",
            "address error at $001000 reading $005001, and no handler is set (vector 3 is 0)",
        ),
        (
            "JMP $5000",
            "ran into empty memory at $005000, coming from $001000",
        ),
        (
            "TRAP #1",
            "double fault: TRAP #1 at $001000, then the handler cannot be fetched at odd address $000001",
        ),
    ];
    for (source, message) in cases {
        let mut cpu = machine(source);
        cpu.memory_mut().poke(0, &[0; 0x100]);
        cpu.memory_mut().poke(33 * 4 + 3, &[1]);
        let on = true;
        let mut policy = Policy::default();
        policy.serve_line_a = on;
        policy.stop_on_unset_vector = on;
        policy.stop_on_empty_memory = on;
        cpu.set_policy(policy);
        let Stop::Fault(fault) = cpu.run(Limit::NONE) else {
            panic!("{source} should fault")
        };
        assert_eq!((fault.to_string().as_str(), fault.pc()), (message, CODE));
        assert_eq!(
            cpu.memory().bytes(SSP - 32..SSP),
            [0; 32],
            "no frame is left behind"
        );
    }
}

#[test]
fn the_host_serves_or_declines_a_line_a_word() {
    let mut cpu = machine("DC.W $A123,$A456,$A789");
    let mut policy = Policy::default();
    policy.serve_line_a = true;
    cpu.set_policy(policy);
    assert_eq!(cpu.run(Limit::NONE), Stop::LineA { word: 0xA123 });
    assert_eq!(cpu.instructions(), 0);
    cpu.finish_line_a(
        Registers {
            pc: CODE + 2,
            ..cpu.registers()
        },
        100,
    );
    assert_eq!(cpu.step(), Stop::LineA { word: 0xA456 });
    let at_trap = cpu.snapshot(None);
    cpu.take_line_a();
    assert_eq!(
        (cpu.registers().pc, cpu.cycles(), cpu.instructions()),
        (handler(10), 134, 2)
    );
    cpu.restore(&at_trap);
    assert_eq!(cpu.bus_error(0x12_3456, true), Stop::Limit);
    assert_eq!(
        stacked(&cpu),
        [0xA445, 0x12, 0x3456, 0xA456, 0x2700, 0, 0x1002]
    );
}

#[test]
fn a_fault_keeps_the_usp_that_an_earlier_instruction_set() {
    let mut cpu = machine("LEA $7000,A0\n MOVE A0,USP\n NOP\n MOVE.W $5001,D0");
    cpu.set_engine(Engine::Interpreter);
    cpu.run(Limit {
        instructions: 4,
        ..Limit::NONE
    });
    assert_eq!(cpu.registers().pc, handler(3));
    assert_eq!(cpu.registers().other_sp, 0x7000);
}
