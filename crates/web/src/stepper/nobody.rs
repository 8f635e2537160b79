//! The host of a recorded run: nobody types, and there is no disk.

use reptil_mac::{Answer, FileError, Host, Moment, Stream};

/// Unlike a `MemoryHost` it never ends the input, so the run stops where the language would wait.
pub(super) struct Nobody;

impl Host for Nobody {
    fn input(&mut self, _: &Moment) -> Answer {
        Answer::Nothing { due: None }
    }

    /// The debugger keeps the console itself.
    fn write_console(&mut self, _: Stream, _: &[u8]) {}

    fn read_file(&mut self, _: &str) -> Result<Vec<u8>, FileError> {
        Err(FileError::NotFound)
    }

    fn write_file(&mut self, _: &str, _: &[u8]) -> Result<(), FileError> {
        Err(FileError::Denied)
    }

    fn delete_file(&mut self, _: &str) -> Result<(), FileError> {
        Err(FileError::NotFound)
    }

    fn list_files(&mut self) -> Vec<String> {
        Vec::new()
    }
}
