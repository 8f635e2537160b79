//! The IMAGE argument: a built-in name or a file, with its symbols.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use reptil_cpu::Engine;
use reptil_mac::layout::ADDRESS_SPACE;
use reptil_mac::{Image, Machine, Model};
use reptil_symbols::Symbols;
use reptil_text::did_you_mean;

use crate::{builtin, output};

/// Room for an ELF with 16 MB to load and its debugging information.
const MAX_FILE_BYTES: usize = 64 << 20;

/// An image's bytes, with the symbols of the `.sym` file beside it.
pub(crate) struct ImageFile {
    pub(crate) name: PathBuf,
    pub(crate) bytes: Vec<u8>,
    symbols_text: Option<Vec<u8>>,
}

impl ImageFile {
    pub(crate) fn is_built_in(name: &Path) -> bool {
        builtin::IMAGES
            .iter()
            .any(|known| name.as_os_str().eq_ignore_ascii_case(known))
    }

    /// A built-in name wins over a file, which `./life` still reaches.
    pub(crate) fn read(name: &Path) -> anyhow::Result<Self> {
        let stem = name.to_string_lossy().to_lowercase();
        let built_in =
            |extension| builtin::file(&format!("roms/{stem}.{extension}")).map(Vec::from);
        let (bytes, symbols_text) = match built_in("rom") {
            Some(rom) => (rom, built_in("sym")),
            None => {
                let beside = name.with_extension("sym");
                let symbols = beside
                    .is_file()
                    .then(|| reptil_text::read_bytes(&beside, MAX_FILE_BYTES));
                (read_file(name)?, symbols.transpose()?)
            }
        };
        let name = name.to_owned();
        Ok(Self {
            name,
            bytes,
            symbols_text,
        })
    }

    /// The symbols of the `.sym` file. One that does not fit the image is left out with a note.
    pub(crate) fn symbols(&self) -> Symbols {
        let Some(text) = &self.symbols_text else {
            return Symbols::default();
        };
        let parse = || anyhow::Ok(Symbols::parse(&reptil_text::decode(text)?, &self.bytes)?);
        parse().unwrap_or_else(|cause| {
            let path = self.name.with_extension("sym");
            output::note(format_args!("{} is not used: {cause}", path.display()));
            Symbols::default()
        })
    }

    /// The image with only the symbols that it holds itself, for commands that show none.
    pub(crate) fn parse_alone(&self) -> anyhow::Result<Image> {
        Image::parse(&self.bytes).map_err(|cause| {
            let name = self.name.display();
            let is_source = self
                .name
                .extension()
                .is_some_and(|e| e.eq_ignore_ascii_case("asm"));
            let advice = match cause {
                _ if is_source => Some(format!("; `reptil asm {name} -o program.rom` makes one")),
                reptil_image::LoadError::BadEntry { .. } => {
                    Some("; the file is cut short or is not a 68000 image".into())
                }
                _ => None,
            };
            anyhow::anyhow!("cannot boot {name}: {cause}{}", advice.unwrap_or_default())
        })
    }

    /// The image with its symbols.
    pub(crate) fn parse(&self) -> anyhow::Result<Image> {
        let mut image = self.parse_alone()?;
        if image.symbols == Symbols::default() {
            image.symbols = self.symbols();
        }
        Ok(image)
    }
}

fn read_file(name: &Path) -> anyhow::Result<Vec<u8>> {
    match reptil_text::read_bytes(name, MAX_FILE_BYTES) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            let name = name.to_string_lossy();
            let advice = match did_you_mean(&name, builtin::IMAGES) {
                Some(close) => format!("did you mean the built-in image `{close}`?"),
                None => format!("the built-in images are {}", builtin::IMAGES.join(", ")),
            };
            bail!("there is no file {name}; {advice}")
        }
        other => Ok(other?),
    }
}

/// The option of every command that runs a guest.
#[derive(clap::Args, Clone, Copy, Default)]
pub(crate) struct EngineArgs {
    /// How to run guest code; the results are the same
    #[arg(long, value_enum, default_value_t)]
    engine: EngineName,
}

#[derive(clap::ValueEnum, Clone, Copy, Default)]
enum EngineName {
    #[default]
    Native,
    Interpreter,
}

impl EngineArgs {
    /// A Macintosh that is about to run `image`, which messages call `name`.
    pub(crate) fn boot(self, image: &Image, name: &Path) -> anyhow::Result<Machine> {
        let bare = false;
        MachineArgs { bare, engine: self }.boot(image, name)
    }
}

/// The options of a command that runs any image.
#[derive(clap::Args, Clone, Copy)]
pub(crate) struct MachineArgs {
    /// Use a plain 68000 with 16 MB of RAM and no traps
    #[arg(long)]
    pub(crate) bare: bool,
    #[command(flatten)]
    engine: EngineArgs,
}

impl MachineArgs {
    /// A machine that is about to run `image`, which messages call `name`.
    pub(crate) fn boot(self, image: &Image, name: &Path) -> anyhow::Result<Machine> {
        let model = if self.bare {
            Model::Bare
        } else {
            Model::Macintosh
        };
        let mut machine = Machine::boot(image, model)
            .with_context(|| format!("cannot boot {}", name.display()))?;
        machine.cpu_mut().set_engine(match self.engine.engine {
            EngineName::Native => Engine::Native,
            EngineName::Interpreter => Engine::Interpreter,
        });
        Ok(machine)
    }
}

/// The address of a label, of a label with `+N`, or one written out. Numbers are hex.
pub(crate) fn address_of(place: &str, symbols: &Symbols) -> anyhow::Result<u32> {
    let number = |text: &str| {
        let marked = ["$", "0x", "0X"]
            .iter()
            .find_map(|mark| text.strip_prefix(mark));
        u32::from_str_radix(marked.unwrap_or(text), 16).ok()
    };
    let past_label = || {
        let (label, offset) = place.rsplit_once('+')?;
        symbols.address(label)?.checked_add(number(offset)?)
    };
    // A word such as `face` is more likely a mistyped label.
    let written_out = || number(place).filter(|_| !place.starts_with(char::is_alphabetic));
    if let Some(address) = symbols
        .address(place)
        .or_else(past_label)
        .or_else(written_out)
    {
        return Ok(address % ADDRESS_SPACE);
    }
    match did_you_mean(place, symbols.labels().map(|(name, _)| name)) {
        Some(close) => bail!("the image has no label `{place}`; did you mean `{close}`?"),
        None => bail!("the image has no label `{place}`; give a label or an address such as 0x400"),
    }
}
