//! The files that this process reads, so that nothing which it writes can replace one.
//!
//! Files are known by what they are and not by name, so no other path or link gets round this.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

static INPUTS: Mutex<Vec<Input>> = Mutex::new(Vec::new());

struct Input {
    identity: Identity,
    name: PathBuf,
    is_document: bool,
}

/// Notes a file that the command reads. Neither an output nor the guest may replace it.
pub(crate) fn note(path: &Path) {
    add(path, false);
}

/// Notes a file that is read for the guest. The guest may write it back, but no output may.
pub(crate) fn note_document(path: &Path) {
    add(path, true);
}

/// Fails if an output at `path` would replace an input.
pub(crate) fn spare(path: &Path) -> io::Result<()> {
    let why = match find(path, |_| true) {
        None => return Ok(()),
        Some(name) if name == path => "it is an input of this command".into(),
        Some(name) => format!("it is the same file as the input {}", name.display()),
    };
    Err(io::Error::other(why + "; name another file"))
}

/// Whether the guest must leave the file at `path` alone.
pub(crate) fn is_kept_from_guest(path: &Path) -> bool {
    find(path, |input| !input.is_document).is_some()
}

fn add(path: &Path, is_document: bool) {
    let Some(identity) = identity(path) else {
        return;
    };
    let mut inputs = INPUTS.lock().unwrap_or_else(PoisonError::into_inner);
    let is_known = |it: &Input| it.identity == identity && it.is_document == is_document;
    if !inputs.iter().any(is_known) {
        inputs.push(Input {
            identity,
            name: path.into(),
            is_document,
        });
    }
}

fn find(path: &Path, counts: impl Fn(&Input) -> bool) -> Option<PathBuf> {
    let wanted = identity(path)?;
    if identity(Path::new("/dev/stdin")).as_ref() == Some(&wanted) {
        return Some("on standard input".into());
    }
    let inputs = INPUTS.lock().unwrap_or_else(PoisonError::into_inner);
    // A file that has been replaced since may have left its number to another.
    let is_it = |input: &&Input| {
        input.identity == wanted && counts(input) && identity(&input.name) == identity(path)
    };
    Some(inputs.iter().find(is_it)?.name.clone())
}

#[cfg(unix)]
type Identity = (u64, u64);
#[cfg(not(unix))]
type Identity = PathBuf;

/// `None` but for a regular file: a pipe or a device has no content to lose.
fn identity(path: &Path) -> Option<Identity> {
    let _file = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::MetadataExt;
        Some((_file.dev(), _file.ino()))
    }
    #[cfg(not(unix))]
    fs::canonicalize(path).ok()
}
