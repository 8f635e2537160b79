//! The full-screen view: its terminal, its state and its loop.

mod bars;
mod draw;
mod keys;
mod line;
mod panes;
mod source;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use anyhow::Context;
use ratatui::DefaultTerminal;
use ratatui::buffer::Buffer;
use ratatui::crossterm::event::{self, Event};
use reptil_debug::{Debugger, Halt};
use reptil_shell::Reply;
use signal_hook::consts::TERM_SIGNALS;

use super::session::Session;
use crate::host::ctrl_c;
use crate::status::Status;
use line::Line;

/// The time between two pictures of a run, and between two looks at the window.
const FRAME: Duration = Duration::from_millis(40);

/// Where keys go.
#[derive(Clone, Copy, PartialEq)]
enum Focus {
    /// Each key is a command.
    Keys,
    CommandLine,
    Guest,
}

/// What the line above the command line says.
enum Message {
    /// The source line at PC.
    Source,
    News(String),
    Error(String),
}

/// Text that covers the panes until a key is pressed.
struct Page {
    lines: Vec<String>,
    top: usize,
}

struct View<'a> {
    session: &'a mut Session,
    debugger: &'a mut Debugger,
    title: &'a str,
    focus: Focus,
    command: Line,
    typed: Line,
    message: Message,
    page: Option<Page>,
    is_running: bool,
    /// Whether the last command was `continue`.
    is_continuing: bool,
    is_over: bool,
}

/// Puts the terminal back however the view ends. `ratatui` sees to a panic.
struct Screen(DefaultTerminal);

impl Drop for Screen {
    fn drop(&mut self) {
        // If the terminal has gone, there is nothing to restore.
        let _ = ratatui::try_restore();
    }
}

pub(super) fn run(
    session: &mut Session,
    debugger: &mut Debugger,
    title: &str,
) -> anyhow::Result<Status> {
    let is_killed = Arc::new(AtomicBool::new(false));
    for &signal in TERM_SIGNALS {
        signal_hook::flag::register(signal, is_killed.clone())?;
    }
    let mut screen =
        Screen(ratatui::try_init().context("cannot take over the terminal; try --plain")?);
    let welcome = match (debugger.is_language(), debugger.has_kernel()) {
        (true, _) => "At the first instruction. Press c to run to the prompt, or s to step.",
        (_, true) => "At the first instruction. Press i to run to the first token, or s to step.",
        _ if debugger.symbols().has_statements() => {
            "At the first instruction. Press S to run to the next source line, or s to step."
        }
        _ => "At the first instruction. Press s to step.",
    };
    session.shell.settings.prefers_users_calls = true;
    let mut view = View {
        session,
        debugger,
        title,
        focus: Focus::Keys,
        command: Line::default(),
        typed: Line::default(),
        message: Message::News(welcome.into()),
        page: None,
        is_running: false,
        is_continuing: false,
        is_over: false,
    };
    let (mut is_stale, mut picture) = (true, Buffer::default());
    while !view.is_over {
        if is_killed.load(Relaxed) {
            ctrl_c::take();
            return Ok(Status::Interrupted);
        }
        is_stale |= view.is_running;
        view.run_for_a_frame();
        view.session.keep_window(view.debugger)?;
        // Keys that have queued up come first, so that a held key does not run on.
        if !event::poll(Duration::ZERO)? && std::mem::take(&mut is_stale) {
            let drawn = screen
                .0
                .draw(|frame| match view.session.shell.is_replaying() {
                    true => bars::wait(frame, &picture, view.debugger),
                    false => view.draw(frame),
                })?;
            picture.clone_from(drawn.buffer);
        }
        if event::poll(if view.is_running {
            Duration::ZERO
        } else {
            FRAME
        })? {
            is_stale = true;
            if let Event::Key(key) = event::read()? {
                view.press(key);
            }
        }
    }
    Ok(Status::Success)
}

impl View<'_> {
    fn run_for_a_frame(&mut self) {
        let started = Instant::now();
        while self.is_running && started.elapsed() < FRAME {
            let reply = self.session.proceed(self.debugger);
            self.take(reply);
        }
    }

    fn take(&mut self, reply: anyhow::Result<Reply>) {
        self.is_running = matches!(reply, Ok(Reply::Busy));
        match reply {
            Ok(Reply::Text(text)) if !text.is_empty() => self.show(text),
            Ok(Reply::Stopped { halt, reason, .. }) => self.tell(&halt, reason),
            Ok(Reply::Quit) => self.is_over = true,
            Ok(_) => {}
            Err(error) => self.message = Message::Error(format!("{error:#}")),
        }
    }

    fn tell(&mut self, halt: &Halt, reason: Option<String>) {
        self.message = match (reason, halt) {
            (_, Halt::WantsKeys) if self.is_continuing => {
                Message::News("The guest waits for a line.".into())
            }
            (_, Halt::WantsKeys) => {
                Message::News("The guest waits for a line; press t to type one.".into())
            }
            (reason, Halt::Fault(_)) => Message::Error(reason.unwrap_or_default()),
            (reason, _) => reason.map_or(Message::Source, Message::News),
        };
        match (halt, self.focus) {
            // After a step, the next key is more likely to be another step than text.
            (Halt::WantsKeys, Focus::Keys) if self.is_continuing => self.focus = Focus::Guest,
            (Halt::WantsKeys, _) | (_, Focus::CommandLine) => {}
            _ => self.focus = Focus::Keys,
        }
    }

    fn execute(&mut self, command: &str) {
        self.message = Message::Source;
        self.is_continuing = matches!(command.trim(), "continue" | "c");
        let examined = self.session.shell.settings.examined.take();
        let reply = self.session.execute(self.debugger, command);
        let is_in_pane = self.session.shell.settings.examined.is_some()
            && command.split_whitespace().count() == 2;
        self.session.shell.settings.examined = self.session.shell.settings.examined.or(examined);
        if !is_in_pane {
            self.take(reply);
        }
    }

    fn show(&mut self, text: String) {
        if text.contains('\n') {
            let lines = text.lines().map(String::from).collect();
            self.page = Some(Page { lines, top: 0 });
        } else {
            self.message = Message::News(text);
        }
    }
}
