//! Finds the kernel in memory.

use std::ops::Range;

use reptil_cpu::{Memory, Registers};
use reptil_symbols::Symbols;

use crate::Verbs;
use crate::directory::Directory;

/// The kernel from RunToken on. Before it is the table, two of whose words differ between programs.
const CODE: [u16; 33] = [
    0x0002, 0x49ED, 0xFEFC, 0x47FA, 0xFFF8, 0x6000, 0x0006, 0x8000, 0x265C, 0x301B, 0x303B, 0x00DE,
    0x41FB, 0x00DA, 0x4A58, 0x6A00, 0x0004, 0x4ED0, 0x290B, 0x47D0, 0x60E8, 0x0000, 0x0008, 0x0006,
    0x0004, 0x000A, 0xFFF8, 0x0000, 0x0000, 0x0000, 0x8000, 0xD6D3, 0x60D0,
];

// Offsets from CodeTable.
pub(crate) const RUN_TOKEN: u16 = 0x0C;
const REPTIL: u32 = 0x0E;
/// The displacement in `LEA RP0(A5),A4`, which the linker chooses.
const RP0: u32 = 0x10;
/// RePTIL's `BRA Next`, which MDS assembled as `JMP Next(PC)`.
const BRANCH: u32 = 0x16;
const JMP_FROM_PC: u16 = 0x4EFA;
const NEXT: u32 = 0x1E;
const DISPATCH: u32 = 0x28;
const END_OF_THREADED: u32 = 0x36;

/// A copy in ROM is not the one that runs.
const END_OF_RAM: u32 = 0x40_0000;

/// Where the kernel is. It never moves, so find it once and keep it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Kernel {
    code_table: u32,
}

impl Kernel {
    /// The kernel's size in bytes, which is also the first token after its own six.
    pub const SIZE: u16 = 78;

    /// Looks at the label `RePTIL`, or else through RAM for the kernel's bytes.
    ///
    /// A ROM's kernel is found only once the boot code has copied it.
    pub fn find(memory: &Memory, symbols: &Symbols) -> Option<Self> {
        if let Some(label) = symbols.address("RePTIL") {
            return Self::at(memory, label.checked_sub(REPTIL)?);
        }
        let start = u32::from(RUN_TOKEN) + 2;
        let words = memory.bytes(start..END_OF_RAM).as_chunks::<2>().0;
        let first = CODE[1].to_be_bytes();
        let mut candidates = words.iter().enumerate().filter(|(_, word)| **word == first);
        candidates.find_map(|(index, _)| Self::at(memory, 2 * index as u32))
    }

    /// The kernel whose CodeTable is at `code_table`, if its bytes are there.
    pub fn at(memory: &Memory, code_table: u32) -> Option<Self> {
        let offsets = (u32::from(RUN_TOKEN)..).step_by(2);
        let mut words = offsets.zip(CODE).filter(|(offset, _)| *offset != RP0);
        let same = words.all(|(offset, word)| {
            let found = memory.peek_u16(code_table.wrapping_add(offset));
            found == word || (offset, found) == (BRANCH, JMP_FROM_PC)
        });
        same.then_some(Self { code_table })
    }

    /// As [`Self::at`], if the REPTIL language is built on it.
    pub fn language_at(memory: &Memory, code_table: u32) -> Option<Self> {
        Self::at(memory, code_table).filter(|kernel| kernel.has_dictionary(memory))
    }

    /// The kernel whose [`Self::dispatch`] is at `pc`, if there is one.
    pub fn dispatching_at(memory: &Memory, pc: u32) -> Option<Self> {
        Self::at(memory, pc.wrapping_sub(DISPATCH))
    }

    /// The address of CodeTable, the kernel's first byte.
    pub fn code_table(self) -> u32 {
        self.code_table
    }

    /// The address of Next. When PC is here, A3 points at the token that is about to run.
    pub fn next(self) -> u32 {
        self.code_table + NEXT
    }

    /// The address of RePTIL, where the kernel starts.
    pub fn start(self) -> u32 {
        self.code_table + REPTIL
    }

    /// The instruction of Next that reads a verb's status word. Every call of a verb passes it,
    /// with the verb's address in A0.
    pub fn dispatch(self) -> u32 {
        self.code_table + DISPATCH
    }

    /// From Next to the end of Threaded.
    pub fn inner_interpreter(self) -> Range<u32> {
        self.next()..self.code_table + END_OF_THREADED
    }

    /// The address that a token, a table entry or a REPTIL address stands for.
    pub fn address(self, offset: u16) -> u32 {
        self.code_table.wrapping_add_signed((offset as i16).into()) & 0xFF_FFFF
    }

    /// The value of A4 when the R-stack is empty. Its entries are longs below that.
    pub fn return_stack_base(self, memory: &Memory, registers: &Registers) -> u32 {
        let displacement = memory.peek_u16(self.code_table + RP0) as i16;
        registers.a[5].wrapping_add_signed(displacement.into())
    }

    /// Whether the program is the REPTIL language, even if it has not started yet.
    pub fn has_dictionary(self, memory: &Memory) -> bool {
        Directory::find(self, memory).is_some()
    }

    /// A view of the verbs as they are in `memory` now.
    pub fn verbs<'a>(self, memory: &'a Memory, symbols: &'a Symbols) -> Verbs<'a> {
        Verbs::new(self, memory, symbols)
    }
}
