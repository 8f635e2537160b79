//! The kinds of file that `asm` writes.

use std::path::Path;

use anyhow::Context;
use clap::ValueEnum;
use reptil_asm::{Control, Program};
use reptil_image::Records;
use reptil_mac::Image;
use reptil_mac::layout::PROGRAM;
use reptil_symbols::Symbols;

use crate::output::is_stream;

#[derive(ValueEnum, Clone, Copy, PartialEq)]
pub(super) enum Format {
    /// The linked code alone, at origin 0 or its ORG
    Bin,
    /// Boot code, then the program
    Rom,
    /// An executable with symbols and line numbers
    Elf,
    /// S-records with 16-bit addresses
    S19,
    /// S-records with 24-bit addresses
    S28,
    /// S-records with 32-bit addresses
    S37,
    /// Intel HEX
    Hex,
    /// A Macintosh application, in MacBinary
    Macbin,
}

impl Format {
    pub(super) fn of(path: &Path) -> anyhow::Result<Self> {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        (Self::from_str(&extension, true).ok())
            .or(is_stream(path).then_some(Self::Bin))
            .with_context(|| {
                let name = path.display();
                let advice =
                    "end it in .bin, .rom or .elf, in .s19, .s28, .s37, .hex or .macbin, or give --format";
                format!("cannot tell what {name} should be; {advice}")
            })
    }

    /// Where a program with no ORG is linked.
    pub(super) fn origin(self) -> u32 {
        match self {
            Self::Rom | Self::Elf => PROGRAM,
            _ => 0,
        }
    }

    /// The file that is to be at `path`, and the symbols to put beside it.
    pub(super) fn write(
        self,
        program: &Program,
        control: &Control,
        path: &Path,
    ) -> anyhow::Result<(Vec<u8>, Option<Symbols>)> {
        let records = |records: Records| {
            let entry = Some(program.entry).filter(|_| !program.bytes.is_empty());
            let text = records.write(&Vec::from_iter(program.parts()), entry)?;
            Ok((text.into_bytes(), Some(program.symbols.clone())))
        };
        match self {
            Self::Elf => Ok((
                program.to_elf(&std::env::current_dir()?.to_string_lossy()),
                None,
            )),
            Self::Rom if reset_pc(program).is_none() => {
                let rom = reptil_rom::wrap(program, &mut reptil_builtin::source)?;
                Ok((rom.bytes, Some(rom.symbols)))
            }
            Self::Bin | Self::Rom => Ok((program.bytes.clone(), Some(program.symbols.clone()))),
            Self::Macbin => {
                let stem = path.file_stem().filter(|_| !is_stream(path));
                let name = stem.map_or("Application".into(), |stem| stem.to_string_lossy());
                Ok((program.to_macbinary(control, &name)?, None))
            }
            Self::S19 => records(Records::S19),
            Self::S28 => records(Records::S28),
            Self::S37 => records(Records::S37),
            Self::Hex => records(Records::IntelHex),
        }
    }
}

/// The reset PC, if the source has its own ORG and reset vectors, as `disasm --source` prints.
pub(super) fn reset_pc(program: &Program) -> Option<u32> {
    let image = Image::parse(&program.bytes).ok()?;
    let has_vectors = program.fixed && program.symbols.data(program.origin).is_some();
    let loads_at_origin = image.segments.iter().all(|s| s.address == program.origin);
    (has_vectors && loads_at_origin).then_some(image.entry)
}
