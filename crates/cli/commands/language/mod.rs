//! `reptil` with no command: the REPTIL language.

mod texts;

use std::cell::Cell;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::ensure;
use reptil_dialogue::system;
use reptil_mac::{Limit, Stop};

use crate::conversation::{Conversation, Keyboard, Piped, Prompts, Typed};
use crate::host::console::{Console, Plain};
use crate::host::{Desk, InputArgs, OnCtrlC, WindowArgs};
use crate::images::{EngineArgs, ImageFile};
use crate::status::Status;
use crate::{ending, output};
use texts::Texts;

#[derive(clap::Args)]
#[command(mut_arg("window", |window| {
    window.help("Show the Macintosh's screen in a window. At a terminal this implies -i")
}))]
#[command(after_help = "Examples:
  reptil                       the prompt
  reptil -e 'DEC 6 7 * ='      one line
  reptil primes.rep -i         a file, and then the prompt
  reptil greet.rep -- Ada      a file, with an argument
  reptil --window              the prompt, with the Macintosh's screen beside it")]
pub(crate) struct Args {
    #[command(flatten)]
    texts: Texts,
    /// What ARGUMENTS and ARGUMENT give the program
    #[arg(last = true, value_name = "ARGUMENT")]
    arguments: Vec<String>,
    /// Go on to the prompt after the files and -e texts
    #[arg(short, long)]
    interactive: bool,
    /// Show each line of piped input after its prompt, as a terminal would
    #[arg(long)]
    echo: bool,
    /// Boot a system that SAVE wrote
    #[arg(
        long,
        value_name = "ROM",
        default_value = "reptil",
        hide_default_value = true
    )]
    image: PathBuf,
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    screen: WindowArgs,
}

pub(crate) fn run(args: Args) -> anyhow::Result<Status> {
    let is_typed = io::stdin().is_terminal();
    let prompts = args.texts.is_empty() || args.interactive || args.screen.window && is_typed;
    let is_editable = is_typed && io::stdout().is_terminal();
    if is_editable {
        let has_saved = Rc::default();
        let typed = Typed::new(prompts, args.texts.is_empty(), Rc::clone(&has_saved));
        let status = converse(&args, Keyboard::Typed(typed.into()), has_saved)?;
        // Somebody who has seen an error and typed on does not want it in the exit status too.
        return Ok(if prompts { Status::Success } else { status });
    }
    let prompts = match (prompts, is_typed, args.echo) {
        (false, ..) => Prompts::End,
        (true, true, _) => Prompts::Shown,
        (true, false, true) => Prompts::Echoed,
        (true, false, false) => Prompts::Hidden,
    };
    converse(&args, Keyboard::Piped(Piped::new(prompts)), Rc::default())
}

fn converse(args: &Args, keyboard: Keyboard, has_saved: Rc<Cell<bool>>) -> anyhow::Result<Status> {
    let is_typed = io::stdin().is_terminal();
    let image = ImageFile::read(&args.image)?;
    let mut machine = args.engine.boot(&image.parse_alone()?, &args.image)?;
    ensure!(
        system::boots_language(&machine),
        "{0} is not a REPTIL system that SAVE wrote; `reptil run {0}` runs other images",
        args.image.display()
    );
    let mut desk = Desk::new(Conversation::new(Plain::standard(), keyboard), &args.input)?;
    desk.disk.has_saved = has_saved;
    args.texts
        .paths()
        .for_each(|path| desk.disk.read_beside(path));
    for (name, text) in args.texts.read()? {
        desk.disk.offer(&name, text);
    }
    for (number, argument) in (1..).zip(&args.arguments) {
        let (name, text) = reptil_dialogue::argument_file(number, argument)?;
        desk.disk.offer(&name, text);
    }
    desk.show(&args.screen.view, args.screen.window.then_some("REPTIL"))?;
    desk.show_prompt();
    desk.outlives_window = is_typed;
    desk.catch_ctrl_c(OnCtrlC::Interrupt)?;

    let mut stop = desk.run(&mut machine, Limit::NONE);
    for _ in 0..system::MOST_RESCUES {
        let Stop::Fault(fault) = &stop else { break };
        if !system::rescue(&mut machine) {
            break;
        }
        desk.console.flush()?;
        output::error(fault);
        stop = desk.run(&mut machine, Limit::NONE);
    }
    desk.finish(&machine)?;
    let symbols = matches!(stop, Stop::Fault(_)).then(|| image.symbols());
    Ok(ending::report(
        &stop,
        &machine,
        &symbols.unwrap_or_default(),
    ))
}
