//! The IMAGE argument: a built-in name or a file, with its symbols.

mod application;
mod load;
mod options;

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::bail;
use reptil_image::{AddressError, Image, on_the_bus, parse_address};
use reptil_symbols::Symbols;
use reptil_text::did_you_mean;

use crate::{inputs, output};
pub(crate) use load::{LoadArgs, entry_of};
pub(crate) use options::{EngineArgs, MachineArgs};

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
        reptil_builtin::IMAGES
            .iter()
            .any(|known| name.as_os_str().eq_ignore_ascii_case(known))
    }

    /// A built-in name wins over a file, which `./life` still reaches.
    pub(crate) fn read(name: &Path) -> anyhow::Result<Self> {
        let stem = name.to_string_lossy().to_lowercase();
        let built_in =
            |extension| reptil_builtin::file(&format!("roms/{stem}.{extension}")).map(Vec::from);
        let (bytes, symbols_text) = match built_in("rom") {
            Some(rom) => (rom, built_in("sym")),
            None => {
                let beside = name.with_extension("sym");
                let symbols = beside
                    .is_file()
                    .then(|| reptil_text::read_bytes(&beside, MAX_FILE_BYTES));
                let data = read_file(name);
                let fork = application::read_companion(name, data.as_deref().unwrap_or_default());
                let bytes = fork.map_or(data, Ok)?;
                // An application may change its own resources.
                match application::is_application(&bytes) {
                    true => inputs::note_document(name),
                    false => inputs::note(name),
                }
                inputs::note(&beside);
                (bytes, symbols.transpose()?)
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
        Image::parse(&self.bytes).map_err(|cause| load::refusal(self, &cause))
    }

    fn with_symbols(&self, mut image: Image) -> Image {
        if image.symbols == Symbols::default() {
            image.symbols = self.symbols();
        }
        image
    }
}

fn read_file(name: &Path) -> anyhow::Result<Vec<u8>> {
    match reptil_text::read_bytes(name, MAX_FILE_BYTES) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            let name = name.to_string_lossy();
            let advice = match did_you_mean(&name, reptil_builtin::IMAGES) {
                Some(close) => format!("did you mean the built-in image `{close}`?"),
                None => format!(
                    "the built-in images are {}",
                    reptil_builtin::IMAGES.join(", ")
                ),
            };
            bail!("there is no file {name}; {advice}")
        }
        other => Ok(other?),
    }
}

/// The address of a label, of a label with `+N`, or one written out. Numbers are hex.
pub(crate) fn address_of(place: &str, symbols: &Symbols) -> anyhow::Result<u32> {
    let past_label = || {
        let (label, offset) = place.rsplit_once('+')?;
        Some(
            symbols
                .address(label)?
                .wrapping_add(parse_address(offset).ok()?),
        )
    };
    if let Some(address) = symbols.address(place).or_else(past_label) {
        return Ok(on_the_bus(address));
    }
    let has_digit = place.contains(|c: char| c.is_ascii_digit() || c == '$');
    let close = did_you_mean(place, symbols.labels().map(|(name, _)| name));
    match (parse_address(place), close) {
        // A word such as `face` may be a mistyped label.
        (Ok(address), close) if has_digit || close.is_none() => Ok(address),
        (Err(cause @ AddressError::TooLong), None) => bail!("`{place}` is no address: {cause}"),
        (_, Some(close)) => bail!("the image has no label `{place}`; did you mean `{close}`?"),
        _ => bail!("the image has no label `{place}`; give a label or an address such as 0x400"),
    }
}
