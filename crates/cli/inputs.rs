//! The files that this process reads, so that nothing which it writes can replace one, and those
//! that it is writing.
//!
//! Files are known by what they are and not by name, so no other path or link gets round this.

use std::collections::BTreeSet;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use same_file::Handle;

type Files = Mutex<BTreeSet<PathBuf>>;

static INPUTS: Files = Mutex::new(BTreeSet::new());
static DOCUMENTS: Files = Mutex::new(BTreeSet::new());
static OUTPUTS: Files = Mutex::new(BTreeSet::new());

/// Notes a file that the command reads. Neither an output nor the guest may replace it.
pub(crate) fn note(path: &Path) {
    add(&INPUTS, path);
}

/// Notes a file of the guest's own. The guest may replace it, but no output may.
pub(crate) fn note_document(path: &Path) {
    add(&DOCUMENTS, path);
}

/// Fails if an output at `path` would replace an input.
pub(crate) fn spare(path: &Path) -> io::Result<()> {
    let why = match find(&INPUTS, path).or_else(|| find(&DOCUMENTS, path)) {
        None => return Ok(()),
        Some(name) if name == path => "it is an input of this command".into(),
        Some(name) => format!("it is the same file as the input {}", name.display()),
    };
    Err(io::Error::other(why + "; name another file"))
}

/// Whether the guest must leave the file at `path` alone.
pub(crate) fn is_kept_from_guest(path: &Path) -> bool {
    find(&INPUTS, path).is_some()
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
        if !locked(&OUTPUTS).insert(end.clone()) {
            return Err(io::Error::other(
                "it is another output of this command; give each its own name",
            ));
        }
        Ok(Self(end))
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        locked(&OUTPUTS).remove(&self.0);
    }
}

fn locked<T>(list: &Mutex<T>) -> MutexGuard<'_, T> {
    list.lock().unwrap_or_else(PoisonError::into_inner)
}

fn add(files: &Files, path: &Path) {
    if path.is_file() {
        locked(files).insert(path.into());
    }
}

/// The name by which the file at `path` is among `files`.
fn find(files: &Files, path: &Path) -> Option<PathBuf> {
    let wanted = identity(path)?;
    if Handle::stdin().is_ok_and(|input| input == wanted) {
        return Some("on standard input".into());
    }
    let is_it = |name: &&PathBuf| identity(name).is_some_and(|it| it == wanted);
    locked(files).iter().find(is_it).cloned()
}

/// `None` but for a regular file: a pipe or a device has no content to lose.
fn identity(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}
