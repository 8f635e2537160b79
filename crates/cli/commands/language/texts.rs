//! The files and `-e` texts of the command line, in the order in which they were given.

use std::io;
use std::path::{Path, PathBuf};

use anyhow::bail;
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use reptil_dialogue::{MAX_TEXT_BYTES, TextError, startup_file};
use reptil_mac::RomHeader;

use crate::inputs;

enum Text {
    File(PathBuf),
    Given(String),
}

/// clap's derive would keep the two kinds apart, and lose their order.
pub(super) struct Texts(Vec<Text>);

impl Texts {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The paths of those that are files.
    pub(super) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().filter_map(|text| match text {
            Text::File(path) if path != "-" => Some(&**path),
            _ => None,
        })
    }

    /// The files that the guest looks for when it starts.
    pub(super) fn read(&self) -> anyhow::Result<Vec<(String, Vec<u8>)>> {
        let file = |(number, text): (usize, &Text)| {
            let (title, bytes) = match text {
                Text::Given(text) => ("-e".into(), text.clone().into_bytes()),
                Text::File(path) if path == "-" => ("standard input".into(), read_file(path)?),
                Text::File(path) => (path.to_string_lossy(), read_file(path)?),
            };
            Ok(startup_file(number, &title, &bytes)?)
        };
        (1..).zip(&self.0).map(file).collect()
    }
}

fn read_file(path: &Path) -> anyhow::Result<Vec<u8>> {
    // Room for the same text in UTF-16.
    let limit = 2 * MAX_TEXT_BYTES + 2;
    inputs::note(path);
    match reptil_text::read_bytes(path, limit) {
        Ok(bytes) if RomHeader::parse(&bytes).is_some() => {
            bail!(
                "{0} is a ROM, not source; `reptil --image {0}` boots it",
                path.display()
            )
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            let example = path.to_str().and_then(reptil_builtin::example);
            Ok(example.ok_or(error)?.into())
        }
        Err(error) if error.kind() == io::ErrorKind::FileTooLarge => {
            bail!(TextError::TooLarge(path.display().to_string()))
        }
        other => Ok(other?),
    }
}

impl clap::Args for Texts {
    fn augment_args(command: Command) -> Command {
        let files = Arg::new("files")
            .value_name("FILE")
            .value_parser(value_parser!(PathBuf))
            .help("REPTIL source to run in place of the prompt");
        let given = Arg::new("given")
            .short('e')
            .value_name("TEXT")
            .allow_hyphen_values(true)
            .help("REPTIL text to run in place of the prompt");
        command.args([files, given].map(|arg| arg.action(ArgAction::Append)))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Texts {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let files = matches.get_many("files").into_iter().flatten().cloned();
        let given = matches.get_many("given").into_iter().flatten().cloned();
        let mut texts: Vec<_> = (places("files").zip(files.map(Text::File)))
            .chain(places("given").zip(given.map(Text::Given)))
            .collect();
        texts.sort_by_key(|(place, _)| *place);
        Ok(Self(texts.into_iter().map(|(_, text)| text).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
