//! The traps that work on names: of files that need not be open, and of the volume.

use reptil_traps::Trap;

use super::block::{
    Failure, IO_FILE_NAME, IO_FL_USR_WDS, IO_INDEX, IO_NEW_NAME, IO_REF_NUM, IO_V_REF_NUM,
    give_name, name_at, require,
};
use super::store::{Depth, Part, Stored, find_folder, is_same_file, respell, split};
use super::volume::{self, ROOT};
use super::{Files, MAX_OPEN_FILES};
use crate::toolbox::codes::{DUP_FN_ERR, F_BSY_ERR, FNF_ERR, NSV_ERR};
use crate::toolbox::low_memory::seconds;
use crate::toolbox::{Call, TrapError};
use crate::{FileError, Host};

const BLOCK_BYTES: u32 = 512;

impl Files {
    pub(super) fn perform_on_names(&mut self, call: &mut Call, block: u32) -> Result<(), Failure> {
        let folder = self.folder_in(call, block)?;
        if matches!(call.trap, Trap::Delete | Trap::ReName) {
            self.volume.forget_entries();
        }
        match call.trap {
            Trap::Create => {
                let path = self.path_in(call, block)?;
                self.create(call.host, &path)?;
            }
            Trap::Delete => {
                self.load_closed(call, block)?.remove(call.host)?;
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
                let (here, named) = (self.volume.folder(folder), split(&path).0);
                self.volume.default = match name.ends_with(b":") && named != here {
                    true => find_folder(call.host, named).ok_or(Failure::Code(FNF_ERR))?,
                    false => here.into(),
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
    pub(crate) fn create(&mut self, host: &mut dyn Host, path: &str) -> Result<String, Failure> {
        let path = self.free_path(host, path)?;
        host.write_file(&path, &[])?;
        self.volume.forget_entries();
        self.unwritten.truncate(MAX_OPEN_FILES as usize - 1);
        self.unwritten.insert(0, path.clone());
        Ok(path)
    }

    /// Deletes a file that was created for content that it never got, and tells whether it was one.
    pub(super) fn take_back(&mut self, host: &mut dyn Host, path: &str) -> bool {
        let is_empty = |stored: &Stored| {
            stored.file.data_fork.is_empty() && stored.file.resource_fork.is_empty()
        };
        self.unwritten.extract_if(.., |known| known == path).count() > 0
            && Stored::load(host, path, Depth::Companion)
                .is_ok_and(|stored| is_empty(&stored) && stored.remove(host).is_ok())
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
        let mut open = self.open.values();
        let is_open = open.any(|file| is_same_file(call.host, &file.path, &stored.path));
        require(!is_open, F_BSY_ERR)?;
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
        Ok(old.remove(host)?)
    }

    /// Fills in what there is to know of a file, and gives its path.
    pub(super) fn describe(
        &mut self,
        call: &mut Call,
        block: u32,
        folder: i16,
    ) -> Result<String, Failure> {
        let index = call.signed(block + IO_INDEX)?;
        let path = if index > 0 {
            let entry = self.volume.entry(call.host, folder, index as usize);
            let path = entry
                .filter(|path| !path.ends_with('/'))
                .ok_or(Failure::Code(FNF_ERR))?;
            give_name(call, block, &self.volume.guest_part(split(&path).1))?;
            path
        } else {
            self.path_in(call, block)?
        };
        let Stored { path, file, .. } = Stored::load(call.host, &path, self.whole())?;
        let [data, resources] = [Part::Data, Part::Resources].map(|part| {
            let mut open = self.open.iter();
            open.find(|(_, open)| open.part == part && is_same_file(call.host, &open.path, &path))
        });
        let number = data.or(resources).map(|(&number, _)| number);
        call.set_word(block + IO_REF_NUM, number.unwrap_or(0) as u16)?;
        // Whether it is open, its version, the Finder's words and its number.
        let mut info = [
            &[if number.is_some() { 0x80 } else { 0 }, 0],
            &file.finder_info[..],
            &[0; 4],
        ]
        .concat();
        for (open, fork) in [(data, &file.data_fork), (resources, &file.resource_fork)] {
            let length = open.map_or(fork.len(), |(_, open)| open.bytes.len()) as u32;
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
