//! The native tier must be invisible: seeded random programs run on it and on the interpreter, with
//! random limits and meddling by the host, and every stop is compared.
//!
//! `REPTIL_SEEDS=0..10000 cargo test --release -p reptil-cpu --test engines` tries more programs.

#![cfg(feature = "native")]

mod cases;
mod pair;
mod programs;
mod shortcuts;
#[path = "../support/mod.rs"]
mod support;

use fastrand::Rng;
use reptil_cpu::{Access, Limit, Registers, Stop, WatchKind, Watchpoint};

use pair::Pair;
use programs::{DATA, Program};
use support::CODE;

#[test]
fn random_instructions() {
    assert!(compiled_share(programs::scrambled) > 0.5);
}

#[test]
fn random_threaded_code() {
    assert!(compiled_share(programs::threaded) > 0.5);
}

#[test]
fn random_words() {
    assert!(compiled_share(programs::garbage) > 0.05);
}

/// Compares the engines on some programs, and tells how much of them ran as host code.
fn compiled_share(generate: fn(&mut Rng) -> Program) -> f64 {
    let seeds = std::env::var("REPTIL_SEEDS").unwrap_or("0..12".into());
    let (first, end) = seeds.split_once("..").expect("REPTIL_SEEDS is a range");
    let (mut native, mut all) = (0, 0);
    for seed in first.parse().unwrap()..end.parse().unwrap() {
        let mut rng = Rng::with_seed(seed);
        let program = generate(&mut rng);
        println!("seed {seed}\n{}", program.source);
        let mut pair = Pair::new(&program.source);
        pair.both(|cpu| {
            cpu.memory_mut().poke(DATA, &program.data);
            cpu.set_registers(program.registers);
        });
        pair.both(|cpu| cpu.set_stop_on_exceptions((2..24).chain(32..48)));
        let snapshot = pair.native.snapshot(None);
        for _ in 0..60 {
            let start = pair.native.instructions();
            let stop = advance(&mut pair, &mut rng);
            all += pair.native.instructions() - start;
            if !matches!(stop, Stop::Limit | Stop::Breakpoint | Stop::Watchpoint(_)) {
                let d = program.registers.d.map(|old| {
                    if rng.bool() {
                        old
                    } else {
                        programs::number(&mut rng)
                    }
                });
                pair.both(|cpu| {
                    cpu.set_registers(Registers {
                        d,
                        ..program.registers
                    })
                });
            }
            match rng.u8(..40) {
                0 => pair.both(|cpu| cpu.restore(&snapshot)),
                1..12 => meddle(&mut pair, &mut rng),
                _ => {}
            }
        }
        native += pair.native.native_instructions();
    }
    native as f64 / all as f64
}

fn advance(pair: &mut Pair, rng: &mut Rng) -> Stop {
    let (instructions, cycles) = (pair.native.instructions(), pair.native.cycles());
    match rng.u8(..8) {
        0 => pair.both(|cpu| cpu.step()),
        1 | 2 => pair.run(Limit {
            instructions: instructions + rng.u64(..2000),
            ..Limit::NONE
        }),
        _ => pair.run(Limit {
            cycles: cycles + rng.u64(..30_000),
            ..Limit::NONE
        }),
    }
}

/// Does one of the things that a machine or a debugger does between runs.
fn meddle(pair: &mut Pair, rng: &mut Rng) {
    let address = match rng.bool() {
        true => CODE + rng.u32(..0x140),
        false => pair.native.registers().a[rng.usize(..8)].wrapping_add(rng.u32(..16)) % 0xFF_0000,
    };
    let length = rng.u32(1..6);
    match rng.u8(..8) {
        0 => {
            let level = rng.u8(1..=7);
            pair.both(|cpu| cpu.interrupt(level));
        }
        1 => pair.both(|cpu| cpu.set_breakpoints([address & !1])),
        2 => {
            let kind = rng
                .choice([WatchKind::Read, WatchKind::Write, WatchKind::Access])
                .unwrap();
            pair.both(|cpu| {
                cpu.set_watchpoints([Watchpoint {
                    address,
                    length,
                    kind,
                }])
            });
        }
        3 => {
            let access = rng.choice([Access::ReadOnly, Access::None]).unwrap();
            pair.both(|cpu| {
                cpu.memory_mut()
                    .set_access(address..address + length, access)
            });
        }
        4 => {
            let byte = pair.native.memory().peek_u8(address) ^ 1 << rng.u8(1..4);
            pair.both(|cpu| cpu.memory_mut().poke(address, &[byte]));
        }
        _ => pair.both(|cpu| {
            cpu.set_breakpoints([]);
            cpu.set_watchpoints([]);
            cpu.memory_mut().set_access(0..u32::MAX, Access::ReadWrite);
        }),
    }
}
