//! Which instruction a record stands for: by its words, by memory, or by its text.

use reptil_isa::{DecodeError, Instruction, MAX_WORDS, Operand, Operation, decode};
use reptil_trace::Entry;

use crate::effects::Effects;
use crate::memory::{Knowledge, Source};
use crate::state::{BUS, Parts};
use crate::text;

/// What is worked out is kept by address, in tables of this size.
const KEPT: usize = 1 << 14;

/// The word or words at PC.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Op {
    /// Zero after the last.
    pub(crate) words: [u16; MAX_WORDS],
    pub(crate) length: u32,
    /// `None` if the first word is illegal.
    pub(crate) instruction: Option<Instruction>,
    pub(crate) effects: Effects,
    pub(crate) trust: Trust,
}

/// How sure the words are. The earlier ones are the surer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Trust {
    Sure,
    /// The log's text may stand for others too.
    Ambiguous,
    /// They were there before a gap.
    Hearsay,
    /// Only the first is known.
    FirstWord,
}

impl Op {
    fn new(words: &[u16]) -> Self {
        let mut padded = [0; MAX_WORDS];
        padded[..words.len()].copy_from_slice(words);
        let instruction = decode(&padded).ok();
        let length = instruction.map_or(2, |it| it.length());
        padded[length as usize / 2..].fill(0);
        Self {
            words: padded,
            length,
            instruction,
            effects: instruction.as_ref().map(Effects::of).unwrap_or_default(),
            trust: Trust::Sure,
        }
    }

    pub(crate) fn used_words(&self) -> &[u16] {
        &self.words[..self.length as usize / 2]
    }

    pub(crate) fn operation(&self) -> Option<Operation> {
        self.instruction.map(|it| it.operation)
    }

    /// Whether `pc` is one of the two places where a conditional branch at `from` can lead.
    pub(crate) fn has_arm(&self, from: u32, pc: u32) -> Option<bool> {
        let instruction = self
            .instruction
            .filter(|_| self.trust != Trust::FirstWord)?;
        let arms = [instruction.target(from)?, from.wrapping_add(self.length)];
        matches!(
            instruction.operation,
            Operation::Bcc(_) | Operation::Dbcc(_)
        )
        .then(|| arms.map(|arm| arm & BUS).contains(&pc))
    }

    /// With the other words unknown, so is a register list.
    fn first_word_only(mut self) -> Self {
        self.trust = Trust::FirstWord;
        if let Some([_, Operand::RegisterList(_)]) =
            self.instruction.as_ref().map(Instruction::operands)
        {
            self.effects.results |= Parts::REGISTERS;
        }
        self
    }
}

/// The instruction that `words` start with, as it reads at `pc`.
pub(crate) fn disassembly(words: &[u16], pc: u32) -> String {
    match decode(words) {
        Ok(instruction) => instruction.display(pc).to_string(),
        Err(DecodeError::Illegal(word)) => format!("DC.W ${word:04X}"),
        Err(_) => "?".into(),
    }
}

/// Finds the instructions that a record may stand for.
pub(crate) struct Finder {
    decoded: Vec<Option<Op>>,
    /// An address, the log's text for it, and that text's readings.
    assembled: Vec<(u32, String, Vec<Vec<u16>>)>,
}

impl Finder {
    pub(crate) fn new() -> Self {
        Self {
            decoded: vec![None; KEPT],
            assembled: vec![Default::default(); KEPT],
        }
    }

    /// The instruction that the log's words give in full, or else the one that memory is known to
    /// hold. Nearly every step needs no other.
    pub(crate) fn likeliest(&mut self, pc: u32, entry: &Entry, memory: &Knowledge) -> Option<Op> {
        if pc % 2 == 1 {
            return Some(Op::new(&[]));
        }
        self.logged(pc, entry).or_else(|| {
            let is_sure = |op: &Op| op.trust == Trust::Sure && agrees(op, entry);
            self.in_memory(pc, memory).filter(is_sure)
        })
    }

    /// The others, the likeliest first. Those that contradict the log's words come last: some logs
    /// show stale words, or the prefetch queue.
    pub(crate) fn others(&mut self, pc: u32, entry: &Entry, memory: &Knowledge) -> Vec<Op> {
        let mut ops = self.in_text(pc, entry);
        if ops.iter().any(|op| agrees(op, entry)) {
            ops.retain(|op| agrees(op, entry));
        }
        let is_doubtful = ops.iter().filter(|op| agrees(op, entry)).count() > 1;
        ops.iter_mut()
            .filter(|_| is_doubtful)
            .for_each(|op| op.trust = Trust::Ambiguous);
        let is_news = |op: &Op| op.trust == Trust::Sure || ops.is_empty() && agrees(op, entry);
        let held = self.in_memory(pc, memory).filter(is_news);
        ops.extend(held);
        if !ops.iter().any(|op| agrees(op, entry)) && self.logged(pc, entry).is_none() {
            ops.extend(
                entry
                    .code
                    .first()
                    .map(|&word| Op::new(&[word]).first_word_only()),
            );
        }
        ops.sort_by_key(|op| !agrees(op, entry));
        ops
    }

    fn logged(&mut self, pc: u32, entry: &Entry) -> Option<Op> {
        let op = (!entry.code.is_empty()).then(|| self.decoded(pc, &entry.code))?;
        (op.used_words().len() <= entry.code.len()).then_some(op)
    }

    pub(crate) fn in_memory(&mut self, pc: u32, memory: &Knowledge) -> Option<Op> {
        if memory.source(pc) == Source::Unknown {
            return None;
        }
        let word = |place: usize| {
            memory
                .cpu
                .memory()
                .peek_u16(pc.wrapping_add(2 * place as u32))
        };
        let op = self.decoded(pc, &std::array::from_fn::<_, MAX_WORDS, _>(word));
        match memory.weakest(pc, op.length) {
            Source::Unknown => None,
            Source::Hearsay => Some(Op {
                trust: Trust::Hearsay,
                ..op
            }),
            _ => Some(op),
        }
    }

    fn in_text(&mut self, pc: u32, entry: &Entry) -> Vec<Op> {
        let place = pc as usize / 2 % KEPT;
        let mut kept = std::mem::take(&mut self.assembled[place]);
        if kept.0 != pc || kept.1 != entry.text {
            kept = (pc, entry.text.clone(), text::assemble(&entry.text, pc));
        }
        let at_own_place =
            |(words, n): (&Vec<u16>, u32)| self.decoded(pc + n * KEPT as u32 / 2, words);
        let ops = kept.2.iter().zip(0..).map(at_own_place).collect();
        self.assembled[place] = kept;
        ops
    }

    fn decoded(&mut self, pc: u32, words: &[u16]) -> Op {
        let kept = &mut self.decoded[pc as usize / 2 % KEPT];
        match kept {
            Some(op) if words.starts_with(op.used_words()) => *op,
            _ => *kept.insert(Op::new(words)),
        }
    }
}

/// Whether `op` has those of its words that the log shows.
fn agrees(op: &Op, entry: &Entry) -> bool {
    op.used_words()
        .iter()
        .zip(&*entry.code)
        .all(|(ours, logged)| ours == logged)
}
