//! The shell at the user's desk, which all three faces share.

use std::io::Write;

use anyhow::ensure;
use reptil_debug::Debugger;
use reptil_shell::{Reply, Shell};

use crate::conversation::Conversation;
use crate::host::{Desk, ctrl_c};
use crate::output::Output;
use crate::progress::Progress;

pub(super) struct Session {
    pub(super) shell: Shell,
    pub(super) desk: Desk<Conversation>,
    /// Whether nobody is there to stop a run, so that it must end where `reptil run` would.
    pub(super) is_unattended: bool,
}

impl Session {
    pub(super) fn execute(&mut self, debugger: &mut Debugger, line: &str) -> anyhow::Result<Reply> {
        let reply = self.shell.execute(debugger, line, &mut self.desk)?;
        self.desk.has_limit = self.shell.is_bounded() || !self.is_unattended;
        let Reply::File { name, bytes, .. } = &reply else {
            return Ok(reply);
        };
        ensure!(
            name != "-",
            "name a file; with none, the bytes are shown in hex"
        );
        let mut file = Output::create(name.as_ref())?;
        file.write_all(bytes)?;
        file.finish()?;
        Ok(Reply::Text(
            self.shell.in_words(debugger, reply).unwrap_or_default(),
        ))
    }

    pub(super) fn proceed(&mut self, debugger: &mut Debugger) -> anyhow::Result<Reply> {
        if ctrl_c::take() {
            debugger.cut_short();
        }
        Ok(self.shell.proceed(debugger, &mut self.desk)?)
    }

    pub(super) fn keep_window(&mut self, debugger: &Debugger) -> anyhow::Result<()> {
        match self.shell.is_replaying() {
            true => Ok(()),
            false => self.desk.keep_window(debugger.machine()),
        }
    }

    /// Runs a command to its end, and returns its plain text. `None` means quit.
    pub(super) fn complete(
        &mut self,
        debugger: &mut Debugger,
        line: &str,
    ) -> anyhow::Result<Option<String>> {
        let (steps, mut followed) = (debugger.cpu().instructions(), 0);
        let mut reply = self.execute(debugger, line)?;
        let progress = (self.shell.is_replaying()).then(|| Progress::new("replay", Some(steps)));
        while reply == Reply::Busy {
            reply = self.proceed(debugger)?;
            self.keep_window(debugger)?;
            if let Some(progress) = &progress {
                let step = debugger.cpu().instructions().max(followed);
                progress.advance(step - std::mem::replace(&mut followed, step));
            }
        }
        Ok(self.shell.in_words(debugger, reply))
    }
}
