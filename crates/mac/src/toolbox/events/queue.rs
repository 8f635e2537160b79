//! Events that the guest has not yet taken. Unlike a Macintosh's queue, this one never drops any.

use std::collections::VecDeque;

use crate::toolbox::graphics::Point;

/// An event's number. A guest may post any below [`Kind::COUNT`].
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Kind(pub(crate) u16);

impl Kind {
    pub(crate) const NULL: Self = Self(0);
    pub(crate) const MOUSE_DOWN: Self = Self(1);
    pub(crate) const MOUSE_UP: Self = Self(2);
    pub(crate) const KEY_DOWN: Self = Self(3);
    pub(crate) const AUTO_KEY: Self = Self(5);
    pub(crate) const UPDATE: Self = Self(6);
    pub(crate) const ACTIVATE: Self = Self(8);
    pub(super) const COUNT: usize = 16;

    pub(super) const MOUSE: u32 = Self::MOUSE_DOWN.mask() | Self::MOUSE_UP.mask();

    pub(crate) const fn mask(self) -> u32 {
        1 << self.0
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Event {
    pub(crate) kind: Kind,
    pub(crate) message: u32,
    pub(crate) when: u32,
    pub(crate) point: Point,
    pub(crate) modifiers: u16,
    /// How many times the button had gone down. It pairs a mouse-down with its mouse-up.
    pub(super) press: u32,
}

impl Event {
    pub(crate) const COMMAND_KEY: u16 = 0x100;

    pub(crate) fn from_record(record: [u8; 16]) -> Self {
        let words: [u16; 8] =
            std::array::from_fn(|index| u16::from_be_bytes(record.as_chunks().0[index]));
        let long = |index: usize| u32::from(words[index]) << 16 | u32::from(words[index + 1]);
        Self {
            kind: Kind(words[0]),
            message: long(1),
            when: long(3),
            point: Point::from_long(long(5)),
            modifiers: words[7],
            press: 0,
        }
    }

    pub(crate) fn to_record(self) -> Vec<u8> {
        let longs = [self.message, self.when, self.point.to_long()].map(u32::to_be_bytes);
        let kind = self.kind.0.to_be_bytes();
        [&kind, longs.as_flattened(), &self.modifiers.to_be_bytes()].concat()
    }
}

#[derive(Clone, Default)]
pub(super) struct Queue {
    /// A lane for each kind, so that unwanted events cost nothing to pass.
    lanes: [VecDeque<Entry>; Kind::COUNT],
    posted: u64,
    /// The characters that the entries' `more` count.
    text: VecDeque<u8>,
}

#[derive(Clone, Copy)]
struct Entry {
    order: u64,
    event: Event,
    /// So many more events follow that differ only in their character.
    more: usize,
}

impl Queue {
    pub(super) fn push(&mut self, event: Event) {
        self.push_keys(event, &[]);
    }

    /// Posts `event`, and then one like it for each of the characters in `rest`.
    pub(super) fn push_keys(&mut self, event: Event, rest: &[u8]) {
        self.posted += 1;
        let (order, more) = (self.posted, rest.len());
        self.lanes[usize::from(event.kind.0)].push_back(Entry { order, event, more });
        self.text.extend(rest);
    }

    /// The oldest event that `mask` allows.
    pub(super) fn first(&self, mask: u32) -> Option<Event> {
        let fronts = self.lanes.iter().filter_map(VecDeque::front);
        let allowed = fronts.filter(|entry| mask & entry.event.kind.mask() != 0);
        Some(allowed.min_by_key(|entry| entry.order)?.event)
    }

    pub(super) fn take(&mut self, mask: u32) -> Option<Event> {
        let event = self.first(mask)?;
        let lane = &mut self.lanes[usize::from(event.kind.0)];
        if lane.pop_front_if(|entry| entry.more == 0).is_none() {
            lane[0].more -= 1;
            lane[0].event.message = self.text.pop_front()?.into();
        }
        Some(event)
    }

    /// Removes the events in `mask` up to the first in `stop`, and returns that one's kind, or 0.
    pub(super) fn flush(&mut self, mask: u32, stop: u32) -> u32 {
        while let Some(event) = self.first(mask | stop) {
            if stop & event.kind.mask() != 0 {
                return event.kind.0.into();
            }
            self.take(event.kind.mask());
        }
        0
    }

    pub(super) fn remove_release(&mut self, press: u32) {
        let lane = &mut self.lanes[usize::from(Kind::MOUSE_UP.0)];
        if let Ok(index) = lane.binary_search_by_key(&press, |entry| entry.event.press) {
            lane.remove(index);
        }
    }

    pub(super) fn len(&self) -> usize {
        self.lanes.iter().map(VecDeque::len).sum()
    }

    pub(super) fn held_bytes(&self) -> usize {
        self.len() * size_of::<Entry>() + self.text.len()
    }
}
