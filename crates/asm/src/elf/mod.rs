//! A program as an executable ELF, with what GDB and binutils need to show its source.

mod dwarf;

use std::ops::Range;

use object::write::elf::{FileHeader, ProgramHeader, SectionHeader, Sym, Writer};
use object::{Endianness, elf};
use reptil_symbols::{ELF_A5_WORLD, ELF_SECTION, Symbols};

use crate::limits::MAX_PROGRAM_BYTES;
use crate::program::Program;

/// A loader maps whole pages, so the code's place in the file must match its address within one.
const PAGE: u64 = 0x2000;

/// What binutils calls EF_M68K_M68000.
const FOR_68000: elf::FileFlags = elf::FileFlags(0x0100_0000);

const MAX_LABEL_SIZE: u32 = 0x1000;

/// The section that holds the program.
const TEXT: u32 = 1;

/// An ELF with no code, which gives GDB the labels and source lines of an image that is no ELF.
/// `folder` is where the paths of the source files start from.
pub fn symbols_to_elf(symbols: &Symbols, entry: u32, folder: &str) -> Vec<u8> {
    let contents = Contents {
        addresses: 0..MAX_PROGRAM_BYTES as u32,
        code: None,
        entry,
        below_a5: None,
        symbols,
    };
    contents.to_elf(folder)
}

impl Program {
    /// The program as an ELF with symbols and DWARF line numbers. `folder` is where the paths of
    /// its source files start from.
    ///
    /// It asks for an A5 world unless its source has ORG and no DS.
    pub fn to_elf(&self, folder: &str) -> Vec<u8> {
        let contents = Contents {
            addresses: self.origin..self.origin + self.bytes.len() as u32,
            code: Some(&self.bytes),
            entry: self.entry,
            below_a5: (self.has_variables || !self.fixed).then_some(self.globals),
            symbols: &self.symbols,
        };
        contents.to_elf(folder)
    }
}

struct Contents<'a> {
    addresses: Range<u32>,
    code: Option<&'a [u8]>,
    entry: u32,
    below_a5: Option<u32>,
    symbols: &'a Symbols,
}

impl Contents<'_> {
    fn to_elf(&self, folder: &str) -> Vec<u8> {
        let mut extras = dwarf::sections(self.symbols, &self.addresses, folder)
            .expect("the DWARF is well formed");
        extras.push((ELF_SECTION, self.symbols.to_text(None).into_bytes()));
        (self.write_elf(&extras)).expect("the limits keep a program far below 4 GB")
    }

    fn write_elf(&self, extras: &[(&str, Vec<u8>)]) -> object::write::Result<Vec<u8>> {
        let mut file = Vec::new();
        let mut writer = Writer::new_single_phase(Endianness::Big, false, &mut file);
        writer.write_file_header(&FileHeader {
            os_abi: elf::ELFOSABI_NONE,
            abi_version: 0,
            e_type: elf::ET_EXEC,
            e_machine: elf::EM_68K,
            e_entry: self.entry.into(),
            e_flags: FOR_68000,
        })?;
        writer.write_program_headers_placeholder(1);

        let (address, size) = (u64::from(self.addresses.start), self.addresses.len() as u64);
        let code = self.code.unwrap_or_default();
        let offset = PAGE + address % PAGE;
        writer.pad_until(offset);
        let mut sections = Vec::new();
        let all = extras.iter().map(|(name, bytes)| (*name, &bytes[..]));
        for (name, bytes) in [(".text", code)].into_iter().chain(all) {
            let name = writer.add_section_name(name.as_bytes());
            sections.push(SectionHeader {
                sh_name: writer.section_name_offset(Some(name)),
                sh_type: elf::SHT_PROGBITS,
                sh_offset: writer.offset(),
                sh_size: bytes.len() as u64,
                sh_addralign: 1,
                ..SectionHeader::default()
            });
            writer.write(bytes);
        }
        if self.code.is_none() {
            sections[0].sh_type = elf::SHT_NOBITS;
        }
        (sections[0].sh_addr, sections[0].sh_size) = (address, size);
        sections[0].sh_flags = elf::SHF_ALLOC | elf::SHF_WRITE | elf::SHF_EXECINSTR;

        writer.write_null_symbol();
        let mut end = self.addresses.end;
        let mut symbols: Vec<_> = (self.symbols.labels())
            .filter(|(name, _)| !name.contains('\0'))
            .map(|(name, address)| (name, address, 0, Some(TEXT)))
            .collect();
        // Without a size, GDB would describe even the stack by the last label.
        let mut last = end;
        for (_, address, size, _) in symbols.iter_mut().rev() {
            if *address < last {
                (end, last) = (last, *address);
            }
            *size = end.saturating_sub(*address).min(MAX_LABEL_SIZE);
        }
        symbols.extend(self.below_a5.map(|bytes| (ELF_A5_WORLD, bytes, 0, None)));
        for (name, value, size, section) in symbols {
            let name = writer.add_string(name.as_bytes());
            writer.write_symbol(&Sym {
                section,
                st_name: writer.string_offset(Some(name)),
                st_info: elf::SymbolInfo::new(elf::STB_GLOBAL, elf::STT_NOTYPE),
                st_other: Default::default(),
                st_shndx: elf::SHN_ABS,
                st_value: value.into(),
                st_size: size.into(),
            });
        }
        writer.write_strtab()?;
        writer.write_shstrtab()?;

        writer.write_null_section_header();
        for section in &sections {
            writer.write_section_header(section);
        }
        writer.write_strtab_section_header();
        writer.write_symtab_section_header(1);
        writer.write_shstrtab_section_header();

        let segment = ProgramHeader {
            p_type: elf::PT_LOAD,
            p_flags: elf::PF_R | elf::PF_W | elf::PF_X,
            p_offset: offset,
            p_vaddr: address,
            p_paddr: address,
            p_filesz: code.len() as u64,
            p_memsz: size,
            p_align: PAGE,
        };
        let mut headers = Vec::new();
        writer.write_headers_to(&mut headers, &[segment])?;
        file[..headers.len()].copy_from_slice(&headers);
        Ok(file)
    }
}
