//! The one volume: from a guest's names to paths in the host's folder.
//!
//! A path's parts are parted by `/`. Nothing here keeps a guest inside its folder; the host does.

use std::sync::Arc;

use reptil_resources::Container;

use super::block::{Failure, guest_name, host_name, require};
use super::store::{is_companion, split};
use crate::toolbox::codes::TMWDO_ERR;
use crate::toolbox::strings::same_name;
use crate::{FileError, Host};

pub(super) const NAME: &[u8] = b"Disk";
pub(super) const ROOT: i16 = -1;
const ROOT_ID: u32 = 2;

/// The reference number of the first folder that gets one, as a working directory.
const FIRST_FOLDER: i16 = -32_000;
const MAX_FOLDERS: usize = 1000;

/// A folder's path is empty or ends in `/`.
#[derive(Clone, Default)]
pub(crate) struct Volume {
    /// Where a name with no folder is.
    pub(super) default: String,
    /// Those that have reference numbers, but for the root.
    folders: Vec<String>,
    /// The application's own name and its path, whose last part may be another.
    application: Option<(Vec<u8>, String)>,
    walk: Option<Walk>,
}

/// The folder whose entries were last asked for by index, and how far that has got.
#[derive(Clone)]
struct Walk {
    folder: String,
    names: Arc<[String]>,
    index: usize,
}

/// As macOS does, the host has `:` where a Macintosh's name has `/`.
fn host_part(name: &[u8]) -> String {
    host_name(name).replace('/', ":")
}

impl Volume {
    /// Makes the application's folder the default one.
    pub(crate) fn launch(&mut self, name: &[u8], path: &str) {
        self.default = split(path).0.into();
        self.application = Some((name.into(), path.into()));
    }

    pub(crate) fn has_application(&self) -> bool {
        self.application.is_some()
    }

    pub(crate) fn default_number(&mut self) -> i16 {
        self.number(&self.default.clone()).unwrap_or(0)
    }

    /// The reference number of a file's folder, and its name there.
    pub(crate) fn address(&mut self, path: &str) -> (i16, Vec<u8>) {
        let (folder, name) = split(path);
        (self.number(folder).unwrap_or(0), self.guest_part(name))
    }

    pub(crate) fn guest_part(&self, name: &str) -> Vec<u8> {
        match self.application {
            Some(_) => guest_name(&name.replace(':', "/")),
            None => guest_name(name),
        }
    }

    pub(super) fn number(&mut self, folder: &str) -> Result<i16, Failure> {
        if folder.is_empty() {
            return Ok(ROOT);
        }
        let known = self.folders.iter().position(|known| known == folder);
        let index = known.unwrap_or(self.folders.len());
        require(index < MAX_FOLDERS, TMWDO_ERR)?;
        self.folders.extend(known.is_none().then(|| folder.into()));
        Ok(FIRST_FOLDER + index as i16)
    }

    /// A folder's directory ID, which follows from its reference number.
    pub(super) fn id(&mut self, folder: &str) -> Result<u32, Failure> {
        Ok(match self.number(folder)? {
            ROOT => ROOT_ID,
            number => ROOT_ID + 1 + (number - FIRST_FOLDER) as u32,
        })
    }

    pub(super) fn number_of(&self, id: u32) -> Option<i16> {
        match id.checked_sub(ROOT_ID)? as usize {
            0 => Some(ROOT),
            next => (next <= self.folders.len()).then(|| FIRST_FOLDER + next as i16 - 1),
        }
    }

    /// Any number that is no folder's stands for the default one.
    pub(super) fn folder(&self, number: i16) -> &str {
        let known = self.folders.get(number.wrapping_sub(FIRST_FOLDER) as usize);
        if number == ROOT {
            ""
        } else {
            known.unwrap_or(&self.default)
        }
    }

    /// The path for a name from the folder `number`: `file`, `:folder:file`, `::file` for one in
    /// the folder above, or `Disk:folder:file`. A guest that is no application may use `/` too.
    pub(crate) fn path(&self, name: &[u8], number: i16) -> Result<String, FileError> {
        let mut parts: Vec<_> = name.split(|&byte| byte == b':').collect();
        let last = parts.pop().unwrap_or_default();
        let (mut path, folders) = match (&parts[..], &self.application) {
            _ if name.is_empty() => return Err(FileError::BadName),
            ([volume, folders @ ..], _) if same_name(volume, NAME) => (String::new(), folders),
            ([[], folders @ ..], _) | (folders @ [], Some(_)) => {
                (self.folder(number).into(), folders)
            }
            (_, Some(_)) => return Err(FileError::NotFound),
            (_, None) => return Ok(self.folder(number).to_owned() + &host_name(name)),
        };
        for &folder in folders {
            if !folder.is_empty() {
                path += &(host_part(folder) + "/");
            } else if path.pop().is_some() {
                path.truncate(split(&path).0.len());
            } else {
                return Err(FileError::BadName);
            }
        }
        Ok(match &self.application {
            Some((own, at)) if same_name(own, last) && split(at).0 == path => at.clone(),
            _ => path + &host_part(last),
        })
    }

    /// The files of a folder as a Macintosh would see them, without their companions.
    pub(crate) fn list(&self, host: &mut dyn Host, number: i16) -> Vec<String> {
        let mut names = self.entries(host, self.folder(number));
        names.retain(|name| !name.ends_with('/'));
        names
    }

    /// The path of one of a folder's entries, counted from 1. A guest asks for them one after
    /// another, so the folder is listed only once for all that.
    pub(super) fn entry(
        &mut self,
        host: &mut dyn Host,
        number: i16,
        index: usize,
    ) -> Option<String> {
        let folder = self.folder(number).to_owned();
        let goes_on = |walk: &Walk| {
            walk.folder == folder && (walk.index.max(2)..=walk.names.len()).contains(&index)
        };
        let names = match self.walk.take().filter(goes_on) {
            Some(walk) => walk.names,
            None => self.entries(host, &folder).into(),
        };
        let path = names.get(index - 1).map(|name| format!("{folder}{name}"));
        self.walk = Some(Walk {
            folder,
            names,
            index,
        });
        path
    }

    /// Notes that the names in a folder have changed.
    pub(super) fn forget_entries(&mut self) {
        self.walk = None;
    }

    /// A folder's files, and then its folders.
    fn entries(&self, host: &mut dyn Host, folder: &str) -> Vec<String> {
        let mut names = host.list_folder(folder.trim_end_matches('/'));
        if self.has_application() {
            for name in &mut names {
                let owner = Container::owner_of(name).map(String::from);
                let path = format!("{folder}{name}");
                if let Some(owner) = owner.filter(|_| is_companion(host, &path)) {
                    *name = owner;
                }
            }
            names.sort_by_cached_key(|name| (name.to_lowercase(), name.clone()));
            names.dedup();
        }
        names.sort_by_key(|name| name.ends_with('/'));
        names
    }
}
