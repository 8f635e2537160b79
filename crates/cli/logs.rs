//! The LOG argument: opening a log, the options that say how to read it, and what was not read.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use anyhow::{Context, bail};
use reptil_image::Format;
use reptil_trace::{ColumnNames, Field, Fields, ReadOptions, Reader, Source, read_ahead};
use serde_json::{Value, json};

use crate::images::ImageFile;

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
    pub(crate) fn ignore(&self) -> anyhow::Result<Fields> {
        let ignore = self
            .ignore
            .iter()
            .copied()
            .fold(Fields::default(), Fields::union);
        if ignore.contains(Field::PC) {
            bail!("PC cannot be ignored: it is what pairs the records");
        }
        Ok(ignore)
    }

    pub(crate) fn read(
        &self,
        path: &Path,
        source: impl Read + Send + 'static,
    ) -> anyhow::Result<Log> {
        let mut options = ReadOptions::default();
        options.ignore = self.ignore()?;
        options.columns = self.columns.clone().unwrap_or_default();
        Ok(Reader::with_options(&name_of(path), source, &options)?)
    }

    /// Applies the options that are for whichever of `logs` they fit, and finds out which of them
    /// log the state after each instruction. `known` helps with that.
    pub(crate) fn settle(
        &self,
        logs: &mut [&mut Log],
        known: &reptil_check::Options,
    ) -> anyhow::Result<()> {
        let names = self.columns.as_ref().map_or(0, ColumnNames::count);
        if names > 0 && !logs.iter().any(|log| log.has_named_columns()) {
            bail!(
                "the {names} names of --columns do not fit the rows of {}",
                logs[0].name()
            );
        }
        for log in &mut *logs {
            if reptil_check::logs_after(log, known).unwrap_or(self.after) {
                log.set_logs_after();
            }
        }
        if self.after && !logs.iter().any(|log| log.logs_after()) {
            logs[0].set_logs_after();
        }
        Ok(())
    }

    /// What each log holds that was not read, and how to name it. Nothing if the user has waived it.
    pub(crate) fn unread(&self, logs: &[&Log]) -> Vec<String> {
        let all = logs
            .iter()
            .flat_map(|log| log.unread().iter().map(move |it| (log.name(), it)));
        let advise = |(name, unread): (&str, &reptil_trace::Unread)| {
            let meaning = if unread.are_flags { "sr" } else { "d0" };
            let columns = match &unread.name {
                Some(name) => {
                    format!("give their names a meaning, as in `--columns {name}={meaning}`")
                }
                None => "name the columns, as in `--columns _,pc,op,d0-d7,a0-a7,sr`".into(),
            };
            reptil_text::printable(&format!(
                "{name}: {unread}; {columns}, or pass --skip-unread"
            ))
        };
        all.filter(|_| !self.skip_unread).map(advise).collect()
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
        .take(512)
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

/// Runs `work` on the entries of `log`. A file is read on another thread meanwhile.
pub(crate) fn with_entries<T>(
    log: &mut Log,
    is_file: bool,
    work: impl FnOnce(&mut dyn Source) -> T,
) -> T {
    if is_file {
        read_ahead(log, work)
    } else {
        work(log)
    }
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
