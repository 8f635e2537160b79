//! A Macintosh file, whatever holds it.

use crate::error::Error;

/// The most that either fork may hold. A resource fork's offsets reach no further.
pub(crate) const MAX_FORK_BYTES: usize = 16 << 20;
pub(crate) const FORK_TOO_LARGE: Error = Error::NoRoom("a fork may hold at most 16 MB");

/// A file with both its forks, and what the Finder knows of it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MacFile {
    /// In Mac Roman. It is empty if the container has none.
    pub name: Vec<u8>,
    /// The type, the creator, the flags, the icon's place and the folder.
    pub finder_info: [u8; 16],
    /// When it was made and last changed, in seconds from 1904. Only MacBinary gives them.
    pub dates: [u32; 2],
    /// The data fork.
    pub data_fork: Vec<u8>,
    /// The resource fork, for [`Fork::parse`](crate::Fork::parse).
    pub resource_fork: Vec<u8>,
    /// Whatever else AppleSingle or AppleDouble held, by entry number, to be written back.
    pub(crate) other_entries: Vec<(u32, Vec<u8>)>,
}

impl MacFile {
    /// A file with empty forks.
    pub fn new(name: &[u8], kind: [u8; 4], creator: [u8; 4]) -> Self {
        let mut file = Self {
            name: name.into(),
            ..Self::default()
        };
        file.finder_info[..8].copy_from_slice([kind, creator].as_flattened());
        file
    }

    /// Its type, such as `APPL`.
    pub fn kind(&self) -> [u8; 4] {
        self.finder_info.as_chunks().0[0]
    }

    /// The signature of the application that made it.
    pub fn creator(&self) -> [u8; 4] {
        self.finder_info.as_chunks().0[1]
    }
}
