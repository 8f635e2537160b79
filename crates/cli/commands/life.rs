//! `reptil life`: start the Life ROM with a pattern, and take its board when it ends.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use reptil_life::{Board, Format, Pattern};
use reptil_mac::layout::{A5, CYCLES_PER_SECOND};
use reptil_mac::{Host, Input, Key, Limit, MAX_FILE_BYTES, Machine, Stop};
use reptil_symbols::Symbols;
use reptil_text::mac_roman;

use crate::host::console::Plain;
use crate::host::{Desk, InputArgs, OnCtrlC, ViewArgs};
use crate::images::{EngineArgs, ImageFile, address_of};
use crate::output::Output;
use crate::progress::Progress;
use crate::status::Status;
use crate::{ending, inputs};

/// The room that the guest has for a pattern's name.
const MAX_NAME_BYTES: usize = 63;

/// The name under which the guest can read the pattern, for its comments.
const FIRST_PATTERN: &str = "(first pattern)";

/// Tells Life that a person is there, to be asked before a drawing is lost.
const ASK_KEY: u8 = 0x05;
const ESCAPE: u8 = 0x1B;

#[derive(clap::Args)]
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
    /// Show the window even for a run that needs none
    #[arg(long)]
    window: bool,
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    view: ViewArgs,
}

#[derive(clap::ValueEnum, Clone, Copy, PartialEq)]
enum Edges {
    Dead,
    #[value(alias = "wrapping")]
    Wrap,
}

pub(crate) fn run(args: Args) -> anyhow::Result<Status> {
    let is_scripted = args.generations.is_some() || args.input.events.is_some();
    let only_looks = args.view.screenshot.is_some() && args.view.record.is_none();
    let has_window = args.window || !(is_scripted || only_looks);
    let last_generation = args
        .generations
        .or((!is_scripted && !has_window).then_some(0));

    let mut life = Life::boot(args.engine)?;
    let mut desk = Desk::new(Plain::standard(), &args.input)?;
    if let Some(path) = &args.pattern {
        desk.disk.offer(FIRST_PATTERN, life.load(path)?);
    }
    if let Some(edges) = args.edges {
        life.set_flag("WrapFlag", edges == Edges::Wrap)?;
    }
    if let Some(last) = last_generation {
        life.set("LastGeneration", &last.to_be_bytes())?;
        life.set_flag("LimitFlag", true)?;
        life.set_flag("GoFlag", true)?;
    }
    let save_name = args
        .save
        .as_deref()
        .unwrap_or(Path::new(""))
        .to_string_lossy();
    Format::of_name(&save_name).with_context(|| format!("cannot write {save_name}"))?;
    let save = args.save.as_deref().map(Output::create).transpose()?;
    life.set_flag("KeptFlag", save.is_some())?;
    desk.show(&args.view, has_window.then_some("Life"))?;
    if has_window && args.input.events.is_none() {
        // Escape first leaves any menu or dialog, so that Life can hear the command.
        let key = |character, command| Input::Key(Key::new(character, command));
        desk.queued.push_back(key(ASK_KEY, false));
        desk.on_close = vec![key(ESCAPE, false), key(b'q', true)];
    }
    desk.catch_ctrl_c(OnCtrlC::Pause)?;

    let stop = life.run(&mut desk, last_generation)?;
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
    let outputs = [&args.view.screenshot, &args.view.record];
    match outputs.into_iter().flatten().any(|path| path == "-") {
        true => writeln!(io::stderr(), "{summary}"),
        false => writeln!(io::stdout(), "{summary}"),
    }?;
    Ok(status)
}

/// The Life ROM in its machine. Its globals go by the names that `asm/life/life.asm` gives them.
struct Life {
    machine: Machine,
    symbols: Symbols,
}

impl Life {
    /// Stops when the boot code has cleared the globals, and before Life has looked at them.
    fn boot(engine: EngineArgs) -> anyhow::Result<Self> {
        let name = Path::new("life");
        let image = ImageFile::read(name)?.parse()?;
        let (mut machine, symbols) = (engine.boot(&image, name)?, image.symbols);
        let (cpu, start) = (machine.cpu_mut(), address_of("Start", &symbols)?);
        while cpu.registers().pc != start {
            ensure!(
                cpu.step() == reptil_cpu::Stop::Limit,
                "the Life ROM does not boot"
            );
        }
        Ok(Self { machine, symbols })
    }

    /// Gives the file's bytes.
    fn load(&mut self, path: &Path) -> anyhow::Result<Vec<u8>> {
        inputs::note_document(path);
        let file = reptil_text::read_bytes(path, MAX_FILE_BYTES)?;
        let board =
            Board::parse(&file).with_context(|| format!("cannot load {}", path.display()))?;
        let name = path.file_name().filter(|&name| name != "-");
        let name = name.map_or("Untitled".into(), |name| name.to_string_lossy());
        let name = name.chars().map(|c| mac_roman::byte(c).unwrap_or(b'_'));
        let name: Vec<_> = name.take(MAX_NAME_BYTES).collect();
        self.set_string("Name", &name)?;
        self.set_string("Source", FIRST_PATTERN.as_bytes())?;
        self.set("Board", &board.to_bytes())?;
        self.set_flag("WrapFlag", board.wraps)?;
        Ok(file)
    }

    /// The name of the file that the board came from. It is empty if there is none.
    fn source(&self) -> anyhow::Result<String> {
        let [length, name @ ..] = self.get::<{ MAX_NAME_BYTES + 1 }>("Source")?;
        let name = &name[..MAX_NAME_BYTES.min(length.into())];
        Ok(str::from_utf8(name).map_or_else(|_| mac_roman::decode(name).into(), String::from))
    }

    /// Runs a guest's second at a time, to show progress and to notice if a script stops Life.
    fn run(&mut self, desk: &mut Desk<Plain>, last: Option<u32>) -> anyhow::Result<Stop> {
        let progress = last.map(|last| Progress::new("generations", Some(last.into())));
        let mut was_advancing = true;
        loop {
            let before = self.generation()?;
            desk.has_limit = last.is_some() && was_advancing;
            let cycles = self.machine.cpu().cycles() + CYCLES_PER_SECOND;
            let stop = desk.run(
                &mut self.machine,
                Limit {
                    cycles,
                    ..Limit::NONE
                },
            );
            if stop != Stop::Limit {
                return Ok(stop);
            }
            let advance = self.generation()?.saturating_sub(before);
            progress.iter().for_each(|bar| bar.advance(advance.into()));
            was_advancing = advance > 0;
        }
    }

    fn last_board(&mut self) -> anyhow::Result<Board> {
        // Switched off, Life may be half way through a generation. At any trap it is not.
        if self.machine.cpu().registers().pc != address_of("Quit", &self.symbols)? + 2 {
            self.machine.cpu_mut().run(Limit::NONE);
        }
        let mut board = Board::from_bytes(&self.get::<{ Board::BYTES }>("Board")?);
        board.wraps = self.get("WrapFlag")? != [0];
        Ok(board)
    }

    fn generation(&self) -> anyhow::Result<u32> {
        self.get("Generation").map(u32::from_be_bytes)
    }

    fn address(&self, global: &str) -> anyhow::Result<u32> {
        let found = self.symbols.globals().find(|&(name, _)| name == global);
        let (_, offset) = found.with_context(|| format!("the Life ROM has no global {global}"))?;
        Ok(A5.wrapping_add_signed(offset))
    }

    fn get<const N: usize>(&self, global: &str) -> anyhow::Result<[u8; N]> {
        let mut bytes = [0; N];
        self.machine
            .cpu()
            .memory()
            .peek(self.address(global)?, &mut bytes);
        Ok(bytes)
    }

    fn set(&mut self, global: &str, bytes: &[u8]) -> anyhow::Result<()> {
        let address = self.address(global)?;
        self.machine.cpu_mut().memory_mut().poke(address, bytes);
        Ok(())
    }

    fn set_string(&mut self, global: &str, text: &[u8]) -> anyhow::Result<()> {
        self.set(global, &[&[text.len() as u8], text].concat())
    }

    fn set_flag(&mut self, global: &str, is_set: bool) -> anyhow::Result<()> {
        self.set(global, &[if is_set { 0xFF } else { 0 }])
    }
}
