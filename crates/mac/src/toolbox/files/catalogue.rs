//! The traps that work on names: of files that need not be open, and of the volume.

use reptil_traps::Trap;

use super::Files;
use super::block::{
    Failure, IO_FILE_NAME, IO_FL_USR_WDS, IO_INDEX, IO_NEW_NAME, IO_REF_NUM, IO_V_REF_NUM,
    give_name, name_at, require,
};
use super::store::{Part, Stored, respell};
use super::volume::{self, ROOT};
use crate::toolbox::codes::{DUP_FN_ERR, F_BSY_ERR, FNF_ERR, NSV_ERR};
use crate::toolbox::low_memory::seconds;
use crate::toolbox::{Call, TrapError};
use crate::{FileError, Host};

const BLOCK_BYTES: u32 = 512;

impl Files {
    pub(super) fn perform_on_names(&mut self, call: &mut Call, block: u32) -> Result<(), Failure> {
        let folder = self.folder_in(call, block)?;
        match call.trap {
            Trap::Create => {
                let path = self.path_in(call, block)?;
                self.create(call.host, &path)?;
            }
            Trap::Delete => {
                let stored = self.load_closed(call, block)?;
                remove(call.host, &stored)?;
            }
            Trap::ReName => {
                let old = self.load_closed(call, block)?;
                let path = self
                    .volume
                    .path(&name_at(call, block + IO_NEW_NAME)?, folder)?;
                self.rename(call.host, &old, &path)?;
            }
            Trap::GetFileInfo => drop(self.describe(call, block, folder)?),
            Trap::SetFileInfo => {
                let path = self.path_in(call, block)?;
                let mut stored = Stored::load(call.host, &path, self.whole())?;
                let info = call.read(block + IO_FL_USR_WDS)?;
                if std::mem::replace(&mut stored.file.finder_info, info) != info {
                    stored.save(call.host, Part::FinderInfo)?;
                }
            }
            Trap::SetVol => {
                let name = name_at(call, block + IO_FILE_NAME)?;
                let path = self.volume.path(&name, folder).unwrap_or_default();
                self.volume.default = match name.last() {
                    Some(b':') => respell(call.host, volume::split(&path).0),
                    _ => self.volume.folder(folder).into(),
                };
            }
            Trap::GetVol => {
                give_name(call, block, volume::NAME)?;
                call.set_word(block + IO_V_REF_NUM, self.volume.default_number() as u16)?;
            }
            Trap::GetVolInfo => {
                require(call.signed(block + IO_INDEX)? <= 1, NSV_ERR)?;
                let files = self.volume.list(call.host, folder).len() as u32;
                give_name(call, block, volume::NAME)?;
                call.set_word(block + IO_V_REF_NUM, ROOT as u16)?;
                // Two dates, the count of files, and 16 MB of free blocks.
                let mut info = [seconds(0), seconds(0), files & 0xFFFF, 0]
                    .map(u32::to_be_bytes)
                    .concat();
                info.extend(
                    [0x7FFF, 0, 512, 0, 512, 0, 0, 0, 0x7FFF]
                        .map(u16::to_be_bytes)
                        .as_flattened(),
                );
                call.write(block + IO_INDEX + 2, &info)?;
            }
            _ => return Err(TrapError::Unserved.into()),
        }
        Ok(())
    }

    /// Makes an empty file, and gives its path as the host spells it.
    pub(crate) fn create(&self, host: &mut dyn Host, path: &str) -> Result<String, Failure> {
        let path = self.free_path(host, path)?;
        host.write_file(&path, &[])?;
        Ok(path)
    }

    fn free_path(&self, host: &mut dyn Host, path: &str) -> Result<String, Failure> {
        match Stored::load(host, path, self.depth()) {
            Err(FileError::NotFound) => Ok(respell(host, path)),
            Ok(_) | Err(FileError::TooLarge) => Err(Failure::Code(DUP_FN_ERR)),
            Err(error) => Err(error.into()),
        }
    }

    fn load_closed(&self, call: &mut Call, block: u32) -> Result<Stored, Failure> {
        let path = self.path_in(call, block)?;
        let stored = match Stored::load(call.host, &path, self.depth()) {
            // One that is too large to read can still be deleted.
            Err(FileError::TooLarge) if call.trap == Trap::Delete => Stored::new(path),
            stored => stored?,
        };
        require(
            self.open.values().all(|file| file.path != stored.path),
            F_BSY_ERR,
        )?;
        Ok(stored)
    }

    /// The new file is whole before the old one goes.
    fn rename(&self, host: &mut dyn Host, old: &Stored, path: &str) -> Result<(), Failure> {
        if path.to_lowercase() == old.path.to_lowercase() {
            // On a host that is blind to case, the old file would be the new one.
            return Ok(());
        }
        let mut new = Stored::new(self.free_path(host, path)?);
        let whole = Stored::load(host, &old.path, self.whole())?.file;
        let is_plain = whole.resource_fork.is_empty() && whole.finder_info == new.file.finder_info;
        new.file = whole;
        new.save(host, Part::Data)?;
        if !is_plain {
            new.save(host, Part::Resources)?;
        }
        Ok(remove(host, old)?)
    }

    /// Fills in what there is to know of a file, and gives its path.
    pub(super) fn describe(
        &self,
        call: &mut Call,
        block: u32,
        folder: i16,
    ) -> Result<String, Failure> {
        let index = call.signed(block + IO_INDEX)?;
        let path = if index > 0 {
            let names = self.volume.list(call.host, folder);
            let name = names
                .get(index as usize - 1)
                .ok_or(Failure::Code(FNF_ERR))?;
            give_name(call, block, &self.volume.guest_part(name))?;
            self.volume.listed(folder, name)
        } else {
            self.path_in(call, block)?
        };
        let Stored { path, file, .. } = Stored::load(call.host, &path, self.whole())?;
        let open = |part| {
            self.open
                .iter()
                .find(|(_, open)| open.path == path && open.part == part)
        };
        let forks = [
            (Part::Data, &file.data_fork),
            (Part::Resources, &file.resource_fork),
        ];
        let number = open(Part::Data)
            .or(open(Part::Resources))
            .map(|(&number, _)| number);
        call.set_word(block + IO_REF_NUM, number.unwrap_or(0) as u16)?;
        // Whether it is open, its version, the Finder's words and its number.
        let mut info = [
            &[if number.is_some() { 0x80 } else { 0 }, 0],
            &file.finder_info[..],
            &[0; 4],
        ]
        .concat();
        for (part, fork) in forks {
            let length = open(part).map_or(fork.len(), |(_, open)| open.bytes.len()) as u32;
            info.extend([0, 0]);
            info.extend(
                [length, length.next_multiple_of(BLOCK_BYTES)]
                    .map(u32::to_be_bytes)
                    .as_flattened(),
            );
        }
        let dates = file
            .dates
            .map(|date| if date == 0 { seconds(0) } else { date });
        info.extend(dates.map(u32::to_be_bytes).as_flattened());
        call.write(block + IO_FL_USR_WDS - 2, &info)?;
        Ok(path)
    }
}

/// Deletes the file, and then a companion that would lend its type to the next of that name.
fn remove(host: &mut dyn Host, stored: &Stored) -> Result<(), FileError> {
    let [hidden, _] = reptil_resources::Container::companions(&stored.path);
    for path in stored.paths().chain([&hidden[..]]) {
        match host.delete_file(path) {
            Err(FileError::NotFound) => {}
            Err(_) if path == hidden => {}
            deleted => deleted?,
        }
    }
    Ok(())
}
