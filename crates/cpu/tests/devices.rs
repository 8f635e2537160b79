//! Memory-mapped devices, their interrupts, and the words that a host serves.

mod support;

use reptil_cpu::{Access, Cpu, Engine, Limit, Policy, Request, Stop, WatchKind, Watchpoint};
use support::{CODE, change, handler, machine};

const PORT: u32 = 0x2000;

fn with_device(source: &str, engine: Engine) -> Cpu {
    let mut cpu = machine(source);
    cpu.set_engine(engine);
    cpu.memory_mut().set_access(PORT..PORT + 3, Access::Device);
    cpu.memory_mut().poke(PORT, &[1, 2, 3, 4]);
    cpu
}

fn accesses(cpu: &mut Cpu) -> Vec<(u32, Option<u8>)> {
    std::iter::from_fn(|| cpu.memory_mut().take_device_access())
        .map(|access| (access.address - PORT, access.written))
        .collect()
}

#[test]
fn a_device_sees_each_byte_in_the_order_of_the_bus() {
    let cases: [(&str, &[_], _); 4] = [
        ("MOVE.B $2001,D0", &[(1, None)], 4),
        // A 68000 reads what it clears.
        ("CLR.B $2000", &[(0, None), (0, Some(0))], 4),
        ("MOVE.W #$0809,$2002", &[(2, Some(8))], 9),
        ("MOVE.L $2000,D0", &[(0, None), (1, None), (2, None)], 4),
    ];
    for (source, expected, beside) in cases {
        let mut cpu = with_device(source, Engine::Interpreter);
        assert_eq!(cpu.run(Limit::NONE), Stop::Device, "{source}");
        assert_eq!(accesses(&mut cpu), expected, "{source}");
        assert_eq!(cpu.memory().bytes(PORT..PORT + 4), [1, 2, 3, beside]);
    }
}

#[test]
fn compiled_code_misses_no_access() {
    let source =
        "MOVEQ #99,D1\nAgain: ADD.B $2000,D0\n MOVE.B D0,$2001\n DBRA D1,Again\n STOP #$2700";
    for engine in [Engine::Interpreter, Engine::Eager] {
        let mut cpu = with_device(source, engine);
        let mut sums = Vec::new();
        while cpu.run(Limit::NONE) == Stop::Device {
            sums.extend(accesses(&mut cpu).iter().filter_map(|access| access.1));
            cpu.memory_mut().poke(PORT, &[sums.len() as u8 + 1]);
        }
        let triangles: Vec<_> = (1..=100u32).map(|n| (n * (n + 1) / 2) as u8).collect();
        assert_eq!(sums, triangles);
    }
}

#[test]
fn a_device_can_appear_under_compiled_code() {
    let mut cpu = machine("Again: MOVE.B $2000,D0\n BRA Again");
    cpu.set_engine(Engine::Eager);
    let mut limit = Limit::NONE;
    limit.instructions = 1000;
    assert_eq!(cpu.run(limit), Stop::Limit);
    let plain = cpu.snapshot(None);
    cpu.memory_mut().set_access(PORT..PORT + 1, Access::Device);
    limit.instructions = 2000;
    assert_eq!((cpu.run(limit), cpu.instructions()), (Stop::Device, 1001));

    cpu.restore(&plain);
    assert_eq!(cpu.run(limit), Stop::Limit);
    assert_eq!(accesses(&mut cpu), []);
}

#[test]
fn a_peek_a_fetch_and_an_undone_instruction_are_not_seen() {
    let mut cpu = with_device("JMP $2000", Engine::Interpreter);
    assert_eq!(cpu.memory().peek_u16(PORT), 0x0102);
    assert_eq!(cpu.step(), Stop::Limit);
    assert_eq!(accesses(&mut cpu), []);

    let mut cpu = with_device("MOVE.W $2000,$3001", Engine::Interpreter);
    change(&mut cpu, |r| r.a[7] = 1);
    assert!(matches!(cpu.step(), Stop::Fault(_)));
    assert_eq!(accesses(&mut cpu), []);
}

#[test]
fn a_watched_register_is_reported_to_both() {
    let mut cpu = with_device("MOVE.B $2000,$2001", Engine::Interpreter);
    cpu.set_watchpoints([Watchpoint {
        address: PORT + 1,
        length: 1,
        kind: WatchKind::Write,
    }]);
    assert!(matches!(cpu.step(), Stop::Watchpoint(hit) if hit.address == PORT + 1));
    assert_eq!(accesses(&mut cpu), [(0, None), (1, Some(1))]);
}

#[test]
fn a_request_is_taken_until_it_is_withdrawn() {
    for (level, vector, taken, again) in [
        (3, None, 27, true),
        (3, Some(60), 60, true),
        (7, None, 31, false),
    ] {
        let mut cpu = machine("NOP\n NOP");
        change(&mut cpu, |r| r.sr = 0x2200);
        cpu.set_request(Some(Request { level, vector }));
        let inside = cpu.snapshot(None);
        assert_eq!(cpu.registers().pc, handler(taken));
        assert_eq!(cpu.registers().sr, 0x2000 | u16::from(level) << 8);

        cpu.set_request(None);
        cpu.step();
        assert_eq!(cpu.registers().pc, CODE);

        cpu.restore(&inside);
        cpu.step();
        assert_eq!(
            cpu.registers().pc,
            if again { handler(taken) } else { CODE }
        );
    }
}

#[test]
fn a_served_word_takes_no_exception() {
    for (source, word) in [("TRAP #15", 0x4E4F), ("DC.W $FFFF", 0xFFFF)] {
        let mut cpu = machine(source);
        let mut policy = Policy::default();
        policy.serve_words = &[0x4E4F, 0xFFFF];
        cpu.set_policy(policy);
        let before = cpu.registers();
        assert_eq!(cpu.run(Limit::NONE), Stop::Call { word });
        assert_eq!((cpu.registers(), cpu.instructions()), (before, 0));
    }
}
