//! Recognises the instructions that came after the 68000, which compilers now use by default.

use reptil_cpu::Memory;
use reptil_isa::{MAX_WORDS, Operand, decode};

/// A mask, the opcodes that it leaves, and what they do. No 68000 instruction is among them.
const OPCODES: [(u16, u16, &str); 15] = [
    (0xFFC0, 0x4C00, "is a 32-bit multiply"),
    (0xFFC0, 0x4C40, "is a 32-bit divide"),
    (0xFFF8, 0x49C0, "is EXTB.L"),
    (0xFFF8, 0x4808, "is LINK.L"),
    (0xF8C0, 0xE8C0, "works on a bit field"),
    (0xF9C0, 0x08C0, "is CAS"),
    (0xF9C0, 0x00C0, "is CHK2 or CMP2"),
    (0xF0FC, 0x50FC, "is TRAPcc"),
    (0xF1F0, 0x8140, "is PACK"),
    (0xF1F0, 0x8180, "is UNPK"),
    (0xFF38, 0x4A08, "tests an address register"),
    (0xFFFE, 0x4E7A, "is MOVEC"),
    (0xFFFF, 0x4E74, "is RTD"),
    (0xFFC0, 0x42C0, "reads CCR"),
    (0xFE00, 0xF200, "is for a floating-point unit"),
];

/// The mark of the long form of an index word. A 68000 ignores it, as it does the scale.
const LONG_FORM: u16 = 0x0100;

/// The address of such an instruction that explains a fault at `pc`, and what it does.
pub(super) fn instruction_near(memory: &Memory, pc: u32) -> Option<(u32, &'static str)> {
    let opcode = memory.peek_u16(pc);
    let named = OPCODES
        .iter()
        .find(|(mask, bits, _)| opcode & mask == *bits);
    if let Some(&(_, _, what)) = named.filter(|_| decode(&words(memory, pc)).is_err()) {
        return Some((pc, what));
    } else if opcode & 0xF0FF == 0x60FF {
        return Some((pc, "is a branch of 32 bits"));
    }
    // A 68000 takes the rest of a long index for further instructions, and fails a little later.
    (0..=10).step_by(2).find_map(|back| {
        let at = pc.wrapping_sub(back);
        let (index, length) = later_index(memory, at)?;
        let is_long = index & LONG_FORM != 0;
        let extra = |size: u16| 2 * u32::from(size & 3).saturating_sub(1);
        let whole = length + extra(index >> 4) + extra(index);
        let explains = back == 0 || is_long && (length..=whole).contains(&back);
        explains.then_some((
            at,
            if is_long {
                "has a long index mode"
            } else {
                "scales an index"
            },
        ))
    })
}

/// The low 11 bits of an index word with later bits in the instruction at `at`, and its length.
fn later_index(memory: &Memory, at: u32) -> Option<(u16, u32)> {
    let instruction = decode(&words(memory, at)).ok()?;
    let word = instruction
        .operands()
        .iter()
        .find_map(|operand| match *operand {
            Operand::Indexed {
                index,
                displacement,
                ..
            }
            | Operand::PcIndexed {
                index,
                displacement,
            } => (index.ignored != 0)
                .then(|| u16::from_be_bytes([index.ignored, displacement as u8])),
            _ => None,
        })?;
    Some((word, instruction.length()))
}

fn words(memory: &Memory, at: u32) -> [u16; MAX_WORDS] {
    std::array::from_fn(|n| memory.peek_u16(at.wrapping_add(2 * n as u32)))
}
