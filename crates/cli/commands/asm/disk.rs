//! Reading a program's source files.

use std::collections::{BTreeSet, HashMap};
use std::ffi::{OsStr, OsString};
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use reptil_asm::MAX_SOURCE_BYTES;
use reptil_symbols::{SourceLine, Symbols};

use crate::inputs;

/// Source files on disk. As on a Macintosh, the letter case of an include's name is ignored.
#[derive(Default)]
pub(super) struct Disk {
    /// Each file that was read, by the name that it was asked for.
    found: HashMap<String, PathBuf>,
    /// The names in each folder that has been searched, by their lower case.
    listings: HashMap<PathBuf, HashMap<String, OsString>>,
}

impl Disk {
    pub(super) fn read(&mut self, name: &str, is_module: bool) -> io::Result<Vec<u8>> {
        let path = match is_module {
            true => name.into(),
            false => self
                .in_any_case(Path::new(name))
                .ok_or(io::ErrorKind::NotFound)?,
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
        let misnamed = symbols.lines().filter_map(|(addresses, place)| {
            let real = self.found.get(&*place.file)?;
            let file = (real != Path::new(&*place.file)).then(|| real.to_string_lossy().into())?;
            Some((
                addresses,
                SourceLine {
                    file,
                    line: place.line,
                },
            ))
        });
        for (addresses, line) in Vec::from_iter(misnamed) {
            symbols.add_line(addresses, line);
        }
    }

    fn in_any_case(&mut self, path: &Path) -> Option<PathBuf> {
        path.iter().try_fold(PathBuf::new(), |folder, part| {
            let exact = folder.join(part);
            if exact.exists() {
                return Some(exact);
            }
            let names = self
                .listings
                .entry(folder)
                .or_insert_with_key(|it| list(it));
            Some(exact.with_file_name(names.get(&lowercase(part))?))
        })
    }
}

/// Of names that differ only in case, the first in order is kept.
fn list(folder: &Path) -> HashMap<String, OsString> {
    let entries = fs::read_dir(Path::new(".").join(folder))
        .into_iter()
        .flatten();
    let names = BTreeSet::from_iter(entries.flatten().map(|entry| entry.file_name()));
    names
        .into_iter()
        .rev()
        .map(|name| (lowercase(&name), name))
        .collect()
}

fn lowercase(name: &OsStr) -> String {
    name.to_string_lossy().to_lowercase()
}
