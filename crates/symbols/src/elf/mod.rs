//! The symbols of an ELF, whichever tool made it.

mod dwarf;

use std::borrow::Cow;

use goblin::elf::section_header::{SHF_COMPRESSED, SHN_ABS, SHN_UNDEF};
use goblin::elf::sym::{STB_GLOBAL, STT_FUNC, STT_NOTYPE, STT_OBJECT};
use goblin::elf::{Elf, Sym};

use crate::{ELF_SECTION, ParseError, Symbols};

/// The 68000's bus has 24 bits of an address.
const ADDRESS_SPACE: u64 = 1 << 24;

/// The most that a compressed section, the names of the symbols or the paths of the sources may take.
const MAX_UNPACKED_BYTES: usize = 64 << 20;

/// Why an ELF's symbols cannot be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ElfError {
    /// Its headers or tables are damaged.
    #[error("{0}")]
    Damaged(String),
    /// Its [`ELF_SECTION`] is.
    #[error(transparent)]
    Ours(#[from] ParseError),
}

impl Symbols {
    /// The symbols of a big-endian ELF: its [`ELF_SECTION`] if it has one, and else its symbol
    /// table with sizes and types, and its DWARF line tables. Addresses keep their low 24 bits.
    ///
    /// A program can run without its lines, so DWARF that cannot be read is only logged.
    pub fn from_elf(file: &[u8]) -> Result<Self, ElfError> {
        let elf = Elf::parse(file).map_err(|cause| ElfError::Damaged(cause.to_string()))?;
        let section = |name: &str| section(&elf, file, name);
        let ours = section(ELF_SECTION).map_err(ElfError::Damaged)?;
        if !ours.is_empty() {
            return Ok(Self::parse(&String::from_utf8_lossy(&ours), &[])?);
        }
        let mut symbols = Self::default();
        symbols.add_table(&elf)?;
        let has_code_at_zero = elf.entry == 0 || symbols.function(0).is_some();
        if let Err(cause) = dwarf::add_lines(&mut symbols, section, has_code_at_zero) {
            log::warn!("the ELF's source lines cannot all be read: {cause}");
        }
        Ok(symbols)
    }

    fn add_table(&mut self, elf: &Elf) -> Result<(), ElfError> {
        let is_place = |symbol: &Sym| {
            [STT_NOTYPE, STT_OBJECT, STT_FUNC].contains(&symbol.st_type())
                && ![SHN_UNDEF, SHN_ABS].contains(&(symbol.st_shndx as u32))
        };
        let is_typed = |symbol: &Sym| symbol.st_type() != STT_NOTYPE && symbol.st_size > 0;
        let mut table: Vec<_> = elf.syms.iter().filter(is_place).collect();
        // The first at an address names it, and a linker's marks such as `__bss_start` have no type.
        table.sort_by_key(|it| (!is_typed(it), is_typed(it) && it.st_bind() != STB_GLOBAL));
        let mut name_bytes = 0;
        for symbol in table {
            let name = elf.strtab.get_at(symbol.st_name).unwrap_or_default();
            // Symbols may share a name, so the size of the file is no bound.
            name_bytes += name.len();
            if name_bytes > MAX_UNPACKED_BYTES {
                let cause = "its symbols' names add up to more than 64 MB";
                return Err(ElfError::Damaged(cause.into()));
            }
            let start = symbol.st_value % ADDRESS_SPACE;
            let end = start.saturating_add(symbol.st_size).min(ADDRESS_SPACE);
            let addresses = start as u32..end as u32;
            match symbol.st_type() {
                _ if name.is_empty() || name.contains(char::is_control) => {}
                _ if !is_typed(&symbol) => self.add_label(name, addresses.start),
                kind => self.add_extent(name, addresses, kind == STT_FUNC),
            }
        }
        Ok(())
    }
}

/// The contents of a section, unpacked if need be. One that is missing is empty.
fn section<'a>(elf: &Elf, file: &'a [u8], name: &str) -> Result<Cow<'a, [u8]>, String> {
    // The older way to compress is to rename `.debug_line` to `.zdebug_line`.
    let renamed = name.replacen(".debug", ".zdebug", 1);
    let found = elf.section_headers.iter().find_map(|header| {
        let own = elf.shdr_strtab.get_at(header.sh_name)?;
        (own == name || own == renamed).then_some((header.file_range()?, header.sh_flags, own))
    });
    let Some((range, flags, own)) = found else {
        return Ok(Cow::default());
    };
    let bytes = (file.get(range)).ok_or(format!("{own} lies past the end of the file"))?;
    if flags & u64::from(SHF_COMPRESSED) == 0 && own == name {
        return Ok(bytes.into());
    }
    let Some(([0, 0, 0, 1, ..] | [b'Z', b'L', b'I', b'B', ..], packed)) =
        bytes.split_first_chunk::<12>()
    else {
        return Err(format!(
            "{own} is not compressed with zlib; build without -gz"
        ));
    };
    miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(packed, MAX_UNPACKED_BYTES)
        .map(Cow::from)
        .map_err(|_| format!("{own} is damaged, or unpacks to more than 64 MB"))
}
