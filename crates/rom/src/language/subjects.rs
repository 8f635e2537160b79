//! Reads `subjects.txt`, which sorts the everyday verbs by subject.

use super::contents::{FOLDER, File, fail_at};
use super::help::Entry;
use crate::{Error, Sources};

pub(super) struct Subject {
    pub(super) name: String,
    pub(super) title: String,
    /// The verb that stands for its library. It is empty for a subject of the core.
    pub(super) library: String,
    pub(super) verbs: Vec<Entry>,
}

/// The subjects, with the help that `entries` has for each of their verbs.
pub(super) fn read(entries: &[Entry], sources: Sources) -> Result<Vec<Subject>, Error> {
    let file = File::read(&format!("{FOLDER}subjects.txt"), sources)?;
    let mut subjects: Vec<Subject> = Vec::new();
    for (place, line) in file.lines() {
        match (line.split_once(' '), subjects.last_mut()) {
            _ if line.is_empty() || line.starts_with('#') => {}
            (Some(("", names)), Some(subject)) => {
                for name in names.split_whitespace() {
                    let is_it =
                        |verb: &&Entry| verb.name == name && verb.library == subject.library;
                    let Some(verb) = entries.iter().find(is_it) else {
                        return fail_at(&place, &format!("{} has no {name}", subject.name));
                    };
                    subject.verbs.push(verb.clone());
                }
            }
            (Some((name, title)), _) if !name.is_empty() => {
                let library = Some(format!("[{name}]"))
                    .filter(|library| entries.iter().any(|verb| verb.library == *library));
                subjects.push(Subject {
                    name: name.into(),
                    title: title.into(),
                    library: library.unwrap_or_default(),
                    verbs: Vec::new(),
                });
            }
            _ => return fail_at(&place, "expected a subject's name and its title"),
        }
    }
    Ok(subjects)
}
