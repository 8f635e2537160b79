//! Watchpoints.

use std::ops::Range;

use super::{Memory, SIZE};

/// A range of memory whose use stops the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Watchpoint {
    /// The first byte watched.
    pub address: u32,
    /// How many bytes are watched.
    pub length: u32,
    /// Which accesses count. Instruction fetches never do.
    pub kind: WatchKind,
}

/// The accesses that a [`Watchpoint`] sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WatchKind {
    /// Reads only.
    Read,
    /// Writes only, whether or not they change the value.
    Write,
    /// Reads and writes.
    Access,
}

/// An access that a [`Watchpoint`] saw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WatchHit {
    /// The watchpoint.
    pub watchpoint: Watchpoint,
    /// The first watched byte that the access touched.
    pub address: u32,
    /// Whether the access was a write.
    pub write: bool,
    /// The address of the instruction that made the access.
    pub pc: u32,
    /// Whether the machine made it by [`Memory::update`], after the instruction at `pc`.
    pub by_machine: bool,
}

/// An access to watched memory or a device, kept until its instruction has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Touch {
    pub(crate) address: u32,
    pub(crate) length: u32,
    pub(crate) write: bool,
    /// The byte that a write gave to a device.
    pub(crate) sent: Option<u8>,
    pub(crate) by_machine: bool,
}

impl Touch {
    pub(crate) fn new(range: Range<u32>, write: bool) -> Self {
        Self {
            address: range.start,
            length: range.end - range.start,
            write,
            sent: None,
            by_machine: false,
        }
    }
}

impl WatchKind {
    pub(super) fn sees(self, write: bool) -> bool {
        self != if write { Self::Read } else { Self::Write }
    }
}

impl Watchpoint {
    pub(super) fn range(&self) -> Range<u32> {
        let start = self.address % SIZE;
        start..start.saturating_add(self.length).min(SIZE)
    }

    /// The first watched byte of those touched.
    fn hit(&self, touch: Touch) -> Option<u32> {
        let range = self.range();
        let first = range.start.max(touch.address);
        let end = range.end.min(touch.address + touch.length);
        (self.kind.sees(touch.write) && first < end).then_some(first)
    }
}

impl Memory {
    /// As [`poke`](Self::poke), for the machine's own writes. Watchpoints see the bytes that change.
    pub fn update(&mut self, address: u32, bytes: &[u8]) {
        if !self.watchpoints.is_empty() {
            let seen = (address % SIZE..)
                .zip(bytes)
                .filter(|&(at, &byte)| self.peek_u8(at) != byte)
                .map(|(at, _)| Touch {
                    by_machine: true,
                    ..Touch::new(at % SIZE..at % SIZE + 1, true)
                })
                .find(|&touch| self.is_watched(touch));
            self.touches.extend(seen);
        }
        self.poke(address, bytes);
    }

    fn is_watched(&self, touch: Touch) -> bool {
        self.watchpoints.iter().any(|w| w.hit(touch).is_some())
    }

    pub(crate) fn set_watchpoints(&mut self, watchpoints: Vec<Watchpoint>) {
        if watchpoints == self.watchpoints {
            return;
        }
        let old = std::mem::replace(&mut self.watchpoints, watchpoints.clone());
        for watchpoint in old.iter().chain(&watchpoints) {
            self.refresh(watchpoint.range());
        }
        for watchpoint in watchpoints
            .iter()
            .filter(|w| w.kind.sees(false) && !old.contains(w))
        {
            self.note_restriction(watchpoint.range());
        }
        self.touches.clear();
    }

    pub(super) fn note_touch(&mut self, range: Range<u32>, write: bool) {
        let touch = Touch::new(range.clone(), write);
        if self.is_watched(touch) || !write && self.has_device(range) {
            self.touches.push(touch);
        }
    }

    /// Whether a device has been used since the last call, and the first watched access, which is
    /// charged to the instruction at `pc`.
    pub(crate) fn take_touches(&mut self, pc: u32) -> (bool, Option<WatchHit>) {
        (self.commit_device_accesses(), self.take_watch_hit(pc))
    }

    fn take_watch_hit(&mut self, pc: u32) -> Option<WatchHit> {
        self.touches.drain(..).find_map(|touch| {
            self.watchpoints.iter().find_map(|&watchpoint| {
                Some(WatchHit {
                    watchpoint,
                    address: watchpoint.hit(touch)?,
                    write: touch.write,
                    by_machine: touch.by_machine,
                    pc,
                })
            })
        })
    }
}
