//! A host that keeps everything in memory.

use std::collections::{BTreeMap, VecDeque};

use crate::script::Script;
use crate::{Answer, Appetite, FileError, Host, Input, Moment, Stream};

/// A host for tests and for building ROMs. Fill in its input, run, then read its output.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct MemoryHost {
    /// Input at fixed cycles.
    pub script: Script,
    /// Text to type, one piece each time that the guest wants keys. After the last piece and the
    /// script's last event, an idle guest gets the end of input.
    pub typed: VecDeque<String>,
    /// The guest's folder.
    pub files: BTreeMap<String, Vec<u8>>,
    /// What the guest wrote to standard output.
    pub output: Vec<u8>,
    /// What the guest wrote to standard error.
    pub errors: Vec<u8>,
}

impl Host for MemoryHost {
    fn input(&mut self, moment: &Moment) -> Answer {
        let scripted = self.script.take_due(moment.cycles());
        let due = self.script.due();
        let input = scripted.or_else(|| match moment.appetite {
            Appetite::None | Appetite::Events => None,
            Appetite::Idle if self.typed.is_empty() && due.is_none() => Some(Input::EndOfText),
            Appetite::Keys | Appetite::Idle => self.typed.pop_front().map(Input::Text),
        });
        input.map_or(Answer::Nothing { due }, Answer::Input)
    }

    fn write_console(&mut self, stream: Stream, bytes: &[u8]) {
        match stream {
            Stream::Output => self.output.extend(bytes),
            Stream::Error => self.errors.extend(bytes),
        }
    }

    fn read_file(&mut self, name: &str) -> Result<Vec<u8>, FileError> {
        self.files.get(name).cloned().ok_or(FileError::NotFound)
    }

    fn write_file(&mut self, name: &str, bytes: &[u8]) -> Result<(), FileError> {
        self.files.insert(name.into(), bytes.into());
        Ok(())
    }

    fn delete_file(&mut self, name: &str) -> Result<(), FileError> {
        self.files.remove(name).map(drop).ok_or(FileError::NotFound)
    }

    fn list_files(&mut self) -> Vec<String> {
        self.files.keys().cloned().collect()
    }

    fn list_folder(&mut self, folder: &str) -> Vec<String> {
        let prefix = format!("{folder}/");
        let prefix = prefix.trim_start_matches('/');
        let inside = self
            .files
            .keys()
            .filter_map(|path| path.strip_prefix(prefix));
        let names = inside.filter_map(|rest| rest.split_inclusive('/').next());
        let mut names: Vec<_> = names.filter(|name| !name.starts_with('.')).collect();
        names.dedup();
        names.into_iter().map(String::from).collect()
    }
}
