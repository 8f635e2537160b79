//! What a person enters, on its way to the guest.

use std::collections::VecDeque;

use reptil_mac::{Input, Machine, Stream};

use crate::Dialogue;
use crate::redo::Redo;
use crate::unsaved::Unsaved;

/// How many verbs a warning names.
const MOST_NAMED: usize = 5;

/// Sends pasted text a line at a time, offers a verb's text for `'X REDO:` alone on a line, and
/// knows which verbs leaving would lose. Only a face with a person at it needs one.
#[derive(Default)]
pub struct Typist {
    /// Lines that were entered together and have yet to be sent.
    waiting: VecDeque<String>,
    redo: Redo,
    unsaved: Unsaved,
}

impl Typist {
    /// Keeps output that is not for showing, and tells whether `bytes` are that.
    pub fn captures(&mut self, stream: Stream, bytes: &[u8]) -> bool {
        stream == Stream::Output && self.redo.captures(bytes)
    }

    /// Takes note of a new prompt.
    pub fn prompted(&mut self, dialogue: &Dialogue, machine: &Machine) {
        (self.redo).advance(&mut self.waiting, !dialogue.is_interpreting());
        if dialogue.is_interpreting() {
            self.unsaved.settle(machine);
        }
    }

    /// The text that the person's next line should start with.
    pub fn offer(&self) -> &str {
        match &self.redo {
            Redo::Offering(text) => text,
            _ => "",
        }
    }

    /// Takes what the person has entered, which may have several lines.
    pub fn enter(&mut self, text: &str, dialogue: &Dialogue) {
        if let Some((redo, line)) = Redo::asked_for(text).filter(|_| dialogue.is_interpreting()) {
            self.waiting.push_back(line);
            self.redo = redo;
            return;
        }
        self.waiting
            .extend(text.split(['\n', '\r']).map(String::from));
        if let Redo::Offering(_) = self.redo {
            let (text, has_output) = (text.into(), false);
            self.redo = Redo::Compiling { text, has_output };
        }
    }

    /// The answer to the guest's prompt, or `None` if the person must be asked for one.
    pub fn next_line(&mut self, dialogue: &mut Dialogue, machine: &Machine) -> Option<Input> {
        let line = self.waiting.pop_front()?;
        dialogue.take_prompt();
        self.unsaved.note_line(&line, machine);
        Some(Input::Text(line + "\n"))
    }

    /// Drops the lines that are waiting and any text on offer, as Ctrl-C should.
    pub fn cancel(&mut self) {
        self.waiting.clear();
        self.redo = Redo::None;
    }

    /// Takes note that the guest has written a system, as SAVE does.
    pub fn note_save(&mut self, machine: &Machine) {
        self.unsaved.note_save(machine);
    }

    /// What to tell a person who is about to leave, if that would lose verbs that they have typed.
    pub fn warning(&self, machine: &Machine) -> Option<String> {
        let names = self.unsaved.names(machine);
        let named = names[..names.len().min(MOST_NAMED)].join(" ");
        let (subject, them) = match names.len() {
            0 => return None,
            1 => (format!("The verb {named} is"), "it"),
            2..=MOST_NAMED => (format!("The verbs {named} are"), "them"),
            all => (format!("{named} and {} more are", all - MOST_NAMED), "them"),
        };
        Some(format!(
            "{subject} not saved; \" my.rom\" SAVE keeps {them}."
        ))
    }
}
