//! The list of the system's source files, and their text.

use std::sync::Arc;

use reptil_symbols::SourceLine;

use super::fail;
use crate::{Error, Sources};

pub(super) const FOLDER: &str = "asm/reptil/";

/// A source file, decoded.
pub(super) struct File {
    pub(super) path: Arc<str>,
    pub(super) text: String,
}

impl File {
    pub(super) fn read(path: &str, sources: Sources) -> Result<Self, Error> {
        let bytes = sources(path).or_else(|error| fail(format!("cannot read {path}: {error}")))?;
        let text = reptil_text::decode(&bytes).or_else(|error| fail(format!("{path}: {error}")))?;
        let path = path.into();
        Ok(Self { path, text })
    }

    /// The name of the verb that stands for its library, which is `library/NAME.rep` or all of
    /// `library/NAME/`.
    pub(super) fn library(&self) -> String {
        let name = self.path.rsplit("/library/").next().unwrap_or_default();
        format!("[{}]", name.split(['.', '/']).next().unwrap_or_default())
    }

    pub(super) fn lines(&self) -> impl Iterator<Item = (SourceLine, &str)> {
        let place = |line| SourceLine {
            file: self.path.clone(),
            line,
        };
        (1..).map(place).zip(self.text.lines())
    }
}

/// Returns an error about one line of source.
pub(super) fn fail_at<T>(place: &SourceLine, message: &str) -> Result<T, Error> {
    fail(format!("{}:{}: {message}", place.file, place.line))
}

/// The files, sorted by how they are built.
#[derive(Default)]
pub(super) struct Contents {
    /// The path of the module that holds the primitives.
    pub(super) system: String,
    pub(super) seed: Vec<File>,
    pub(super) core: Vec<File>,
    pub(super) libraries: Vec<File>,
    /// The paths of the libraries' modules of 68000 code.
    pub(super) routines: Vec<String>,
}

impl Contents {
    pub(super) fn read(sources: Sources) -> Result<Self, Error> {
        let list = File::read(&format!("{FOLDER}contents.txt"), sources)?;
        let mut contents = Self::default();
        for (place, name) in list.lines().map(|(place, line)| (place, line.trim())) {
            let path = format!("{FOLDER}{name}");
            match (
                name.split_once('/').map(|parts| parts.0),
                name.ends_with(".asm"),
            ) {
                _ if name.is_empty() || name.starts_with('#') => {}
                (None, true) => contents.system = path,
                (Some("library"), true) => contents.routines.push(path),
                (Some("seed"), false) => contents.seed.push(File::read(&path, sources)?),
                (Some("core"), false) => contents.core.push(File::read(&path, sources)?),
                (Some("library"), false) => contents.libraries.push(File::read(&path, sources)?),
                _ => return fail_at(&place, "expected a file in seed/, core/ or library/"),
            }
        }
        Ok(contents)
    }
}
