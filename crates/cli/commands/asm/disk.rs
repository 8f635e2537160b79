//! Reading a program's source files.

use std::collections::HashMap;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use reptil_asm::MAX_SOURCE_BYTES;
use reptil_symbols::{SourceLine, Symbols};

use crate::inputs;

/// Source files on disk. As on a Macintosh, the letter case of an include's name is ignored.
#[derive(Default)]
pub(super) struct Disk {
    /// Each file that was read, by the name that it was asked for.
    found: HashMap<String, PathBuf>,
}

impl Disk {
    /// The files that have been read.
    pub(super) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.found.values()
    }

    pub(super) fn read(&mut self, name: &str, is_module: bool) -> io::Result<Vec<u8>> {
        let path = match is_module {
            true => name.into(),
            false => in_any_case(Path::new(name)).ok_or(io::ErrorKind::NotFound)?,
        };
        let bytes = reptil_text::read_bytes(&path, MAX_SOURCE_BYTES)?;
        if path != Path::new("-") {
            inputs::note(&path);
            self.found.insert(name.into(), path);
        }
        Ok(bytes)
    }

    /// Gives each line the name that its file really has, so that a debugger finds it.
    pub(super) fn correct_names(&self, symbols: &mut Symbols) {
        let is_misnamed = |(asked, real): &(&String, &PathBuf)| **real != Path::new(asked);
        for (asked, real) in self.found.iter().filter(is_misnamed) {
            let file: Arc<str> = real.to_string_lossy().into();
            let lines = symbols.lines().filter(|(_, place)| *place.file == **asked);
            let lines: Vec<_> = lines
                .map(|(addresses, place)| (addresses, place.line))
                .collect();
            for (addresses, line) in lines {
                let file = Arc::clone(&file);
                symbols.add_line(addresses, SourceLine { file, line });
            }
        }
    }
}

fn in_any_case(path: &Path) -> Option<PathBuf> {
    path.iter().try_fold(PathBuf::new(), |folder, part| {
        let exact = folder.join(part);
        if exact.exists() {
            return Some(exact);
        }
        let wanted = part.to_string_lossy().to_lowercase();
        let names = fs::read_dir(Path::new(".").join(&folder)).ok()?.flatten();
        let names = names.map(|entry| entry.file_name());
        let found = names
            .filter(|name| name.to_string_lossy().to_lowercase() == wanted)
            .min()?;
        Some(folder.join(found))
    })
}
