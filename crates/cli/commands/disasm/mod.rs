//! `reptil disasm`: an image or raw code as a listing, or as source.

mod code;

use std::io::Write;
use std::path::{Path, PathBuf};

use crate::images::{ImageFile, LoadArgs};
use crate::output::Output;
use crate::status::Status;
use code::Code;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  reptil disasm kernel
  reptil disasm code.bin --origin 0x1000
  reptil disasm kernel --source > again.asm && reptil asm again.asm -o again.rom")]
pub(crate) struct Args {
    /// A built-in image (kernel, reptil, life), an image file, or any file of 68000 code
    image: PathBuf,
    /// Print text that `reptil asm` turns back into the same bytes
    #[arg(long)]
    source: bool,
    #[command(flatten)]
    load: LoadArgs,
}

pub(crate) fn run(args: Args) -> anyhow::Result<Status> {
    let parts = Code::read(ImageFile::read(&args.image)?, &args.load, args.source)?;
    let mut output = Output::create(Path::new("-"))?;
    for (number, code) in parts.iter().enumerate() {
        let (disassembly, gap) = (code.disassembly(), if number > 0 { "\n" } else { "" });
        match args.source {
            true => write!(output, "{}", disassembly.source())?,
            false => write!(output, "{gap}{}", disassembly.listing())?,
        }
    }
    output.finish()?;
    Ok(Status::Success)
}
