//! The shell at the user's desk, which all three faces share.

use reptil_debug::Debugger;
use reptil_shell::{Reply, Shell};

use crate::conversation::Conversation;
use crate::host::{Desk, ctrl_c};

pub(super) struct Session {
    pub(super) shell: Shell,
    pub(super) desk: Desk<Conversation>,
    /// Whether nobody is there to stop a run, so that it must end where `reptil run` would.
    pub(super) is_unattended: bool,
}

impl Session {
    pub(super) fn execute(
        &mut self,
        debugger: &mut Debugger,
        line: &str,
    ) -> Result<Reply, reptil_shell::Error> {
        let reply = self.shell.execute(debugger, line, &mut self.desk)?;
        self.desk.has_limit = self.shell.is_bounded() || !self.is_unattended;
        Ok(reply)
    }

    pub(super) fn proceed(
        &mut self,
        debugger: &mut Debugger,
    ) -> Result<Reply, reptil_shell::Error> {
        if ctrl_c::take() {
            debugger.cut_short();
        }
        self.shell.proceed(debugger, &mut self.desk)
    }

    /// Runs a command to its end, and returns its plain text. `None` means quit.
    pub(super) fn complete(
        &mut self,
        debugger: &mut Debugger,
        line: &str,
    ) -> anyhow::Result<Option<String>> {
        let mut reply = self.execute(debugger, line)?;
        while reply == Reply::Busy {
            reply = self.proceed(debugger)?;
            self.desk.keep_window(debugger.machine())?;
        }
        Ok(self.shell.in_words(debugger, reply))
    }
}
