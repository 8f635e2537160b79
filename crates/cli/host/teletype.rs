//! The terminal as a board's console: each key goes to the guest as it is pressed.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::sync::mpsc::{Receiver, TryRecvError};
use std::time::Duration;

use reptil_machine::{Input, Key, Moment};
use reptil_text::Error;

use super::feed::{self, Feed};
use super::pace::Pace;
use crate::output;
use crate::terminal::Modes;

/// Ctrl-], as in telnet. Guests have uses for Ctrl-C and Ctrl-D.
const LEAVE: u8 = 0x1D;

/// A terminal's Backspace key sends the first, and the programs of the time expect the second.
const DELETE: u8 = 0x7F;
const BACKSPACE: u8 = 0x08;

/// One key sends no more bytes than this. More at once were pasted, and wait for the guest.
const LONGEST_KEY: usize = 6;

pub(super) struct Teletype {
    _modes: Modes,
    bursts: Receiver<Result<Vec<u8>, Error>>,
    keys: VecDeque<Input>,
    pace: Pace,
}

impl Teletype {
    /// Makes the terminal raw until this is dropped.
    pub(super) fn open() -> io::Result<Self> {
        let modes = Modes::for_all_keys()?;
        output::note("every key goes to the guest; Ctrl-] leaves");
        let bursts = feed::spawn(|send| {
            let mut burst = [0; 4096];
            while let length @ 1.. = io::stdin().read(&mut burst)?
                && send(burst[..length].to_vec())
            {}
            Ok(())
        });
        Ok(Self {
            _modes: modes,
            bursts,
            keys: VecDeque::new(),
            pace: Pace::from_now(0),
        })
    }

    /// How long the guest must wait, so that a timer of its own keeps real time.
    pub(super) fn lead(&mut self, moment: &Moment) -> Duration {
        if !moment.has_timer {
            self.pace = Pace::from_now(moment.cycles());
        }
        self.pace.lead(moment.cycles())
    }

    /// Takes in what has been typed, and tells whether the user has left.
    pub(super) fn has_left(&mut self) -> Result<bool, Error> {
        loop {
            match self.bursts.try_recv() {
                Ok(burst) => self.take(&burst?),
                Err(TryRecvError::Empty) => return Ok(self.keys.front() == Some(&Input::Quit)),
                Err(TryRecvError::Disconnected) => {
                    self.take(&[LEAVE]);
                    return Ok(true);
                }
            }
        }
    }

    fn take(&mut self, burst: &[u8]) {
        let key = |&byte: &u8| Key::new(if byte == DELETE { BACKSPACE } else { byte }, false);
        match str::from_utf8(burst) {
            _ if burst.contains(&LEAVE) => self.keys = [Input::Quit].into(),
            Ok(text) if text.len() > LONGEST_KEY || text.len() > 1 && text.contains('\r') => {
                self.keys
                    .push_back(Input::Text(text.replace('\x7F', "\x08")));
            }
            _ => self.keys.extend(burst.iter().map(key).map(Input::Key)),
        }
    }
}

impl Feed for Teletype {
    fn next(&mut self) -> Result<Option<Input>, Error> {
        self.has_left()?;
        Ok(self.keys.pop_front())
    }
}
