//! A processor's state as a trace record, and its next instruction as text.

use reptil_cpu::{Cpu, Memory};
use reptil_mac::layout::ADDRESS_SPACE;
use reptil_symbols::Symbols;
use reptil_trace::{Field, Record};

/// The bytes of the longest 68000 instruction.
pub type Code = [u8; 10];

/// The state before the next instruction. It prints as a trace line.
pub fn record(cpu: &Cpu) -> Record {
    let registers = cpu.registers();
    let mut record = Record::new(registers.pc, registers.sr, registers.d, registers.a);
    record.cycles = Some(cpu.cycles());
    record.set(Field::idle_stack(registers.sr), registers.other_sp);
    record
}

/// The bytes at `pc` that an instruction there may take.
pub fn code_at(memory: &Memory, pc: u32) -> Code {
    let mut code = Code::default();
    memory.peek(pc, &mut code);
    code
}

/// The instruction at `pc` after its place, such as `Next+$2: MOVE.W CodeTable(PC,D0.W),D0`.
pub fn instruction_at(memory: &Memory, pc: u32, symbols: &Symbols) -> String {
    let pc = pc % ADDRESS_SPACE;
    let (text, _) = reptil_asm::disassemble_one(&code_at(memory, pc), pc, symbols);
    match symbols.place(pc) {
        Some(place) => format!("{place}: {text}"),
        None => text,
    }
}
