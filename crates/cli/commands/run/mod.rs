//! `reptil run`: boot an image and let it go.

mod profile;

use std::io::{self, Write};
use std::path::PathBuf;

use reptil_mac::Limit;
use reptil_shell::state;

use crate::ending;
use crate::host::console::Plain;
use crate::host::{Desk, InputArgs, OnCtrlC, WindowArgs};
use crate::images::{ImageFile, MachineArgs};
use crate::status::Status;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  reptil run kernel --stats
  reptil run kernel --profile
  reptil run monitor.s19 basic.hex --machine ecb
  reptil run code.bin --origin 1000 --serial 6850@10040
  reptil run Editor.macbin notes.txt --window
  reptil run life --cycles 7833600 --screenshot life.png")]
pub(crate) struct Args {
    /// kernel, reptil, life, or a file: a flat image, ROM, ELF, S-records, Intel HEX or Macintosh
    /// application
    image: PathBuf,
    /// Stop after N instructions
    #[arg(long, value_name = "N")]
    steps: Option<u64>,
    /// Stop at the first instruction that starts at or after cycle N
    #[arg(long, value_name = "N")]
    cycles: Option<u64>,
    /// Print the last state as a trace line on standard error
    #[arg(long)]
    stats: bool,
    /// Print the calls and cycles of each verb, or else each routine, on standard error
    #[arg(long)]
    profile: bool,
    #[command(flatten)]
    machine: MachineArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    screen: WindowArgs,
}

pub(crate) fn run(args: Args) -> anyhow::Result<Status> {
    let image = args.machine.load(&ImageFile::read(&args.image)?)?;
    let limit = Limit {
        instructions: args.steps.unwrap_or(u64::MAX),
        cycles: args.cycles.unwrap_or(u64::MAX),
    };
    let mut desk = Desk::new(Plain::standard(), &args.input)?;
    let mut machine = args.machine.boot_at(&mut desk.disk, &image, &args.image)?;
    desk.has_limit = args.steps.or(args.cycles).is_some();
    desk.ends_hopeless_run = !desk.has_limit;
    desk.show(
        &args.screen.view,
        args.screen.window.then_some(&args.image.to_string_lossy()),
    )?;
    desk.catch_ctrl_c(OnCtrlC::Pause)?;

    let (costs, stop) = if args.profile {
        let (costs, stop) = profile::run(&mut machine, &image, &mut desk, limit);
        (Some(costs), stop)
    } else {
        (None, desk.run(&mut machine, limit))
    };
    desk.finish(&machine)?;
    if let Some(costs) = costs {
        profile::write_table(
            &costs,
            &image.symbols,
            machine.cpu().cycles(),
            &mut io::stderr(),
        )?;
    }
    let status = ending::report(&stop, &machine, &image.symbols);
    if args.stats {
        let (record, count) = (state::record(machine.cpu()), machine.cpu().instructions());
        writeln!(io::stderr(), "{record} ; {count} instructions")?;
    }
    Ok(status)
}
