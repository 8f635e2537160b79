//! The log of bus cycles.
//!
//! The core makes an instruction's accesses in the chip's order and at its times, but does not say
//! what they are for. That is worked out afterwards from the instruction. Exceptions are ours, and
//! so are their cycles.

use reptil_isa::{Instruction, Operand, Operation, Size};

use crate::memory::SIZE;
use crate::{AccessKind, BusCycle};

const DATA: u8 = 1;
const PROGRAM: u8 = 2;
const SUPERVISOR: u8 = 4;

/// The order in which a frame's words are stacked, as places counted from its lowest word. A short
/// frame is the top three words of a long one.
const STACKING_ORDER: [usize; 7] = [6, 4, 5, 3, 2, 0, 1];

/// From the first read of a vector to the end of the exception.
const VECTOR_CLOCKS: u32 = 18;

#[derive(Default)]
pub(crate) struct BusLog {
    pub(crate) cycles: Vec<BusCycle>,
    /// Where those of the present instruction or exception start.
    first: usize,
    /// The clock at its start.
    start: u64,
}

impl BusLog {
    pub(super) fn begin(&mut self, clock: u64) {
        (self.first, self.start) = (self.cycles.len(), clock);
    }

    /// Drops the cycles since [`Self::begin`] that end later than `clocks` after it.
    pub(super) fn cut(&mut self, clocks: u32) {
        let end = self.start + u64::from(clocks);
        let own = self.cycles.iter().skip(self.first);
        let kept = own.take_while(|cycle| cycle.clock + 4 <= end).count();
        self.cycles.truncate(self.first + kept);
    }

    /// Adds a supervisor's access to data, `clocks` after the start.
    pub(super) fn add(
        &mut self,
        clocks: u32,
        kind: AccessKind,
        address: u32,
        data: &[u8],
    ) -> &mut BusCycle {
        self.cycles.push_mut(BusCycle {
            clock: self.start + u64::from(clocks),
            kind,
            address: address % SIZE,
            bytes: data.len() as u8,
            data: data
                .iter()
                .fold(0, |data, &byte| data << 8 | u16::from(byte)),
            function_code: SUPERVISOR
                | if kind == AccessKind::Fetch {
                    PROGRAM
                } else {
                    DATA
                },
            is_aborted: false,
        })
    }

    /// Says what each of an instruction's cycles is for. `modes` tells whether the processor is a
    /// supervisor before it and after it.
    pub(super) fn explain(&mut self, instruction: &Instruction, modes: (bool, bool)) {
        let own = &mut self.cycles[self.first..];
        let (fetches_before, data_reads) = reads_of(instruction);
        let is_relative = instruction.target(0).is_some();
        let mut reads = 0;
        for cycle in &mut *own {
            let is_read = cycle.kind != AccessKind::Write;
            let is_fetch =
                is_read && !(fetches_before..fetches_before + data_reads).contains(&reads);
            // The queue is filled anew once SR has changed.
            let is_late = is_fetch && reads >= fetches_before;
            let is_supervisor = if is_late { modes.1 } else { modes.0 };
            cycle.function_code = function_code(is_supervisor, is_fetch || is_read && is_relative);
            cycle.kind = if is_fetch {
                AccessKind::Fetch
            } else {
                cycle.kind
            };
            reads += u32::from(is_read);
        }
        // The core pushes before it fetches from the target, and the chip after.
        if let (Operation::Jsr, [.., high, low, fetch, _]) = (instruction.operation, &mut *own)
            && high.kind == AccessKind::Write
        {
            let clock = high.clock;
            (*high, *low, *fetch) = (*fetch, *high, *low);
            (high.clock, low.clock, fetch.clock) = (clock, clock + 4, clock + 8);
        }
    }

    /// Puts an exception's cycles in the place of all that were made for it. It ends `clocks`
    /// after the start.
    pub(super) fn enter(&mut self, clocks: u32, entry: &Entry) {
        let Entry {
            frame,
            sp,
            vector,
            handler,
            ..
        } = *entry;
        let vector_read = clocks - VECTOR_CLOCKS;
        let stacking = 4 * frame.len() as u32 + entry.level.map_or(0, |_| 8);
        let mut clock = vector_read - stacking;
        self.cut(clock);
        for (count, place) in stacking_order(frame.len()).enumerate() {
            let address = sp.wrapping_add(2 * place as u32);
            self.add(
                clock,
                AccessKind::Write,
                address,
                &frame[place].to_be_bytes(),
            );
            clock += 4;
            if let Some(level) = entry.level.filter(|_| count == 0) {
                let address = 0xFF_FFF1 | u32::from(level) << 1;
                self.add(clock, AccessKind::Read, address, &[vector])
                    .function_code = BusCycle::ACKNOWLEDGE;
                clock += 8;
            }
        }
        let (address, words) = (4 * u32::from(vector), handler.to_be_bytes());
        self.add(clock, AccessKind::Read, address, &words[..2]);
        self.add(clock + 4, AccessKind::Read, address + 2, &words[2..]);
        self.add(
            clock + 8,
            AccessKind::Fetch,
            handler,
            &entry.queue[0].to_be_bytes(),
        );
        self.add(
            clock + 14,
            AccessKind::Fetch,
            handler.wrapping_add(2),
            &entry.queue[1].to_be_bytes(),
        );
    }
}

/// An exception that has been taken.
pub(super) struct Entry<'a> {
    pub(super) frame: &'a [u16],
    pub(super) sp: u32,
    pub(super) vector: u8,
    /// An interrupt's level.
    pub(super) level: Option<u8>,
    pub(super) handler: u32,
    pub(super) queue: [u16; 2],
}

/// The places of a frame's words, in the order in which they are written.
pub(super) fn stacking_order(words: usize) -> impl Iterator<Item = usize> {
    let lowest = STACKING_ORDER.len() - words;
    STACKING_ORDER
        .into_iter()
        .take(words)
        .map(move |place| place - lowest)
}

pub(super) fn function_code(is_supervisor: bool, is_program: bool) -> u8 {
    (if is_supervisor { SUPERVISOR } else { 0 }) | if is_program { PROGRAM } else { DATA }
}

/// How many fetches come before an instruction's reads of data, and how many of those there are.
/// No fetch ever comes between them.
fn reads_of(instruction: &Instruction) -> (u32, u32) {
    use Operand::*;
    use Operation::*;
    let size = instruction.size.unwrap_or(Size::Word);
    let words = size.bytes().div_ceil(2);
    let read = |operand: &Operand| extension_words(operand).map_or(0, |_| words);
    let extension = instruction.length() / 2 - 1;
    match (instruction.operation, instruction.operands()) {
        (Rts | Unlk, _) => (0, 2),
        (Rte | Rtr, _) => (0, 3),
        (Jmp | Jsr | Lea | Pea, _)
        | (Movem, [RegisterList(_), _])
        | (Movep, [DataRegister(_), _]) => (extension, 0),
        // MOVEM reads one word more than it needs.
        (Movem, [_, RegisterList(list)]) => (extension, list.count_ones() * words + 1),
        (Movep, _) => (extension, size.bytes()),
        (Move, [source, destination]) if *source != Sr => (
            extension - extension_words(destination).unwrap_or(0),
            read(source),
        ),
        // CLR, Scc and MOVE from SR read what they overwrite.
        (_, operands) => (extension, operands.iter().map(read).sum()),
    }
}

/// `None` if the operand is not in memory.
fn extension_words(operand: &Operand) -> Option<u32> {
    use Operand::*;
    match operand {
        Indirect(_) | PostIncrement(_) | PreDecrement(_) => Some(0),
        Displacement { .. }
        | Indexed { .. }
        | AbsoluteShort(_)
        | PcDisplacement(_)
        | PcIndexed { .. } => Some(1),
        AbsoluteLong(_) => Some(2),
        _ => None,
    }
}
