//! Puts several files together as one image, and says what to try when that fails.

use std::path::PathBuf;

use anyhow::{anyhow, bail};
use reptil_image::{Format, Image, LoadError, Placement, parse_address};
use reptil_shell::trouble;
use reptil_symbols::Symbols;

use super::{ImageFile, address_of, application};

/// The options that say what loads where.
#[derive(clap::Args, Clone, Default)]
pub(crate) struct LoadArgs {
    /// More images to load, such as a program beside its monitor; or an application's documents
    #[arg(value_name = "MORE")]
    pub(crate) more: Vec<PathBuf>,
    /// Load a raw file at this hex address; give it once for each such file
    #[arg(long, value_name = "ADDR", value_parser = parse_address)]
    pub(crate) origin: Vec<u32>,
    /// Start at this hex address or label
    #[arg(long, value_name = "ADDR")]
    pub(crate) entry: Option<String>,
}

impl LoadArgs {
    /// `first` and the others as one image that can start. `rom` is as in [`Placement`].
    pub(crate) fn load(&self, first: &ImageFile, rom: Option<u32>) -> anyhow::Result<Image> {
        let image = self.gather(first, rom)?;
        image.check_entry().map_err(|cause| {
            let filled = image.segments.iter().filter(|s| !s.bytes.is_empty());
            let start = filled.clone().map(|s| s.address).min().unwrap_or(0);
            let last = filled.map(|s| s.end - 1).max().unwrap_or(0);
            anyhow!(
                "cannot boot {}: {cause}; it loads from ${start:06X} to ${last:06X}, and --entry \
                 says where it starts",
                first.name.display()
            )
        })?;
        Ok(image)
    }

    /// As [`load`](Self::load), but it need not be able to start.
    pub(crate) fn gather(&self, first: &ImageFile, rom: Option<u32>) -> anyhow::Result<Image> {
        let has_documents = application::is_application(&first.bytes);
        let more = self.more.iter().filter(|_| !has_documents);
        let more = more
            .map(|name| ImageFile::read(name))
            .collect::<Result<Vec<_>, _>>()?;
        if let Some(late) = more
            .iter()
            .find(|file| application::is_application(&file.bytes))
        {
            bail!(
                "{} is an application; name it first, and then its documents",
                late.name.display()
            );
        }
        let files: Vec<_> = [first].into_iter().chain(&more).collect();
        let mut images = Vec::new();
        for (file, origin) in files.iter().zip(self.origins(&files)?) {
            let mut placement = Placement::default();
            (placement.origin, placement.rom) = (origin, rom);
            images.push(self.place(file, placement)?);
        }
        let mut whole = images[0].clone();
        for (file, image) in files.iter().zip(&images).skip(1) {
            if let Err(cause @ LoadError::Overlap(address)) = whole.add(image.clone()) {
                let other = images
                    .iter()
                    .position(|other| !other.bytes_at(address).is_empty());
                let [other, name] =
                    [files[other.unwrap_or(0)], file].map(|file| file.name.display());
                bail!("cannot load {other} and {name} together: {cause}");
            }
        }
        if let Some(entry) = &self.entry {
            whole.entry = entry_of(entry, &whole.symbols)?;
        }
        Ok(whole)
    }

    /// The origin of each file. If there are fewer than raw files, the last of those get them.
    fn origins(&self, files: &[&ImageFile]) -> anyhow::Result<Vec<Option<u32>>> {
        let is_raw = |file: &ImageFile| Format::of(&file.bytes) == Format::Raw;
        let raw = files.iter().filter(|file| is_raw(file)).count();
        if raw == 0 {
            // The first file's own error says why it can have none.
            return Ok(files.iter().map(|_| self.origin.first().copied()).collect());
        }
        let Some(spare) = raw.checked_sub(self.origin.len()) else {
            bail!("--origin is given more often than there are raw files");
        };
        let mut origins =
            std::iter::repeat_n(None, spare).chain(self.origin.iter().copied().map(Some));
        Ok((files
            .iter()
            .map(|file| is_raw(file).then(|| origins.next()?)?))
        .collect())
    }

    fn place(&self, file: &ImageFile, mut placement: Placement) -> anyhow::Result<Image> {
        let mut placed = Image::place(&file.bytes, placement);
        // With an entry point, a raw file needs no reset vectors.
        if self.entry.is_some()
            && matches!(
                placed,
                Err(LoadError::BadEntry { .. } | LoadError::Cut { needs: 8, .. })
            )
        {
            placement.origin = Some(0);
            placed = Image::place(&file.bytes, placement);
        }
        placed
            .map(|image| file.with_symbols(image))
            .map_err(|cause| refusal(file, &cause))
    }
}

/// The address that `--entry` gives. Hex that is no label is never taken for a mistyped one.
pub(crate) fn entry_of(entry: &str, symbols: &Symbols) -> anyhow::Result<u32> {
    let written_out = parse_address(entry)
        .ok()
        .filter(|_| symbols.address(entry).is_none());
    written_out.map_or_else(|| address_of(entry, symbols), Ok)
}

pub(super) fn refusal(file: &ImageFile, cause: &LoadError) -> anyhow::Error {
    anyhow!(trouble::refusal(&file.name, &file.bytes, cause))
}
