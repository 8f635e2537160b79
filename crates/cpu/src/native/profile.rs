//! What the interpreter has seen of the guest, which decides what is compiled.

use std::ops::Range;

use reptil_isa::MAX_WORDS;
use rustc_hash::FxHashSet;

use super::pace::Pace;
use crate::memory::SIZE;

const PAGE_WORDS: usize = 512;
/// A word that has been rewritten so often is taken for a variable.
const VARIABLE: u8 = 3;
const MAX_BACKOFF: u8 = 14;
/// An instruction depends on its own words and on the two that it prefetches.
pub(super) const MAX_SPAN: u32 = 2 * MAX_WORDS as u32 + 4;

#[derive(Clone, Copy, Default)]
struct Word {
    /// How often an instruction here has been interpreted since it last changed.
    runs: u32,
    /// A like count, since it was last considered for compiling.
    recent: u16,
    /// How often the word has been changed under compiled code.
    rewrites: u8,
    is_entry: bool,
    /// Where it last jumped, or 0, and whether it has ever jumped elsewhere.
    successor: u32,
    wavers: bool,
    /// How often compiled code has gone back to here for a failed guard.
    failures: u16,
}

/// A record for each word of memory, kept only for the pages that need one.
pub(super) struct Profile {
    pub(super) pace: Pace,
    pages: Vec<Option<Box<[Word; PAGE_WORDS]>>>,
    /// The pages in which some guard has failed often.
    wary: FxHashSet<usize>,
    interpreted: u64,
    /// A bit for each address register through which another has been pushed.
    stacks: u8,
}

impl Profile {
    pub(super) fn new(pace: Pace) -> Self {
        Self {
            pace,
            pages: vec![None; SIZE as usize / 2 / PAGE_WORDS],
            wary: FxHashSet::default(),
            interpreted: 0,
            stacks: 0,
        }
    }

    fn word(&self, address: u32) -> Word {
        let index = (address % SIZE / 2) as usize;
        let page = self.pages[index / PAGE_WORDS].as_ref();
        page.map_or(Word::default(), |page| page[index % PAGE_WORDS])
    }

    #[inline]
    fn word_mut(&mut self, address: u32) -> &mut Word {
        let index = (address % SIZE / 2) as usize;
        let page = &mut self.pages[index / PAGE_WORDS];
        &mut page.get_or_insert_with(|| Box::new([Word::default(); _]))[index % PAGE_WORDS]
    }

    /// Counts a visit to `pc`, and tells whether there is compiled code for it, or should be.
    #[inline]
    pub(super) fn visit(&mut self, pc: u32, from: Option<u32>) -> bool {
        // The target of a jump makes a better start for a region than the middle of a loop.
        let jumped = from.is_none_or(|from| pc.wrapping_sub(from) > 2 * MAX_WORDS as u32);
        if jumped && let Some(from) = from {
            self.note_jump(from, pc);
        }
        let weight = u16::from(self.interpreted >= self.pace.grace) << u16::from(jumped);
        self.interpreted += 1;
        let hot = self.pace.hot;
        let word = self.word_mut(pc);
        word.runs = word.runs.saturating_add(1);
        word.recent = word.recent.saturating_add(weight);
        word.is_entry || word.recent >= hot
    }

    #[inline]
    pub(super) fn note_opcode(&mut self, opcode: u16) {
        // MOVE.L An,-(Am)
        if opcode & 0xF1F8 == 0x2108 {
            self.stacks |= 1 << (opcode >> 9 & 7);
        }
    }

    /// Whether address register `n` has been used as a stack of return addresses.
    pub(super) fn is_stack(&self, n: u8) -> bool {
        self.stacks >> n & 1 != 0
    }

    fn note_jump(&mut self, from: u32, to: u32) {
        let word = self.word_mut(from);
        word.wavers |= word.successor != to && word.successor != 0;
        word.successor = to;
    }

    /// Where the instruction at `pc` has jumped, if that has always been the same place.
    pub(super) fn only_successor(&self, pc: u32) -> Option<u32> {
        let word = self.word(pc);
        Some(word.successor).filter(|&successor| successor != 0 && !word.wavers)
    }

    pub(super) fn is_hot(&self, pc: u32) -> bool {
        let word = self.word(pc);
        // An entry that the cache does not have is the same code under another top byte.
        word.is_entry || word.recent >= self.pace.hot
    }

    pub(super) fn runs(&self, pc: u32) -> u32 {
        self.word(pc).runs
    }

    /// Adds runs that compiled code has counted.
    pub(super) fn add_runs(&mut self, pc: u32, runs: u16) {
        let word = self.word_mut(pc);
        word.runs = word.runs.saturating_add(runs.into());
    }

    /// Whether the instruction at `pc` has run often enough to be compiled. Each time that one of
    /// the `span` bytes there is rewritten, the wait doubles.
    pub(super) fn is_warm(&self, pc: u32, span: u32) -> bool {
        let words = (0..span)
            .step_by(2)
            .map(|offset| self.word(pc.wrapping_add(offset)));
        let needed = match words.map(|word| word.rewrites).max() {
            None | Some(0) => self.pace.warm,
            Some(rewrites) => self.pace.wait << (rewrites - 1).min(MAX_BACKOFF),
        };
        self.runs(pc) >= needed
    }

    /// Counts a failed guard at `pc`, and gives the addresses to be wary of if that is news.
    pub(super) fn note_failure(&mut self, pc: u32) -> Option<Range<u32>> {
        let word = self.word_mut(pc);
        word.failures = word.failures.saturating_add(1);
        let is_news = word.failures == self.pace.failures && self.wary.insert(page_of(pc));
        let [start, end] = [0, 1].map(|next| (2 * PAGE_WORDS * (page_of(pc) + next)) as u32);
        is_news.then_some(start..end)
    }

    pub(super) fn is_wary(&self, pc: u32) -> bool {
        self.wary.contains(&page_of(pc))
    }

    pub(super) fn is_variable(&self, address: u32) -> bool {
        self.word(address).rewrites >= VARIABLE
    }

    /// Makes `pc` wait its turn again before it starts a region.
    pub(super) fn cool(&mut self, pc: u32) {
        self.word_mut(pc).recent = 0;
    }

    pub(super) fn set_entry(&mut self, pc: u32, is_entry: bool) {
        self.cool(pc);
        self.word_mut(pc).is_entry = is_entry;
    }

    pub(super) fn note_rewrite(&mut self, address: u32) {
        let word = self.word_mut(address);
        word.rewrites = word.rewrites.saturating_add(1);
        for offset in (0..MAX_SPAN).step_by(2) {
            self.word_mut(address.wrapping_sub(offset)).runs = 0;
        }
    }
}

fn page_of(address: u32) -> usize {
    (address % SIZE / 2) as usize / PAGE_WORDS
}
