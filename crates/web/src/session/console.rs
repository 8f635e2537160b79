//! The guest's console, with a person at a text box.

use std::collections::VecDeque;
use std::mem;

use reptil_dialogue::{Dialogue, Typist};
use reptil_mac::{Input, Machine, Stream};
use serde_json::{Value, json};

/// What a piece of the transcript is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Output,
    /// The guest's standard error, and our own errors.
    Error,
    Note,
    /// What the person entered, after its prompt.
    Typed,
    /// No text: the open line has become the prompt, and leaves the transcript.
    Lifted,
}

#[derive(Default)]
pub(super) struct Console {
    pub(super) dialogue: Dialogue,
    pub(super) typist: Typist,
    /// What the page has yet to take.
    pieces: Vec<(Kind, Vec<u8>)>,
    /// Texts that were entered before the guest asked for them.
    pub(super) entered: VecDeque<String>,
    /// Whether the person is being asked for a line.
    is_asking: bool,
    /// Whether the guest has asked for keys with no prompt since its last one.
    reads_keys: bool,
}

impl Console {
    pub(super) fn write(&mut self, stream: Stream, bytes: &[u8]) {
        if !self.typist.captures(stream, bytes) {
            let shown = self.dialogue.write(stream, bytes);
            let is_error = stream == Stream::Error;
            self.show(if is_error { Kind::Error } else { Kind::Output }, &shown);
        }
    }

    /// Shows a line of our own.
    pub(super) fn say(&mut self, kind: Kind, text: &str) {
        self.end_line();
        self.show(kind, format!("{text}\n").as_bytes());
    }

    /// The guest wants keys. Gives the next line, if it has prompted for one and there is one.
    pub(super) fn answer(&mut self, machine: &Machine) -> Option<Input> {
        if self.dialogue.wants_keys() && !self.is_asking {
            self.typist.prompted(&self.dialogue, machine);
            if let Some(advice) = self.dialogue.advice(machine) {
                self.say(Kind::Note, &format!("note: {advice}"));
            }
        }
        self.reads_keys = self.dialogue.prompt().is_none();
        let prompt = self.dialogue.prompt()?.clone();
        if let Some(line) = self.typist.next_line(&mut self.dialogue, machine) {
            return Some(line);
        }
        if !mem::replace(&mut self.is_asking, true) {
            if prompt.is_shown() && self.dialogue.end_line() {
                self.pieces.push((Kind::Lifted, Vec::new()));
            }
            self.end_line();
        }
        let text = self.entered.pop_front()?;
        self.is_asking = false;
        self.say(Kind::Typed, &format!("{}{text}", prompt.text()));
        self.typist.enter(&text, &self.dialogue);
        self.typist.next_line(&mut self.dialogue, machine)
    }

    /// Drops all that waits, as Ctrl-C does.
    pub(super) fn cancel(&mut self) {
        self.typist.cancel();
        self.entered.clear();
        self.is_asking = false;
        self.say(Kind::Typed, "^C");
    }

    /// The guest has ended, so what was held back was no prompt.
    pub(super) fn finish(&mut self) {
        self.dialogue.skip_prompt();
        if self.dialogue.is_holding() {
            self.write(Stream::Error, b"\n");
        }
        (self.is_asking, self.reads_keys) = (false, false);
    }

    /// What the guest wants from the person.
    pub(super) fn wish(&self) -> Value {
        match self.dialogue.prompt().filter(|_| self.is_asking) {
            Some(prompt) => json!({
                "kind": "line",
                "prompt": prompt.text(),
                "offer": self.typist.offer(),
                "isInterpreting": prompt.is_interpreting(),
            }),
            None if self.reads_keys => json!({ "kind": "keys" }),
            None => json!({ "kind": "nothing" }),
        }
    }

    /// The transcript's new pieces. A character that is cut short waits for its other bytes.
    pub(super) fn take_pieces(&mut self) -> Value {
        let mut pieces = mem::take(&mut self.pieces);
        if let Some((kind, bytes)) = pieces.last_mut() {
            let last = bytes.utf8_chunks().last().map(|chunk| chunk.invalid());
            let is_cut = |it: &&[u8]| str::from_utf8(it).is_err_and(|it| it.error_len().is_none());
            if let Some(cut) = last.filter(is_cut).map(<[u8]>::len) {
                self.pieces
                    .push((*kind, bytes.split_off(bytes.len() - cut)));
            }
        }
        let piece = |(kind, bytes): (Kind, Vec<u8>)| {
            let kind = ["output", "error", "note", "typed", "lifted"][kind as usize];
            json!({ "kind": kind, "text": String::from_utf8_lossy(&bytes) })
        };
        pieces.into_iter().map(piece).collect()
    }

    fn end_line(&mut self) {
        if self.dialogue.end_line() {
            self.show(Kind::Output, b"\n");
        }
    }

    fn show(&mut self, kind: Kind, bytes: &[u8]) {
        match self.pieces.last_mut() {
            Some((last, text)) if *last == kind => text.extend(bytes),
            _ if bytes.is_empty() => {}
            _ => self.pieces.push((kind, bytes.into())),
        }
    }
}
