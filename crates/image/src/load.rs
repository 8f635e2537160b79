//! From a file of any format to an image.

use crate::{Format, Image, LoadError, Segment, application, elf, flat, format, records};

/// What is known about a file apart from its bytes.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Placement {
    /// Where a raw file loads. With none, it must start with the reset SSP and PC.
    pub origin: Option<u32>,
    /// Where the board has a ROM that starts with the reset SSP and PC.
    pub rom: Option<u32>,
}

impl Image {
    /// Reads an m68k ELF, S-records, Intel HEX, or a flat image that starts with the reset SSP and
    /// PC.
    pub fn parse(file: &[u8]) -> Result<Self, LoadError> {
        let image = Self::place(file, Placement::default())?;
        image.check_entry().map(|()| image)
    }

    /// As [`parse`](Self::parse), for one of several files or one that is given its entry point.
    /// [`check_entry`](Self::check_entry) is left to the caller.
    pub fn place(file: &[u8], placement: Placement) -> Result<Self, LoadError> {
        let Placement { origin, rom } = placement;
        if origin.is_none()
            && let Some(image) = application::parse(file)?
        {
            return Ok(image);
        }
        let image = match (Format::of(file), origin) {
            _ if file.is_empty() => Err(LoadError::Empty),
            (Format::Raw, Some(origin)) => flat::place(file, origin),
            (Format::Raw, None) => flat::parse(file).or_else(|error| {
                // Any bytes may be a reset vector, so the kind of file is only a better excuse.
                let kind = || format::foreign(file).map(|kind| LoadError::Foreign(kind.into()));
                let dump = rom.and_then(|rom| flat::rom_dump(file, rom));
                dump.ok_or_else(|| kind().unwrap_or(error))
            }),
            (Format::Elf, None) => elf::parse(file, rom),
            (Format::Elf, Some(_)) => Err(LoadError::HasAddresses("an ELF")),
            (_, None) => records::parse(file, rom),
            (Format::SRecords, Some(_)) => Err(LoadError::HasAddresses("S-records")),
            (Format::IntelHex, Some(_)) => Err(LoadError::HasAddresses("Intel HEX")),
        }?;
        match image.segments.iter().all(|s| s.bytes.is_empty()) {
            true => Err(LoadError::NothingToLoad),
            false => Ok(image),
        }
    }
}

/// What `file` loads, whether or not it can start. A raw file goes at `origin`, or where its reset
/// PC says, or else at 0.
pub fn segments(file: &[u8], origin: Option<u32>) -> Result<Vec<Segment>, LoadError> {
    let image = match Image::place(file, Placement { origin, rom: None }) {
        Err(LoadError::BadEntry { .. } | LoadError::Cut { .. }) => flat::place(file, 0),
        other => other,
    };
    Ok(image?.segments)
}
