//! What a host makes of the guest's output: its prompts and its unknown words.

use std::mem;

use reptil_mac::{Machine, Stream};

use crate::{Names, Prompt, advice, leaving};

/// Enough of a line to hold a file's name and a word.
const MAX_LINE_BYTES: usize = 600;

/// Follows the output of one guest. The [crate's page](crate) has an example.
#[derive(Default)]
pub struct Dialogue {
    /// Standard error since its last line end.
    held: Vec<u8>,
    /// The prompt that no line has answered yet.
    prompt: Option<Prompt>,
    /// The start of the line that is being written.
    line: Vec<u8>,
    /// The last word that the guest said it did not know.
    unknown_word: Option<String>,
}

impl Dialogue {
    /// Takes note of `bytes`, and returns the part of the output that cannot be a prompt.
    pub fn write(&mut self, stream: Stream, bytes: &[u8]) -> Vec<u8> {
        let shown = if stream == Stream::Error {
            self.held.extend(bytes);
            let whole_lines = self.held.iter().rposition(|&byte| byte == b'\n');
            let too_long = (self.held.len() > MAX_LINE_BYTES).then_some(self.held.len());
            let end = too_long.or(whole_lines.map(|index| index + 1));
            self.held.drain(..end.unwrap_or(0)).collect()
        } else {
            bytes.to_vec()
        };
        for &byte in &shown {
            if byte == b'\n' {
                let line = mem::take(&mut self.line);
                self.unknown_word = unknown_word(&line).or(self.unknown_word.take());
            } else if self.line.len() < MAX_LINE_BYTES {
                self.line.push(byte);
            }
        }
        shown
    }

    /// The prompt that no line has answered yet. With none, a guest that wants keys wants one.
    pub fn prompt(&self) -> Option<&Prompt> {
        self.prompt.as_ref()
    }

    /// Takes the prompt, because a line is about to answer it.
    pub fn take_prompt(&mut self) -> Option<Prompt> {
        self.prompt.take()
    }

    /// Whether the interpreter is asking, with no open structure.
    pub fn is_interpreting(&self) -> bool {
        self.prompt().is_some_and(Prompt::is_interpreting)
    }

    /// Whether entering `text` now would run BYE, with no SAVE before it.
    pub fn would_leave(&self, text: &str) -> bool {
        let open = self.prompt().map_or(0, |it| it.text.matches(':').count());
        self.prompt().is_none_or(Prompt::is_outer) && leaving::leaves_unsaved(text, open)
    }

    /// Whether text is being held back in case it is a prompt. A line end lets it through.
    pub fn is_holding(&self) -> bool {
        !self.held.is_empty()
    }

    /// Drops the held text if it is the interpreter's prompt or ACCEPT's, for a face that shows none.
    pub fn skip_prompt(&mut self) {
        if self.held.ends_with(Prompt::END.as_bytes()) || self.held == [Prompt::ENQUIRY] {
            self.held.clear();
        }
    }

    /// Whether the output so far stops in the middle of a line.
    pub fn is_mid_line(&self) -> bool {
        !self.line.is_empty()
    }

    /// As [`Self::is_mid_line`], for a caller that will then end the line.
    pub fn end_line(&mut self) -> bool {
        !mem::take(&mut self.line).is_empty()
    }

    /// The guest wants keys. Returns whether it has just written a new prompt.
    pub fn wants_keys(&mut self) -> bool {
        let held = mem::take(&mut self.held);
        let is_shown = held.last() == Some(&Prompt::ENQUIRY);
        let text = String::from_utf8_lossy(if is_shown { &self.line } else { &held });
        // A line typed in the window leaves its prompt unanswered here.
        let last = text.split_inclusive(Prompt::END).last();
        let Some(text) = (if is_shown { Some(&*text) } else { last }) else {
            return false;
        };
        let text = text.into();
        self.prompt = Some(Prompt { text, is_shown });
        true
    }

    /// Advice about the last unknown word, once.
    pub fn advice(&mut self, machine: &Machine) -> Option<String> {
        let word = self.unknown_word.take()?;
        advice::about(&word, &Names::of(machine))
    }
}

/// The word in `WORD ?` or `WORD IS NOT A VERB`, which may follow a file and line.
fn unknown_word(line: &[u8]) -> Option<String> {
    let line = str::from_utf8(line).ok()?;
    let start =
        (line.strip_suffix(" ?")).or_else(|| Some(line.split_once(" IS NOT A VERB: ")?.0))?;
    let word = start.rsplit(": ").next()?;
    (!word.contains(' ')).then(|| word.into())
}
