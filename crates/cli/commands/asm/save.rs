//! Writing the outputs, without harm to any other file.

use std::fs;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use anyhow::ensure;
use reptil_symbols::{ParseError, Symbols};

use crate::output::{self, Output, is_stream};

/// The place for the symbols of `image`, unless it has none or another tool's file is there.
pub(super) fn symbols_path(image: &Path) -> Option<PathBuf> {
    let path = image.with_extension("sym");
    if is_stream(image) || path == image {
        return None;
    }
    if path.exists() && (is_stream(&path) || is_foreign(&path)) {
        let path = path.display();
        output::note(format_args!(
            "{path} is not reptil's, so it is kept and no symbols are written"
        ));
        return None;
    }
    Some(path)
}

/// Whether a file does not start as our symbols do.
fn is_foreign(path: &Path) -> bool {
    let mut start = Vec::new();
    let read = fs::File::open(path).and_then(|file| file.take(64).read_to_end(&mut start));
    match (read, reptil_text::decode(&start)) {
        (Ok(_), Ok(text)) => Symbols::parse(&text, &[]) == Err(ParseError::Foreign),
        _ => true,
    }
}

/// Replaces no file until all are written.
pub(super) fn save_all(files: &[(PathBuf, Vec<u8>)]) -> anyhow::Result<()> {
    ensure!(
        files.iter().filter(|(path, _)| path == "-").count() < 2,
        "two of the outputs would be standard output; give one a name"
    );
    let drafts = files.iter().map(|(path, _)| Output::create(path));
    let mut drafts = drafts.collect::<anyhow::Result<Vec<_>>>()?;
    for (draft, (_, bytes)) in drafts.iter_mut().zip(files) {
        draft.write_all(bytes)?;
        draft.flush()?;
    }
    drafts.into_iter().try_for_each(Output::finish)
}
