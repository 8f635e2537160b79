//! `reptil check`: one log against our processor, with no model of its machine.

mod json;

use std::ops::Range;
use std::path::PathBuf;

use anyhow::Context;
use reptil_check::{Options, Review};
use reptil_image::{parse_address, parse_range};

use crate::images::ImageFile;
use crate::logs::{self, LogArgs};
use crate::progress::Progress;
use crate::status::Status;

#[derive(clap::Args)]
#[command(after_help = "\
Runs each record's instruction from the record's own registers, and compares the outcome with the
next record. The log may be of any 68000 machine, in any layout that `diff` reads. The exit status
is 0 if all that can be checked agrees, 1 for a fault, 2 if nothing can be read or checked.

Examples:
  reptil check mame.log
  reptil check my-emulator.log game.bin --ram FF0000-FFFFFF
  reptil check hatari.log.gz tos.img --origin FC0000")]
pub(crate) struct Args {
    /// The log; - is standard input
    log: PathBuf,
    /// The program or ROM that it ran, for its code and data
    image: Option<PathBuf>,
    /// Where a raw image lies, in hex
    #[arg(long, value_name = "ADDR", value_parser = parse_address, requires = "image")]
    origin: Option<u32>,
    /// Plain RAM, where a value that reads back differently is a fault
    #[arg(long, value_name = "FIRST-LAST,...", value_parser = parse_range, value_delimiter = ',')]
    ram: Vec<Range<u32>>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: LogArgs,
}

pub(crate) fn run(args: Args) -> anyhow::Result<Status> {
    let (source, length) = logs::open_first(&args.log)?;
    let segments = match &args.image {
        Some(path) => reptil_image::segments(&ImageFile::read(path)?.bytes, args.origin)
            .with_context(|| format!("cannot load {}", path.display()))?,
        None => Vec::new(),
    };
    let mut options = Options::default();
    options.image = segments.iter().map(|it| (it.address, &*it.bytes)).collect();
    options.ram = args.ram;

    let progress = Progress::new("bytes checked", length);
    let (name, mut reading) = (logs::name_of(&args.log), args.reading.reading());
    reading.ahead = length.is_some();
    let review = Review::of(&name, progress.reading(source), &reading, options)?;
    drop(progress);

    let status = match review.findings.faults.is_empty() {
        false => Status::Failure,
        true if review.is_conclusive() => Status::Success,
        true => Status::Unusable,
    };
    let text = match args.json {
        true => format!(
            "{:#}\n",
            json::report(&review.findings, &review.log, status)
        ),
        false => review.to_string(),
    };
    logs::print(&text, &review.unread)?;
    Ok(status)
}
