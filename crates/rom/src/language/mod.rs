//! Builds the REPTIL language from `asm/reptil/`, in the order of its `contents.txt`.
//!
//! 1. The kernel and the primitives are assembled, and their headers fill a first dictionary.
//! 2. A small cross-compiler adds the seed: just enough REPTIL to read REPTIL.
//! 3. That system boots on the emulated 68000, and the rest of the source is typed at it.
//! 4. It is told to `SAVE` itself, and the file that it writes is the ROM.

mod bootstrap;
mod contents;
mod glossary;
mod headers;
mod help;
mod lines;
mod seed;
mod shelf;
mod space;
mod subjects;

use std::ops::Range;

use reptil_mac::layout::{PROGRAM, ROM};
use reptil_symbols::{Copied, Symbols};
use reptil_verbs::Kernel;

use crate::{Error, Rom, Sources};
use contents::Contents;
use headers::Assembly;
use space::Space;

pub use glossary::glossary;

/// The size of the address space, and of each of its halves.
const SPACE: u32 = 0x1_0000;
const HALF: u32 = SPACE / 2;

/// Builds `reptil.rom`. Its symbols name every verb, and give the source line of every token.
pub fn build(sources: Sources) -> Result<Rom, Error> {
    let contents = Contents::read(sources)?;
    let assembly = Assembly::of_system(&contents.system, sources)?;
    let mut space = Space::new(&assembly)?;
    for file in &contents.seed {
        seed::compile(file, &mut space)?;
    }
    let subjects = subjects::read(&help::entries(&contents, &assembly), sources)?;
    let shelf = shelf::build(&contents, &subjects, sources)?;

    let mut program = assembly.program.clone();
    (program.origin, program.bytes) = (PROGRAM, space.image()?);
    let mut seed = crate::wrap(&program, sources)?;
    let start = ROM + (seed.bytes.len() - program.bytes.len()) as u32;
    seed.bytes.extend(&shelf.bytes);
    let system = bootstrap::compile(&seed.bytes, &contents.core, space)?;

    // `ColdStart` moves the upper half of the image below the kernel.
    let shelf_start = ROM + (system.rom.len() - shelf.bytes.len()) as u32;
    let mut symbols = Symbols::default();
    for (from, to) in [
        (start..start + HALF, PROGRAM),
        (start + HALF..start + SPACE, PROGRAM - HALF),
        (start + SPACE..shelf_start, PROGRAM + SPACE),
    ] {
        symbols.add_copy(Copied { from, to });
    }
    // A verb goes by its REPTIL name, but the kernel's own keep the paper's labels.
    let kernel = PROGRAM..PROGRAM + u32::from(Kernel::SIZE);
    let kernel_labels = (seed.symbols.labels()).filter(|(_, address)| kernel.contains(address));
    for (name, address) in kernel_labels.chain(system.symbols.labels()) {
        symbols.add_label(name, address);
    }
    copy_symbols(&mut symbols, &seed.symbols, 0);
    copy_symbols(&mut symbols, &system.symbols, 0);
    copy_symbols(&mut symbols, &shelf.symbols, shelf_start);
    let (code, length) = (assembly.program.origin, assembly.program.bytes.len());
    symbols.add_data(PROGRAM - HALF..code);
    symbols.add_data(code + length as u32..PROGRAM + shelf_start - start);
    let bytes = system.rom;
    Ok(Rom { bytes, symbols })
}

/// Adds what `to` lacks of `from`, moved by `distance`.
fn copy_symbols(to: &mut Symbols, from: &Symbols, distance: u32) {
    let moved = |range: Range<u32>| range.start + distance..range.end + distance;
    for (name, address) in from.labels() {
        if to.address(name) != Some(address + distance) {
            to.add_label(name, address + distance);
        }
    }
    for (name, offset) in from.globals() {
        to.add_global(name, offset);
    }
    for (range, line) in from.lines() {
        to.add_line(moved(range.clone()), line.clone());
        if let Some(data) = from.data(range.start) {
            to.add_data(moved(data));
        }
    }
}

/// Returns an error from the language's build.
fn fail<T>(message: impl Into<String>) -> Result<T, Error> {
    Err(Error::Language(message.into()))
}
