//! The record by which the REPTIL language tells tools where its tables are.
//!
//! `asm/reptil/primitives/table.asm` declares it. Saved images hold it, so it only ever grows.

use reptil_cpu::Memory;

use crate::Kernel;

const MARK: &[u8; 8] = b"REPTIL\x00\x01";

/// The record follows the token table, whose size may change.
const REACH: u32 = 0x2000;

/// What follows the four fields of the first release.
const END_OF_FIRST: u16 = 0x8000;

/// Where the language's tables and variables are, as machine addresses.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Directory {
    pub(crate) name_pointers: u32,
    pub(crate) last_token: u32,
    pub(crate) stack_base: u32,
    /// The size in bytes of the token table, and of the name pointers.
    pub(crate) table_size: u32,
    /// The variable that holds the system's last token.
    pub(crate) fence: u32,
    /// `None` in a system that the first release saved.
    pub(crate) annex: Option<Annex>,
}

/// What lies outside the 64 KB.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Annex {
    /// The token of `FAR%`, with which the stub of a stowed verb starts.
    pub(crate) far_token: u16,
    /// The table of each verb's rank.
    pub(crate) ranks: u32,
}

impl Directory {
    pub(crate) fn find(kernel: Kernel, memory: &Memory) -> Option<Self> {
        let start = kernel.code_table();
        let mut places = memory
            .bytes(start..start + REACH)
            .windows(MARK.len())
            .step_by(2);
        let fields = start + (2 * places.position(|bytes| bytes == MARK)? + MARK.len()) as u32;
        let field = |index: u32| kernel.address(memory.peek_u16(fields + 2 * index));
        let annex = Annex {
            far_token: memory.peek_u16(fields + 2 * 4),
            ranks: start.wrapping_add(memory.peek_u32(fields + 2 * 6)) & 0xFF_FFFF,
        };
        let annex = (annex.far_token != END_OF_FIRST).then_some(annex);
        Some(Self {
            name_pointers: field(0),
            last_token: field(1),
            stack_base: field(2),
            table_size: memory.peek_u16(fields + 2 * 3).into(),
            fence: annex.map_or(field(2) + 2, |_| field(5)),
            annex,
        })
    }
}
