//! Shows the guest's output: without its prompts, and above any line that is being edited.

use std::io;
use std::time::{Duration, Instant};

use reptil_dialogue::{Dialogue, Prompt};
use reptil_mac::{Machine, Stream};

use super::editor::{Editor, Request};
use crate::host::console::{Console, Plain};
use crate::output;

/// How long the background verb's output waits to be shown above the prompt. An unfinished line
/// waits longer, because showing it ends it.
const LINE_DELAY: Duration = Duration::from_millis(50);
const FRAGMENT_DELAY: Duration = Duration::from_secs(1);

pub(super) struct Screen {
    pub(super) plain: Plain,
    pub(super) dialogue: Dialogue,
    /// It starts when it is first needed, which a script never does.
    pub(super) editor: Option<Editor>,
    is_output_mid_line: bool,
    /// Output that came while a line was being edited.
    above: Vec<u8>,
    above_since: Instant,
}

impl Screen {
    pub(super) fn new(plain: Plain) -> Self {
        Self {
            plain,
            dialogue: Dialogue::default(),
            editor: None,
            is_output_mid_line: false,
            above: Vec::new(),
            above_since: Instant::now(),
        }
    }

    pub(super) fn is_editing(&self) -> bool {
        self.editor.as_ref().is_some_and(Editor::is_editing)
    }

    pub(super) fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        let shown = self.dialogue.write(stream, bytes);
        let Some(&last) = shown.last() else {
            return Ok(());
        };
        if stream == Stream::Output {
            self.is_output_mid_line = last != b'\n';
        }
        if !self.is_editing() {
            return self.plain.write(stream, &shown);
        }
        if self.above.is_empty() {
            self.above_since = Instant::now();
        }
        self.above.extend(shown);
        Ok(())
    }

    /// Shows what has been held back in case it was a prompt.
    pub(super) fn release(&mut self) -> io::Result<()> {
        self.dialogue.skip_prompt();
        match self.dialogue.is_holding() {
            true => self.write(Stream::Error, b"\n"),
            false => Ok(()),
        }
    }

    pub(super) fn say(&mut self, text: &str) -> io::Result<()> {
        self.release()?;
        let fresh = if self.is_output_mid_line { "\n" } else { "" };
        self.write(Stream::Output, format!("{fresh}{text}\n").as_bytes())
    }

    /// Shows `text` as it is. A line that the guest has left open is ended, unless it is the prompt.
    pub(super) fn start_line(&mut self, text: &str) -> io::Result<()> {
        let is_prompt = self.dialogue.prompt().is_some_and(Prompt::is_shown);
        let is_open = self.dialogue.end_line() && !is_prompt;
        let fresh = if is_open { "\n" } else { "" };
        self.plain
            .write(Stream::Output, [fresh, text].concat().as_bytes())
    }

    /// Gives any advice that the guest's last words call for.
    pub(super) fn advise(&mut self, machine: &Machine) -> io::Result<()> {
        if let Some(advice) = self.dialogue.advice(machine) {
            self.plain.flush()?;
            output::note(advice);
        }
        Ok(())
    }

    /// Shows `heading`, and starts to edit a line under it.
    pub(super) fn ask(&mut self, heading: &str, request: Request) -> anyhow::Result<()> {
        self.start_line(heading)?;
        self.plain.flush()?;
        let start = || Editor::start("history");
        let editor = self.editor.take().map_or_else(start, Ok)?;
        self.editor.insert(editor).ask(request)
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        if !self.above.is_empty() && self.dialogue.end_line() {
            self.above.push(b'\n');
        }
        self.print_lines_above()?;
        self.plain.flush()
    }

    pub(super) fn keep_up(&mut self) -> io::Result<()> {
        match (!self.above.is_empty()).then(|| self.above_since.elapsed()) {
            Some(waited) if waited >= FRAGMENT_DELAY => self.flush()?,
            Some(waited) if waited >= LINE_DELAY => self.print_lines_above()?,
            _ => {}
        }
        self.plain.keep_up()
    }

    fn print_lines_above(&mut self) -> io::Result<()> {
        let last = self.above.iter().rposition(|&byte| byte == b'\n');
        let (Some(last), Some(editor)) = (last, &mut self.editor) else {
            return Ok(());
        };
        self.above_since = Instant::now();
        editor.print_above(String::from_utf8_lossy(self.above.drain(..=last).as_slice()).into())
    }
}
