//! The File Manager.

mod block;
mod catalogue;
mod drivers;
mod folders;
mod open_file;
mod saving;
mod store;
mod volume;

use std::collections::BTreeMap;

use reptil_traps::Trap;

use super::call::Callback;
use super::codes::{IO_ERR, OP_WR_ERR, RF_NUM_ERR, TMFO_ERR};
use super::{Call, Reply, Served};
use crate::layout::ADDRESS_SPACE;
use crate::{FileError, Stream};
pub(super) use block::{Failure, code_of, guest_name, host_name};
use block::{
    IO_ACT_COUNT, IO_COMPLETION, IO_DIR_ID, IO_FILE_NAME, IO_LEOF, IO_PERMSSN, IO_POS_OFFSET,
    IO_REF_NUM, IO_REQ_COUNT, IO_RESULT, IO_V_REF_NUM, name_at,
};
use open_file::{OpenFile, Permission};
pub(super) use store::{Depth, Part, Stored, is_same_file};
use volume::Volume;

const MAX_OPEN_FILES: i16 = 32;

/// In the trap word.
const ASYNC: u16 = 0x400;
/// The block has a directory ID too.
const HIERARCHICAL: u16 = 0x200;

#[derive(Clone, Default)]
pub(super) struct Files {
    pub(super) volume: Volume,
    /// By reference number.
    open: BTreeMap<i16, OpenFile>,
    /// The files that could not be written, each with the cause if that is yet to be told.
    failures: Vec<(String, Option<FileError>)>,
    /// The last files that were created, if they have not been written since.
    unwritten: Vec<String>,
}

impl Files {
    /// An asynchronous call is done at once too, and then calls its completion routine.
    pub(super) fn serve(&mut self, call: &mut Call) -> Served {
        let block = call.arguments::<1>()[0] % ADDRESS_SPACE;
        if call.word & ASYNC == 0 {
            if self.volume.has_application() {
                call.set_long(block + IO_COMPLETION, 0)?;
            }
        } else if let routine @ 1.. = call.pointer(block + IO_COMPLETION)? {
            call.callback = Some(Callback {
                routine,
                arguments: Vec::new(),
            });
        }
        let code = match self.perform(call, block) {
            Ok(()) => 0,
            Err(Failure::Code(code)) => code,
            Err(Failure::Trap(error)) => return Err(error),
        };
        call.set_word(block + IO_RESULT, code as u16)?;
        Ok(match code {
            0 => Reply::Done,
            _ => Reply::Failed(code),
        })
    }

    pub(super) fn held_bytes(&self) -> usize {
        self.open.values().map(|file| file.bytes.len()).sum()
    }

    /// How a data fork is found. Only an application sees through containers.
    pub(super) fn depth(&self) -> Depth {
        match self.volume.has_application() {
            true => Depth::Container,
            false => Depth::Plain,
        }
    }

    /// How a file with its type is found.
    pub(super) fn whole(&self) -> Depth {
        self.depth().max(Depth::Companion)
    }

    /// The reference number of the folder that a block gives.
    fn folder_in(&self, call: &mut Call, block: u32) -> Result<i16, Failure> {
        let has_id =
            call.word & HIERARCHICAL != 0 && !matches!(call.trap, Trap::GetVol | Trap::GetVolInfo);
        let id = if has_id {
            call.long(block + IO_DIR_ID)?
        } else {
            0
        };
        Ok(self
            .volume
            .number_of(id)
            .unwrap_or(call.word(block + IO_V_REF_NUM)? as i16))
    }

    fn path_in(&self, call: &mut Call, block: u32) -> Result<String, Failure> {
        let name = name_at(call, block + IO_FILE_NAME)?;
        Ok(self.volume.path(&name, self.folder_in(call, block)?)?)
    }

    fn perform(&mut self, call: &mut Call, block: u32) -> Result<(), Failure> {
        match call.trap {
            Trap::Open | Trap::OpenRF | Trap::OpenText => self.open(call, block),
            Trap::HFSDispatch => self.dispatch(call, block),
            Trap::FlushVol => Ok(self.flush_all(call.host)?),
            Trap::Create
            | Trap::Delete
            | Trap::ReName
            | Trap::GetFileInfo
            | Trap::SetFileInfo
            | Trap::GetVol
            | Trap::SetVol
            | Trap::GetVolInfo => self.perform_on_names(call, block),
            _ => self.perform_on_open_file(call, block),
        }
    }

    fn open(&mut self, call: &mut Call, block: u32) -> Result<(), Failure> {
        if let Some(number) = drivers::number(&name_at(call, block + IO_FILE_NAME)?) {
            return Ok(call.set_word(block + IO_REF_NUM, number as u16)?);
        }
        let permission = match call.byte(block + IO_PERMSSN)? {
            _ if call.trap == Trap::OpenText => Permission::Read,
            1 => Permission::Read,
            2 | 3 => Permission::Write,
            _ => Permission::Any,
        };
        let free = (1..=MAX_OPEN_FILES).find(|number| !self.open.contains_key(number));
        let number = free.ok_or(Failure::Code(TMFO_ERR))?;
        let (path, is_data) = (self.path_in(call, block)?, call.trap != Trap::OpenRF);
        let depth = if is_data {
            self.depth()
        } else {
            Depth::Container
        };
        let stored = Stored::load(call.host, &path, depth)?;
        let (part, depth, mut bytes) = match (is_data, stored.is_plain) {
            (true, true) => (Part::Data, Depth::Plain, stored.file.data_fork),
            (true, false) => (Part::Data, depth, stored.file.data_fork),
            (false, _) => (Part::Resources, depth, stored.file.resource_fork),
        };
        let path = stored.path;
        let writer = self.open.iter().find(|(_, file)| {
            file.part == part
                && file.permission == Permission::Write
                && is_same_file(call.host, &file.path, &path)
        });
        if let Some((&writer, _)) = writer.filter(|_| permission == Permission::Write) {
            call.set_word(block + IO_REF_NUM, writer as u16)?;
            return Err(Failure::Code(OP_WR_ERR));
        }
        if call.trap == Trap::OpenText {
            bytes = reptil_text::decode(&bytes)
                .map(String::into_bytes)
                .map_err(|error| {
                    // No result code can carry the line and the cause.
                    call.host
                        .write_console(Stream::Error, format!("{path}: {error}\n").as_bytes());
                    Failure::Code(IO_ERR)
                })?;
        }
        call.set_word(block + IO_REF_NUM, number as u16)?;
        self.open
            .insert(number, OpenFile::new(path, part, depth, bytes, permission));
        Ok(())
    }

    fn perform_on_open_file(&mut self, call: &mut Call, block: u32) -> Result<(), Failure> {
        let number = call.word(block + IO_REF_NUM)? as i16;
        if let Some(outcome) = drivers::perform(call, block, number) {
            return outcome;
        }
        let file = self
            .open
            .get_mut(&number)
            .ok_or(Failure::Code(RF_NUM_ERR))?;
        let moved = match call.trap {
            Trap::Read => file.read(call, block),
            Trap::Write => file.write(call, block),
            Trap::SetFPos => file.seek(call, block),
            // Both counts and the mode are cleared.
            Trap::GetFPos => Ok(call.write(block + IO_REQ_COUNT, &[0; 10])?),
            Trap::GetEOF => return Ok(call.set_long(block + IO_LEOF, file.bytes.len() as u32)?),
            Trap::SetEOF => return file.resize(call.long(block + IO_LEOF)? as usize),
            Trap::Allocate => {
                return Ok(call.copy(block + IO_REQ_COUNT, block + IO_ACT_COUNT, 4)?);
            }
            Trap::FlushFile => return Ok(self.flush(call.host, number)?),
            Trap::Close => {
                let saved = self.flush(call.host, number);
                if let (Some(file), Err(_)) = (self.open.remove(&number), saved) {
                    self.take_back(call.host, &file.path);
                }
                return Ok(saved?);
            }
            _ => return Err(Failure::Code(RF_NUM_ERR)),
        };
        call.set_long(block + IO_POS_OFFSET, file.mark as u32)?;
        moved
    }
}
