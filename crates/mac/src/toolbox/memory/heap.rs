//! Pointers and handles. A handle's block moves only to let a block grow, and is never purged.

use std::ops::Range;
use std::sync::Arc;

use reptil_cpu::Memory;

use super::blocks::{Blocks, EMPTY, LOCKED};
use super::zone::Zone;
use crate::toolbox::{Call, TrapError};

#[derive(Clone, Default)]
pub(crate) struct Heap {
    pub(crate) span: Range<u32>,
    /// Shared with snapshots until it changes.
    blocks: Arc<Blocks>,
}

impl Heap {
    pub(crate) fn new(span: Range<u32>) -> Self {
        let blocks = Arc::new(Blocks {
            zone: Zone::new(span.clone()),
            ..Blocks::default()
        });
        Self { span, blocks }
    }

    /// An application's heap, which starts with a zone's header.
    pub(crate) fn for_application(span: Range<u32>, header_bytes: u32) -> Self {
        let mut heap = Self::new(span.clone());
        let blocks = Arc::make_mut(&mut heap.blocks);
        blocks.zone.claim(span.start, header_bytes);
        blocks.makes_way = true;
        heap
    }

    pub(crate) fn free_bytes(&self) -> u32 {
        self.blocks.zone.free_bytes
    }

    pub(super) fn largest_block(&self) -> u32 {
        self.blocks.zone.largest_gap()
    }

    pub(super) fn new_pointer(&mut self, size: u32) -> Option<u32> {
        let blocks = Arc::make_mut(&mut self.blocks);
        let pointer = blocks.zone.allocate(size)?;
        blocks.pointers.insert(pointer, size);
        Some(pointer)
    }

    /// A pointer for the system's own use, which will not grow.
    pub(crate) fn new_fixture(&mut self, size: u32) -> Option<u32> {
        let blocks = Arc::make_mut(&mut self.blocks);
        let pointer = blocks.allocate_fixture(size)?;
        blocks.pointers.insert(pointer, size);
        Some(pointer)
    }

    pub(super) fn pointer_size(&self, pointer: u32) -> Option<u32> {
        self.blocks.pointers.get(&pointer).copied()
    }

    /// Tells whether there was room.
    pub(super) fn resize_pointer(
        &mut self,
        memory: &mut Memory,
        block: Range<u32>,
        size: u32,
    ) -> bool {
        let blocks = Arc::make_mut(&mut self.blocks);
        let had_room = blocks.stretch(memory, block.clone(), size);
        blocks
            .pointers
            .extend(had_room.then_some((block.start, size)));
        had_room
    }

    /// Does nothing if it is not in use.
    pub(crate) fn dispose_pointer(&mut self, pointer: u32) {
        let blocks = Arc::make_mut(&mut self.blocks);
        if let Some(size) = blocks.pointers.remove(&pointer) {
            blocks.zone.release(pointer, size);
        }
    }

    /// `None` if there is no room, as for the next two.
    pub(crate) fn new_empty_handle(&mut self, memory: &mut Memory) -> Option<u32> {
        let blocks = Arc::make_mut(&mut self.blocks);
        let handle = blocks.allocate_fixture(4)?;
        blocks.point(memory, handle, EMPTY);
        Some(handle)
    }

    pub(super) fn new_handle(&mut self, memory: &mut Memory, size: u32) -> Option<u32> {
        let handle = self.new_empty_handle(memory)?;
        if !self.resize(memory, handle, size, false) {
            self.dispose_handle(handle);
            return None;
        }
        Some(handle)
    }

    /// A handle to `bytes`, at `address` if one is given.
    pub(crate) fn place(
        &mut self,
        memory: &mut Memory,
        address: Option<u32>,
        bytes: &[u8],
    ) -> Option<u32> {
        let (handle, size) = (self.new_empty_handle(memory)?, bytes.len() as u32);
        let blocks = Arc::make_mut(&mut self.blocks);
        let start = match address {
            Some(address) => blocks.zone.claim(address, size),
            None => blocks.zone.allocate_high(size),
        }?;
        blocks.point(memory, handle, start..start + size);
        memory.update(start, bytes);
        Some(handle)
    }

    /// It starts at 0 for an empty handle.
    pub(crate) fn data(&self, handle: u32) -> Option<Range<u32>> {
        self.blocks.handles.get(&handle).cloned()
    }

    /// The handle whose data starts at `address`.
    pub(super) fn recover(&self, address: u32) -> Option<u32> {
        let mut handles = self.blocks.handles.iter();
        handles
            .find(|(_, data)| data.start == address && address != 0)
            .map(|(&handle, _)| handle)
    }

    pub(super) fn empty(&mut self, memory: &mut Memory, handle: u32) {
        if let Some(data) = self.data(handle).filter(|data| *data != EMPTY) {
            let blocks = Arc::make_mut(&mut self.blocks);
            blocks.zone.release(data.start, data.len() as u32);
            blocks.point(memory, handle, EMPTY);
        }
    }

    /// Does nothing if it is not in use.
    pub(crate) fn dispose_handle(&mut self, handle: u32) {
        let blocks = Arc::make_mut(&mut self.blocks);
        if let Some(data) = blocks.handles.remove(&handle) {
            if data != EMPTY {
                blocks.zone.release(data.start, data.len() as u32);
            }
            blocks.zone.release(handle, 4);
        }
    }

    /// Tells whether there was room. An empty handle gets a block.
    pub(super) fn resize(
        &mut self,
        memory: &mut Memory,
        handle: u32,
        size: u32,
        stays: bool,
    ) -> bool {
        let old = self.data(handle).unwrap_or(EMPTY);
        let old_size = old.len() as u32;
        if old != EMPTY && size == old_size {
            return true;
        }
        let blocks = Arc::make_mut(&mut self.blocks);
        let start = if old == EMPTY {
            blocks.zone.allocate(size)
        } else if stays {
            blocks
                .stretch(memory, old.clone(), size)
                .then_some(old.start)
        } else {
            let zone = &mut blocks.zone;
            zone.release(old.start, old_size);
            let start = zone.claim(old.start, size).or_else(|| zone.allocate(size));
            if start.is_none() {
                zone.claim(old.start, old_size);
            }
            start
        };
        let Some(start) = start else {
            return false;
        };
        if start != old.start {
            let bytes = memory.bytes(old).to_vec();
            memory.update(start, &bytes);
        }
        blocks.point(memory, handle, start..start + size);
        true
    }

    /// A handle to a copy of `record`, for a manager that cannot go on without one.
    pub(crate) fn new_record(&mut self, call: &mut Call, record: &[u8]) -> Result<u32, TrapError> {
        let handle = self.new_handle(call.memory, record.len() as u32);
        let handle = handle.ok_or(TrapError::HeapFull)?;
        self.set_record(call, handle, record)?;
        Ok(handle)
    }

    pub(crate) fn record(&self, call: &mut Call, handle: u32) -> Result<Vec<u8>, TrapError> {
        let data = self.known(handle)?;
        call.bytes(data.start, data.len() as u32)
    }

    pub(crate) fn set_record(
        &mut self,
        call: &mut Call,
        handle: u32,
        record: &[u8],
    ) -> Result<(), TrapError> {
        self.replace_from(call, handle, 0, record)
    }

    /// Gives the record's new length.
    pub(crate) fn append(
        &mut self,
        call: &mut Call,
        handle: u32,
        bytes: &[u8],
    ) -> Result<u32, TrapError> {
        let old_length = self.known(handle)?.len() as u32;
        self.replace_from(call, handle, old_length, bytes)?;
        Ok(old_length + bytes.len() as u32)
    }

    /// Makes `bytes` the rest of a record from `offset`. Even a locked block moves, if it must.
    fn replace_from(
        &mut self,
        call: &mut Call,
        handle: u32,
        offset: u32,
        bytes: &[u8],
    ) -> Result<(), TrapError> {
        self.known(handle)?;
        let (size, is_locked) = (
            offset + bytes.len() as u32,
            call.byte(handle)? & LOCKED != 0,
        );
        let stayed = is_locked && self.resize(call.memory, handle, size, true);
        if !stayed && !self.resize(call.memory, handle, size, false) {
            return Err(TrapError::HeapFull);
        }
        call.write(self.known(handle)?.start + offset, bytes)
    }

    pub(crate) fn held_bytes(&self) -> usize {
        const PER_BLOCK: usize = 32;
        (self.blocks.pointers.len() + self.blocks.handles.len()) * PER_BLOCK
    }

    fn known(&self, handle: u32) -> Result<Range<u32>, TrapError> {
        self.data(handle).ok_or_else(|| match handle {
            0 => TrapError::Nil("it was given a nil handle"),
            _ => TrapError::Misuse(format!("${handle:06X} is not a handle in use")),
        })
    }
}
