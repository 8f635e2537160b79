//! One open file.
//!
//! An open file is held whole in memory and goes back to the host in one piece when it is closed
//! or flushed. So a guest that fails half way through a save leaves the old file as it was.

use std::sync::Arc;

use super::block::{Failure, IO_ACT_COUNT, IO_POS_MODE, IO_POS_OFFSET, require, start_transfer};
use super::store::{Depth, Part};
use crate::MAX_FILE_BYTES;
use crate::toolbox::Call;
use crate::toolbox::codes::{DSK_FUL_ERR, EOF_ERR, POS_ERR, WR_PERM_ERR};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Permission {
    /// Reading and writing, without shutting other writers out.
    Any,
    Read,
    Write,
}

#[derive(Clone)]
pub(super) struct OpenFile {
    pub(super) path: String,
    /// Which fork it is, and how that is found.
    pub(super) part: Part,
    pub(super) depth: Depth,
    /// Shared with snapshots until it changes.
    pub(super) bytes: Arc<Vec<u8>>,
    pub(super) mark: usize,
    pub(super) permission: Permission,
    pub(super) changed: bool,
}

impl OpenFile {
    pub(super) fn new(
        path: String,
        part: Part,
        depth: Depth,
        bytes: Vec<u8>,
        permission: Permission,
    ) -> Self {
        Self {
            path,
            part,
            depth,
            bytes: Arc::new(bytes),
            mark: 0,
            permission,
            changed: false,
        }
    }

    pub(super) fn seek(&mut self, call: &mut Call, block: u32) -> Result<(), Failure> {
        let offset = call.long(block + IO_POS_OFFSET)? as i32 as isize;
        let mark = match call.word(block + IO_POS_MODE)? & 3 {
            0 => Some(self.mark),
            1 => offset.try_into().ok(),
            2 => self.bytes.len().checked_add_signed(offset),
            _ => self.mark.checked_add_signed(offset),
        };
        let mark = mark.ok_or(Failure::Code(POS_ERR))?;
        self.mark = mark.min(self.bytes.len());
        require(mark == self.mark, EOF_ERR)
    }

    pub(super) fn read(&mut self, call: &mut Call, block: u32) -> Result<(), Failure> {
        let (buffer, wanted) = start_transfer(call, block)?;
        self.seek(call, block)?;
        let rest = &self.bytes[self.mark..];
        let available = &rest[..rest.len().min(wanted as usize)];
        // Bit 7 of the mode asks to stop after the character in its high byte.
        let [newline, mode] = call.read(block + IO_POS_MODE)?;
        let line_end =
            (mode & 0x80 != 0).then(|| available.iter().position(|&byte| byte == newline));
        let line_end = line_end.flatten();
        let count = line_end.map_or(available.len(), |index| index + 1);
        call.write(buffer, &available[..count])?;
        call.set_long(block + IO_ACT_COUNT, count as u32)?;
        self.mark += count;
        require(line_end.is_some() || count == wanted as usize, EOF_ERR)
    }

    pub(super) fn write(&mut self, call: &mut Call, block: u32) -> Result<(), Failure> {
        let (buffer, count) = start_transfer(call, block)?;
        self.seek(call, block)?;
        let bytes = call.bytes(buffer, count)?;
        let span = self.mark..self.mark + bytes.len();
        self.resize(self.bytes.len().max(span.end))?;
        self.mark = span.end;
        Arc::make_mut(&mut self.bytes)[span].copy_from_slice(&bytes);
        Ok(call.set_long(block + IO_ACT_COUNT, count)?)
    }

    pub(super) fn resize(&mut self, length: usize) -> Result<(), Failure> {
        require(self.permission != Permission::Read, WR_PERM_ERR)?;
        require(length <= MAX_FILE_BYTES, DSK_FUL_ERR)?;
        Arc::make_mut(&mut self.bytes).resize(length, 0);
        self.mark = self.mark.min(length);
        self.changed = true;
        Ok(())
    }
}
