//! The options that say which machine runs the images, and how they load.

use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use clap::ValueEnum;
use reptil_boards::{Easy68k, Ecb, Serial};
use reptil_cpu::Engine;
use reptil_image::Image;
use reptil_mac::Model;
use reptil_machine::{Blueprint, Machine};

use super::{ImageFile, LoadArgs, application};
use crate::host::Disk;

/// The option of every command that runs a guest.
#[derive(clap::Args, Clone, Copy, Default)]
pub(crate) struct EngineArgs {
    /// How to run guest code; the results are the same
    #[arg(long, value_enum, default_value_t)]
    engine: EngineName,
}

#[derive(ValueEnum, Clone, Copy, Default)]
enum EngineName {
    #[default]
    Native,
    Interpreter,
}

impl EngineArgs {
    /// A Macintosh that is about to run `image`, which messages call `name`.
    pub(crate) fn boot(self, image: &Image, name: &Path) -> anyhow::Result<Machine> {
        self.build(&Model::Macintosh, image, name)
    }

    fn build(self, board: &dyn Blueprint, image: &Image, name: &Path) -> anyhow::Result<Machine> {
        let mut machine = Machine::new(image, board)
            .with_context(|| format!("cannot boot {}", name.display()))?;
        self.give_to(&mut machine);
        Ok(machine)
    }

    pub(crate) fn give_to(self, machine: &mut Machine) {
        machine.cpu_mut().set_engine(match self.engine {
            EngineName::Native => Engine::Native,
            EngineName::Interpreter => Engine::Interpreter,
        });
    }
}

/// The options of a command that runs any image.
#[derive(clap::Args, Clone)]
pub(crate) struct MachineArgs {
    #[command(flatten)]
    pub(crate) load: LoadArgs,
    /// What surrounds the 68000; ecb is Motorola's Educational Computer Board [default: macintosh]
    #[arg(long, value_enum, value_name = "NAME", ignore_case = true)]
    machine: Option<BoardName>,
    /// The same as --machine bare: a plain 68000 with 16 MB of RAM and no traps
    #[arg(long, conflicts_with = "machine")]
    bare: bool,
    /// Give a bare machine a console: 6850@ADDR or 68681@ADDR, and :LEVEL for its interrupts
    #[arg(long, value_name = "CHIP@ADDR")]
    serial: Option<Serial>,
    #[command(flatten)]
    engine: EngineArgs,
}

#[derive(ValueEnum, Clone, Copy, PartialEq)]
enum BoardName {
    Macintosh,
    Bare,
    Ecb,
    Easy68k,
}

impl MachineArgs {
    fn board(&self) -> BoardName {
        let is_bare = self.bare || self.serial.is_some();
        self.machine.unwrap_or(if is_bare {
            BoardName::Bare
        } else {
            BoardName::Macintosh
        })
    }

    /// `first` and any other images, as one.
    pub(crate) fn load(&self, first: &ImageFile) -> anyhow::Result<Image> {
        self.load
            .load(first, (self.board() == BoardName::Ecb).then_some(Ecb::ROM))
    }

    /// As [`boot`](Self::boot). An application finds itself and its documents on `disk`.
    pub(crate) fn boot_at(
        &self,
        disk: &mut Disk,
        image: &Image,
        name: &Path,
    ) -> anyhow::Result<Machine> {
        match image.application {
            Some(_) => self.boot(
                &application::introduce(image, name, &self.load.more, disk)?,
                name,
            ),
            None => self.boot(image, name),
        }
    }

    /// A machine that is about to run `image`, which messages call `name`.
    pub(crate) fn boot(&self, image: &Image, name: &Path) -> anyhow::Result<Machine> {
        let board: &dyn Blueprint = match (self.board(), &self.serial) {
            (BoardName::Macintosh, None) => &Model::Macintosh,
            _ if image.application.is_some() => {
                bail!(
                    "{} is a Macintosh application, and runs on no other machine",
                    name.display()
                )
            }
            (BoardName::Bare, None) => &Model::Bare,
            (BoardName::Bare, Some(serial)) => serial,
            (BoardName::Ecb, None) => &Ecb,
            (BoardName::Easy68k, None) => &Easy68k,
            (_, Some(_)) => {
                bail!("this machine has a console of its own; --serial gives one to --machine bare")
            }
        };
        self.engine.build(board, image, name)
    }

    /// The arguments that give another command the same machine and images.
    pub(crate) fn words(&self) -> Vec<String> {
        let LoadArgs {
            more,
            origin,
            entry,
        } = &self.load;
        let path = |path: &PathBuf| path.display().to_string();
        let mut words: Vec<_> = more.iter().map(path).collect();
        words.extend(self.bare.then(|| "--bare".into()));
        let machine = self.machine.and_then(|name| name.to_possible_value());
        let options = (origin.iter().map(|at| ("--origin", format!("{at:X}"))))
            .chain(entry.clone().map(|entry| ("--entry", entry)))
            .chain(machine.map(|name| ("--machine", name.get_name().into())))
            .chain(self.serial.map(|serial| ("--serial", serial.to_string())));
        words.extend(options.flat_map(|(option, value)| [option.into(), value]));
        words
    }
}
