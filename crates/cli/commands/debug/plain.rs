//! Commands from `-x`, a pipe or a plain prompt, answered in plain text.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Duration;

use anyhow::{Context, bail};
use reptil_debug::Debugger;

use super::session::Session;
use crate::conversation::editor::{Editor, Reply, Request};
use crate::host::{console, ctrl_c};
use crate::output;
use crate::status::Status;

const PROMPT: &str = "(reptil) ";

/// How often a wait for a command looks at the window and at Ctrl-C.
const GLANCE: Duration = Duration::from_millis(30);

/// Runs the commands of `-x`. The first that fails ends the session.
pub(super) fn run_all(
    commands: &[String],
    session: &mut Session,
    debugger: &mut Debugger,
) -> anyhow::Result<Status> {
    session.is_unattended = true;
    for line in commands.iter().flat_map(|command| command.lines()) {
        if !answer(line, session, debugger).with_context(|| format!("in `{line:.60}`"))? {
            break;
        }
    }
    session.is_unattended = false;
    Ok(status(session))
}

/// Runs the commands on standard input. In a pipe, the first that fails ends the session.
pub(super) fn read_commands(
    session: &mut Session,
    debugger: &mut Debugger,
) -> anyhow::Result<Status> {
    let is_typed = io::stdin().is_terminal();
    session.is_unattended = !is_typed;
    let mut commands = match is_typed && io::stdout().is_terminal() {
        true => Commands::Edited(Editor::start("debug-history")?),
        false => Commands::Unedited(console::read_standard_input()),
    };
    for number in 1.. {
        if is_typed {
            commands.prompt()?;
        }
        let line = loop {
            match commands.next()? {
                Some(line) => break line,
                None if ctrl_c::take() && !is_typed => return Ok(Status::Interrupted),
                None => session.desk.keep_window(debugger.machine())?,
            }
        };
        match answer(&line, session, debugger) {
            Ok(true) => {}
            Ok(false) => break,
            Err(error) if is_typed && !output::is_closed_pipe(&error) => {
                output::error(format_args!("{error:#}"))
            }
            Err(error) => return Err(error.context(format!("line {number}"))),
        }
    }
    if is_typed {
        return Ok(Status::Success);
    }
    check_names(debugger).map(|()| status(session))
}

/// Standard input. It is read on another thread, so that the window stays alive during a wait.
enum Commands {
    Edited(Editor),
    Unedited(Receiver<Result<String, reptil_text::Error>>),
}

impl Commands {
    fn prompt(&mut self) -> anyhow::Result<()> {
        match self {
            Self::Edited(editor) => editor.ask(Request {
                prompt: PROMPT.into(),
                text: String::new(),
                names: reptil_shell::command_names().collect(),
                is_kept: true,
            }),
            Self::Unedited(_) => Ok(write!(io::stderr(), "{PROMPT}")?),
        }
    }

    /// The next command, if one comes soon. The end of input is `quit`.
    fn next(&mut self) -> anyhow::Result<Option<String>> {
        Ok(match self {
            Self::Edited(editor) => editor.reply(Some(GLANCE))?.map(|reply| match reply {
                Reply::Text(text) => text,
                Reply::CtrlC => {
                    // It abandons the line, and must not also end the next motion.
                    ctrl_c::take();
                    String::new()
                }
                Reply::CtrlD => "quit".into(),
            }),
            Self::Unedited(lines) => match lines.recv_timeout(GLANCE) {
                Ok(line) => Some(line.context("cannot read the commands")?),
                Err(RecvTimeoutError::Disconnected) => Some("quit".into()),
                Err(RecvTimeoutError::Timeout) => None,
            },
        })
    }
}

/// In the language, a mistyped name is taken for a verb to come. By the end it is a known mistake.
pub(super) fn check_names(debugger: &Debugger) -> anyhow::Result<()> {
    for (id, breakpoint) in debugger.breakpoints().filter(|(_, point)| point.is_pending) {
        if let Some(name) = breakpoint.trigger.name()
            && let Err(error) = debugger.verb(name)
            && debugger.thread().is_some()
        {
            bail!("breakpoint {id} never took effect: {error}");
        }
    }
    Ok(())
}

fn status(session: &Session) -> Status {
    if session.shell.has_failed() {
        Status::Failure
    } else {
        Status::Success
    }
}

/// Tells whether the session goes on. Pasted `commands` may have several lines.
fn answer(commands: &str, session: &mut Session, debugger: &mut Debugger) -> anyhow::Result<bool> {
    for line in commands.lines() {
        let text = session.complete(debugger, line)?;
        session
            .desk
            .console
            .say(text.as_deref().unwrap_or_default())?;
        if text.is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}
