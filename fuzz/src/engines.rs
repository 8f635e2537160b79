//! The target that runs any bytes as code, on the interpreter and compiled. They must agree.

use reptil_cpu::{Cpu, Engine, Limit, Memory, Registers};

/// The input is D0 to D7, the low words of A0 to A6, the condition codes, and then code.
const HEAD_BYTES: usize = 48;
const CODE: u32 = 0x1000;
const HANDLER: u32 = 0x800;
const STACK: u32 = 0x7000;
const CYCLES: u64 = 6000;

pub(crate) fn agree(bytes: &[u8]) -> Option<()> {
    let (head, code) = bytes.split_first_chunk()?;
    let [wanted, found] = [Engine::Interpreter, Engine::Eager].map(|engine| {
        let mut cpu = loaded(head, code);
        cpu.set_engine(engine);
        let stop = cpu.run(Limit {
            cycles: CYCLES,
            ..Limit::NONE
        });
        let counts = (cpu.instructions(), cpu.cycles());
        (stop, cpu.registers(), counts, cpu.memory().fingerprint())
    });
    assert_eq!(found, wanted);
    Some(())
}

fn loaded(head: &[u8; HEAD_BYTES], code: &[u8]) -> Cpu {
    let mut memory = Memory::new();
    memory.poke(0, &HANDLER.to_be_bytes().repeat(64));
    // Any exception starts the code again, with the registers as they have become: JMP CODE.W.
    memory.poke(HANDLER, &(0x4EF8_0000 | CODE).to_be_bytes());
    memory.poke(CODE, code);
    let word = |n: usize| u32::from(u16::from_be_bytes([head[2 * n], head[2 * n + 1]]));
    let mut cpu = Cpu::new(memory);
    cpu.set_registers(Registers {
        d: std::array::from_fn(|n| word(2 * n) << 16 | word(2 * n + 1)),
        a: std::array::from_fn(|n| if n == 7 { STACK } else { word(16 + n) }),
        sr: 0x2700 | (word(23) & 0x1F) as u16,
        pc: CODE,
        ..cpu.registers()
    });
    cpu
}

/// Pieces of the kernel's ROM and of the workloads.
pub(crate) fn seeds() -> Vec<Vec<u8>> {
    let mut programs = crate::files(&["tests/data/workloads"], &["bin"]);
    programs.push(crate::guests::KERNEL.into());
    let head: Vec<_> = (0x10..).step_by(2).take(HEAD_BYTES).collect();
    let pieces = programs.iter().flat_map(|program| program.chunks(64));
    let pieces = pieces.filter(|piece| piece.iter().any(|&byte| byte != 0));
    pieces.map(|piece| [&head, piece].concat()).collect()
}
