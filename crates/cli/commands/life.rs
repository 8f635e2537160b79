//! `reptil life`: start the Life ROM with a pattern, and take its board when it ends.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;
use reptil_life::{Format, Pattern};
use reptil_mac::layout::CYCLES_PER_SECOND;
use reptil_mac::{Host, Input, Key, Limit, MAX_FILE_BYTES, Stop};
use reptil_play::{FIRST_PATTERN, Life};

use crate::host::console::Plain;
use crate::host::{Desk, InputArgs, OnCtrlC, WindowArgs};
use crate::images::EngineArgs;
use crate::output::Output;
use crate::progress::Progress;
use crate::status::Status;
use crate::{ending, inputs};

const ESCAPE: u8 = 0x1B;

#[derive(clap::Args)]
#[command(mut_arg("window", |it| it.help("Show the window even for a run that needs none")))]
#[command(after_help = "Examples:
  reptil life
  reptil life acorn.rle --generations 500 --save later.rle --screenshot later.png

In the window, Return starts and stops, Space takes one step, and the mouse draws.
With --generations, --events or --screenshot there is no window unless --window asks for one.")]
pub(crate) struct Args {
    /// A file in RLE, plaintext, Life 1.05 or Life 1.06, in gzip or not [default: the glider gun]
    pattern: Option<PathBuf>,
    /// Run N generations, then print the population
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=i32::MAX as i64))]
    generations: Option<u32>,
    /// Write the board at the end, as the name says: .rle, .cells, .lif, .life, and then .gz
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// What lies past the edge of the universe [default: dead, or as the pattern was saved]
    #[arg(long, value_enum)]
    edges: Option<Edges>,
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    screen: WindowArgs,
}

#[derive(clap::ValueEnum, Clone, Copy, PartialEq)]
enum Edges {
    Dead,
    #[value(alias = "wrapping")]
    Wrap,
}

pub(crate) fn run(args: Args) -> anyhow::Result<Status> {
    let WindowArgs { window, view } = &args.screen;
    let is_scripted = args.generations.is_some() || args.input.events.is_some();
    let only_looks = view.screenshot.is_some() && view.record.is_none();
    let has_window = *window || !(is_scripted || only_looks);
    let last_generation = args
        .generations
        .or((!is_scripted && !has_window).then_some(0));

    let mut life = Life::boot()?;
    args.engine.give_to(&mut life.machine);
    let mut desk = Desk::new(Plain::standard(), &args.input)?;
    if let Some(path) = &args.pattern {
        desk.disk.offer(FIRST_PATTERN, load(&mut life, path)?);
    }
    if let Some(edges) = args.edges {
        life.set_wrapping(edges == Edges::Wrap)?;
    }
    if let Some(last) = last_generation {
        life.run_to_generation(last)?;
    }
    let save_name = args
        .save
        .as_deref()
        .unwrap_or(Path::new(""))
        .to_string_lossy();
    Format::of_name(&save_name).with_context(|| format!("cannot write {save_name}"))?;
    let save = args.save.as_deref().map(Output::create).transpose()?;
    life.set_kept(save.is_some())?;
    desk.show(view, has_window.then_some("Life"))?;
    if has_window && args.input.events.is_none() {
        // Escape first leaves any menu or dialog, so that Life can hear the command.
        let key = |character, command| Input::Key(Key::new(character, command));
        desk.queued.push_back(reptil_play::greeting());
        desk.on_close = vec![key(ESCAPE, false), key(b'q', true)];
    }
    desk.catch_ctrl_c(OnCtrlC::Pause)?;

    let stop = play(&mut life, &mut desk, last_generation)?;
    desk.finish(&life.machine)?;
    let status = ending::report(&stop, &life.machine, &life.symbols);
    if !matches!(stop, Stop::Exited(_)) {
        return Ok(status);
    }
    let board = life.last_board()?;
    if let Some(mut file) = save {
        let source = desk.read_file(&life.source()?).unwrap_or_default();
        let notes = Pattern::parse(&source).unwrap_or_default().notes;
        file.write_all(&Pattern::new(board.clone(), notes).to_file(&save_name)?)?;
        file.finish()?;
    }
    let (generation, population) = (life.generation()?, board.population());
    let summary = format!("generation {generation}, population {population}");
    // RLE may have any text after it, but a picture or a script may not.
    let outputs = [&view.screenshot, &view.record];
    match outputs.into_iter().flatten().any(|path| path == "-") {
        true => writeln!(io::stderr(), "{summary}"),
        false => writeln!(io::stdout(), "{summary}"),
    }?;
    Ok(status)
}

/// Gives the file's bytes.
fn load(life: &mut Life, path: &Path) -> anyhow::Result<Vec<u8>> {
    inputs::note_document(path);
    let file = reptil_text::read_bytes(path, MAX_FILE_BYTES)?;
    let name = path.file_name().filter(|&name| name != "-");
    let name = name.map_or("Untitled".into(), |name| name.to_string_lossy());
    (life.load(&name, &file)).with_context(|| format!("cannot load {}", path.display()))?;
    Ok(file)
}

/// Runs a guest's second at a time, to show progress and to notice if a script stops Life.
fn play(life: &mut Life, desk: &mut Desk<Plain>, last: Option<u32>) -> anyhow::Result<Stop> {
    let progress = last.map(|last| Progress::new("generations", Some(last.into())));
    let mut was_advancing = true;
    loop {
        let before = life.generation()?;
        desk.has_limit = last.is_some() && was_advancing;
        let cycles = life.machine.cpu().cycles() + CYCLES_PER_SECOND;
        let stop = desk.run(
            &mut life.machine,
            Limit {
                cycles,
                ..Limit::NONE
            },
        );
        if stop != Stop::Limit {
            return Ok(stop);
        }
        let advance = life.generation()?.saturating_sub(before);
        progress.iter().for_each(|bar| bar.advance(advance.into()));
        was_advancing = advance > 0;
    }
}
