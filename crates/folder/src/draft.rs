//! The one way in which a file is replaced, for guests and commands alike.

use std::ffi::OsString;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use cap_std::ambient_authority;
use cap_std::fs::{Dir, OpenOptions, Permissions};
use cap_tempfile::TempFile;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

type Unfinished<'a> = Option<TempFile<'a>>;

self_cell::self_cell!(
    struct FileInFolder {
        owner: Dir,
        #[covariant]
        dependent: Unfinished,
    }
);

/// The next content of a file. The file stays as it was until [`commit`](Self::commit), and is
/// then whole even if the power fails.
///
/// A draft that is dropped leaves nothing. On Linux it has no name until it is committed, so that
/// it also leaves nothing if the process is killed.
///
/// ```no_run
/// use std::io::Write;
///
/// let mut draft = reptil_folder::Draft::create("notes.txt".as_ref())?;
/// draft.write_all(b"all or nothing")?;
/// draft.commit()?;
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Draft {
    file: FileInFolder,
    name: OsString,
}

impl Draft {
    /// Starts to create or replace the file at `path`, or the one that a link there points to.
    /// It fails if that is read-only or no regular file. The file keeps its permissions.
    pub fn create(path: &Path) -> io::Result<Self> {
        let path = follow_links(path, |link| std::fs::read_link(link))?;
        Self::beside(&path, |folder| {
            Dir::open_ambient_dir(folder, ambient_authority())
        })
    }

    /// As [`create`](Self::create), for a path that must stay inside `root`.
    pub(crate) fn within(root: &Dir, path: &Path) -> io::Result<Self> {
        let path = follow_links(path, |link| root.read_link_contents(link))?;
        Self::beside(&path, |folder| root.open_dir(folder))
    }

    fn beside(path: &Path, open: impl FnOnce(&Path) -> io::Result<Dir>) -> io::Result<Self> {
        let ends_as_folder = path.to_string_lossy().ends_with(std::path::is_separator);
        let (Some(name), Some(parent), false) = (path.file_name(), path.parent(), ends_as_folder)
        else {
            return Err(ErrorKind::IsADirectory.into());
        };
        crate::names::check(path)?;
        let folder = open(&Path::new(".").join(parent))?;
        let permissions = replaceable(&folder, name.as_ref())?;
        let file = FileInFolder::try_new(folder, |folder| {
            let file = TempFile::new(folder)?;
            permissions.map_or(Ok(()), |old| file.as_file().set_permissions(old))?;
            io::Result::Ok(Some(file))
        })?;
        let name = name.to_owned();
        Ok(Self { file, name })
    }

    /// Puts what was written in place of the old file.
    pub fn commit(mut self) -> io::Result<()> {
        self.file.with_dependent_mut(|folder, file| {
            let file = file.take().expect("only a commit takes the file");
            file.as_file().sync_all()?;
            file.replace(&self.name)?;
            // This hastens the new name to the disk. Not every system can, and the file is whole.
            let _ = folder.open(".").and_then(|folder| folder.sync_all());
            Ok(())
        })
    }
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.with_dependent_mut(|_, file| {
            let file = file.as_mut().expect("only a commit takes the file");
            file.write(bytes)
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Whether `name` is such as a draft has, on a system that keeps no file without one: a bare UUID.
pub(crate) fn is_name_of_draft(name: &str) -> bool {
    let digits = name.split('-').map(|part| {
        part.bytes()
            .all(|it| it.is_ascii_hexdigit())
            .then_some(part.len())
    });
    digits.eq([8, 4, 4, 4, 12].map(Some))
}

/// The end of a chain of links, whether or not there is a file there.
fn follow_links(
    path: &Path,
    read_link: impl Fn(&Path) -> io::Result<PathBuf>,
) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        match read_link(&path) {
            Ok(target) => path = path.parent().unwrap_or(Path::new("")).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::new(
        ErrorKind::InvalidInput,
        "its links go round in a ring",
    ))
}

/// The permissions of the old file, if there is one.
fn replaceable(folder: &Dir, name: &Path) -> io::Result<Option<Permissions>> {
    let old = match folder.symlink_metadata(name) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        other => other?,
    };
    if old.is_dir() {
        return Err(ErrorKind::IsADirectory.into());
    } else if !old.is_file() {
        return Err(io::Error::new(
            ErrorKind::InvalidInput,
            "it is not a regular file",
        ));
    } else if old.permissions().readonly() {
        return Err(io::Error::new(
            ErrorKind::ReadOnlyFilesystem,
            "the file is read-only",
        ));
    }
    // A rename asks only the folder's leave, so the file's is asked here.
    match folder.open_with(name, OpenOptions::new().write(true)) {
        Err(error) if error.kind() == ErrorKind::PermissionDenied => Err(error),
        _ => Ok(Some(old.permissions())),
    }
}
