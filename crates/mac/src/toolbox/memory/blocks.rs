//! What is where in the heap, and moving blocks to make way.

use std::collections::BTreeMap;
use std::ops::Range;

use reptil_cpu::Memory;

use super::zone::Zone;

/// In the top byte of a master pointer.
pub(crate) const LOCKED: u8 = 0x80;
pub(crate) const PURGEABLE: u8 = 0x40;
pub(crate) const RESOURCE: u8 = 0x20;

/// The data of a handle that has none.
pub(super) const EMPTY: Range<u32> = 0..0;

#[derive(Clone, Default)]
pub(super) struct Blocks {
    pub(super) zone: Zone,
    /// Each pointer's size.
    pub(super) pointers: BTreeMap<u32, u32>,
    /// Each handle's data.
    pub(super) handles: BTreeMap<u32, Range<u32>>,
    /// As a Macintosh does for an application, make way for a fixed block to grow: move other
    /// handles' blocks, and keep the system's fixed ones at the far end.
    pub(super) makes_way: bool,
}

impl Blocks {
    pub(super) fn allocate_fixture(&mut self, size: u32) -> Option<u32> {
        match self.makes_way {
            true => self.zone.allocate_high(size),
            false => self.zone.allocate(size),
        }
    }

    /// Changes the size of a block that cannot move. Tells whether there was room.
    pub(super) fn stretch(&mut self, memory: &mut Memory, block: Range<u32>, size: u32) -> bool {
        if self.zone.stretch(block.start, block.len() as u32, size) {
            return true;
        }
        let wanted = block.start + 1..block.start.saturating_add(size);
        let in_the_way = self.handles.iter().filter(|(handle, data)| {
            self.makes_way && wanted.contains(&data.start) && memory.peek_u8(**handle) & LOCKED == 0
        });
        let in_the_way: Vec<_> = in_the_way
            .map(|(&handle, data)| (handle, data.clone()))
            .collect();
        let mut zone = self.zone.clone();
        for (_, data) in &in_the_way {
            zone.release(data.start, data.len() as u32);
        }
        if !zone.stretch(block.start, block.len() as u32, size) {
            return false;
        }
        let moves = in_the_way.into_iter().map(|(handle, data)| {
            Some((
                handle,
                zone.allocate_high(data.len() as u32)?,
                memory.bytes(data).to_vec(),
            ))
        });
        let Some(moves) = moves.collect::<Option<Vec<_>>>() else {
            return false;
        };
        self.zone = zone;
        for (handle, address, bytes) in moves {
            memory.update(address, &bytes);
            self.point(memory, handle, address..address + bytes.len() as u32);
        }
        true
    }

    /// Gives a handle its data, and leaves the flags in its master pointer.
    pub(super) fn point(&mut self, memory: &mut Memory, handle: u32, data: Range<u32>) {
        let flags = if data == EMPTY {
            0
        } else {
            memory.peek_u8(handle)
        };
        memory.update(handle, &(u32::from(flags) << 24 | data.start).to_be_bytes());
        self.handles.insert(handle, data);
    }
}
