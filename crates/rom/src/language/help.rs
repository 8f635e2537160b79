//! Finds each verb's help in the source.

use reptil_symbols::SourceLine;

use super::contents::{Contents, File};
use super::headers::Assembly;

/// A verb's name and help.
#[derive(Clone)]
pub(super) struct Entry {
    pub(super) name: String,
    pub(super) help: String,
    pub(super) place: SourceLine,
    /// The verb that stands for its library, such as `[floats]`. It is empty for the core.
    pub(super) library: String,
}

/// Every verb, in the order in which the system is built.
pub(super) fn entries(contents: &Contents, system: &Assembly) -> Vec<Entry> {
    let headers = system.headers.iter().map(|header| Entry {
        name: header.name.clone(),
        help: header.help.clone(),
        place: header.place.clone(),
        library: String::new(),
    });
    let core = contents.seed.iter().chain(&contents.core);
    let libraries = contents.libraries.iter();
    headers
        .chain(core.flat_map(|file| entries_of(file, "")))
        .chain(libraries.flat_map(|file| entries_of(file, &file.library())))
        .collect()
}

/// Each `\\` in `file` is about the last name that was quoted before it. With none, it is about
/// the verb that USE defines for the library.
fn entries_of(file: &File, library: &str) -> Vec<Entry> {
    let mut name = String::from(library);
    let mut entries = Vec::new();
    for (place, line) in file.lines() {
        let mut rest = line;
        while !rest.is_empty() {
            let word;
            (word, rest) = rest.split_once(' ').unwrap_or((rest, ""));
            match word {
                "\\\\" => {
                    entries.push(Entry {
                        name: name.clone(),
                        help: rest.trim_end().into(),
                        place,
                        library: library.into(),
                    });
                    break;
                }
                "\\" | "\"" => rest = rest.split_once(word).map_or("", |parts| parts.1),
                "ASCII" => rest = rest.split_once(' ').map_or("", |parts| parts.1),
                _ => name = word.strip_prefix('\'').map_or(name, String::from),
            }
        }
    }
    entries
}
