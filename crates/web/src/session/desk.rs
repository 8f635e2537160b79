//! The host that a session gives its machine. It never waits: an idle guest pauses the run.

use std::collections::VecDeque;

use reptil_mac::layout::CYCLES_PER_TICK;
use reptil_mac::{Answer, Appetite, FileError, Host, Input, Moment, RomHeader, Stream};

use super::console::Console;
use super::files::Files;

#[derive(Default)]
pub(super) struct Desk {
    pub(super) console: Console,
    pub(super) files: Files,
    /// The mouse, the keys and interrupts, in order.
    pub(super) inputs: VecDeque<Input>,
    pub(super) is_hurrying: bool,
    /// Whether the guest has written a system, and the typist has yet to hear of it.
    has_saved: bool,
    /// The tick of the button's last change. The guest must get time to see each one.
    clicked_in: Option<u64>,
}

impl Host for Desk {
    fn input(&mut self, moment: &Moment) -> Answer {
        self.is_hurrying = moment.is_hurrying;
        let tick = Some(moment.cycles() / CYCLES_PER_TICK);
        let is_too_soon = self.clicked_in == tick && moment.appetite == Appetite::None;
        if let Some(input) = self.inputs.pop_front_if(|_| !is_too_soon) {
            if matches!(input, Input::MouseDown | Input::MouseUp) {
                self.clicked_in = tick;
            }
            return Answer::Input(input);
        }
        let wants_keys = moment.appetite >= Appetite::Keys;
        if wants_keys && std::mem::take(&mut self.has_saved) {
            self.console.typist.note_save(moment.machine);
        }
        match wants_keys.then(|| self.console.answer(moment.machine)) {
            Some(Some(line)) => Answer::Input(line),
            _ if moment.appetite == Appetite::Idle => Answer::Pause,
            _ => Answer::Nothing { due: None },
        }
    }

    fn write_console(&mut self, stream: Stream, bytes: &[u8]) {
        self.console.write(stream, bytes);
    }

    fn read_file(&mut self, name: &str) -> Result<Vec<u8>, FileError> {
        self.files.read(name)
    }

    fn write_file(&mut self, name: &str, bytes: &[u8]) -> Result<(), FileError> {
        self.files.write(name, bytes)?;
        self.has_saved |= RomHeader::parse(bytes).is_some();
        Ok(())
    }

    fn delete_file(&mut self, name: &str) -> Result<(), FileError> {
        self.files.delete(name)
    }

    fn list_files(&mut self) -> Vec<String> {
        let mut names = self.files.list("");
        names.retain(|name| !name.ends_with('/'));
        names
    }

    fn list_folder(&mut self, folder: &str) -> Vec<String> {
        self.files.list(folder)
    }
}
