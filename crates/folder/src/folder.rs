//! The one host folder that a guest may reach.

use std::io::{self, Read, Write};
use std::path::Path;

use cap_std::ambient_authority;
use cap_std::fs::{Dir, DirEntry};
use reptil_machine::{FileError, MAX_FILE_BYTES};

use crate::draft::{Draft, is_name_of_draft};

/// A folder and all under it. No name leads outside, whether by `..`, a root or a link.
#[derive(Debug)]
pub struct Folder(Dir);

impl Folder {
    /// Opens the folder at `path`.
    pub fn open(path: &Path) -> io::Result<Self> {
        Dir::open_ambient_dir(path, ambient_authority()).map(Self)
    }

    /// The whole of the file `name`.
    pub fn read(&self, name: &str) -> Result<Vec<u8>, FileError> {
        self.require_file(name)?;
        let mut bytes = Vec::new();
        let file = self.0.open(name)?;
        (file.take(MAX_FILE_BYTES as u64 + 1)).read_to_end(&mut bytes)?;
        if bytes.len() > MAX_FILE_BYTES {
            return Err(FileError::TooLarge);
        }
        Ok(bytes)
    }

    /// Creates or replaces the file `name` in one step.
    pub fn write(&self, name: &str, bytes: &[u8]) -> Result<(), FileError> {
        let mut draft = Draft::within(&self.0, name.as_ref())?;
        draft.write_all(bytes)?;
        Ok(draft.commit()?)
    }

    /// Removes the file `name`.
    pub fn delete(&self, name: &str) -> Result<(), FileError> {
        self.require_file(name)?;
        Ok(self.0.remove_file(name)?)
    }

    /// The files directly in the folder, but for hidden ones and drafts, in alphabetical order.
    pub fn list(&self) -> Vec<String> {
        let mut names = self.list_folder("");
        names.retain(|name| !name.ends_with('/'));
        names
    }

    /// As [`list`](Self::list), for the folder `inner`, and with folders, whose names end in `/`.
    pub fn list_folder(&self, inner: &str) -> Vec<String> {
        let inner = Path::new(".").join(inner);
        let shown = |entry: DirEntry| {
            let name = entry.file_name().into_string().ok()?;
            // The listing itself gives most types, with no further call to the system.
            let mut kind = entry.file_type().ok()?;
            if !kind.is_file() && !kind.is_dir() {
                kind = self.0.metadata(inner.join(&name)).ok()?.file_type();
            }
            match kind.is_dir() {
                _ if name.starts_with('.') || kind.is_file() && is_name_of_draft(&name) => None,
                true => Some(name + "/"),
                false => kind.is_file().then_some(name),
            }
        };
        let entries = self.0.read_dir(&inner).into_iter().flatten().flatten();
        let mut names: Vec<_> = entries.filter_map(shown).collect();
        names.sort_by_cached_key(|name| (name.to_lowercase(), name.clone()));
        names
    }

    /// Refuses folders, and pipes and devices, on which a read may never return.
    fn require_file(&self, name: &str) -> Result<(), FileError> {
        crate::names::check(name.as_ref())?;
        let found = self.0.metadata(name)?;
        found.is_file().then_some(()).ok_or(FileError::BadName)
    }
}
