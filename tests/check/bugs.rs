//! A processor with one bug goes on from its own wrong results. The report must name the
//! instruction with the bug, and none of those that use what it left.

use reptil_cpu::{Cpu, Registers};

use super::emulator::{Emulator, devices, program};
use super::*;

/// The findings on a processor that does `bug` after each instruction whose text starts with `text`.
fn with_bug(text: &str, bug: impl Fn(&mut Cpu, &Registers, &mut Registers)) -> Findings {
    let mut random = fastrand::Rng::with_seed(7);
    let mut emulator = Emulator::new(&program());
    emulator.run(6000, |cpu, before| {
        let code = cpu.memory().bytes(before.pc..before.pc + 10);
        let instruction = reptil_isa::decode_bytes(code).unwrap();
        if instruction.display(before.pc).to_string().starts_with(text)
            && !cpu.registers().is_supervisor()
        {
            let mut after = cpu.registers();
            bug(cpu, before, &mut after);
            cpu.set_registers(after);
        }
        devices(&mut random, cpu);
    });
    let mut options = Options::default();
    options.ram.push(0x8000..0x8_0000);
    check(&emulator.log, &options)
}

#[track_caller]
fn assert_names(findings: &Findings, instruction: &str, field: &str) {
    let is_it = |fault: &reptil_check::Fault| fault.instruction.starts_with(instruction);
    assert!(findings.faults.iter().all(is_it), "{findings}");
    let most = findings
        .faults
        .iter()
        .max_by_key(|fault| fault.count)
        .expect("a fault");
    assert!(
        most.count > 10 && most.fields.contains(&field),
        "{findings}"
    );
}

#[test]
fn a_flag() {
    let findings = with_bug("ASL.W", |_, _, after| after.sr &= !2);
    assert_names(&findings, "ASL.W #1,D1", "V");
    assert_eq!(findings.faults.len(), 1);
}

#[test]
fn a_shift_count_taken_modulo_32() {
    let findings = with_bug("LSR.L", |_, before, after| {
        after.d[0] = before.d[0] >> (before.d[6] % 32)
    });
    assert_names(&findings, "LSR.L D6,D0", "D0");
}

#[test]
fn a_stack_pointer_that_steps_by_one() {
    let findings = with_bug("MOVE.B", |cpu, before, after| {
        if after.a[7] < before.a[7] {
            after.a[7] += 1;
            cpu.memory_mut().poke(after.a[7], &[before.d[1] as u8]);
        } else {
            after.a[7] = before.a[7] + 1;
        }
    });
    assert_names(&findings, "MOVE.B", "A7");
}

#[test]
fn a_value_stored_with_its_bytes_swapped() {
    let findings = with_bug("MOVE.W D7,(A2)+", |cpu, before, _| {
        cpu.memory_mut()
            .poke(before.a[2], &(before.d[7] as u16).to_le_bytes());
    });
    assert_names(&findings, "MOVE.W D7,(A2)+", "memory");
}

#[test]
fn a_wrong_store_is_not_blamed_on_the_instruction_that_copies_it() {
    let findings = with_bug("ADDQ.W #1,$9000", |cpu, _, _| {
        let word = cpu.memory().peek_u16(0x9000) + 1;
        cpu.memory_mut().poke(0x9000, &word.to_be_bytes());
    });
    assert_names(&findings, "ADDQ.W", "memory");
}

#[test]
fn a_wrong_load_is_not_blamed_on_the_store() {
    let findings = with_bug("MULS", |_, before, after| {
        after.d[0] = after.d[0].wrapping_add(before.d[0] as i16 as u32);
    });
    assert_names(&findings, "MULS", "D0");
}

#[test]
fn a_branch_that_is_never_taken() {
    let findings = with_bug("BVC", |_, before, after| after.pc = before.pc + 2);
    assert_names(&findings, "BVC", "PC");
}

#[test]
fn undefined_flags_and_costs_are_no_faults() {
    let findings = with_bug("DIVU", |cpu, _, after| {
        cpu.idle(6);
        after.sr ^= if after.sr & 2 != 0 { 8 } else { 0 };
    });
    assert!(findings.faults.is_empty(), "{findings}");
    assert_eq!(findings.undefined[0].fields, ["N"]);
    let [cost] = &findings.costs[..] else {
        panic!("{findings}")
    };
    assert_eq!(
        (&*cost.instruction, cost.least_extra, cost.most_extra),
        ("DIVU D5,D0", 6, 6)
    );
    assert!(!findings.costs_look_like_waits());
}
