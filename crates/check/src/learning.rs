//! Carries what a step has shown into the knowledge of memory.

use reptil_isa::Operation;
use reptil_trace::Access;

use crate::account::Account;
use crate::code::Trust;
use crate::memory::{Knowledge, Source, Writer};
use crate::predict::{Cause, Write};
use crate::state::{BUS, CCR, Parts, SR_BITS, State};

/// A wrong instruction may have stored this far from where a 68000 does.
const STRAY_BYTES: u32 = 4;

/// Room for a long frame and a short one.
const FRAMES_BYTES: u32 = 20;

/// A step that has been judged.
pub(crate) struct Lesson<'a> {
    pub(crate) before: &'a State,
    pub(crate) account: &'a Account,
    /// The next record, with what is sure beside it.
    pub(crate) after: &'a State,
    pub(crate) line: u64,
    /// The step is a fault or follows one, so its values are not to be relied on.
    pub(crate) is_suspect: bool,
}

impl Lesson<'_> {
    /// Tells whether the code had to replace the image's.
    pub(crate) fn learn(&self, memory: &mut Knowledge) -> bool {
        let replaces_image = self.learn_code(memory);
        let source = self.source_of_writes(memory);
        self.learn_reads(memory);
        self.learn_writes(memory, source);
        self.learn_frames(memory);
        replaces_image
    }

    fn learn_code(&self, memory: &mut Knowledge) -> bool {
        let (op, mut replaces_image) = (&self.account.op, false);
        if op.trust >= Trust::Hearsay || self.before.pc() % 2 == 1 || self.is_suspect {
            return false;
        }
        for (address, &word) in (self.before.pc()..).step_by(2).zip(op.used_words()) {
            let source = memory.weakest(address, 2);
            if source == Source::Unknown || memory.cpu.memory().peek_u16(address) != word {
                replaces_image |= source == Source::Image;
                memory.set(address, &word.to_be_bytes(), Source::Hearsay);
            }
        }
        replaces_image
    }

    /// Whether the step's addresses and values are those of the instruction that really ran.
    fn is_sound(&self) -> bool {
        let op = &self.account.op;
        !self.is_suspect
            && op.trust != Trust::Ambiguous
            && self.before.known.has(op.effects.addressing)
    }

    fn learn_reads(&self, memory: &mut Knowledge) {
        let Account {
            reads, prediction, ..
        } = self.account;
        // After an exception, PC and SR are the handler's, and say nothing of what was read.
        let is_shown =
            self.is_sound() && prediction.frames.is_empty() && prediction.has_known_inputs;
        for read in reads {
            let (address, bytes) = (read.cell.address, read.cell.bytes);
            let exact = if is_shown { read.exact } else { 0 };
            if read.has_changed() || exact & !read.known != 0 {
                let kept = if read.has_changed() { 0 } else { read.known };
                memory.set_masked(address, bytes, read.value, exact | kept, Source::Seen);
            }
        }
        if let Some(vector) = prediction.last_vector().filter(|_| !self.is_suspect)
            && memory.vector(vector) != Some(self.after.pc())
            && self.after.known.has(Parts::PC | Parts::A7)
        {
            memory.set_masked(
                4 * u32::from(vector),
                4,
                self.after.pc(),
                BUS,
                Source::Copied,
            );
        }
    }

    fn source_of_writes(&self, memory: &Knowledge) -> Source {
        let Account {
            reads,
            prediction,
            op,
            ..
        } = self.account;
        let is_call =
            op.operation() == Some(Operation::Jsr) && prediction.state.known.has(Parts::PC_TOP);
        let is_defined =
            !prediction.undefined.has(op.effects.results) || prediction.undefined.is_empty();
        if !self.is_sound() || !(prediction.has_known_inputs || is_call) || !is_defined {
            return Source::Unknown;
        }
        let sources = reads.iter().map(|read| match () {
            _ if read.exact == read.cell.bits() => Source::Stored,
            _ if !read.is_foreseen() => Source::Unknown,
            _ if memory.is_ram(read.cell.address)
                && memory.weakest(read.cell.address, read.cell.bytes) >= Source::Seen =>
            {
                Source::Stored
            }
            _ => Source::Copied,
        });
        sources.min().unwrap_or(Source::Stored)
    }

    fn learn_writes(&self, memory: &mut Knowledge, source: Source) {
        let Account {
            prediction,
            op,
            reads,
            ..
        } = self.account;
        if prediction.writes_blindly {
            return memory.doubt_all();
        }
        // A copy of a value that has yet to be read back is only as good as the first store.
        let copied = reads
            .first()
            .filter(|_| op.operation() == Some(Operation::Move));
        let own = Writer {
            pc: self.before.pc(),
            line: self.line,
            code: op.words,
        };
        let writer = copied
            .and_then(|read| memory.writer(read.cell.address))
            .unwrap_or(own);
        for &Write {
            address,
            bytes,
            value,
        } in &prediction.writes
        {
            if self.is_suspect {
                memory.mark(
                    address.wrapping_sub(STRAY_BYTES),
                    bytes + 2 * STRAY_BYTES,
                    Source::Unknown,
                );
            } else {
                memory.poke(address, bytes, value);
                memory.mark(address, bytes, source);
                memory.set_writer(address, bytes, Some(writer));
            }
        }
        let pushes_pc = op.instruction.is_some_and(|it| match it.operation {
            Operation::Pea => it.target(0).is_some(),
            operation => matches!(operation, Operation::Bsr | Operation::Jsr),
        });
        if pushes_pc && !self.before.known.has(Parts::PC_TOP) {
            memory.mark(
                self.before.registers.a[7].wrapping_sub(4),
                1,
                Source::Unknown,
            );
        }
    }

    fn learn_frames(&self, memory: &mut Knowledge) {
        let frames = &self.account.prediction.frames;
        let Some(mut sp) = self.after.get(15) else {
            return frames.iter().for_each(|_| memory.doubt_all());
        };
        if self.is_suspect && (!frames.is_empty() || self.account.wrong.meets(Parts::A7)) {
            // Whatever the emulator has stacked, it may be no frame of ours.
            return memory.mark(sp, FRAMES_BYTES, Source::Unknown);
        }
        for frame in frames.iter().rev() {
            // An interrupt may have followed an exception that went unseen.
            if frame.cause == Cause::AccessError || self.account.prediction.may_trap {
                memory.mark(sp, frame.cause.frame_bytes(), Source::Unknown);
            } else {
                let if_known =
                    |parts, known: Parts, bits: u32| if known.has(parts) { bits } else { 0 };
                let sr = frame.sr & !CCR | self.after.registers.sr & CCR;
                let system_byte = if frame.sr & !SR_BITS == 0 { 0xFF00 } else { 0 };
                let sr_mask = if_known(Parts::sr(SR_BITS & !CCR), frame.known, system_byte)
                    | if_known(Parts::CCR, self.after.known, 0xFF);
                let pc_mask = if_known(Parts::PC, frame.known, BUS)
                    | if_known(Parts::PC | Parts::PC_TOP, frame.known, !BUS);
                memory.set_masked(sp, 2, sr.into(), sr_mask, Source::Stored);
                memory.set_masked(sp.wrapping_add(2), 4, frame.pc, pc_mask, Source::Stored);
                memory.set_writer(sp, 6, None);
            }
            sp = sp.wrapping_add(frame.cause.frame_bytes());
        }
    }

    /// The first of the log's writes that the instruction does not make.
    pub(crate) fn wrong_write(&self, accesses: &[Access], memory: &Knowledge) -> Option<Access> {
        let prediction = &self.account.prediction;
        if accesses.is_empty() || !self.is_sound() || !prediction.frames.is_empty() {
            return None;
        }
        let made: Vec<_> = prediction.writes.iter().map(Write::access).collect();
        // The top byte of a pushed PC may not be known.
        let is_known = self.source_of_writes(memory) == Source::Stored
            && (self.before.known.has(Parts::PC_TOP)
                || !self.account.op.effects.stepped.has(Parts::A7));
        let wrong = Access::first_contradicted(accesses, &made)?;
        (is_known || wrong.agrees_with(&made).is_none()).then_some(*wrong)
    }
}
