//! The caller's files, each asked for only once.

use std::collections::HashMap;
use std::io;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use reptil_text::mac_roman;

use crate::source::Text;
use crate::syntax::OwnBytes;

pub(crate) type Load<'l> = &'l mut dyn FnMut(&str) -> io::Result<Vec<u8>>;

pub(crate) struct Files<'l> {
    load: Load<'l>,
    texts: HashMap<String, Result<Text, Failure>>,
    binaries: HashMap<String, Result<Rc<[u8]>, Failure>>,
    /// For the files so far that are in another 8-bit character set than Mac Roman.
    pub(crate) own_bytes: OwnBytes,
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
            own_bytes: OwnBytes::new(),
        }
    }

    pub(crate) fn text(&mut self, path: &str) -> Result<Text, Failure> {
        let read = || {
            let bytes = (self.load)(path).map_err(|e| Failure::new(path, e.kind(), e))?;
            let bytes = without_padding(&bytes);
            let content = reptil_text::decode(bytes)
                .map_err(|e| Failure::new(path, io::ErrorKind::InvalidData, e))?;
            note_own_bytes(bytes, &content, &mut self.own_bytes);
            Ok(Text::of_file(path, content))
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
fn note_own_bytes(bytes: &[u8], content: &str, own: &mut OwnBytes) {
    if content.is_ascii() || bytes.contains(&0) {
        return;
    }
    let high = bytes.iter().copied().filter(|byte| !byte.is_ascii());
    let characters = content.chars().filter(|c| !c.is_ascii());
    if high.clone().count() == characters.clone().count() {
        let pairs = characters.zip(high);
        own.extend(pairs.filter(|&(c, byte)| mac_roman::byte(c) != Some(byte)));
    }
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
    PathBuf::from_iter(parts).to_string_lossy().into()
}

/// The folder that holds the file at `path`.
pub(crate) fn folder_of(path: &str) -> &Path {
    Path::new(path).parent().unwrap_or(Path::new(""))
}
