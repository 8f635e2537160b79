//! The line editor. It has a thread of its own, so that the guest can run while the user types.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::time::Duration;
use std::{env, fs, thread};

use anyhow::Context;
use reptil_dialogue::Names;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::DefaultHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, ExternalPrinter, Helper};

use crate::host::ctrl_c;
use crate::terminal::{END_BRACKETED_PASTE, Modes};

const HISTORY_LINES: usize = 1000;

/// One line to ask for.
#[derive(Default)]
pub(crate) struct Request {
    pub(crate) prompt: String,
    /// What the line holds to begin with.
    pub(crate) text: String,
    /// What Tab completes from.
    pub(crate) names: Names,
    /// Whether the line goes into the history.
    pub(crate) is_kept: bool,
}

/// How a line ended.
pub(crate) enum Reply {
    /// With Return. Pasted or offered text may have several lines.
    Text(String),
    CtrlC,
    CtrlD,
}

pub(crate) struct Editor {
    requests: Sender<Request>,
    replies: Receiver<rustyline::Result<String>>,
    printer: Option<Box<dyn ExternalPrinter>>,
    is_editing: bool,
    _modes: Modes,
}

impl Editor {
    /// `history_name` is the file, in the user's state folder, that keeps the lines.
    pub(crate) fn start(history_name: &str) -> anyhow::Result<Self> {
        let config = Config::builder()
            .completion_type(CompletionType::List)
            .max_history_size(HISTORY_LINES)?;
        let mut editor = rustyline::Editor::<Tab, DefaultHistory>::with_config(config.build())?;
        // A dumb terminal has no printer, and needs none.
        let printer = editor.create_external_printer().ok();
        let (requests, requested) = mpsc::channel::<Request>();
        let (reply, replies) = mpsc::channel();
        let asker = thread::current();
        // History is a convenience, so a home that cannot keep it is no error.
        let history = history_file(history_name);
        thread::spawn(move || {
            history
                .iter()
                .for_each(|path| _ = editor.load_history(path));
            for request in requested {
                editor.set_helper(Some(Tab(request.names)));
                let line = editor.readline_with_initial(&request.prompt, (&request.text, ""));
                if let (Ok(line), true) = (&line, request.is_kept) {
                    _ = editor.add_history_entry(line);
                }
                history
                    .iter()
                    .for_each(|path| _ = editor.append_history(path));
                // A guest that is stuck in its background verb never asks how the line ended.
                if matches!(line, Err(ReadlineError::Interrupted)) {
                    ctrl_c::press();
                }
                if reply.send(line).is_err() {
                    break;
                }
                asker.unpark();
            }
        });
        Ok(Self {
            requests,
            replies,
            printer: printer.map(|printer| Box::new(printer) as _),
            is_editing: false,
            _modes: Modes::present()?,
        })
    }

    pub(crate) fn is_editing(&self) -> bool {
        self.is_editing
    }

    pub(crate) fn ask(&mut self, request: Request) -> anyhow::Result<()> {
        self.is_editing = true;
        self.requests
            .send(request)
            .context("the line editor has stopped")
    }

    /// The line that was asked for, if it ends within `patience`.
    pub(crate) fn reply(&mut self, patience: Option<Duration>) -> anyhow::Result<Option<Reply>> {
        let mut line = self.replies.try_recv();
        if matches!(line, Err(TryRecvError::Empty)) && !ctrl_c::is_pending() {
            // A reply or a signal ends the wait, and the caller asks again after a false alarm.
            patience.map_or_else(thread::park, thread::park_timeout);
            line = self.replies.try_recv();
        }
        let line = match line {
            Err(TryRecvError::Empty) => return Ok(None),
            other => other.context("the line editor has stopped")?,
        };
        self.is_editing = false;
        Ok(Some(match line {
            Err(ReadlineError::Interrupted) => Reply::CtrlC,
            Err(ReadlineError::Eof) => Reply::CtrlD,
            line => Reply::Text(line.context("cannot read the terminal")?),
        }))
    }

    /// Shows whole lines above the one that is being edited.
    pub(crate) fn print_above(&mut self, lines: String) -> io::Result<()> {
        match &mut self.printer {
            Some(printer) => printer.print(lines).map_err(io::Error::other),
            None => io::stdout().write_all(lines.as_bytes()),
        }
    }
}

/// A run can end in the middle of a line, with the terminal in the editor's mode.
impl Drop for Editor {
    fn drop(&mut self) {
        if self.is_editing {
            _ = writeln!(io::stdout(), "{END_BRACKETED_PASTE}");
        }
    }
}

fn history_file(name: &str) -> Option<PathBuf> {
    let state = env::var_os("XDG_STATE_HOME").filter(|path| !path.is_empty());
    let state =
        (state.map(PathBuf::from)).or_else(|| Some(env::home_dir()?.join(".local/state")))?;
    let folder = state.join("reptil");
    fs::create_dir_all(&folder).ok()?;
    Some(folder.join(name))
}

struct Tab(Names);

impl Completer for Tab {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.0.complete(&line[..cursor]))
    }
}

impl Hinter for Tab {
    type Hint = String;
}

impl Highlighter for Tab {}
impl Validator for Tab {}
impl Helper for Tab {}
