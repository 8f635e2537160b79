//! The guest's folder, in memory. The page fills it, and takes each change to keep.

use std::collections::{BTreeMap, BTreeSet};

use reptil_mac::{FileError, Host, MAX_FILE_BYTES, MemoryHost};

const MAX_FOLDER_BYTES: usize = 64 << 20;
const MAX_FILES: usize = 1000;
const MAX_NAME_BYTES: usize = 255;

#[derive(Default)]
pub(super) struct Files {
    folder: MemoryHost,
    /// What the guest can read but not write.
    offered: BTreeMap<String, Vec<u8>>,
    /// The names that the guest has written or deleted since the page last asked.
    pub(super) changed: BTreeSet<String>,
}

impl Files {
    pub(super) fn offer(&mut self, name: &str, bytes: &[u8]) {
        self.offered.insert(name.into(), bytes.into());
    }

    /// A change that the page has made or has loaded. `None` removes the file.
    pub(super) fn set(&mut self, name: &str, bytes: Option<Vec<u8>>) {
        match bytes {
            Some(bytes) => self.folder.files.insert(name.into(), bytes),
            None => self.folder.files.remove(name),
        };
    }

    pub(super) fn get(&self, name: &str) -> Option<Vec<u8>> {
        self.folder.files.get(name).cloned()
    }

    pub(super) fn read(&self, name: &str) -> Result<Vec<u8>, FileError> {
        if let Some(bytes) = self.offered.get(name) {
            return Ok(bytes.clone());
        }
        let name = plain(name)?;
        (self.get(&name))
            .or_else(|| reptil_builtin::example(&name).map(Vec::from))
            .ok_or(FileError::NotFound)
    }

    pub(super) fn write(&mut self, name: &str, bytes: &[u8]) -> Result<(), FileError> {
        let name = self.own(name)?;
        let others = self.folder.files.iter().filter(|file| *file.0 != name);
        let used: usize = others.clone().map(|file| file.1.len()).sum();
        if bytes.len() > MAX_FILE_BYTES {
            return Err(FileError::TooLarge);
        }
        if used + bytes.len() > MAX_FOLDER_BYTES || others.count() >= MAX_FILES {
            return Err(FileError::DiskFull);
        }
        self.set(&name, Some(bytes.into()));
        self.changed.insert(name);
        Ok(())
    }

    pub(super) fn delete(&mut self, name: &str) -> Result<(), FileError> {
        let name = self.own(name)?;
        self.folder.delete_file(&name)?;
        self.changed.insert(name);
        Ok(())
    }

    pub(super) fn list(&mut self, folder: &str) -> Vec<String> {
        let mut names = self.folder.list_folder(folder);
        names.sort_by_cached_key(|name| name.to_lowercase());
        names
    }

    fn own(&self, name: &str) -> Result<String, FileError> {
        match self.offered.contains_key(name) {
            true => Err(FileError::Denied),
            false => plain(name),
        }
    }
}

/// `name` with no `.` or `..`, if it is a file's and stays inside the folder.
fn plain(name: &str) -> Result<String, FileError> {
    let mut steps = Vec::new();
    for step in name.split('/') {
        match step {
            "" | "." => {}
            ".." => _ = steps.pop().ok_or(FileError::BadName)?,
            step => steps.push(step),
        }
    }
    let names_file = steps.last().copied() == name.rsplit('/').next();
    let is_good = names_file && !name.starts_with('/') && name.len() <= MAX_NAME_BYTES;
    is_good.then(|| steps.join("/")).ok_or(FileError::BadName)
}
