//! The ways in which other systems hold a Macintosh file.

mod apple_single;
mod bin_hex;
mod mac_binary;

use crate::error::Error;
use crate::file::{FORK_TOO_LARGE, MAX_FORK_BYTES, MacFile};
use crate::fork::Fork;

/// A way to hold a Macintosh file in one plain file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Container {
    /// MacBinary I, II and III are read, and II is written.
    MacBinary,
    /// BinHex 4.0, which is text.
    BinHex,
    /// AppleSingle, versions 1 and 2.
    AppleSingle,
    /// As AppleSingle, but the data fork is a plain file beside it.
    AppleDouble,
    /// The resource fork and nothing else.
    BareFork,
}

impl Container {
    /// Whether it has room for a data fork.
    pub fn holds_data(self) -> bool {
        !matches!(self, Self::AppleDouble | Self::BareFork)
    }

    /// Where the resource fork of the plain file at `path` may be: under macOS's name for it, and
    /// under that of `unar` and `macunpack`. The parts of a path are parted by `/`.
    pub fn companions(path: &str) -> [String; 2] {
        let (folder, name) = path.split_at(path.rfind('/').map_or(0, |slash| slash + 1));
        [format!("{folder}._{name}"), format!("{path}.rsrc")]
    }

    /// The name of the file that has `name` as one of its [`companions`](Self::companions).
    pub fn owner_of(name: &str) -> Option<&str> {
        let owner = name.strip_prefix("._").or(name.strip_suffix(".rsrc"));
        owner.filter(|owner| !owner.is_empty())
    }
}

impl MacFile {
    /// The file that `bytes` hold. `None` if they are in no container.
    pub fn unpack(bytes: &[u8]) -> Result<Option<(Self, Container)>, Error> {
        let found = if bytes.starts_with(apple_single::SINGLE) {
            (apple_single::read(bytes)?, Container::AppleSingle)
        } else if bytes.starts_with(apple_single::DOUBLE) {
            (apple_single::read(bytes)?, Container::AppleDouble)
        } else if mac_binary::has_header(bytes) {
            (mac_binary::read(bytes)?, Container::MacBinary)
        } else if let Some(file) = bin_hex::read(bytes)? {
            (file, Container::BinHex)
        } else {
            match Fork::parse(bytes) {
                Err(error) if Fork::has_usual_header(bytes) => return Err(error),
                Ok(fork) if Fork::has_usual_header(bytes) || !fork.resources.is_empty() => {}
                _ => return Ok(None),
            }
            let file = Self {
                resource_fork: bytes.into(),
                ..Self::default()
            };
            (file, Container::BareFork)
        };
        found.0.check_size()?;
        Ok(Some(found))
    }

    /// The file in `container`, less the parts that it has no room for.
    pub fn pack(&self, container: Container) -> Result<Vec<u8>, Error> {
        self.check_size()?;
        let has_good_name = (1..=mac_binary::MAX_NAME_BYTES).contains(&self.name.len());
        Ok(match container {
            Container::MacBinary | Container::BinHex if !has_good_name => {
                return Err(Error::NoRoom(
                    "a Macintosh file's name has from 1 to 63 characters",
                ));
            }
            Container::MacBinary => mac_binary::write(self),
            Container::BinHex => bin_hex::write(self),
            Container::AppleSingle => apple_single::write(self, apple_single::SINGLE),
            Container::AppleDouble => apple_single::write(self, apple_single::DOUBLE),
            Container::BareFork => self.resource_fork.clone(),
        })
    }

    fn check_size(&self) -> Result<(), Error> {
        match self.data_fork.len().max(self.resource_fork.len()) {
            ..=MAX_FORK_BYTES => Ok(()),
            _ => Err(FORK_TOO_LARGE),
        }
    }
}
