//! Finds the source files that an image's symbols name.

use std::collections::HashSet;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use reptil_shell::Sources;
use reptil_symbols::Symbols;
use tempfile::TempDir;

use crate::images::ImageFile;
use crate::inputs;

const MAX_SOURCE_BYTES: usize = 8 << 20;

/// Looks from here, then beside the image, then in the source that is built in.
pub(super) fn of(image: &Path) -> Sources {
    let beside = (!ImageFile::is_built_in(image)).then(|| image.with_file_name(""));
    Sources::new(
        move |file| match beside.as_ref().and_then(|it| find(file, it)) {
            Some(path) => {
                inputs::note_document(&path);
                Some(reptil_text::read_text(&path, MAX_SOURCE_BYTES).map_err(|it| it.to_string()))
            }
            None => {
                Some(reptil_text::decode(reptil_builtin::file(file)?).map_err(|it| it.to_string()))
            }
        },
    )
}

/// A compiler records whole paths, so for a project that has moved, ever less of one is tried.
fn find(file: &str, beside: &Path) -> Option<PathBuf> {
    let tails = file
        .match_indices(['/', '\\'])
        .map(|(at, _)| &file[at + 1..]);
    let tails = tails.filter(|_| reptil_builtin::file(file).is_none());
    let mut paths = [file]
        .into_iter()
        .chain(tails)
        .flat_map(|it| [it.into(), beside.join(it)]);
    paths.find(|path| path.is_file())
}

/// A folder that holds a built-in image's source while it lasts, for GDB can read only files.
pub(super) fn unpack(image: &Path, symbols: &Symbols) -> io::Result<Option<TempDir>> {
    if !ImageFile::is_built_in(image) {
        return Ok(None);
    }
    let folder = TempDir::with_prefix("reptil-source-")?;
    let files: HashSet<_> = symbols.lines().map(|(_, place)| &*place.file).collect();
    for (file, bytes) in files
        .into_iter()
        .filter_map(|it| Some((it, reptil_builtin::file(it)?)))
    {
        let path = folder.path().join(file);
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        fs::write(path, bytes)?;
    }
    Ok(Some(folder))
}
