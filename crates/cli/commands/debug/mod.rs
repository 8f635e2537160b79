//! `reptil debug`: one engine behind a full-screen view, plain commands and GDB.

mod gdb;
mod plain;
mod session;
mod sources;
mod view;

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use reptil_debug::{Debugger, Motion};
use reptil_mac::Input;
use reptil_shell::Shell;

use crate::conversation::{Conversation, Debugged, Keyboard};
use crate::host::console::Plain;
use crate::host::{Desk, InputArgs, OnCtrlC, WindowArgs};
use crate::images::{ImageFile, MachineArgs};
use crate::status::Status;
use session::Session;

#[derive(clap::Args)]
#[command(mut_arg("record", |record| record.hide(true)))]
#[command(
    after_help = "At a terminal this opens a full-screen view. `reptil debug kernel -x help` lists the commands.

Examples:
  reptil debug kernel
  reptil debug kernel -x 'break DoEvent' -x continue -x 'back 3' -x registers
  reptil debug reptil --type '2 3 +' -x word -x word -x word -x backtrace
  reptil debug life --window
  reptil debug kernel --gdb 1234"
)]
pub(crate) struct Args {
    /// kernel, reptil, life, or a flat image, ROM or ELF file
    image: PathBuf,
    /// Run this command, print plain text, and exit after the last
    #[arg(short = 'x', long = "execute", value_name = "COMMAND")]
    commands: Vec<String>,
    /// Type this line when the guest wants keys
    #[arg(long = "type", value_name = "TEXT", allow_hyphen_values = true)]
    typed: Vec<String>,
    /// Wait for GDB on this port of 127.0.0.1, after any -x; 0 picks a free port
    #[arg(long, value_name = "PORT")]
    gdb: Option<u16>,
    /// Read commands at a plain prompt, even at a terminal
    #[arg(long, conflicts_with_all = ["commands", "gdb"])]
    plain: bool,
    #[command(flatten)]
    machine: MachineArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    screen: WindowArgs,
}

pub(crate) fn run(args: Args) -> anyhow::Result<Status> {
    anyhow::ensure!(
        args.screen.view.record.is_none(),
        "a session that can go back and be changed cannot be recorded; record with `reptil run`, and debug that with --events"
    );
    let file = ImageFile::read(&args.image)?;
    let image = args.machine.load(&file)?;
    let reads_commands = args.commands.is_empty() && args.gdb.is_none();
    let is_full_screen = reads_commands && !args.plain && has_screen();
    let plain = match is_full_screen {
        // The view shows the debugger's own transcript.
        true => Plain::writing_to(io::sink(), io::sink()),
        false => Plain::standard(),
    };
    let keyboard = Debugged::new(!reads_commands && !io::stdin().is_terminal());
    let console = Conversation::new(plain, Keyboard::Debugged(keyboard));
    let title = args.image.to_string_lossy();
    let mut desk = Desk::new(console, &args.input)?;
    let machine = args.machine.boot_at(&mut desk.disk, &image, &args.image)?;
    let mut debugger = Debugger::new(machine, &image);
    // Keys may come from the window at any time.
    debugger.set_halts_when_idle(!args.screen.window);
    for line in &args.typed {
        debugger.type_ahead(Input::Text(format!("{line}\n")));
    }

    desk.show(&args.screen.view, args.screen.window.then_some(&title))?;
    desk.catch_ctrl_c(OnCtrlC::Pause)?;
    // Input that is due before the first instruction may be an interrupt.
    debugger.go(Motion::Step(0), &mut desk)?;

    let mut session = Session {
        shell: Shell::new(&debugger, sources::of(&args.image)),
        desk,
        is_unattended: false,
    };
    let served = match args.gdb {
        _ if is_full_screen => view::run(&mut session, &mut debugger, &title),
        _ if reads_commands => plain::read_commands(&mut session, &mut debugger),
        None => plain::run_all(&args.commands, &mut session, &mut debugger)
            .and_then(|status| plain::check_names(&debugger).map(|()| status)),
        Some(port) => plain::run_all(&args.commands, &mut session, &mut debugger)
            .and_then(|_| gdb::serve(port, &file, &image, &mut session, &mut debugger)),
    };
    let finished = session.desk.finish(debugger.machine());
    served.and_then(|status| finished.map(|()| status))
}

fn has_screen() -> bool {
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    io::stdin().is_terminal() && io::stdout().is_terminal() && !is_dumb
}
