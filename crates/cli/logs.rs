//! The LOG argument: opening a log, the options that say how to read it, and what was not read.

use std::fs::File;
use std::io::{self, Cursor, Read, Write};
use std::path::Path;

use anyhow::{Context, bail};
use reptil_check::Reading;
use reptil_image::Format;
use reptil_trace::{ColumnNames, Fields, Reader};
use serde_json::{Value, json};

use crate::images::ImageFile;
use crate::output;

/// The options of every command that reads logs.
#[derive(clap::Args)]
#[command(next_help_heading = "Reading logs")]
pub(crate) struct LogArgs {
    /// Leave out registers (d0, a0-a6), sr, ccr, single flags (x, n, z, v, c) or cyc
    #[arg(long, value_name = "FIELD,...")]
    ignore: Vec<Fields>,
    /// Each line has the registers after its instruction, not before
    #[arg(long)]
    after: bool,
    /// Name unnamed columns (_,pc,op,d0-d7,a0-a7,sr, where _ skips one) or rename (r0=d0)
    #[arg(long, value_name = "NAME,...")]
    columns: Option<ColumnNames>,
    /// Accept a log with values that look like registers or flags and were not read
    #[arg(long)]
    skip_unread: bool,
}

pub(crate) type Log = Reader<'static>;
pub(crate) type Bytes = Box<dyn Read + Send>;

impl LogArgs {
    pub(crate) fn reading(&self) -> Reading {
        let mut reading = Reading::default();
        reading.ignore = (self.ignore.iter().copied()).fold(Fields::default(), Fields::union);
        reading.after = self.after;
        reading.columns = self.columns.clone().unwrap_or_default();
        reading.skip_unread = self.skip_unread;
        reading
    }
}

pub(crate) enum Opened {
    /// With its length in bytes, if that is known.
    Trace(Bytes, Option<u64>),
    Image(ImageFile),
}

/// Opens the argument that must be a log.
pub(crate) fn open_first(path: &Path) -> anyhow::Result<(Bytes, Option<u64>)> {
    if path != "-" && !path.exists() && !ImageFile::is_built_in(path) {
        bail!("there is no file {}", path.display());
    }
    match open(path)? {
        Opened::Trace(source, length) => Ok((source, length)),
        Opened::Image(_) => {
            let name = path.display();
            bail!("{name} is not a trace; the log comes first, and the image second")
        }
    }
}

/// Tells a trace from an image by its first bytes. A pipe can be read only once, so they are kept.
pub(crate) fn open(path: &Path) -> anyhow::Result<Opened> {
    let unreadable = || format!("cannot read {}", name_of(path));
    let (mut source, length): (Bytes, _) = if path == "-" {
        (Box::new(io::stdin()), None)
    } else if ImageFile::is_built_in(path) || !path.exists() {
        return ImageFile::read(path).map(Opened::Image);
    } else {
        crate::inputs::note(path);
        let file = File::open(path).with_context(unreadable)?;
        let length = file.metadata().ok().filter(|found| found.is_file());
        (Box::new(file), length.map(|found| found.len()))
    };
    let mut head = Vec::new();
    source
        .by_ref()
        .take(Format::HEAD_BYTES as u64)
        .read_to_end(&mut head)
        .with_context(unreadable)?;
    // S-records and Intel HEX are text too.
    let is_image = !reptil_trace::is_trace(&head) || Format::of(&head) != Format::Raw;
    if length.is_some() && is_image {
        return ImageFile::read(path).map(Opened::Image);
    }
    Ok(Opened::Trace(
        Box::new(Cursor::new(head).chain(source)),
        length,
    ))
}

/// Prints a command's report, and then what was not read.
pub(crate) fn print(report: &str, unread: &[String]) -> io::Result<()> {
    anstream::stdout().write_all(report.as_bytes())?;
    for unread in unread {
        output::error(format_args!("not all was read: {unread}"));
    }
    Ok(())
}

pub(crate) fn name_of(path: &Path) -> String {
    if path == "-" {
        "standard input".into()
    } else {
        path.display().to_string()
    }
}

/// How a log was read, for scripts.
pub(crate) fn json(log: &Log) -> Value {
    let unread = log.unread().iter();
    json!({
        "name": log.name(),
        "format": log.format().to_string(),
        "skipped_lines": log.skipped_lines(),
        "cut_short": log.is_cut_short(),
        "after": log.logs_after(),
        "unread": unread.map(|it| json!({ "line": it.line, "values": it.values })).collect::<Value>(),
    })
}
