//! Files that are only bytes: flat images, ROMs and raw code.

use crate::{Image, LoadError, MACINTOSH_ROM, Segment, on_the_bus};

/// The start of a ROM that was built with `asm/boot.asm`, after the reset SSP and PC.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct RomHeader {
    /// Where the program starts in the ROM.
    pub program_offset: usize,
    /// The bytes of it that the boot code copies to RAM.
    pub program_length: usize,
}

impl RomHeader {
    /// The header of `rom`, if it has one.
    pub fn parse(rom: &[u8]) -> Option<Self> {
        let header = rom.get(8..20)?.strip_prefix(b"RPTL\x00\x01")?;
        Some(Self {
            program_offset: u16::from_be_bytes(*header.first_chunk()?).into(),
            program_length: u32::from_be_bytes(*header.last_chunk()?) as usize,
        })
    }
}

/// Reads an image that starts with the reset SSP and PC.
pub(crate) fn parse(file: &[u8]) -> Result<Image, LoadError> {
    let need = |needs: usize, what| match file.len() {
        has if has < needs => Err(LoadError::Cut { has, needs, what }),
        _ => Ok(()),
    };
    need(8, "the reset SSP and PC")?;
    let [stack, entry] = [0, 1].map(|long| u32::from_be_bytes(file.as_chunks().0[long]));
    let is_rom = on_the_bus(entry) >= MACINTOSH_ROM && file.len() <= MACINTOSH_ROM as usize;
    if let Some(header) = RomHeader::parse(file) {
        need(
            header.program_offset.saturating_add(header.program_length),
            "its program",
        )?;
    }
    let address = if is_rom { MACINTOSH_ROM } else { 0 };
    if (address..address + 8).contains(&on_the_bus(entry)) {
        let problem = "inside the reset vectors";
        return Err(LoadError::BadEntry { entry, problem });
    }
    let image = Image {
        segments: vec![Segment::new(address, file, 0)?],
        entry,
        stack: Some(stack),
        vectors: Some(address),
        is_rom,
        ..Image::default()
    };
    image.check_entry().map(|()| image)
}

/// Places raw bytes. They start by their reset vectors, or else at `origin`.
pub(crate) fn place(file: &[u8], origin: u32) -> Result<Image, LoadError> {
    let mut image = Image {
        segments: vec![Segment::new(origin, file, 0)?],
        entry: origin,
        ..Image::default()
    };
    image.is_rom = image.start_by_vectors(origin) && origin == MACINTOSH_ROM;
    Ok(image)
}

/// Reads a copy of the ROM that a board has at `rom`, which may be padded from address 0.
pub(crate) fn rom_dump(file: &[u8], rom: u32) -> Option<Image> {
    let padded = file.split_at_checked(rom as usize);
    let padded = padded.filter(|(before, _)| before.iter().all(|&byte| byte == before[0]));
    let image = place(padded.map_or(file, |(_, dump)| dump), rom).ok()?;
    image.vectors.map(|_| image)
}
