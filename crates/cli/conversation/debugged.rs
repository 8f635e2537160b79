//! The guest's input under the debugger, where a wait for keys must give control back.

use std::time::Duration;

use reptil_mac::{Input, Moment};

use super::screen::Screen;
use crate::host::console::Console;

/// A pipe that is silent for so long has nobody writing to it.
const PIPE_PATIENCE: Duration = Duration::from_secs(1);

pub(crate) struct Debugged {
    /// How long to wait for standard input. `None` if that is not the guest's.
    patience: Option<Duration>,
    has_read: bool,
}

impl Debugged {
    pub(crate) fn new(reads_input: bool) -> Self {
        Self {
            patience: reads_input.then_some(PIPE_PATIENCE),
            has_read: false,
        }
    }

    pub(super) fn read(
        &mut self,
        screen: &mut Screen,
        moment: &Moment,
        patience: Option<Duration>,
    ) -> anyhow::Result<Option<Input>> {
        let input = match self.patience {
            Some(most) => screen.plain.read(moment, patience.or(Some(most)))?,
            None => None,
        };
        // An empty standard input is no input at all, and must not end the guest's.
        let input = input.filter(|input| self.has_read || *input != Input::EndOfText);
        self.has_read |= input.is_some();
        match (&input, patience) {
            (Some(_), _) => {}
            (None, None) => self.patience = self.patience.and(Some(Duration::ZERO)),
            // An idle guest with a window would otherwise spin.
            (None, Some(frame)) if !self.has_read => std::thread::sleep(frame),
            (None, Some(_)) => {}
        }
        Ok(input)
    }
}
