//! The account of one step that comes closest to what the log shows.

use reptil_isa::Operation;
use reptil_trace::Access;
use smallvec::SmallVec;

use crate::account::{Account, Read};
use crate::cells::{Cell, Goal, each_cell};
use crate::code::{Op, Trust};
use crate::entering::Seen;
use crate::guess::Clues;
use crate::memory::{Knowledge, Source};
use crate::predict::{self, ADDRESS_ERROR, BUS_ERROR, Cause, Prediction};
use crate::state::{BUS, Parts, State};

/// Stored values this near the stack pointer are taken to be in plain RAM.
const STACK_REACH: u32 = 1024;

/// One instruction between two records.
pub(crate) struct Step<'a> {
    pub(crate) memory: &'a mut Knowledge,
    pub(crate) before: &'a State,
    pub(crate) op: &'a Op,
    /// The reads and writes that the log shows.
    pub(crate) accesses: &'a [Access],
    pub(crate) seen: &'a Seen,
}

impl Step<'_> {
    /// The closest account in which known memory is as it was or, with `may_change`, in which it
    /// holds anything. `None` if a 68000 would halt.
    pub(crate) fn account(&mut self, may_change: bool) -> Option<Account> {
        let (pc, words) = (self.before.pc(), self.op.used_words());
        let places = (pc..).step_by(2).zip(words);
        let memory = self.memory.cpu.memory();
        if places
            .clone()
            .all(|(at, &word)| memory.peek_u16(at) == word)
        {
            return self.search(may_change);
        }
        let old = places.map(|(at, &word)| (at, memory.peek_u16(at), word));
        let replaced: SmallVec<[_; 5]> = old.filter(|(_, old, new)| old != new).collect();
        replaced
            .iter()
            .for_each(|&(at, _, new)| self.memory.poke(at, 2, new.into()));
        let account = self.search(may_change);
        replaced
            .iter()
            .for_each(|&(at, old, _)| self.memory.poke(at, 2, old.into()));
        account
    }

    fn search(&mut self, may_change: bool) -> Option<Account> {
        let mut reads = self.reads();
        if reads.is_empty() {
            return self.attempt(&[]);
        }
        let is_free =
            |read: &Read| !read.is_stated && (may_change || read.known != read.cell.bits());
        let mut best = self.attempt(&reads)?;
        let Some(instruction) = self.op.instruction.filter(|_| reads.iter().any(is_free)) else {
            return Some(best);
        };
        let first = best.prediction.state;
        let clues = Clues {
            instruction: &instruction,
            before: self.before,
            ours: &first,
            seen: &self.seen.state,
        };
        for read in reads.iter_mut().filter(|read| is_free(read)) {
            if let Some(guess) = clues.revealed(&read.cell, read.held) {
                let kept = if may_change || read.cell.goal == Goal::Other {
                    0
                } else {
                    read.known
                };
                (read.value, read.exact) = (read.held & kept | guess.value & !kept, guess.exact);
            }
        }
        // The value that the log points to is the better one to show, if it fares no worse.
        let pointed = self.attempt(&reads);
        if let Some(pointed) = pointed.filter(|it| it.wrong.weight() <= best.wrong.weight()) {
            best = pointed;
        }
        let is_last_resort = |read: &Read| is_free(read) && read.exact == 0;
        if !best.agrees() && reads.len() <= 2 && !self.op.effects.results.has(Parts::PC) {
            for place in (0..reads.len())
                .rev()
                .filter(|&place| is_last_resort(&reads[place]))
            {
                let is_other_free = reads.len() == 2 && is_free(&reads[1 - place]);
                self.search_flags(&clues, &reads, place, is_other_free, &mut best);
            }
        }
        for read in &mut best.reads {
            if clues.is_pinned_by_flags() {
                read.exact = read.cell.bits();
            }
            // A value that is known in part, and only guessed at, proves nothing.
            if !may_change && read.has_changed() && read.exact == 0 {
                read.known = 0;
            }
        }
        Some(best)
    }

    /// Tries values for the read at `place` until the flags fit.
    fn search_flags(
        &mut self,
        clues: &Clues,
        reads: &[Read],
        place: usize,
        is_other_free: bool,
        best: &mut Account,
    ) {
        let mut reads = SmallVec::<[Read; 2]>::from(reads);
        let (cell, other) = (reads[place].cell, (reads.len() == 2).then(|| 1 - place));
        let mut partners = vec![other.map_or(clues.partner(), |other| reads[other].value)];
        if is_other_free {
            let half = cell.bits() / 2;
            partners.extend([0, 1, half, half + 1, cell.bits()]);
        }
        for partner in partners {
            other
                .into_iter()
                .for_each(|other| reads[other].value = partner);
            for value in clues.telling_values(&cell, partner) {
                if best.agrees() {
                    return;
                }
                reads[place].value = value;
                best.consider(self.attempt(&reads));
            }
        }
    }

    /// What the instruction reads, as far as memory and the log's own accesses tell.
    fn reads(&self) -> SmallVec<[Read; 2]> {
        let Some(instruction) = self
            .op
            .instruction
            .filter(|_| self.op.trust != Trust::FirstWord)
        else {
            return SmallVec::new();
        };
        let is_located = self.before.known.has(self.op.effects.addressing);
        let read = |cell: Cell| {
            let (held, known) = self.memory.value(cell.address, cell.bytes);
            let stated = stated_value(&cell, self.accesses).filter(|_| is_located);
            Read {
                cell,
                held,
                known: if is_located { known } else { 0 },
                value: stated.unwrap_or(held),
                exact: stated.map_or(0, |_| cell.bits()),
                is_stated: stated.is_some(),
            }
        };
        let mut reads = SmallVec::new();
        each_cell(&instruction, &self.before.registers, |cell| {
            reads.push(read(cell))
        });
        reads
    }

    /// Runs the instruction with these values in memory.
    fn attempt(&mut self, reads: &[Read]) -> Option<Account> {
        let changed = || reads.iter().filter(|read| read.value != read.held);
        changed().for_each(|it| self.memory.poke(it.cell.address, it.cell.bytes, it.value));
        let prediction = predict::run(self.memory, self.before, self.op, self.seen.state.pc());
        changed().for_each(|it| self.memory.poke(it.cell.address, it.cell.bytes, it.held));
        let mut prediction = prediction?;
        self.qualify(&mut prediction, reads);
        prediction.follow_vectors(self.before, self.memory);
        let mut best = self.judged(prediction, reads);
        if best
            .wrong
            .meets(Parts::PC | Parts::A7 | (Parts::SR - Parts::CCR))
        {
            let may_trap = best.prediction.may_trap || self.seen.marks_exception;
            let causes = [
                Some(Cause::Interrupt),
                may_trap.then_some(Cause::Exception(None)),
            ];
            let entered = causes.map(|it| best.prediction.followed_by(it?, self.seen, self.memory));
            for prediction in entered.into_iter().flatten() {
                best.consider(Some(self.judged(prediction, reads)));
            }
        }
        Some(best)
    }

    /// Says what of a prediction rests on values that are not sure.
    fn qualify(&self, prediction: &mut Prediction, reads: &[Read]) {
        use Operation::*;
        let (results, seen) = (self.op.effects.results, &self.seen.state);
        if !reads.iter().all(|read| self.is_trusted(read)) {
            prediction.fitted = results;
            if results.has(Parts::MODE) {
                prediction.fitted |= Parts::STACK_POINTERS;
            }
        }
        let is_guessed = !reads.iter().all(Read::is_foreseen);
        if is_guessed && results.has(Parts::MODE) && !seen.known.has(Parts::MODE) {
            prediction.state.known -= Parts::STACK_POINTERS;
        }
        match self.op.operation() {
            Some(Muls | Mulu | Divs | Divu)
                if !reads.is_empty() && !seen.known.has(results - Parts::SR) =>
            {
                // Without the result, the values that are tried do not reach every set of flags.
                prediction.state.known -= results;
                (prediction.cycles, prediction.may_trap) = (None, true);
            }
            Some(Muls | Mulu | Divs | Divu | Chk) if is_guessed => prediction.cycles = None,
            Some(Abcd | Nbcd | Sbcd) if !self.is_decimal(reads) => prediction.undefined = results,
            _ => {}
        }
        // Some emulators run STOP again and again while they wait.
        if self.op.operation() == Some(Stop) && seen.pc() == self.before.pc() {
            prediction.state.registers.pc = self.before.registers.pc;
        }
        let is_branch_open = !prediction.state.known.has(Parts::PC) && prediction.frames.is_empty();
        if is_branch_open && self.op.has_arm(self.before.pc(), seen.pc()) == Some(false) {
            prediction.state.known |= Parts::PC;
            prediction.fitted |= Parts::PC;
        }
    }

    /// Whether a value is sure enough to be kept in a register that the log does not show.
    fn is_trusted(&self, read: &Read) -> bool {
        let Cell { address, bytes, .. } = read.cell;
        let source = self.memory.weakest(address, bytes);
        let above_stack = address.wrapping_sub(self.before.registers.a[7]) & BUS;
        let is_on_stack = self.seen.state.known.has(Parts::A7) && above_stack < STACK_REACH;
        read.is_stated
            || read.is_foreseen()
                && source >= Source::Seen
                && (is_on_stack || self.memory.is_ram(address))
    }

    /// Whether the operands of decimal arithmetic are decimal. If not, Motorola defines no result.
    fn is_decimal(&self, reads: &[Read]) -> bool {
        let registers = (self.op.effects.inputs & Parts::REGISTERS).registers();
        let registers = registers.filter_map(|number| self.before.get(number));
        let values = reads
            .iter()
            .filter(|read| read.is_foreseen())
            .map(|read| read.value);
        registers
            .chain(values)
            .all(|value| value & 0xF < 10 && value & 0xF0 < 0xA0)
    }

    fn judged(&self, prediction: Prediction, reads: &[Read]) -> Account {
        Account {
            op: *self.op,
            wrong: prediction.state.differences(&self.seen.state) - prediction.undefined,
            prediction,
            reads: SmallVec::from_slice(reads),
        }
    }

    /// The account in which an exception came after the record was logged, and in the place of its
    /// instruction.
    pub(crate) fn preempted(&self, cause: Cause) -> Option<Account> {
        let idle = Prediction::idle(*self.before);
        let entered = idle.followed_by(cause, self.seen, self.memory)?;
        Some(self.judged(entered, &[])).filter(Account::agrees)
    }

    /// The account in which one of the instruction's bus cycles failed.
    pub(crate) fn aborted(&self) -> Option<Account> {
        let (before, seen) = (self.before, &self.seen.state);
        let leads_here = |vector| self.memory.vector(vector) == Some(seen.pc());
        let is_located = before
            .known
            .has(self.op.effects.addressing | self.op.effects.inputs);
        if is_located && leads_here(ADDRESS_ERROR) && !leads_here(BUS_ERROR) {
            return None;
        }
        let mut outline = Prediction::outline(before, self.op);
        outline.state.known -= Parts::CCR;
        // The instruction may have moved the stack pointer, but by less than the frame does.
        let has_moved = matches!(before.pushed_by(seen), Some(8..=18));
        if has_moved && self.op.effects.touched().meets(Parts::A7) {
            outline.state.registers.a[7] = seen.registers.a[7].wrapping_add(14);
            outline.state.known |= Parts::A7;
        }
        outline.state.known |=
            before.known & (Parts::MODE | (Parts::STACK_POINTERS - self.op.effects.touched()));
        let entered = outline.followed_by(Cause::AccessError, self.seen, self.memory)?;
        Some(self.judged(entered, &[])).filter(Account::agrees)
    }
}

/// The value of `cell` as the log's reads give it, whole or in words.
fn stated_value(cell: &Cell, accesses: &[Access]) -> Option<u32> {
    let read = |address: u32, bytes: u32| {
        let fits = |it: &&Access| match it.bytes {
            Some(size) => u32::from(size) == bytes,
            // A long word with no size is told from its first half only by its value.
            None => it.value >> (4 * bytes) >> (4 * bytes) == 0 && (bytes < 4 || it.value > 0xFFFF),
        };
        let mut reads = accesses
            .iter()
            .filter(|it| !it.write && it.address == address & BUS);
        reads.find(fits).map(|access| access.value)
    };
    let in_words = || Some(read(cell.address, 2)? << 16 | read(cell.address + 2, 2)?);
    read(cell.address, cell.bytes).or_else(|| in_words().filter(|_| cell.bytes == 4))
}
