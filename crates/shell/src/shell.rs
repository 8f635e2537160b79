//! Drives a debugger by commands in text.

use reptil_debug::{Debugger, Halt};
use reptil_mac::Host;
use reptil_text::printable;

use crate::commands::{self, Effect, Settings, Wait};
use crate::{Moment, Sources, backtrace, report};

/// Why a command was refused, in words for the user.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

/// What a command leaves for its face to do.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reply {
    /// Show this, which may be empty or have several lines.
    Text(String),
    /// Call [`Shell::proceed`] for the answer.
    Busy,
    /// The machine has moved, or has been changed.
    #[non_exhaustive]
    Stopped {
        /// Why it is where it is.
        halt: Halt,
        /// That in words, unless it simply arrived.
        reason: Option<String>,
    },
    /// Write a file, whole or not at all.
    #[non_exhaustive]
    File {
        /// As the user gave it.
        name: String,
        /// Its contents.
        bytes: Vec<u8>,
    },
    /// End the session.
    Quit,
}

/// The debugger's commands. The [crate's page](crate) has an example.
pub struct Shell {
    /// The program's source text.
    pub sources: Sources,
    /// What earlier commands have chosen. A face may choose too.
    pub settings: Settings,
    before: Moment,
    has_failed: bool,
    wait: Wait,
}

impl Shell {
    /// A shell at the debugger's present step.
    pub fn new(debugger: &Debugger, sources: Sources) -> Self {
        Self {
            before: Moment::of(debugger.cpu()),
            sources,
            settings: Settings::default(),
            has_failed: false,
            wait: Wait::default(),
        }
    }

    /// Carries out one command, or begins it. Steps that have never run ask `host`.
    pub fn execute(
        &mut self,
        debugger: &mut Debugger,
        line: &str,
        host: &mut dyn Host,
    ) -> Result<Reply, Error> {
        let before = Moment::of(debugger.cpu());
        let effect = commands::run(line, debugger, &self.sources, &mut self.settings);
        match effect.map_err(|error| Error(printable(&format!("{error:#}"))))? {
            Effect::Text(text) => Ok(Reply::Text(text)),
            Effect::File { name, bytes } => Ok(Reply::File { name, bytes }),
            Effect::Quit => Ok(Reply::Quit),
            Effect::Begun(wait) => {
                if !wait.is_backtrace {
                    self.before = before;
                }
                self.wait = wait;
                Ok(Reply::Busy)
            }
            Effect::Edits(edits) => {
                (self.before, self.wait) = (before, Wait::default());
                let halts = edits.into_iter().map(|edit| debugger.edit(edit, host));
                let halt = halts.fold(Halt::Done, |_, last| last);
                let reply = self.stopped(debugger, halt)?;
                let has_moved = before.registers.pc != debugger.cpu().registers().pc;
                Ok(match has_moved || self.has_failed {
                    true => reply,
                    false => Reply::Text(String::new()),
                })
            }
        }
    }

    /// Goes on for a moment with a command that answered [`Reply::Busy`].
    /// [`Debugger::cut_short`] makes it end soon.
    pub fn proceed(
        &mut self,
        debugger: &mut Debugger,
        host: &mut dyn Host,
    ) -> Result<Reply, Error> {
        match debugger.proceed(host) {
            Some(halt) if std::mem::take(&mut self.wait.is_backtrace) => {
                Ok(Reply::Text(match halt {
                    Halt::Done => backtrace::lines(debugger).join("\n"),
                    _ => "Interrupted.".into(),
                }))
            }
            Some(halt) => self.stopped(debugger, halt),
            None => Ok(Reply::Busy),
        }
    }

    /// Whether the command under way ends by itself, whatever the guest does.
    pub fn is_bounded(&self) -> bool {
        self.wait.is_bounded
    }

    /// Whether it is only working something out, so that the machine's state is not worth showing.
    pub fn is_replaying(&self) -> bool {
        self.wait.is_backtrace
    }

    /// The state before the last motion or change.
    pub fn before(&self) -> &Moment {
        &self.before
    }

    /// Whether the last motion ended with the guest's failure.
    pub fn has_failed(&self) -> bool {
        self.has_failed
    }

    /// A reply as plain text, for a face that has no panes. `None` means quit.
    pub fn in_words(&self, debugger: &Debugger, reply: Reply) -> Option<String> {
        match reply {
            Reply::Text(text) => Some(text),
            Reply::Busy => Some(String::new()),
            Reply::File { name, bytes } => Some(format!("{name} has the {} bytes.", bytes.len())),
            Reply::Quit => None,
            Reply::Stopped { reason, .. } => {
                let cost = self.before.cycles_until(debugger.cpu());
                let position =
                    report::position(debugger, &self.sources, cost, self.wait.seen.as_ref());
                let mut lines: Vec<_> = reason.into_iter().chain([position]).collect();
                lines.extend(self.settings.displayed(debugger));
                Some(lines.join("\n"))
            }
        }
    }

    fn stopped(&mut self, debugger: &Debugger, halt: Halt) -> Result<Reply, Error> {
        self.has_failed = matches!(halt, Halt::Fault(_) | Halt::Exited(1..));
        let reason = match (&halt, self.wait.unknown_goal.take()) {
            (Halt::Done, _) => self.wait.on_arrival.take(),
            (_, Some(name)) if let Err(error) = debugger.verb(&name) => {
                return Err(Error(printable(&error.to_string())));
            }
            _ => report::halt(debugger, &halt),
        };
        Ok(Reply::Stopped { halt, reason })
    }
}
