//! The guest's input when there is no terminal to edit on.

use std::io;
use std::time::Duration;

use reptil_dialogue::Prompt;
use reptil_mac::{Input, Machine, Moment, Stream};

use super::screen::Screen;
use crate::host::console::Console;

/// A background verb or KEY? waits this long for each line. So it gets the same turns in every run
/// if the input is all there, and still runs if the input is slow.
const LINE_PATIENCE: Duration = Duration::from_millis(100);

/// What becomes of the guest's prompts.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Prompts {
    /// The interpreter's first prompt ends the run.
    End,
    Hidden,
    /// On standard error, for somebody who is typing while the output goes elsewhere.
    Shown,
    /// On standard output, each with the line that answers it.
    Echoed,
}

pub(crate) struct Piped {
    prompts: Prompts,
    /// The rest of a line of which CGET has taken the start.
    rest: String,
    /// Whether the guest has looked for input in vain since it last got some.
    has_waited: bool,
}

impl Piped {
    pub(crate) fn new(prompts: Prompts) -> Self {
        Self {
            prompts,
            rest: String::new(),
            has_waited: false,
        }
    }

    fn present_prompt(&self, screen: &mut Screen, machine: &Machine) -> io::Result<()> {
        screen.advise(machine)?;
        match screen.dialogue.prompt() {
            Some(prompt) if self.prompts == Prompts::Shown && !prompt.is_shown() => {
                screen.plain.write(Stream::Error, prompt.text().as_bytes())
            }
            _ => Ok(()),
        }
    }

    pub(super) fn read(
        &mut self,
        screen: &mut Screen,
        moment: &Moment,
        patience: Option<Duration>,
    ) -> anyhow::Result<Option<Input>> {
        let mut patience = patience;
        if screen.dialogue.wants_keys() {
            self.present_prompt(screen, moment.machine)?;
            self.has_waited = false;
        }
        if !std::mem::replace(&mut self.has_waited, true) {
            patience = patience.map(|patience| patience.max(LINE_PATIENCE));
        }
        if self.prompts == Prompts::End && screen.dialogue.prompt().is_some_and(Prompt::is_outer) {
            return Ok(Some(Input::EndOfText));
        }
        if self.rest.is_empty() {
            match screen.plain.read(moment, patience)? {
                Some(Input::Text(line)) => self.rest = line,
                other => return Ok(other),
            }
        }
        let length = match screen.dialogue.prompt() {
            Some(prompt) if self.prompts == Prompts::Echoed => {
                let unseen = if prompt.is_shown() { "" } else { prompt.text() };
                screen.start_line(&[unseen, &self.rest].concat())?;
                self.rest.len()
            }
            Some(_) => self.rest.len(),
            None => self.rest.ceil_char_boundary(1),
        };
        screen.dialogue.take_prompt();
        self.has_waited = false;
        Ok(Some(Input::Text(self.rest.drain(..length).collect())))
    }
}
