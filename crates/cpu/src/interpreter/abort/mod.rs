//! How far an instruction had got when one of its bus cycles failed.
//!
//! A 68000 stacks whatever its microcode had reached: a PC somewhere in or after the instruction,
//! address registers that may or may not have been stepped, and flags that may describe half of a
//! long word. The core keeps none of that, so we walk through the operands again, from the state
//! before the instruction, until we come to the access that failed.

mod operands;

use std::ops::ControlFlow::{self, Break, Continue};

use reptil_isa::{Instruction, Operand, Operation, Size, decode};

use super::bus::Failure;
use super::exceptions::Abort;
use crate::memory::SIZE;
use crate::registers::{CARRY, NEGATIVE, OVERFLOW, ZERO};
use crate::{AccessKind, FailedAccess, Memory, Registers};

/// The instruction whose first two words are `queue`. Those may be older than the memory.
pub(super) fn instruction_at(memory: &Memory, pc: u32, queue: [u16; 2]) -> Option<Instruction> {
    let rest = [4, 6, 8].map(|offset| memory.peek_u16(pc.wrapping_add(offset)));
    decode(&[queue[0], queue[1], rest[0], rest[1], rest[2]]).ok()
}

/// An instruction that failed.
pub(super) struct Attempt<'a> {
    pub(super) instruction: Instruction,
    pub(super) memory: &'a Memory,
    pub(super) before: &'a Registers,
    /// Where the core ended up. After a bus error, that is where the instruction would have.
    pub(super) after: &'a Registers,
    pub(super) failure: Failure,
}

/// The outcome: what to stack, and whether the writes made so far stand.
pub(super) struct Verdict {
    pub(super) abort: Abort,
    pub(super) keep_writes: bool,
}

impl Attempt<'_> {
    pub(super) fn reconstruct(&self) -> Verdict {
        let mut walk = Walk {
            attempt: self,
            registers: *self.before,
            next_word: self.before.pc.wrapping_add(2),
            opcode: self.instruction.encode()[0],
            program_space: false,
            data: 0,
            clocks: self.failure.clocks,
        };
        walk.registers.pc = walk.next_word;
        let (access, keep_writes) = match walk.data_accesses() {
            Break(access) => (access, true),
            Continue(()) => walk.failed_fetch(),
        };
        let abort = Abort {
            registers: walk.registers,
            access,
            misaligned: self.failure.misaligned,
            program_space: walk.program_space,
            data: walk.data,
            opcode: walk.opcode,
            clocks: walk.clocks,
        };
        Verdict { abort, keep_writes }
    }
}

struct Walk<'a> {
    attempt: &'a Attempt<'a>,
    /// What would be stacked if the next access failed.
    registers: Registers,
    opcode: u16,
    program_space: bool,
    /// The first word of the write that comes next.
    data: u16,
    clocks: u32,
    /// The address of the first extension word that has not been used.
    next_word: u32,
}

type Step<T = ()> = ControlFlow<FailedAccess, T>;

const READ: bool = false;
const WRITE: bool = true;

impl Walk<'_> {
    fn data_accesses(&mut self) -> Step {
        use Operand::{Ccr, RegisterList, Sr};
        use Operation::*;
        let instruction = &self.attempt.instruction;
        let size = instruction.size.unwrap_or(Size::Word);
        let sp = self.registers.a[7];
        match (instruction.operation, instruction.operands()) {
            (Bra | Bcc(_) | Dbcc(_) | Jmp | Lea, _) => Continue(()),
            (Bsr | Jsr | Pea | Link, _) => {
                self.registers.pc = self.end();
                self.registers.a[7] = sp.wrapping_sub(4);
                self.access(sp.wrapping_sub(4), 4, WRITE)
            }
            (Rts, _) => self.access(sp, 4, READ),
            (Rte | Rtr, _) => self.access(sp, 6, READ),
            (Unlk, &[Operand::AddressRegister(n)]) => {
                self.advance(2);
                self.access(self.registers.a[usize::from(n)], 4, READ)
            }
            (Movem, &[RegisterList(list), place]) => self.multiple(list, place, size, WRITE),
            (Movem, &[place, RegisterList(list)]) => self.multiple(list, place, size, READ),
            (Movep, &[first, second]) => {
                let write = matches!(first, Operand::DataRegister(_));
                let address = self.locate(if write { second } else { first }, size);
                self.registers.pc = self.end();
                self.access(address.unwrap_or(0), 2 * size.bytes(), write)
            }
            (Addx | Subx | Abcd | Sbcd | Cmpm, &[source, destination]) => {
                self.advance(2);
                self.read_paired(source, size, true)?;
                let address = self.read_paired(destination, size, false)?;
                self.write_back(address, size)
            }
            (Move, &[source, destination]) if source != Sr && !matches!(destination, Sr | Ccr) => {
                self.move_data(source, destination, size)
            }
            (_, operands) => {
                let mut address = None;
                for &operand in operands {
                    address = self.read(operand, size)?;
                }
                self.write_back(address, size)
            }
        }
    }

    /// No data access failed, so it was a fetch. Tells whether the instruction's writes stand.
    fn failed_fetch(&mut self) -> (FailedAccess, bool) {
        use Operation::*;
        let Attempt {
            instruction,
            before,
            after,
            failure,
            ..
        } = *self.attempt;
        let target = match instruction.operation {
            // DBcc fetches from its target even when the count has run out.
            Dbcc(_) if failure.misaligned => instruction.target(before.pc).unwrap_or(after.pc),
            _ => after.pc,
        };
        let (base, jumped) = match self.offset_in(target, 4) {
            Some(_) => (target, target != self.end()),
            None => (before.pc, false),
        };
        let address = base.wrapping_add(failure.address.wrapping_sub(base) % SIZE);
        let second_word = before.pc.wrapping_add(2);
        let (registers, pc, keep_writes) = match instruction.operation {
            Jsr | Dbcc(_) => (before, self.end(), false),
            Bsr if jumped => (after, target, true),
            Bra | Bcc(_) | Jmp | Rts | Rte | Rtr if jumped => (after, second_word, true),
            _ => (before, address, false),
        };
        if instruction.operation == Jsr && base == target {
            // The core pushes before it fetches, and the chip after.
            self.clocks = self.clocks.saturating_sub(8);
        }
        self.registers = Registers { pc, ..*registers };
        self.program_space = true;
        let kind = AccessKind::Fetch;
        (FailedAccess { address, kind }, keep_writes)
    }

    /// Reads an operand as most instructions do, and gives its address if it is in memory.
    fn read(&mut self, operand: Operand, size: Size) -> Step<Option<u32>> {
        let Some(address) = self.locate(operand, size) else {
            return Continue(None);
        };
        // The PC passes immediates and absolute addresses, but not displacements. The microcode
        // for -(An) has time to start the next fetch, unless it needs that for a second word.
        match operand {
            Operand::AbsoluteShort(_) | Operand::AbsoluteLong(_) => {
                self.registers.pc = self.next_word;
            }
            Operand::PreDecrement(_) if size != Size::Long => self.advance(2),
            _ => {}
        }
        let late = size == Size::Long && matches!(operand, Operand::PostIncrement(_));
        if !late {
            self.step_register(operand, size);
        }
        self.access(address, size.bytes(), READ)?;
        if late {
            self.step_register(operand, size);
        }
        self.program_space = false;
        Continue(Some(address))
    }

    /// Reads an operand of an instruction that takes two from memory. They go a word at a time.
    fn read_paired(&mut self, operand: Operand, size: Size, source: bool) -> Step<Option<u32>> {
        let Some(address) = self.locate(operand, size) else {
            return Continue(None);
        };
        let start = self.registers;
        match operand {
            Operand::PostIncrement(_) if source => {
                self.step_register(operand, size.min(Size::Word))
            }
            Operand::PreDecrement(_) if size != Size::Long => self.step_register(operand, size),
            _ => {}
        }
        let downward = matches!(operand, Operand::PreDecrement(_));
        self.access_from(address, size.bytes(), READ, downward)?;
        self.registers = start;
        self.step_register(operand, size);
        Continue(Some(address))
    }

    /// Writes a result where it was read from. All else is done by then, so only a guard can fail.
    fn write_back(&mut self, address: Option<u32>, size: Size) -> Step {
        self.registers = *self.attempt.after;
        self.advance(2);
        address.map_or(Continue(()), |address| {
            self.access(address, size.bytes(), WRITE)
        })
    }

    fn move_data(&mut self, source: Operand, destination: Operand, size: Size) -> Step {
        let from_memory = self.read(source, size)?;
        let value = match (source, from_memory) {
            (_, Some(address)) => self.attempt.memory.peek_u32(address) >> (32 - 8 * size.bytes()),
            (Operand::DataRegister(n), _) => self.registers.d[usize::from(n)],
            (Operand::AddressRegister(n), _) => self.registers.a[usize::from(n)],
            (Operand::Immediate(value), _) => value,
            _ => 0,
        };
        self.registers.pc = self.next_word.wrapping_add(2);
        let Some(address) = self.locate(destination, size) else {
            return Continue(());
        };
        self.registers.sr = move_flags(
            self.registers.sr,
            value,
            size,
            from_memory.is_some(),
            destination,
        );
        let downward = matches!(destination, Operand::PreDecrement(_));
        self.data = first_word(value, size, downward);
        if downward && size != Size::Long {
            // This write is the instruction's last act: the next one has been fetched.
            self.step_register(destination, size);
            self.opcode = self.attempt.memory.peek_u16(self.end());
        } else if matches!(destination, Operand::AbsoluteLong(_)) && from_memory.is_none() {
            self.advance(2);
        }
        self.access_from(address, size.bytes(), WRITE, downward)
    }

    fn multiple(&mut self, list: u16, place: Operand, size: Size, write: bool) -> Step {
        self.next_word = self.next_word.wrapping_add(2);
        let mut address = self.locate(place, size).unwrap_or(0);
        self.registers.pc = self.end().wrapping_add(2);
        let length = list.count_ones() * size.bytes();
        let downward = matches!(place, Operand::PreDecrement(_));
        if downward {
            address = address.wrapping_add(size.bytes()).wrapping_sub(length);
        }
        if write {
            let n = if downward {
                list.checked_ilog2().unwrap_or(0)
            } else {
                list.trailing_zeros() % 16
            } as usize;
            self.data = first_word(
                [self.registers.d, self.registers.a][n / 8][n % 8],
                size,
                downward,
            );
            return self.access_from(address, length, WRITE, downward);
        }
        for n in (0..16).filter(|n| list >> n & 1 != 0) {
            self.access(address, size.bytes(), READ)?;
            let long = self.attempt.memory.peek_u32(address) as i32;
            let bank = if n < 8 {
                &mut self.registers.d
            } else {
                &mut self.registers.a
            };
            bank[n % 8] = (long >> (32 - 8 * size.bytes())) as u32;
            address = address.wrapping_add(size.bytes());
        }
        // MOVEM reads one word more than it needs.
        self.access(address, 2, READ)
    }
}

/// The word of `value` that is written first.
fn first_word(value: u32, size: Size, downward: bool) -> u16 {
    match size == Size::Long && !downward {
        true => (value >> 16) as u16,
        false => value as u16,
    }
}

/// The status register when MOVE starts to write. The ALU is one word wide, so a long word is
/// tested in two steps, and the addressing modes decide how many of them come first.
fn move_flags(sr: u16, value: u32, size: Size, from_memory: bool, destination: Operand) -> u16 {
    use Operand::*;
    let tested = |size: Size| {
        let value = (value << (32 - 8 * size.bytes())) as i32;
        let flag = if value < 0 {
            NEGATIVE
        } else if value == 0 {
            ZERO
        } else {
            0
        };
        sr & !(NEGATIVE | ZERO | OVERFLOW | CARRY) | flag
    };
    match (size, from_memory, destination) {
        (Size::Long, true, Indirect(_) | PostIncrement(_) | AbsoluteLong(_)) => tested(Size::Word),
        (Size::Long, false, Indirect(_) | PostIncrement(_)) => sr,
        // The step for the high word sets N, and can clear Z but not set it.
        (Size::Long, false, Displacement { .. } | Indexed { .. }) => {
            let kept = if value >> 16 == 0 { sr } else { sr & !ZERO };
            kept & !NEGATIVE | tested(size) & NEGATIVE
        }
        _ => tested(size),
    }
}
