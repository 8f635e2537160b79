//! A ROM of the language as the resources of `asm/application/reptil.asm`.

use anyhow::{Context, ensure};
use reptil_image::RomHeader;
use reptil_resources::Resource;
use reptil_symbols::Symbols;

use super::patches::{ANNEX, HALF, System};
use super::{PATTERN_FILES, Parts};

const PARAMETERS: &str = "asm/application/parameters";

/// Small enough for any Resource Manager, and for a crowded heap.
const PIECE_BYTES: usize = 0x7000;
const FIRST_PIECE: i16 = 128;

/// In a ROM's header: the size of its globals.
const BELOW_A5: usize = 24;
/// The linker leaves this much below A5 for QuickDraw.
const RESERVED_GLOBALS: u32 = 256;

/// So that a 1 MB Macintosh has room for its system and for the heap.
const MAX_ROM_BYTES: usize = 560 << 10;

pub(super) fn parts(rom: &[u8]) -> anyhow::Result<Parts> {
    let built_in = |extension| reptil_builtin::source(&format!("roms/reptil.{extension}"));
    let original = built_in("rom")?;
    let symbols = Symbols::parse(&reptil_text::decode(&built_in("sym")?)?, &original)?;
    let mut system = read(rom).context(
        "it is not a whole ROM of REPTIL; `reptil asm SOURCE -o NAME.macbin` makes an application of other code",
    )?;
    let original = read(&original).context("the built-in ROM is not whole")?;
    ensure!(
        rom.len() <= MAX_ROM_BYTES,
        "it is over the {} KB that a 1 MB Macintosh has room for",
        MAX_ROM_BYTES >> 10
    );
    let [raise, resume] = system.adapt(&original, &symbols)?;

    let globals = u32::from_be_bytes(*rom[BELOW_A5..].first_chunk().context("it has no header")?);
    let parameters = [
        ("ProgramReach", (ANNEX + system.annex.len()) as i64),
        ("ShelfSize", system.shelf.len() as i64),
        (
            "LanguageGlobals",
            globals.saturating_sub(RESERVED_GLOBALS).into(),
        ),
        ("AtRaise", raise.into()),
        ("AtResume", resume.into()),
    ];
    let equates = parameters.map(|(name, value)| format!("{name} EQU {value}\n"));
    let program = pieces(-(HALF as i32), &system.space).chain(pieces(ANNEX as i32, &system.annex));
    let numbered = |kind, (piece, id): (Vec<u8>, i16)| Resource::new(kind, id, &piece);
    let program = program
        .zip(FIRST_PIECE..)
        .map(|piece| numbered(*b"PROG", piece));
    let shelf = pieces(0, &system.shelf)
        .zip(FIRST_PIECE..)
        .map(|piece| numbered(*b"SHLF", piece));
    Ok(Parts {
        modules: &[PARAMETERS, PATTERN_FILES, "asm/application/reptil-icon.asm"],
        stand_in: (
            PARAMETERS,
            (equates.concat() + " INCLUDE reptil.asm\n").into(),
        ),
        signature: *b"RPTL",
        resources: program.chain(shelf).collect(),
    })
}

/// The ROM has the upper half of the 64 KB first, and the shelf starts with its own size.
fn read(rom: &[u8]) -> Option<System> {
    let header = RomHeader::parse(rom)?;
    let (program, shelf) = rom
        .get(header.program_offset..)?
        .split_at_checked(header.program_length)?;
    let (upper, rest) = program.split_at_checked(HALF)?;
    let (lower, annex) = rest.split_at_checked(HALF)?;
    let shelf = shelf.get(..u32::from_be_bytes(*shelf.first_chunk()?) as usize)?;
    Some(System {
        space: [lower, upper].concat(),
        annex: annex.into(),
        shelf: shelf.into(),
    })
}

/// Each starts with where it belongs.
fn pieces(start: i32, bytes: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let places = (start..).step_by(PIECE_BYTES);
    bytes
        .chunks(PIECE_BYTES)
        .zip(places)
        .map(|(piece, place)| [&place.to_be_bytes(), piece].concat())
}
