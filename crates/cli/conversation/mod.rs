//! The console of a guest that writes prompts: the language, and whatever is under the debugger.
//!
//! All output goes one way, through a dialogue that holds prompts back. The [`Keyboard`]s
//! differ only in how they answer those.

mod debugged;
pub(crate) mod editor;
mod keys;
mod piped;
mod screen;
mod typed;

use std::io;
use std::time::Duration;

use reptil_mac::{Input, Moment, Stream};

use crate::host::console::{Console, Plain};
pub(crate) use debugged::Debugged;
pub(crate) use piped::{Piped, Prompts};
use screen::Screen;
pub(crate) use typed::Typed;

/// Where the guest's input comes from.
pub(crate) enum Keyboard {
    Typed(Box<Typed>),
    Piped(Piped),
    Debugged(Debugged),
}

pub(crate) struct Conversation {
    screen: Screen,
    keyboard: Keyboard,
}

impl Conversation {
    pub(crate) fn new(plain: Plain, keyboard: Keyboard) -> Self {
        let screen = Screen::new(plain);
        Self { screen, keyboard }
    }

    /// Prints text of our own among the guest's, from the start of a line.
    pub(crate) fn say(&mut self, text: &str) -> io::Result<()> {
        if !text.is_empty() {
            self.screen.say(text)?;
        }
        self.flush()
    }
}

impl Console for Conversation {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        match &mut self.keyboard {
            Keyboard::Typed(typed) => match typed.typist.captures(stream, bytes) {
                true => Ok(()),
                false => self.screen.write(stream, bytes),
            },
            Keyboard::Debugged(_) => {
                self.screen.write(stream, bytes)?;
                // The debugger's own lines come where the answer would.
                self.screen.dialogue.skip_prompt();
                Ok(())
            }
            Keyboard::Piped(_) => self.screen.write(stream, bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.screen.flush()
    }

    fn finish(&mut self) -> io::Result<()> {
        self.screen.release()?;
        self.flush()
    }

    fn keep_up(&mut self) -> io::Result<()> {
        if let Keyboard::Typed(typed) = &mut self.keyboard {
            typed.notice_ctrl_c(&mut self.screen)?;
        }
        self.screen.keep_up()
    }

    fn read(
        &mut self,
        moment: &Moment,
        patience: Option<Duration>,
    ) -> anyhow::Result<Option<Input>> {
        let screen = &mut self.screen;
        match &mut self.keyboard {
            Keyboard::Typed(typed) => typed.read(screen, moment.machine, patience),
            Keyboard::Piped(piped) => piped.read(screen, moment, patience),
            Keyboard::Debugged(debugged) => debugged.read(screen, moment, patience),
        }
    }
}
