//! A Macintosh file in the host's folder.
//!
//! Its data fork is a plain file. Its type and its resource fork, once it has them, are in an
//! AppleDouble file beside that. For an application, a container such as MacBinary is also the
//! file that it holds, and is written back as it came.

use reptil_resources::{Container, MacFile};

use crate::{FileError, Host, MAX_FILE_BYTES};

/// The type and the creator of a plain file.
const PLAIN: &[u8; 8] = b"TEXT????";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Part {
    Data,
    Resources,
    FinderInfo,
}

/// How much of a file is looked for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Depth {
    /// The plain file, as it is.
    Plain,
    /// Its companion too.
    Companion,
    /// Or the file that it holds.
    Container,
}

pub(crate) struct Stored {
    /// As the host spells it.
    pub(crate) path: String,
    pub(crate) file: MacFile,
    /// The host's file that holds all but a plain data fork, if one does.
    carrier: Option<(String, Container)>,
    /// Whether its data fork is the plain file at `path`, or would be.
    pub(crate) is_plain: bool,
}

impl Stored {
    /// A file that is not yet in the folder.
    pub(crate) fn new(path: String) -> Self {
        let mut file = MacFile::default();
        file.finder_info[..8].copy_from_slice(PLAIN);
        Self {
            path,
            file,
            carrier: None,
            is_plain: true,
        }
    }

    /// If nothing has exactly that path, the case of its letters does not count.
    pub(crate) fn load(host: &mut dyn Host, path: &str, depth: Depth) -> Result<Self, FileError> {
        match Self::load_exactly(host, path, depth) {
            Err(FileError::NotFound) => match respell(host, path) {
                other if other != path => Self::load_exactly(host, &other, depth),
                _ => Err(FileError::NotFound),
            },
            found => found,
        }
    }

    fn load_exactly(host: &mut dyn Host, path: &str, depth: Depth) -> Result<Self, FileError> {
        let mut stored = Self::new(path.into());
        let data = match host.read_file(path) {
            Err(FileError::NotFound) if depth > Depth::Plain => None,
            data => Some(data?),
        };
        let packed = data.as_deref().filter(|_| depth == Depth::Container);
        if let Some(Ok(Some((file, container)))) = packed.map(MacFile::unpack) {
            stored.take(file, path.into(), container);
            stored.is_plain = false;
            // `X.rsrc` may be the companion of `X`, and the name of a file with its own companion.
            if container.holds_data() {
                return Ok(stored);
            }
        }
        let companions = Container::companions(path).into_iter().enumerate();
        for (index, companion) in companions.filter(|_| depth > Depth::Plain) {
            let bytes = match host.read_file(&companion) {
                Err(FileError::NotFound | FileError::BadName) => continue,
                bytes => bytes?,
            };
            // A damaged one is not to be replaced, and nor is any other file with the hidden name.
            match MacFile::unpack(&bytes) {
                Ok(Some((file, container))) if !container.holds_data() => {
                    stored.take(file, companion, container);
                    break;
                }
                Ok(_) if index > 0 => {}
                _ => {
                    log::warn!(
                        "{} is damaged, or is no resource fork",
                        reptil_text::printable(&companion)
                    );
                    return Err(FileError::Other);
                }
            }
        }
        // A companion with no fork is what the user leaves on deleting the file.
        if data.is_none() && stored.file.resource_fork.is_empty() {
            return Err(FileError::NotFound);
        }
        stored.file.data_fork = data.filter(|_| stored.is_plain).unwrap_or_default();
        Ok(stored)
    }

    fn take(&mut self, file: MacFile, path: String, container: Container) {
        (self.file, self.carrier) = (file, Some((path, container)));
        if self.file.kind() == [0; 4] {
            self.file.finder_info[..8].copy_from_slice(PLAIN);
        }
    }

    /// Whether it is a plain file that is not text, as unpacking often leaves a document.
    pub(crate) fn has_lost_its_type(&self) -> bool {
        let data = &self.file.data_fork;
        self.carrier.is_none() && !data.is_empty() && !reptil_text::looks_like_text(data)
    }

    /// Deletes the host's files that hold it, and a companion that would lend its type to the next
    /// of that name.
    pub(super) fn remove(&self, host: &mut dyn Host) -> Result<(), FileError> {
        let [hidden, _] = Container::companions(&self.path);
        let plain = self.is_plain.then_some(&self.path);
        let carrier = self.carrier.as_ref().map(|(path, _)| path);
        for path in [plain, carrier, Some(&hidden)].into_iter().flatten() {
            match host.delete_file(path) {
                Err(FileError::NotFound) => {}
                Err(_) if *path == hidden => {}
                deleted => deleted?,
            }
        }
        Ok(())
    }

    /// Writes the one host's file that holds `part`, whole or not at all.
    pub(crate) fn save(&self, host: &mut dyn Host, part: Part) -> Result<(), FileError> {
        let [hidden, _] = Container::companions(&self.path);
        let (path, container) = match (&self.carrier, part) {
            (_, Part::Data) if self.is_plain => {
                return host.write_file(&self.path, &self.file.data_fork);
            }
            (Some((_, container)), Part::Data) if !container.holds_data() => {
                return Err(FileError::Denied);
            }
            (Some((_, Container::BareFork)), Part::FinderInfo) if self.is_plain => {
                (&hidden, Container::AppleDouble)
            }
            (Some((path, container)), _) => (path, *container),
            (None, _) => (&hidden, Container::AppleDouble),
        };
        let packed = self.file.pack(container).ok();
        let packed = packed.filter(|bytes| bytes.len() <= MAX_FILE_BYTES);
        host.write_file(path, &packed.ok_or(FileError::TooLarge)?)
    }
}

/// Whether the file at `path` holds a resource fork, and no data fork.
pub(super) fn is_companion(host: &mut dyn Host, path: &str) -> bool {
    let found = host.read_file(path).map(|bytes| MacFile::unpack(&bytes));
    matches!(found, Ok(Ok(Some((_, container)))) if !container.holds_data())
}

/// A host that is blind to case finds a file by either spelling, so unequal paths may be one file.
pub(crate) fn is_same_file(host: &mut dyn Host, a: &str, b: &str) -> bool {
    a == b || a.to_lowercase() == b.to_lowercase() && respell(host, a) == respell(host, b)
}

/// The folder at `path` as the host spells it, if there is one.
pub(super) fn find_folder(host: &mut dyn Host, path: &str) -> Option<String> {
    if path.is_empty() {
        return Some(String::new());
    }
    let path = respell(host, &format!("{}/", path.trim_end_matches('/')));
    let (parent, _) = split(path.trim_end_matches('/'));
    let names = host.list_folder(parent.trim_end_matches('/'));
    names
        .iter()
        .any(|name| *name == path[parent.len()..])
        .then_some(path)
}

/// A path's folder and its last part.
pub(super) fn split(path: &str) -> (&str, &str) {
    path.split_at(path.rfind('/').map_or(0, |slash| slash + 1))
}

/// `path` with each part that the host has in another case, in that case.
pub(super) fn respell(host: &mut dyn Host, path: &str) -> String {
    let mut spelt = String::new();
    for part in path.split_inclusive('/') {
        let names = host.list_folder(spelt.trim_end_matches('/'));
        let owners = names.iter().filter_map(|name| Container::owner_of(name));
        let mut known = names.iter().map(String::as_str).chain(owners);
        let lower = part.to_lowercase();
        let exact = known.clone().find(|&name| name == part);
        spelt += exact
            .or_else(|| known.find(|name| name.to_lowercase() == lower))
            .unwrap_or(part);
    }
    spelt
}
