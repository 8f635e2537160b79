//! A source that can be looked ahead in.

use std::collections::VecDeque;

use crate::{Entry, ReadError, Source};

pub(super) struct Cursor<'a> {
    pub(super) source: &'a mut dyn Source,
    /// Entries that were read early, and come next.
    pub(super) ahead: VecDeque<Entry>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(source: &'a mut dyn Source) -> Self {
        Self {
            source,
            ahead: VecDeque::new(),
        }
    }

    /// Puts in `place` the first entry whose index is at least `index`, and tells if there is one.
    /// An entry is large enough for every move of it to show.
    pub(super) fn take_into(&mut self, place: &mut Entry, index: u64) -> Result<bool, ReadError> {
        while let Some(early) = self.ahead.pop_front() {
            if early.index >= index {
                *place = early;
                return Ok(true);
            }
        }
        loop {
            match &mut self.source.next(index) {
                Ok(Some(entry)) if entry.index < index => {}
                Ok(Some(entry)) => {
                    std::mem::swap(place, entry);
                    return Ok(true);
                }
                end => return std::mem::replace(end, Ok(None)).map(|_| false),
            }
        }
    }

    /// The entry that is `distance` after the next one.
    pub(super) fn peek(&mut self, distance: usize) -> Result<Option<&Entry>, ReadError> {
        while self.ahead.len() <= distance
            && let Some(entry) = self.source.next(0)?
        {
            self.ahead.push_back(entry);
        }
        Ok(self.ahead.get(distance))
    }
}
