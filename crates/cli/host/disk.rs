//! The files that a guest can reach: its folder, and what a command offers it.

use std::cell::Cell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::Context;
use reptil_folder::Folder;
use reptil_image::RomHeader;
use reptil_machine::FileError;

use crate::{inputs, output};

pub(crate) struct Disk {
    folder: Folder,
    path: PathBuf,
    offered: HashMap<String, Vec<u8>>,
    /// The scripts whose neighbours can be read, as the command line names them.
    scripts: Vec<PathBuf>,
    /// Set whenever the guest writes a ROM, as SAVE does.
    pub(crate) has_saved: Rc<Cell<bool>>,
}

impl Disk {
    pub(super) fn open(path: &Path) -> anyhow::Result<Self> {
        let folder = Folder::open(path)
            .with_context(|| format!("cannot use {} as the guest's folder", path.display()))?;
        Ok(Self {
            folder,
            path: path.into(),
            offered: HashMap::new(),
            scripts: Vec::new(),
            has_saved: Rc::default(),
        })
    }

    /// Lets the guest read `bytes` under `name`, but not write them.
    pub(crate) fn offer(&mut self, name: &str, bytes: Vec<u8>) {
        self.offered.insert(name.into(), bytes);
    }

    pub(crate) fn is_offered(&self, name: &str) -> bool {
        self.offered.contains_key(name)
    }

    /// Where the guest's folder is, by no link.
    pub(crate) fn real_path(&self) -> PathBuf {
        self.path.canonicalize().unwrap_or(self.path.clone())
    }

    /// Lets the guest read, but not write, the source files in and under the folder of `script`.
    pub(crate) fn read_beside(&mut self, script: &Path) {
        self.scripts.push(script.into());
    }

    pub(super) fn folder(&self) -> &Folder {
        &self.folder
    }

    pub(super) fn read(&self, name: &str) -> Result<Vec<u8>, FileError> {
        if let Some(bytes) = self.offered.get(name) {
            return Ok(bytes.clone());
        }
        match self.folder.read(name) {
            Err(error @ (FileError::NotFound | FileError::BadName)) => {
                let mut beside = self.scripts.iter();
                (beside.find_map(|script| read_beside(script, Path::new(name))))
                    .or_else(|| reptil_builtin::example(name).map(Vec::from))
                    .ok_or(error)
            }
            read => read.inspect(|_| inputs::note_document(&self.path.join(name))),
        }
    }

    pub(super) fn write(&self, name: &str, bytes: &[u8]) -> Result<(), FileError> {
        let is_rom = |bytes: &[u8]| RomHeader::parse(bytes).is_some();
        // A system may be saved over the one that it was booted from.
        if !(is_rom(bytes) && self.folder.read(name).is_ok_and(|old| is_rom(&old))) {
            self.spare_inputs(name)?;
        }
        self.folder.write(name, bytes)?;
        inputs::note_document(&self.path.join(name));
        self.has_saved.update(|has| has || is_rom(bytes));
        Ok(())
    }

    pub(super) fn delete(&self, name: &str) -> Result<(), FileError> {
        self.spare_inputs(name)?;
        self.folder.delete(name)
    }

    fn spare_inputs(&self, name: &str) -> Result<(), FileError> {
        if self.offered.contains_key(name) {
            return Err(FileError::Denied);
        }
        if inputs::is_kept_from_guest(&self.path.join(name)) {
            // The guest learns only that permission is denied.
            let name = reptil_text::printable(name);
            output::note(format_args!(
                "{name} is an input of this command, so it is kept"
            ));
            return Err(FileError::Denied);
        }
        Ok(())
    }
}

/// The source file `name`, if that starts with the folder of `script` and stays inside it.
fn read_beside(script: &Path, name: &Path) -> Option<Vec<u8>> {
    let kind = name.extension()?;
    if !kind.eq_ignore_ascii_case("rep") && Some(kind) != script.extension() {
        return None;
    }
    let home = script.parent()?;
    let folder = Folder::open(&Path::new(".").join(home)).ok()?;
    let bytes = folder.read(name.strip_prefix(home).ok()?.to_str()?).ok()?;
    inputs::note_document(name);
    Some(bytes)
}
