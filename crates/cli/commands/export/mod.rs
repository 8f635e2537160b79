//! `reptil export`: make Life or REPTIL into a Macintosh application.

mod language;
mod patches;

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use reptil_asm::{Control, Options};
use reptil_resources::{Container, Fork, MacFile, Resource};
use reptil_text::mac_roman;

use crate::images::ImageFile;
use crate::output::Output;
use crate::status::Status;

/// The Finder of the period takes no longer name.
const MAX_NAME_BYTES: usize = 31;

const PATTERN_FILES: &str = "asm/application/pattern-files.asm";

/// Among the Finder's flags.
const HAS_BUNDLE: u8 = 0x20;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  reptil export life -o Life.macbin
  reptil export reptil -o REPTIL.macbin
  reptil export mine.rom -o Mine.macbin")]
pub(crate) struct Args {
    /// life, reptil, or a ROM that REPTIL's SAVE wrote
    rom: PathBuf,
    /// The MacBinary file to write; its name without .macbin is the application's
    #[arg(short, long, value_name = "NAME.macbin")]
    output: PathBuf,
}

/// What an application is made of.
struct Parts {
    /// In the order in which they are linked.
    modules: &'static [&'static str],
    /// A path, and the text that is to be read for it.
    stand_in: (&'static str, Vec<u8>),
    signature: [u8; 4],
    resources: Vec<Resource>,
}

pub(crate) fn run(args: Args) -> anyhow::Result<Status> {
    let rom = ImageFile::read(&args.rom)?;
    let parts = match reptil_builtin::file("roms/life.rom") == Some(&rom.bytes) {
        true => life()?,
        false => language::parts(&rom.bytes)
            .with_context(|| format!("cannot export {}", args.rom.display()))?,
    };
    let application = build(parts, &name_of(&args.output)?)?;
    let mut output = Output::create(&args.output)?;
    output.write_all(&application)?;
    output.finish()?;
    Ok(Status::Success)
}

fn life() -> anyhow::Result<Parts> {
    Ok(Parts {
        modules: &[
            "asm/kernel.asm",
            "asm/life/life.asm",
            PATTERN_FILES,
            "asm/application/life-icon.asm",
        ],
        stand_in: (
            "asm/life/hosted.asm",
            reptil_builtin::source("asm/application/life.asm")?,
        ),
        signature: *b"RLif",
        resources: Vec::new(),
    })
}

fn name_of(output: &Path) -> anyhow::Result<Vec<u8>> {
    let stem = output.file_stem().filter(|&stem| stem != "-");
    let stem = stem.map_or("Untitled".into(), |stem| stem.to_string_lossy());
    match mac_roman::encode(&stem) {
        Ok(name) if name.len() <= MAX_NAME_BYTES && !name.contains(&b':') => Ok(name),
        _ => bail!(
            "a Macintosh cannot have the name `{stem}`: use at most {MAX_NAME_BYTES} characters of Mac Roman, and no colon"
        ),
    }
}

fn build(parts: Parts, name: &[u8]) -> anyhow::Result<Vec<u8>> {
    let mut options = Options::default();
    options.entry = Some("Start".into());
    let (replaced, text) = &parts.stand_in;
    let mut sources = |path: &str| {
        if path == *replaced {
            Ok(text.clone())
        } else {
            reptil_builtin::source(path)
        }
    };
    let linked = reptil_asm::assemble(parts.modules, &options, &mut sources)?
        .to_macbinary(&Control::default(), "Code")?;
    let (code, _) = MacFile::unpack(&linked)?.context("the assembler made no application")?;
    let mut fork = Fork::parse(&code.resource_fork)?;
    fork.resources.extend(parts.resources);
    let mut file = MacFile::new(name, *b"APPL", parts.signature);
    (file.finder_info[8], file.dates) = (HAS_BUNDLE, code.dates);
    file.resource_fork = fork.to_bytes()?;
    Ok(file.pack(Container::MacBinary)?)
}
