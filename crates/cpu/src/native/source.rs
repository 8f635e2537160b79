//! The guest's code as the translator reads it, with a record of all that it relied on.

use std::ops::Range;

use reptil_isa::{Instruction, MAX_WORDS, Operand, Operation, Size, decode};
use rustc_hash::FxHashMap;

use super::context::{SLOTS, Site};
use super::profile::{MAX_SPAN, Profile};
use crate::Memory;
use crate::memory::SIZE;

/// The most instructions that a dispatch can have.
const DISPATCH_LENGTH: usize = 10;

pub(super) struct Source<'a> {
    pub(super) memory: &'a Memory,
    pub(super) profile: &'a Profile,
    pub(super) counts: &'a [u16; SLOTS],
    pub(super) breakpoints: &'a [u32],
    pub(super) entries: &'a dyn Fn(Site) -> bool,
    /// A range that can all be read freely, and that the guest is likely to keep to.
    pub(super) open: Option<Range<u32>>,
    pub(super) decoded: FxHashMap<u32, Option<Instruction>>,
    pub(super) dependencies: Dependencies,
}

/// What a region takes for granted.
#[derive(Default)]
pub(super) struct Dependencies {
    /// Memory whose contents are built into it.
    pub(super) contents: Vec<Range<u32>>,
    /// That memory, and all else that it reads or fetches with no check.
    pub(super) reach: Vec<Range<u32>>,
    /// The open range, if it has bet on that.
    pub(super) open: Option<Range<u32>>,
    /// The sites that it runs through.
    pub(super) passed: Vec<Site>,
}

/// A few instructions that fetch through `(An)+` and end in an indirect jump.
#[derive(Clone, Copy)]
pub(super) struct Dispatch {
    /// The number of the address register.
    pub(super) register: u8,
    /// The address after the jump.
    pub(super) end: u32,
}

impl Source<'_> {
    /// The instruction at `pc`, if it can be compiled and has run often enough.
    pub(super) fn instruction(&mut self, pc: u32) -> Option<Instruction> {
        if let Some(&known) = self.decoded.get(&pc) {
            return known;
        }
        let instruction = self.decode(pc).filter(|instruction| {
            let span = fetched_span(instruction);
            is_supported(instruction)
                && pc % SIZE < SIZE - MAX_SPAN
                && self.profile.is_warm(pc, span)
                && self.can_fetch(pc, span)
                && branch_target(instruction, pc).is_none_or(|target| self.can_fetch(target, 4))
                && self.breakpoints.binary_search(&(pc % SIZE)).is_err()
        });
        self.decoded.insert(pc, instruction);
        instruction
    }

    fn decode(&self, pc: u32) -> Option<Instruction> {
        let word = |n| self.memory.peek_u16(pc.wrapping_add(2 * n as u32));
        decode(&std::array::from_fn::<_, MAX_WORDS, _>(word)).ok()
    }

    /// The instruction at `pc`, which [`instruction`](Self::instruction) has accepted, for use.
    pub(super) fn take(&mut self, pc: u32) -> Instruction {
        let instruction = self
            .instruction(pc)
            .expect("paths enter only what can be compiled");
        self.depend_on_contents(pc, instruction.length());
        self.depend_on_fetching(pc, fetched_span(&instruction));
        if let Some(target) = branch_target(&instruction, pc) {
            self.depend_on_fetching(target, 4);
        }
        instruction
    }

    pub(super) fn dispatch_at(&mut self, mut pc: u32) -> Option<Dispatch> {
        use Operand::{Displacement, Indexed, Indirect, PcIndexed};
        let first = self.instruction(pc)?;
        let (register, token) = token_fetch(&first)?;
        pc = pc.wrapping_add(first.length());
        for _ in 1..DISPATCH_LENGTH {
            let instruction = self.instruction(pc)?;
            pc = pc.wrapping_add(instruction.length());
            if let (Operation::Jmp | Operation::Jsr, [target]) =
                (instruction.operation, instruction.operands())
            {
                let indirect = matches!(
                    target,
                    Indirect(_) | Displacement { .. } | Indexed { .. } | PcIndexed { .. }
                );
                return indirect.then_some(Dispatch { register, end: pc });
            }
            // A later fetch is the true start, unless it only follows the token to a code field.
            // A return looks just like that, but pops from a stack.
            let starts_later = token_fetch(&instruction).is_some_and(|(through, _)| {
                token != Operand::AddressRegister(through) || self.profile.is_stack(register)
            });
            if starts_later || always_jumps(&instruction) {
                return None;
            }
        }
        None
    }

    /// What memory holds at `address`, if that can be built into the code.
    pub(super) fn constant_at(&mut self, address: u32, size: Size) -> Option<u32> {
        let length = size.bytes();
        let varies = |offset| self.profile.is_variable(address.wrapping_add(offset));
        if !self.memory.permits(address, length, false) || (0..length).any(varies) {
            return None;
        }
        self.depend_on_contents(address, length);
        Some(self.memory.peek_u32(address) >> (32 - 8 * length))
    }

    /// Tells whether so many bytes can be read with no check, and if so relies on it.
    pub(super) fn depend_on_reading(&mut self, address: u32, length: u32) -> bool {
        let can = address < SIZE && self.memory.permits(address, length, false);
        if can {
            self.dependencies.reach.push(span(address, length));
        }
        can
    }

    /// The open range, unless guards keep failing near `pc`.
    pub(super) fn depend_on_open_range(&mut self, pc: u32) -> Option<Range<u32>> {
        let open = self.open.clone().filter(|_| !self.profile.is_wary(pc))?;
        self.dependencies.open = Some(open.clone());
        Some(open)
    }

    /// How often control has come to `pc`, which follows a branch or is the target of one.
    pub(super) fn runs(&self, pc: u32) -> u32 {
        let as_block = self.counts[Site::plain(pc).slot()];
        self.profile.runs(pc).saturating_add(as_block.into())
    }

    /// Whether the less likely way of a branch, to `pc`, is still worth a place in a tree.
    pub(super) fn is_often_run(&self, pc: u32) -> bool {
        self.runs(pc) >= self.profile.pace.warm_block.into()
    }

    pub(super) fn is_entry(&self, site: Site) -> bool {
        (self.entries)(site)
    }

    pub(super) fn thread_is_warm(&self, site: Site) -> bool {
        site.thread().is_some() && self.counts[site.slot()] >= self.profile.pace.warm_thread
    }

    fn can_fetch(&self, address: u32, length: u32) -> bool {
        address.is_multiple_of(2)
            && address % SIZE + length <= SIZE
            && self.memory.check(address, length as usize, false).is_ok()
            && !self.memory.has_device(span(address, length))
    }

    /// Tells whether so many bytes can be fetched, and if so relies on it.
    pub(super) fn depend_on_fetching(&mut self, address: u32, length: u32) -> bool {
        let can = self.can_fetch(address, length);
        if can {
            self.dependencies.reach.push(span(address, length));
        }
        can
    }

    pub(super) fn depend_on_contents(&mut self, address: u32, length: u32) {
        self.dependencies.contents.push(span(address, length));
        self.dependencies.reach.push(span(address, length));
    }

    /// A store to the two words at `next` may come too late to be seen, since they may have been
    /// fetched. Only the interpreter knows when, so they count as code even if not compiled.
    pub(super) fn depend_on_prefetch(&mut self, next: u32) {
        let last_word = self
            .decode(next)
            .is_some_and(|next| next.length() == 2 && always_jumps(&next));
        self.depend_on_contents(next, if last_word { 2 } else { 4 });
    }

    pub(super) fn note_passed(&mut self, site: Site) {
        self.dependencies.passed.push(site);
    }

    pub(super) fn forget_dependencies(&mut self) {
        self.dependencies = Dependencies::default();
    }
}

/// Whether the translator takes `instruction`. It leaves those that are rare, that are privileged,
/// or that always raise an exception.
fn is_supported(instruction: &Instruction) -> bool {
    use Operation::*;
    match (instruction.operation, instruction.operands()) {
        (Abcd | Sbcd | Nbcd | Movep | Tas | Rtr, _) => false,
        (Rte | Reset | Stop, _) | (_, [_, Operand::Sr | Operand::Usp] | [Operand::Usp, _]) => false,
        (Illegal | LineA | Trap, _) => false,
        // `ORI.B #0,D0` is what empty memory looks like, and the host may want to stop there.
        _ => instruction.encode()[..] != [0, 0],
    }
}

/// The whole words that hold so many bytes.
fn span(address: u32, length: u32) -> Range<u32> {
    let start = address % SIZE;
    start & !1..SIZE.min(start + length).next_multiple_of(2)
}

/// How many bytes from its start have been fetched by the time that an instruction ends.
fn fetched_span(instruction: &Instruction) -> u32 {
    match always_jumps(instruction) {
        true => instruction.length().max(4),
        false => instruction.length() + 4,
    }
}

/// Whether the prefetch queue is always refilled after `instruction`.
fn always_jumps(instruction: &Instruction) -> bool {
    use Operation::*;
    matches!(
        instruction.operation,
        Bra | Bsr | Jmp | Jsr | Rts | Rte | Rtr | Trap | LineA
    )
}

fn branch_target(instruction: &Instruction, pc: u32) -> Option<u32> {
    let branches = matches!(instruction.operands(), [.., Operand::Branch(_)]);
    instruction.target(pc).filter(|_| branches)
}

/// If `instruction` might be fetching a token: the address register that it fetches through, which
/// is not the stack pointer, and where the token goes.
fn token_fetch(instruction: &Instruction) -> Option<(u8, Operand)> {
    use Operand::{AddressRegister, DataRegister, PostIncrement};
    match (instruction.operation, instruction.operands()) {
        (
            Operation::Move | Operation::Movea,
            &[
                PostIncrement(n @ ..7),
                to @ (DataRegister(_) | AddressRegister(_)),
            ],
        ) => Some((n, to)),
        _ => None,
    }
}
