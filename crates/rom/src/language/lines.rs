//! Keeps track of which line of source made which code, though the code may move.

use std::ops::Range;

use reptil_symbols::{SourceLine, Symbols};

use super::space::{Cell, machine_address};

/// The size of what a stowed verb leaves in the 64 KB.
pub(super) const STUB_BYTES: Cell = 6;

#[derive(Default)]
pub(super) struct Lines {
    /// In the order of their addresses.
    near: Vec<(Range<u32>, SourceLine)>,
    stowed: Vec<(Range<u32>, SourceLine)>,
}

impl Lines {
    /// The line at `place` has moved EOC from `start` to `end`.
    pub(super) fn add(&mut self, start: Cell, end: Cell, place: SourceLine) {
        // A structure that was run at the prompt has given its room back.
        self.take_from(end);
        if start < end {
            (self.near).push((machine_address(start)..machine_address(end), place));
        }
    }

    /// The line at `place`, whose code began at `start`, has ended the verb at `stub`. That has
    /// moved to `body`.
    pub(super) fn stow(&mut self, start: Cell, stub: Cell, body: Range<u32>, place: SourceLine) {
        let moved = |address: u32| body.start + address - machine_address(stub);
        let earlier = self.take_from(stub);
        let first = earlier.first().map_or(&place, |(_, first)| first).clone();
        for (code, line) in earlier {
            self.stowed.push((moved(code.start)..moved(code.end), line));
        }
        let last = moved(machine_address(start.max(stub)))..body.end;
        self.stowed.push((last, place));
        self.add(stub, stub + STUB_BYTES, first);
    }

    pub(super) fn into_symbols(self) -> Symbols {
        let mut symbols = Symbols::default();
        for (code, place) in self.near.into_iter().chain(self.stowed) {
            symbols.add_line(code, place);
        }
        symbols
    }

    fn take_from(&mut self, address: Cell) -> Vec<(Range<u32>, SourceLine)> {
        let kept = (self.near).partition_point(|(code, _)| code.start < machine_address(address));
        self.near.split_off(kept)
    }
}
