//! A right processor draws no fault, whatever it runs and however little its log shows.

use reptil_check::Skip;
use reptil_cpu::{Access, Registers};

use super::emulator::{Emulator, devices, program};
use super::*;

const FIELD_SETS: [&str; 7] = [
    "d0-d7,a0-a7,sr,usp,ssp,cyc",
    "d0-d7,a0-a7,ccr",
    "d0-d7,a0-a7",
    "d0,d1,a0,a7,sr",
    "d0-d3,ccr,cyc",
    "sr",
    "",
];

/// A value that is often at an edge, as flags change there.
fn edgy(random: &mut fastrand::Rng) -> u32 {
    let edge = [0, 0x80, 0x8000, 0x8000_0000][random.usize(..4)];
    match random.u8(..3) {
        0 => random.u32(..),
        _ => u32::wrapping_add_signed(edge, random.i32(-2..=2)),
    }
}

#[test]
fn any_instruction_on_unknown_memory_is_explained() {
    let mut random = fastrand::Rng::with_seed(68000);
    for (round, fields) in FIELD_SETS.iter().enumerate() {
        let mut emulator = Emulator::new(&[0; 8]);
        emulator.fields = fields.parse().unwrap();
        let cases = if round == 0 { 30_000 } else { 4000 };
        for _ in 0..cases {
            let vectors: Vec<_> = (0..64_u32)
                .flat_map(|n| (0x9_0000 + 16 * n).to_be_bytes())
                .collect();
            let data: Vec<_> = (0..64)
                .flat_map(|_| edgy(&mut random).to_be_bytes())
                .collect();
            let extension =
                |_| [0x200, 0x220, 0x5020, 0x5040][random.usize(..4)] + 2 * random.u16(..8);
            let mut words = [0; 5].map(extension);
            words[0] = random.u16(..);
            let memory = emulator.cpu.memory_mut();
            memory.poke(0, &vectors);
            memory.poke(0x5000, &data);
            memory.poke(0x1000, &words.map(u16::to_be_bytes).concat());
            let mut registers = Registers {
                d: [0; 8].map(|_| edgy(&mut random)),
                a: [0; 8].map(|_| 0x5020 + 2 * random.u32(..32) + u32::from(random.u8(..30) == 0)),
                pc: 0x1000,
                sr: random.u16(..) & [0x271F, 0xA71F][usize::from(round == 0)],
                other_sp: 0x5080,
            };
            registers.a[7] &= !1;
            // The prefetch queue and a STOP last for as long as PC stays.
            emulator.cpu.set_registers(Registers { pc: 2, ..registers });
            emulator.cpu.set_registers(registers);
            let start = emulator.log.len();
            emulator.record();
            if matches!(emulator.cpu.step(), reptil_cpu::Stop::Fault(_)) {
                emulator.cpu = Emulator::new(&[0; 8]).cpu;
                emulator.log.truncate(start);
                continue;
            }
            emulator.record();
            emulator.log += "(loops for 1 instructions)\n";
        }
        let findings = check(&emulator.log, &Options::default());
        let lines: Vec<_> = emulator.log.lines().collect();
        let cases_shown = findings
            .faults
            .iter()
            .map(|it| lines[it.line as usize - 2..][..2].join("\n"));
        let shown: Vec<_> = cases_shown.take(5).collect();
        assert!(
            findings.faults.is_empty(),
            "{findings}\n{}",
            shown.join("\n\n")
        );
        assert!(
            findings.costs.is_empty() && findings.undefined.is_empty(),
            "{findings}"
        );
        assert!(
            round > 2 || findings.checked() > cases * 99 / 100,
            "{findings}"
        );
    }
}

#[test]
fn a_run_with_devices_and_interrupts_draws_no_fault() {
    let image = program();
    for fields in FIELD_SETS {
        for (words, has_image) in [(5, false), (1, false), (0, true)] {
            let mut random = fastrand::Rng::with_seed(1);
            let mut emulator = Emulator::new(&image);
            (emulator.fields, emulator.words) = (fields.parse().unwrap(), words);
            emulator.run(5000, |cpu, _| devices(&mut random, cpu));
            let mut options = Options::default();
            options.image.extend(has_image.then_some((0, &image[..])));
            options.ram.push(0x8000..0x8_0000);
            // It may start anywhere.
            for start in [0, 1234] {
                let log: Vec<_> = emulator.log.lines().skip(start).collect();
                let findings = check(&log.join("\n"), &options);
                assert!(
                    findings.faults.is_empty(),
                    "{fields}, {words} words:\n{findings}"
                );
                assert!(findings.checked() > findings.steps * 3 / 4, "{findings}");
                assert!(
                    findings.changes.iter().all(|it| it.address >= 0xF0_0000),
                    "{findings}"
                );
            }
        }
    }
}

#[test]
fn a_vectored_interrupt_a_trace_and_a_bus_error_are_followed() {
    let code = " MOVE #$2000,SR\n NOP\n MOVE #$A000,SR\n NOP\n MOVE #$2000,SR\n MOVE.L (A1)+,D0\n\
                Spin BRA.S Spin\nBack RTE\nFailed LEA 14(SP),SP\n BRA.S Spin";
    let image = support::flat_image(&[(2, "Failed"), (9, "Back"), (70, "Back")], code);
    let mut emulator = Emulator::new(&image);
    emulator.cpu.memory_mut().set_access(0..4, Access::None);
    emulator.run(12, |cpu, before| {
        let request = reptil_cpu::Request {
            level: 3,
            vector: Some(70),
        };
        cpu.set_request((before.pc == 0x404).then_some(request));
        cpu.set_request(None);
    });
    let findings = check(&emulator.log, &Options::default());
    assert!(findings.faults.is_empty(), "{findings}");
    let met = (
        findings.interrupts,
        findings.exceptions,
        findings.bus_errors,
    );
    assert_eq!((met, findings.checked()), ((1, 2, 1), 11));
}

#[test]
fn records_that_are_left_out_are_a_gap() {
    let image = program();
    let mut emulator = Emulator::new(&image);
    emulator.run(3000, |_, _| {});
    let mut options = Options::default();
    options.image.push((0, &image));
    for length in [1, 2, 25] {
        let kept = emulator
            .log
            .lines()
            .enumerate()
            .filter(|(n, _)| n % 101 >= length);
        let log: Vec<_> = kept.map(|(_, line)| line).collect();
        let findings = check(&log.join("\n"), &options);
        assert!(findings.faults.is_empty(), "{findings}");
        let gaps = findings
            .skipped
            .iter()
            .filter(|it| matches!(it.cause, Skip::Gap | Skip::Served));
        assert!(gaps.map(|it| it.count).sum::<u64>() >= 25, "{findings}");
    }
}
