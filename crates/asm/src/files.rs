//! The caller's files, each asked for only once.

use std::collections::HashMap;
use std::io;
use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};
use std::rc::Rc;

use reptil_text::mac_roman;

use crate::source::{OwnBytes, Text};

pub(crate) type Load<'l> = &'l mut dyn FnMut(&str) -> io::Result<Vec<u8>>;

pub(crate) struct Files<'l> {
    load: Load<'l>,
    texts: HashMap<String, Result<Text, Failure>>,
    binaries: HashMap<String, Result<Rc<[u8]>, Failure>>,
}

#[derive(Clone)]
pub(crate) struct Failure {
    pub(crate) kind: io::ErrorKind,
    pub(crate) message: String,
}

impl Failure {
    fn new(path: &str, kind: io::ErrorKind, cause: impl ToString) -> Self {
        let message = match cause.to_string() {
            cause if cause.starts_with("cannot read") => cause,
            cause => format!("cannot read {path}: {cause}"),
        };
        Self { kind, message }
    }
}

impl<'l> Files<'l> {
    pub(crate) fn new(load: Load<'l>) -> Self {
        Self {
            load,
            texts: HashMap::new(),
            binaries: HashMap::new(),
        }
    }

    pub(crate) fn text(&mut self, path: &str) -> Result<Text, Failure> {
        let read = || {
            let bytes = (self.load)(path).map_err(|e| Failure::new(path, e.kind(), e))?;
            let bytes = without_padding(&bytes);
            let content = reptil_text::decode(bytes)
                .map_err(|e| Failure::new(path, io::ErrorKind::InvalidData, e))?;
            Ok(Text {
                own_bytes: (!content.is_ascii()).then(|| own_bytes(bytes, &content).into()),
                ..Text::of_file(path, content)
            })
        };
        self.texts.entry(path.into()).or_insert_with(read).clone()
    }

    pub(crate) fn binary(&mut self, path: &str) -> Result<Rc<[u8]>, Failure> {
        let read = || {
            (self.load)(path)
                .map(Rc::from)
                .map_err(|e| Failure::new(path, e.kind(), e))
        };
        self.binaries
            .entry(path.into())
            .or_insert_with(read)
            .clone()
    }
}

/// `bytes` without the NULs and Ctrl-Zs with which old systems filled a file's last block.
fn without_padding(bytes: &[u8]) -> &[u8] {
    let is_text = |byte: &u8| !matches!(byte, 0 | 0x1A | b'\r' | b'\n');
    // A file of nothing else is no source.
    let Some(last) = bytes.iter().rposition(is_text) else {
        return bytes;
    };
    let is_wide = matches!(
        bytes,
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, ..] | [_, 0, ..]
    );
    let end = (last + 1).next_multiple_of(1 + usize::from(is_wide));
    &bytes[..end.min(bytes.len())]
}

/// In an 8-bit file, each character beyond ASCII is one byte beyond ASCII.
fn own_bytes(bytes: &[u8], content: &str) -> OwnBytes {
    let high = bytes.iter().copied().filter(|byte| !byte.is_ascii());
    let characters = content.chars().filter(|c| !c.is_ascii());
    if bytes.contains(&0) || high.clone().count() != characters.clone().count() {
        return OwnBytes::new();
    }
    let is_own = |&(c, byte): &(char, u8)| mac_roman::byte(c) != Some(byte);
    characters.zip(high).filter(is_own).collect()
}

/// The path of `name` in `folder`, without the `.` and `..` that can be taken out, so that one
/// file has one name.
pub(crate) fn path_in(folder: impl AsRef<Path>, name: &str) -> String {
    let (path, mut parts) = (folder.as_ref().join(name), Vec::new());
    for part in path.components() {
        match (part, parts.last()) {
            (Component::CurDir, _) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    let path = PathBuf::from_iter(parts).to_string_lossy().into_owned();
    // Windows takes `/` too, but for a verbatim path. So every host gives the same symbols.
    match path.starts_with(r"\\?\") {
        true => path,
        false => path.replace(MAIN_SEPARATOR, "/"),
    }
}

/// What follows the disk in a path from another machine, such as `MDS2:SysEqu.D` or `C:\IO.S`.
pub(crate) fn without_disk(name: &str) -> &str {
    match name.rsplit_once(':') {
        Some((_, path)) => path.trim_start_matches(['/', '\\']),
        None => name,
    }
}

/// As [`without_disk`], with `/` between the folders.
pub(crate) fn local_path(name: &str) -> String {
    without_disk(name).replace('\\', "/")
}

/// The folder that holds the file at `path`.
pub(crate) fn folder_of(path: &str) -> &Path {
    Path::new(path).parent().unwrap_or(Path::new(""))
}
