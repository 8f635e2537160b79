//! The files that this process reads, so that nothing which it writes can replace one, and those
//! that it is writing.
//!
//! Files are known by what they are and not by name, so no other path or link gets round this.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

static INPUTS: Mutex<Vec<Input>> = Mutex::new(Vec::new());
static OUTPUTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

struct Input {
    identity: Identity,
    name: PathBuf,
    is_document: bool,
}

/// Notes a file that the command reads. Neither an output nor the guest may replace it.
pub(crate) fn note(path: &Path) {
    add(path, false);
}

/// Notes a file of the guest's own. The guest may replace it, but no output may.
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

/// Keeps a second output from a file while it lasts.
pub(crate) struct Claim(PathBuf);

impl Claim {
    /// The links in `path` must have an end, though there need be no file there yet.
    pub(crate) fn new(path: &Path) -> io::Result<Self> {
        let mut end = std::path::absolute(path)?;
        while let Ok(target) = fs::read_link(&end) {
            end = end.with_file_name("").join(target);
        }
        let end =
            fs::canonicalize(end.with_file_name(""))?.join(end.file_name().unwrap_or_default());
        let mut outputs = locked(&OUTPUTS);
        if outputs.contains(&end) {
            return Err(io::Error::other(
                "it is another output of this command; give each its own name",
            ));
        }
        outputs.push(end.clone());
        Ok(Self(end))
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        locked(&OUTPUTS).retain(|path| *path != self.0);
    }
}

fn locked<T>(list: &Mutex<T>) -> MutexGuard<'_, T> {
    list.lock().unwrap_or_else(PoisonError::into_inner)
}

fn add(path: &Path, is_document: bool) {
    let Some(identity) = identity(path) else {
        return;
    };
    let mut inputs = locked(&INPUTS);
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
    let inputs = locked(&INPUTS);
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
