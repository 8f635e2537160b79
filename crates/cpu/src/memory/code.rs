//! Which memory compiled code relies on, and what has happened to it since.

use std::ops::Range;

use super::{Access, Memory, PAGE, SIZE, pages};

const MAX_RESTRICTIONS: usize = 64;

/// A bit for each word of a page that is built into compiled code.
pub(super) type CodeWords = [u64; PAGE / 128];

/// The changes that may have made compiled code wrong.
#[derive(Default)]
pub(crate) struct Staleness {
    /// Words of code that have been given new values.
    pub(crate) rewritten: Vec<u32>,
    /// Ranges that can no longer be read freely.
    pub(crate) restricted: Vec<Range<u32>>,
}

impl Staleness {
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.rewritten.is_empty() && self.restricted.is_empty()
    }
}

impl Memory {
    /// The first byte of guest memory, with the permits at their offset from it.
    pub(crate) fn as_mut_ptr(&mut self) -> *mut u8 {
        self.cells.as_mut_ptr()
    }

    pub(crate) fn take_staleness(&mut self) -> Staleness {
        std::mem::take(&mut self.staleness)
    }

    /// Notes that the words in `range` are built into compiled code. Only a change to those very
    /// words makes it stale, so that data may lie right beside them.
    pub(crate) fn note_code(&mut self, range: Range<u32>) {
        for address in range.clone().step_by(2) {
            let (page, index, bit) = locate(address);
            self.pages[page].code.get_or_insert_default()[index] |= bit;
        }
        self.refresh(range);
    }

    /// Notes that compiled code reads or fetches `range` with no check.
    pub(crate) fn note_reach(&mut self, range: Range<u32>) {
        for page in pages(range) {
            self.pages[page].code.get_or_insert_default();
        }
    }

    /// The longest range around `address` that can be read with no guard, device or watchpoint.
    pub(crate) fn open_range(&self, address: u32) -> Range<u32> {
        let address = address % SIZE;
        let closed = (self.map.runs(0..SIZE))
            .filter(|run| !matches!(run.1, Access::ReadWrite | Access::ReadOnly))
            .map(|run| run.0);
        let watched = self.watchpoints.iter().filter(|w| w.kind.sees(false));
        closed
            .chain(watched.map(|w| w.range()))
            .fold(0..SIZE, |open, closed| match closed.start > address {
                true => open.start..open.end.min(closed.start),
                false => open.start.max(closed.end)..open.end,
            })
    }

    /// Notes that compiled code reads anywhere in `range` with no permit.
    pub(crate) fn note_open_range(&mut self, range: Range<u32>) {
        let old = self.open.take().unwrap_or(range.clone());
        self.open = Some(old.start.min(range.start)..old.end.max(range.end));
    }

    /// Whether the word at `address` is built into compiled code.
    pub(crate) fn is_code(&self, address: u32) -> bool {
        let (page, index, bit) = locate(address);
        let words = self.pages.get(page).and_then(|page| page.code.as_ref());
        words.is_some_and(|words| words[index] & bit != 0)
    }

    pub(super) fn holds_code(&self, range: Range<u32>) -> bool {
        pages(range).any(|page| self.pages[page].code.is_some())
    }

    /// Notes that `range` has been guarded or watched.
    pub(super) fn note_restriction(&mut self, range: Range<u32>) {
        let overlaps = |open: &Range<u32>| open.start < range.end && range.start < open.end;
        if !self.open.iter().any(overlaps) && !self.holds_code(range.clone()) {
            return;
        }
        // Nothing reads the list while only the interpreter runs, so it must not grow for ever.
        match self.staleness.restricted.get_mut(MAX_RESTRICTIONS) {
            Some(last) => *last = last.start.min(range.start)..last.end.max(range.end),
            None => self.staleness.restricted.push(range),
        }
    }

    /// Notes which words of code will differ once `bytes` have been stored at `start`.
    pub(super) fn note_change(&mut self, start: u32, bytes: &[u8]) {
        if !self.holds_code(start..start + bytes.len() as u32) {
            return;
        }
        for (address, &byte) in (start..).zip(bytes) {
            if byte != self.peek_u8(address) && self.is_code(address) {
                let (page, index, bit) = locate(address);
                self.pages[page].code.get_or_insert_default()[index] &= !bit;
                self.staleness.rewritten.push(address & !1);
                self.refresh(address & !1..(address | 1) + 1);
            }
        }
    }
}

/// The page of a word, and its place in that page's [`CodeWords`].
fn locate(address: u32) -> (usize, usize, u64) {
    let word = address as usize % PAGE / 2;
    (address as usize / PAGE, word / 64, 1 << (word % 64))
}
