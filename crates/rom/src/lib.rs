//! Builds bootable ROMs from 68000 and REPTIL source.
//!
//! A ROM is the boot code of `asm/boot.asm` followed by a program. Every function here takes a
//! `sources` function that returns the file at a path such as `asm/boot.asm`, so the files may be
//! on disk or built into a binary.
//!
//! ```no_run
//! let mut sources = |path: &str| std::fs::read(path);
//! let rom = reptil_rom::link(&["asm/kernel.asm", "asm/demo.asm"], "Start", &mut sources)?;
//! assert!(rom.symbols.address("Next").is_some());
//! # Ok::<(), reptil_rom::Error>(())
//! ```

pub mod language;

use std::io;

use reptil_asm::{Options, Program};
use reptil_mac::layout::{A5, HEAP, PROGRAM, ROM};
use reptil_symbols::{Copied, Symbols};

/// Returns the bytes of the source file at a path.
pub type Sources<'a> = &'a mut dyn FnMut(&str) -> io::Result<Vec<u8>>;

/// A flat image that loads at $400000.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Rom {
    /// The file.
    pub bytes: Vec<u8>,
    /// The boot code's symbols, and the program's at the addresses where it runs.
    pub symbols: Symbols,
}

/// Why a ROM cannot be built.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The source has errors.
    #[error(transparent)]
    Assembly(#[from] reptil_asm::Errors),
    /// The program is not linked for the address that the boot code copies it to.
    #[error(
        "a ROM's program runs at ${PROGRAM:X}, but this one has its ORG at ${0:X}; \
         remove the ORG, or write a .bin or .elf"
    )]
    Origin(u32),
    /// The program would be copied over the heap.
    #[error("the program has {0} bytes, and a ROM holds at most {max}", max = HEAP.start - PROGRAM)]
    TooLarge(usize),
    /// There is no code to call.
    #[error("the program has no instruction at its entry point")]
    NoCode,
    /// The language did not compile.
    #[error("{0}")]
    Language(String),
}

/// Assembles `modules` into a ROM whose program starts at the label `entry`.
pub fn link(modules: &[&str], entry: &str, sources: Sources) -> Result<Rom, Error> {
    let mut options = Options::at(PROGRAM);
    options.entry = Some(entry.into());
    wrap(&reptil_asm::assemble(modules, &options, sources)?, sources)
}

/// Puts the boot code in front of a program that was linked at [`PROGRAM`].
pub fn wrap(program: &Program, sources: Sources) -> Result<Rom, Error> {
    // The boot code copies whole words.
    let length = program.bytes.len().next_multiple_of(2);
    if program.origin != PROGRAM {
        return Err(Error::Origin(program.origin));
    }
    if length > (HEAP.start - PROGRAM) as usize {
        return Err(Error::TooLarge(length));
    }
    let length = length as u32;
    if !(PROGRAM..PROGRAM + length).contains(&program.entry) {
        return Err(Error::NoCode);
    }
    let boot = boot_code(program, length, sources)?;
    let start = ROM + boot.bytes.len() as u32;
    let mut bytes = [boot.bytes, program.bytes.clone()].concat();
    bytes.resize(bytes.len().next_multiple_of(2), 0);
    let mut symbols = program.symbols.clone();
    symbols.merge(&boot.symbols);
    symbols.add_copy(Copied {
        from: start..start + length,
        to: PROGRAM,
    });
    Ok(Rom { bytes, symbols })
}

fn boot_code(program: &Program, length: u32, sources: Sources) -> Result<Program, Error> {
    const MODULE: &str = "asm/rom-parameters";
    let parameters = [
        ("Length", length),
        ("Entry", program.entry - PROGRAM),
        ("BelowA5", program.globals),
        ("ProgramBase", PROGRAM),
        ("WorldBase", A5),
    ];
    let equates = parameters.map(|(name, value)| format!("{name} EQU {value}\n"));
    let module = equates.concat() + " INCLUDE boot.asm\n";
    let mut load = |path: &str| match path {
        MODULE => Ok(module.clone().into_bytes()),
        _ => sources(path),
    };
    Ok(reptil_asm::assemble(
        &[MODULE],
        &Options::at(ROM),
        &mut load,
    )?)
}
