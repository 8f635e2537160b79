//! `reptil trace`: one line for each instruction.

mod bus;
mod lines;
mod start;
mod verbs;

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use reptil_debug::Calls;
use reptil_mac::{Limit, Stop};

use crate::ending;
use crate::host::console::Plain;
use crate::host::{Desk, InputArgs, OnCtrlC};
use crate::images::{self, ImageFile, MachineArgs};
use crate::output::{self, Output};
use crate::progress::Progress;
use crate::status::Status;
use lines::Lines;
use start::run_to;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  reptil trace kernel --from RePTIL --steps 40
  reptil trace kernel --from Next --steps 5 --bus
  reptil trace kernel --verbs --steps 12
  reptil trace kernel -o kernel.trace")]
pub(crate) struct Args {
    /// kernel, reptil, life, or a file: a flat image, ROM, ELF, S-records or Intel HEX
    image: PathBuf,
    /// Start when the run first reaches this label, verb, LABEL+N or hex address
    #[arg(long, value_name = "SYMBOL")]
    from: Option<String>,
    /// Stop after N lines
    #[arg(long, value_name = "N")]
    steps: Option<u64>,
    /// Stop at cycle N, counted from boot
    #[arg(long, value_name = "N")]
    cycles: Option<u64>,
    /// Print a call tree of verbs, with the P-stack and cycles, in place of instructions
    #[arg(long)]
    verbs: bool,
    /// Show each instruction's bus cycles under it, or with =data only its reads and writes
    #[arg(long, value_name = "CYCLES", num_args = 0..=1, require_equals = true, default_missing_value = "all", conflicts_with = "verbs")]
    bus: Option<bus::Shown>,
    /// Write to a file. With the trace on standard output, the guest prints on standard error
    #[arg(
        short,
        long,
        value_name = "FILE",
        default_value = "-",
        hide_default_value = true
    )]
    output: PathBuf,
    #[command(flatten)]
    machine: MachineArgs,
    #[command(flatten)]
    input: InputArgs,
}

pub(crate) fn run(args: Args) -> anyhow::Result<Status> {
    let image = args.machine.load(&ImageFile::read(&args.image)?)?;
    let symbols = &image.symbols;
    let start = args
        .from
        .as_deref()
        .map(|place| images::address_of(place, symbols));
    // A verb may have no label.
    let start = start
        .filter(|start| start.is_ok() || !args.verbs)
        .transpose()?;
    let to_file = args.output != *"-";
    let console = match to_file {
        true => Plain::standard(),
        false => Plain::writing_to(io::stderr(), io::stderr()),
    };
    let mut desk = Desk::new(console, &args.input)?;
    let mut machine = args.machine.boot_at(&mut desk.disk, &image, &args.image)?;
    desk.has_limit = args.cycles.is_some() || (args.steps.is_some() && start.is_none());
    desk.catch_ctrl_c(OnCtrlC::Pause)?;
    let replaces_a_file = to_file && args.output.is_file();
    let mut out = Output::create(&args.output)?;

    let limit = Limit {
        cycles: args.cycles.unwrap_or(u64::MAX),
        ..Limit::NONE
    };
    let count = args.steps.unwrap_or(u64::MAX);
    // `Err` if the run ended before it reached the start.
    let traced = if args.verbs {
        let mut calls = Calls::new(&mut machine, &image)?;
        if let Some(name) = &args.from {
            calls.wait_for(start, name, &mut machine)?;
        }
        let stop = verbs::write_tree(&mut calls, &mut machine, &mut desk, limit, count, &mut out)?;
        if calls.is_waiting() {
            Err(stop)
        } else {
            Ok(stop)
        }
    } else if let Some(Err(stop)) = start.map(|start| run_to(start, &mut machine, &mut desk, limit))
    {
        Err(stop)
    } else {
        let on_screen = !to_file && io::stdout().is_terminal();
        let progress = (!on_screen).then(|| Progress::new("lines", args.steps));
        let lines = Lines {
            count,
            symbols,
            bus: args.bus,
            progress,
        };
        Ok(lines.write(&mut machine, &mut desk, limit, &mut out)?)
    };
    let stop = match traced {
        Ok(stop) => stop,
        Err(stop) => {
            desk.finish(&machine)?;
            let (place, ending) = (args.from.unwrap_or_default(), ending::in_words(&stop));
            output::error(format_args!("the run {ending} before it reached {place}"));
            return Ok(Status::Failure);
        }
    };

    if stop == Stop::Paused && replaces_a_file {
        output::note(format_args!("{} is left as it was", args.output.display()));
    } else {
        out.finish()?;
    }
    desk.finish(&machine)?;
    Ok(ending::report(&stop, &machine, symbols))
}
