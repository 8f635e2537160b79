//! A person at a terminal: a banner, line editing, and a question before verbs are lost.

use std::cell::Cell;
use std::io;
use std::rc::Rc;
use std::time::Duration;

use reptil_dialogue::{BANNER, Names, Prompt, Typist};
use reptil_mac::{Input, Machine, Stream};

use super::editor::{Reply, Request};
use super::keys;
use super::screen::Screen;
use crate::host::console::Console;
use crate::host::ctrl_c;
use crate::terminal::Modes;

const QUESTION: &str = "Leave anyway? (y/n) ";

pub(crate) struct Typed {
    pub(super) typist: Typist,
    /// If false, the interpreter's first prompt ends the run.
    prompts: bool,
    banner: Option<&'static str>,
    /// The disk sets it when the guest writes a system.
    has_saved: Rc<Cell<bool>>,
    /// While the question is being asked, what a yes sends.
    farewell: Option<Input>,
    /// While a program reads single keys, the terminal's modes from before.
    before_keys: Option<Modes>,
}

impl Typed {
    pub(crate) fn new(prompts: bool, banner: bool, has_saved: Rc<Cell<bool>>) -> Self {
        Self {
            typist: Typist::default(),
            prompts,
            banner: banner.then_some(BANNER),
            has_saved,
            farewell: None,
            before_keys: None,
        }
    }

    pub(super) fn notice_ctrl_c(&mut self, screen: &mut Screen) -> io::Result<()> {
        if ctrl_c::is_pending() && !screen.is_editing() {
            self.typist.cancel();
            // The terminal has shown `^C`, and the guest does not know that the line is open.
            if !screen.dialogue.is_mid_line() && self.before_keys.is_none() {
                screen.plain.write(Stream::Output, b"\n")?;
            }
        }
        Ok(())
    }

    pub(super) fn read(
        &mut self,
        screen: &mut Screen,
        machine: &Machine,
        patience: Option<Duration>,
    ) -> anyhow::Result<Option<Input>> {
        if self.has_saved.take() {
            self.typist.note_save(machine);
        }
        if screen.dialogue.wants_keys() && !screen.is_editing() {
            self.typist.prompted(&screen.dialogue, machine);
            screen.advise(machine)?;
        }
        match screen.dialogue.prompt() {
            Some(prompt) if prompt.is_outer() && !self.prompts => Ok(Some(Input::EndOfText)),
            Some(_) => {
                self.before_keys = None;
                self.read_line(screen, machine, patience)
            }
            None => {
                // A game looks for a key now and then, and those pressed between must not show.
                if self.before_keys.is_none() {
                    self.before_keys = Some(Modes::for_single_keys()?);
                }
                screen.plain.flush()?;
                Ok(keys::read(patience)?)
            }
        }
    }

    /// The answer to the guest's prompt, if there is one within `patience`.
    fn read_line(
        &mut self,
        screen: &mut Screen,
        machine: &Machine,
        patience: Option<Duration>,
    ) -> anyhow::Result<Option<Input>> {
        if let Some(line) = self.typist.next_line(&mut screen.dialogue, machine) {
            return Ok(Some(line));
        }
        if !screen.is_editing() {
            let request = Request {
                prompt: screen.dialogue.prompt().map_or("", Prompt::text).into(),
                text: self.typist.offer().into(),
                names: Names::of(machine),
                is_kept: true,
            };
            screen.ask(self.banner.take().unwrap_or_default(), request)?;
        }
        if patience != Some(Duration::ZERO) {
            screen.flush()?;
        }
        let Some(editor) = &mut screen.editor else {
            return Ok(None);
        };
        let Some(reply) = editor.reply(patience)? else {
            return Ok(None);
        };
        screen.flush()?;
        let input = match self.farewell.take() {
            Some(farewell) => confirms(&reply).then_some(farewell),
            None => self.take(reply, screen, machine)?,
        };
        if input.is_some() {
            screen.dialogue.take_prompt();
        }
        match input {
            None if !screen.is_editing() && !ctrl_c::is_pending() => {
                self.read_line(screen, machine, patience)
            }
            input => Ok(input),
        }
    }

    /// Deals with a line, and gives any input that does not go through the typist.
    fn take(
        &mut self,
        reply: Reply,
        screen: &mut Screen,
        machine: &Machine,
    ) -> anyhow::Result<Option<Input>> {
        let is_outer = screen.dialogue.prompt().is_some_and(Prompt::is_outer);
        let farewell = match reply {
            Reply::Text(text) if screen.dialogue.would_leave(&text) => Input::Text(text + "\n"),
            Reply::Text(text) => {
                self.typist.enter(&text, &screen.dialogue);
                return Ok(None);
            }
            // The editor has passed it on already.
            Reply::CtrlC => {
                self.typist.cancel();
                return Ok(None);
            }
            // Only at the interpreter's prompt is it the end of all input.
            Reply::CtrlD if is_outer => Input::EndOfText,
            Reply::CtrlD => return Ok(Some(Input::Text("\x04".into()))),
        };
        let Some(warning) = self.typist.warning(machine) else {
            return Ok(Some(farewell));
        };
        self.farewell = Some(farewell);
        let request = Request {
            prompt: QUESTION.into(),
            ..Request::default()
        };
        screen.ask(&(reptil_text::printable(&warning) + "\n"), request)?;
        Ok(None)
    }
}

fn is_bye(line: &str) -> bool {
    line.trim().eq_ignore_ascii_case("BYE")
}

/// Asking to leave a second time is as good as a yes.
fn confirms(reply: &Reply) -> bool {
    match reply {
        Reply::Text(text) => is_bye(text) || matches!(&*text.trim().to_lowercase(), "y" | "yes"),
        Reply::CtrlD => true,
        Reply::CtrlC => false,
    }
}
