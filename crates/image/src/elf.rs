//! Reads an m68k ELF by its program headers.

use goblin::elf::header::{EM_68K, ET_REL, machine_to_str};
use goblin::elf::program_header::PT_LOAD;
use goblin::elf::section_header::SHT_NOTE;
use goblin::elf::{Elf, ProgramHeader, SectionHeader};
use reptil_symbols::{ELF_A5_WORLD, Symbols};

use crate::image::is_pointer;
use crate::{ADDRESS_SPACE, Image, LoadError, Segment, on_the_bus};

/// Each is compared with every section.
const MAX_SEGMENTS: usize = 1000;

pub(crate) fn parse(file: &[u8], rom: Option<u32>) -> Result<Image, LoadError> {
    let header = Elf::parse_header(file).map_err(damaged)?;
    if header.e_machine != EM_68K {
        let processor = machine_to_str(header.e_machine);
        return Err(LoadError::Foreign(format!("an ELF for {processor}")));
    }
    if header.e_type == ET_REL {
        return Err(LoadError::Foreign("an unlinked object file".into()));
    }
    let elf = Elf::parse(file).map_err(damaged)?;
    if elf.is_64 || elf.little_endian {
        return Err(damaged("it is not 32-bit and big-endian"));
    }
    let mut image = Image {
        entry: elf.entry as u32,
        symbols: Symbols::from_elf(file).map_err(damaged)?,
        below_a5: (elf.syms.iter())
            .find(|symbol| elf.strtab.get_at(symbol.st_name) == Some(ELF_A5_WORLD))
            .map(|symbol| symbol.st_value as u32),
        ..Image::default()
    };
    load(&elf, file, &mut image)?;
    if image.below_a5.is_none() {
        image.find_start(image.entry, rom);
        // A table of vectors may leave the reset PC to the ELF's header.
        let first = image.bytes_at(0).first_chunk().copied();
        let first = first.map(u32::from_be_bytes);
        let first = first.filter(|&long| is_pointer(long) && on_the_bus(image.entry) >= 8);
        image.stack = image.stack.or(first).filter(|&stack| stack != 0);
    }
    Ok(image)
}

fn damaged(cause: impl ToString) -> LoadError {
    LoadError::DamagedElf(cause.to_string())
}

fn load(elf: &Elf, file: &[u8], image: &mut Image) -> Result<(), LoadError> {
    let loads = || elf.program_headers.iter().filter(|h| h.p_type == PT_LOAD);
    if loads().count() > MAX_SEGMENTS {
        return Err(damaged(format!("it has more than {MAX_SEGMENTS} segments")));
    }
    if loads().map(|header| header.p_filesz).sum::<u64>() > ADDRESS_SPACE.into() {
        return Err(damaged("its segments add up to more than 16 MB"));
    }
    for header in loads() {
        let bytes = match header.p_filesz {
            0 => Some(&[][..]),
            _ => file.get(header.file_range()),
        };
        let bytes = bytes.ok_or_else(|| damaged("a segment lies past the end of the file"))?;
        let Some(skipped) = preamble(elf, header) else {
            continue;
        };
        let bytes = bytes.get(skipped as usize..).unwrap_or_default();
        let [stored, running] = [header.p_paddr, header.p_vaddr].map(|at| (at + skipped) as u32);
        let size = header.p_memsz.saturating_sub(skipped);
        // Data that is stored in ROM is copied, and its zeros made, by the program itself.
        let stored_size = if stored == running { size } else { 0 };
        image
            .segments
            .push(Segment::new(stored, bytes, stored_size)?);
        if header.is_write() && !header.is_executable() {
            let place = Segment::new(running, &[], size)?;
            image.variables.push(place.address..place.end);
        }
    }
    Ok(())
}

/// How much of a segment comes before the program, or `None` if it has no part of that. A linker
/// for Linux puts the ELF's headers and notes there, where they would land on the vectors.
fn preamble(elf: &Elf, segment: &ProgramHeader) -> Option<u64> {
    let header = &elf.header;
    let tables = header.e_phoff + u64::from(header.e_phnum) * u64::from(header.e_phentsize);
    if !elf.section_headers.iter().any(SectionHeader::is_alloc) {
        return Some(tables.saturating_sub(segment.p_offset));
    }
    let sections = elf.section_headers.iter();
    sections
        .filter(|section| section.is_alloc() && section.sh_type != SHT_NOTE && section.sh_size > 0)
        .filter_map(|section| section.sh_addr.checked_sub(segment.p_vaddr))
        .filter(|&offset| offset < segment.p_memsz)
        .min()
}
