//! What is known about some bytes: their labels, and which of them are code.

use std::collections::BTreeMap;
use std::ops::Range;

use reptil_isa::{Operand, Operation, decode_bytes};
use reptil_symbols::Symbols;

/// Some bytes, and what is known about which of them are code.
///
/// What neither the symbols nor the caller mark as data is read as code where it decodes.
///
/// ```
/// let bytes = [0x4E, 0x71, 0x60, 0xFC, 0xFF];
/// let symbols = reptil_symbols::Symbols::default();
/// let source = reptil_asm::Disassembly::new(&bytes, 0x1000, &symbols).source().to_string();
/// assert!(source.contains("BRA.S   L1000"));
/// assert_eq!(reptil_asm::assemble_text(&source).unwrap().bytes, bytes);
/// ```
pub struct Disassembly<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) origin: u32,
    pub(super) symbols: &'a Symbols,
    /// One for each byte.
    pub(super) marks: Vec<Mark>,
    /// These two are keyed by the position in `bytes`.
    pub(super) labels: BTreeMap<usize, Vec<&'a str>>,
    pub(super) notes: BTreeMap<usize, String>,
    pub(super) entry: Option<u32>,
    pub(super) globals: Option<u32>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    /// A row starts here.
    pub(super) starts: bool,
    pub(super) data: bool,
    /// It starts a long that holds an address.
    pub(super) pointer: bool,
    /// Control reaches it from the entry point.
    reached: bool,
}

impl<'a> Disassembly<'a> {
    /// Prepares `bytes`, which load at `origin`. All other addresses are those at which they run.
    pub fn new(bytes: &'a [u8], origin: u32, symbols: &'a Symbols) -> Self {
        let mut this = Self {
            bytes,
            origin,
            symbols,
            marks: vec![Mark::default(); bytes.len()],
            labels: BTreeMap::new(),
            notes: BTreeMap::new(),
            entry: None,
            globals: None,
        };
        for (name, address) in symbols.labels() {
            if let Some(at) = this.position(address) {
                this.labels.entry(at).or_default().push(name);
                this.marks[at].starts = true;
            }
        }
        for (addresses, _) in symbols.lines() {
            this.mark(addresses, false);
        }
        let mut at = 0;
        while at < bytes.len() {
            let address = symbols.running_address(this.address(at));
            let data = address..symbols.data(address).map_or(address, |data| data.end);
            at += data.len().max(1);
            if !data.is_empty() {
                this.mark(data, true);
            }
        }
        for copy in symbols.copies() {
            this.mark(copy.from.clone(), false);
        }
        this
    }

    /// Shows the bytes at `addresses` as data, with `note` as their comment.
    pub fn describe(&mut self, addresses: Range<u32>, note: String) {
        if let Some(at) = self.position(addresses.start) {
            self.notes.insert(at, note);
            self.mark(addresses, true);
        }
    }

    /// Shows the long at `address` as a pointer, with `note` as its comment.
    pub fn describe_pointer(&mut self, address: u32, note: String) {
        self.describe(address..address.saturating_add(4), note);
        if let Some(at) = self.position(address) {
            self.marks[at].pointer = true;
        }
    }

    /// Names the first instruction. Code that it leads to stays in step after data of any length.
    pub fn set_entry(&mut self, address: u32) {
        let start = self.position(address).filter(|_| address.is_multiple_of(2));
        self.entry = start.map(|at| self.address(at));
        let mut work = Vec::from_iter(start);
        while let Some(at) = work.pop() {
            let Some(mark) = self.marks.get_mut(at).filter(|m| !m.reached && !m.data) else {
                continue;
            };
            let Ok(instruction) = decode_bytes(&self.bytes[at..]) else {
                continue;
            };
            (mark.starts, mark.reached) = (true, true);
            if let [.., Operand::Branch(_)] | [Operand::PcDisplacement(_)] = instruction.operands()
                && instruction.operation != Operation::Pea
                && let Some(target) = instruction.target(at as u32)
            {
                work.extend(Some(target as usize).filter(|to| (to ^ at) % 2 == 0));
            }
            // A trap or a call may be followed by data, or never return; only flow is certain.
            use Operation::{Bra, Illegal, Jmp, LineA, Rte, Rtr, Rts, Stop, Trap};
            if ![Bra, Jmp, Rts, Rte, Rtr, Stop, Illegal, LineA, Trap]
                .contains(&instruction.operation)
            {
                work.push(at + instruction.length() as usize);
            }
        }
    }

    /// Gives the bytes that the program needs below A5, which [`Self::source`] then reserves.
    pub fn set_globals(&mut self, bytes: u32) {
        self.globals = Some(bytes);
    }

    pub(super) fn address(&self, at: usize) -> u32 {
        self.origin.wrapping_add(at as u32)
    }

    /// Where in `bytes` the byte is that runs at `address`.
    pub(super) fn position(&self, address: u32) -> Option<usize> {
        let loaded = self.symbols.copies().iter().find_map(|copy| {
            let loaded = copy.from.start.checked_add(address.checked_sub(copy.to)?)?;
            copy.from.contains(&loaded).then_some(loaded)
        });
        let at = loaded.unwrap_or(address).checked_sub(self.origin)? as usize;
        (at < self.bytes.len()).then_some(at)
    }

    /// Makes rows start and end with `addresses`.
    fn mark(&mut self, addresses: Range<u32>, data: bool) {
        let Some(start) = self.position(addresses.start) else {
            return;
        };
        let end = self.marks.len().min(start + addresses.len());
        if data {
            (self.marks[start..end].iter_mut()).for_each(|mark| mark.data = true);
        }
        for at in [start, end] {
            if let Some(mark) = self.marks.get_mut(at) {
                mark.starts = true;
            }
        }
    }
}
