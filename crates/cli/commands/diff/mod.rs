//! `reptil diff`: a reference against a live run or another trace.

mod difference;
mod json;
mod live;
mod report;

use std::path::PathBuf;

use anyhow::bail;
use reptil_trace::{Options, Source, read_ahead};

use crate::host::InputArgs;
use crate::images::MachineArgs;
use crate::logs::{self, Log, LogArgs, Opened, name_of};
use crate::progress::Progress;
use crate::status::Status;
use live::Live;
use report::Report;

#[derive(clap::Args)]
#[command(after_help = "\
Reads traces from reptil, MAME, QEMU, Hatari, Snow, BizHawk, Gens and Musashi, and logs of your own
as NAME=hex pairs, JSON lines or a table, plain or gzip. The exit status is 0 for a match, 1 for a
difference, 2 for a file that cannot be read in full. For a log of another machine, see `check`.

Examples:
  reptil diff mame.log kernel
  reptil diff musashi.trace ours.trace --ignore cyc,x")]
pub(crate) struct Args {
    /// The trace that is trusted; - is standard input
    reference: PathBuf,
    /// An image to run (kernel, reptil, life or a file), or another trace
    #[arg(value_name = "IMAGE|TRACE")]
    actual: PathBuf,
    /// Go on past differences in cycles, and group them by instruction
    #[arg(long)]
    keep_going: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Compare only the first N records
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    steps: Option<u64>,
    /// Search this many instructions for the start of a reference that begins mid-run
    #[arg(long, value_name = "N", default_value_t = Options::default().search_limit)]
    search: u64,
    /// Show this many records before a difference
    #[arg(long, value_name = "N", default_value_t = Options::default().context as u16)]
    context: u16,
    #[command(flatten)]
    machine: MachineArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    reading: LogArgs,
}

/// What the reference is compared with.
enum Actual {
    Log(Box<Log>),
    Run(Box<Live>),
}

pub(crate) fn run(args: Args) -> anyhow::Result<Status> {
    let reading = args.reading.reading();
    let mut options = Options::default();
    options.ignore = reading.ignored()?;
    options.keep_going = args.keep_going;
    options.search_limit = args.search;
    options.record_limit = args.steps.unwrap_or(u64::MAX);
    options.context = args.context.into();
    if args.reference == *"-" && args.actual == *"-" {
        bail!("only one of the two can be standard input");
    }

    let (source, length) = logs::open_first(&args.reference)?;
    let progress = Progress::new("bytes compared", length);
    let mut reference = reading.open(&name_of(&args.reference), progress.reading(source))?;
    let mut actual = match logs::open(&args.actual)? {
        Opened::Trace(source, _) => {
            Actual::Log(reading.open(&name_of(&args.actual), source)?.into())
        }
        Opened::Image(file) => Actual::Run(Live::boot(&file, &args)?.into()),
    };
    let mut known = reptil_check::Options::default();
    known.ignore = options.ignore;
    let unread = match &mut actual {
        Actual::Log(other) => {
            reading.settle(&mut [&mut reference, other], &known)?;
            reading.unread(&[&reference, other])
        }
        Actual::Run(live) => {
            live.keeps_accesses = reference
                .preview(false)
                .iter()
                .any(|it| !it.accesses.is_empty());
            known.image = live.loaded();
            reading.settle(&mut [&mut reference], &known)?;
            reading.unread(&[&reference])
        }
    };
    let comparison = read_ahead(&mut reference, length.is_some(), |reference| {
        let mut against =
            |actual: &mut dyn Source| reptil_trace::compare(reference, actual, &options);
        match &mut actual {
            Actual::Log(log) => read_ahead(&mut **log, args.actual.is_file(), against),
            Actual::Run(live) => against(&mut **live),
        }
    })?;
    drop(progress);
    if let Actual::Run(live) = &mut actual {
        live.finish()?;
    }

    let report = Report {
        args: &args,
        comparison: &comparison,
        reference: &reference,
        actual: &actual,
        has_unread: !unread.is_empty(),
    };
    let text = if args.json {
        format!("{:#}\n", json::report(&report))
    } else {
        report.to_string()
    };
    logs::print(&text, &unread)?;
    Ok(match comparison.is_match() {
        true if unread.is_empty() => Status::Success,
        true => Status::Unusable,
        false => Status::Failure,
    })
}
