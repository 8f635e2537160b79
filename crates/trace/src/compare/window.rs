//! The start of a reference, and what its loops tell a search for it.
//!
//! If it agrees at one place for many passes of a loop, it agrees one pass later for all of those
//! but one. Not comparing them again keeps the search linear. This is Gusfield's Z algorithm.

use super::cursor::Cursor;
use super::rules::unequal;
use crate::{Entry, Fields, ReadError};

/// The instructions that must agree for a place to be taken at once.
const INSTRUCTIONS: u64 = 1 << 15;

#[derive(Default)]
pub(super) struct Window {
    pub(super) entries: Vec<Entry>,
    /// For each entry, how many from there on are the same as those from the first.
    repeats: Vec<usize>,
    /// The place whose agreement has reached furthest, and the number of entries that agreed.
    furthest: (u64, usize),
}

impl Window {
    /// The reference's first entries, up to anything that looking ahead cannot follow.
    pub(super) fn of(reference: &mut Cursor) -> Result<Self, ReadError> {
        let mut window = Self::default();
        while let Some(entry) = reference.peek(window.entries.len())?
            && window.entries.first().is_none_or(|first| {
                entry.index - first.index < INSTRUCTIONS
                    && entry.interrupt.is_none()
                    && !entry.may_follow_gap
            })
        {
            window.entries.push(entry.clone());
        }
        // The same search, of the window in itself.
        window.repeats.push(window.entries.len());
        for start in 1..window.entries.len() {
            let place = window.offset(start);
            let known = window.known_to_agree(place);
            let more = (known..).take_while(|&position| window.comes_again(position, start));
            let length = known + more.count();
            window.note_agreement(place, length);
            window.repeats.push(length);
        }
        window.furthest = (0, 0);
        Ok(window)
    }

    /// The instructions from the first entry to this one.
    pub(super) fn offset(&self, position: usize) -> u64 {
        self.entries[position].index - self.entries[0].index
    }

    /// How many entries need not be compared at `place`, which is after all that have been noted.
    pub(super) fn known_to_agree(&self, place: u64) -> usize {
        let (earlier, agreed) = self.furthest;
        let index = self.entries[0].index + (place - earlier);
        let passed = self.entries[..agreed].binary_search_by_key(&index, |entry| entry.index);
        passed.map_or(0, |passed| self.repeats[passed].min(agreed - passed))
    }

    /// Notes that `agreed` entries agree at `place`, and that the next does not.
    pub(super) fn note_agreement(&mut self, place: u64, agreed: usize) {
        let reach = |(place, agreed)| place + self.offset(agreed);
        if reach((place, agreed)) > reach(self.furthest) {
            self.furthest = (place, agreed);
        }
    }

    /// Whether the entry at `position` is there again, counting from the entry at `start`.
    fn comes_again(&self, position: usize, start: usize) -> bool {
        let entry = &self.entries[position];
        self.entries.get(start + position).is_some_and(|again| {
            again.index - self.entries[start].index == self.offset(position)
                && again.record.fields() == entry.record.fields()
                && unequal(entry, again, Fields::default()).is_empty()
        })
    }
}
