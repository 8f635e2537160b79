//! The bytes that have come from the host, and when the guest may have them.

use std::collections::VecDeque;

use reptil_machine::{Appetite, CYCLES_PER_SECOND, Input, Wishes};

const CTRL_C: u8 = 3;

/// A guest that has not waited for so long is past echoing its last key.
const BUSY: u64 = CYCLES_PER_SECOND / 10;

/// A guest that has looked for input for so long, and has never waited, never will.
const RESTLESS: u64 = 20 * CYCLES_PER_SECOND;

/// Such a guest gets a byte as often as a line at 9600 baud brings one.
const BYTE_TIME: u64 = CYCLES_PER_SECOND / 960;

/// What there is for a guest.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Typed {
    Byte(u8),
    NothingYet,
    /// The input is used up, and the guest does nothing without it.
    End,
}

#[derive(Clone, Default)]
pub(crate) struct Typist {
    held: VecDeque<u8>,
    /// So many of the first were pressed by a person, and reach even a guest that is busy.
    pressed: usize,
    after_return: bool,
    has_ended: bool,
    appetite: Appetite,
    /// Whether the host has had nothing for a waiting guest. It is then asked only once a tick.
    was_refused: bool,
    first_look: Option<u64>,
    last_wait: Option<u64>,
    last_byte: Option<u64>,
    last_output: u64,
}

impl Typist {
    pub(crate) fn hear(&mut self, input: Option<&Input>) {
        self.was_refused |= self.appetite == Appetite::Idle;
        self.appetite = Appetite::None;
        match input {
            Some(Input::Text(text)) => {
                for byte in text.bytes() {
                    match (
                        byte,
                        std::mem::replace(&mut self.after_return, byte == b'\r'),
                    ) {
                        (b'\n', true) => {}
                        (b'\n', false) => self.held.push_back(b'\r'),
                        _ => self.held.push_back(byte),
                    }
                }
            }
            Some(Input::Key(key)) if key.character == CTRL_C => {
                self.held.insert(self.pressed, CTRL_C);
                self.pressed += 1;
            }
            Some(Input::Key(key)) => {
                self.pressed += usize::from(self.pressed == self.held.len());
                self.held.push_back(key.character);
                self.after_return = false;
            }
            Some(Input::EndOfText) => self.has_ended = true,
            _ => return,
        }
        self.was_refused = false;
    }

    pub(crate) fn wishes(&self, has_timer: bool) -> Wishes {
        let mut wishes = Wishes::default();
        (wishes.appetite, wishes.is_raw, wishes.has_timer) = (self.appetite, true, has_timer);
        wishes
    }

    pub(crate) fn is_urgent(&self) -> bool {
        self.appetite == Appetite::Idle && !self.was_refused
    }

    pub(crate) fn held_bytes(&self) -> usize {
        self.held.len()
    }

    /// Whether the guest was found to wait at this very cycle.
    pub(crate) fn is_awaited(&self, now: u64) -> bool {
        self.last_wait == Some(now)
    }

    pub(crate) fn note_output(&mut self, now: u64) {
        self.last_output = now;
    }

    /// The cycles since the guest last printed or was given anything.
    pub(crate) fn quiet(&self, now: u64) -> u64 {
        now - self.last_output.max(self.last_byte.unwrap_or(0))
    }

    /// Answers a guest that can do nothing without a byte.
    pub(crate) fn wait(&mut self, now: u64) -> Typed {
        self.last_wait = Some(now);
        self.take(now).unwrap_or_else(|| self.ask())
    }

    /// Asks the host for more, if there can be any.
    pub(crate) fn ask(&mut self) -> Typed {
        self.appetite = Appetite::Idle;
        if self.has_ended {
            // Only a timer can keep the run going, and it must not wait on the host.
            self.appetite = Appetite::None;
            return Typed::End;
        }
        Typed::NothingYet
    }

    /// Answers a guest that could take a byte, and has other work.
    pub(crate) fn look(&mut self, now: u64) -> Typed {
        let is_past = |then: Option<u64>, time| then.is_none_or(|then| now - then >= time);
        let looking = now - *self.first_look.get_or_insert(now);
        let is_restless = self.last_wait.is_none() && looking >= RESTLESS;
        let may_have = is_restless || self.pressed > 0 && is_past(self.last_wait, BUSY);
        if is_restless && self.held.is_empty() {
            if !self.has_ended {
                self.appetite = Appetite::Keys;
            } else if self.last_byte.is_some() && self.quiet(now) >= RESTLESS {
                return Typed::End;
            }
        }
        let byte = (may_have && is_past(self.last_byte, BYTE_TIME)).then(|| self.take(now));
        byte.flatten().unwrap_or(Typed::NothingYet)
    }

    fn take(&mut self, now: u64) -> Option<Typed> {
        let byte = self.held.pop_front()?;
        self.pressed = self.pressed.saturating_sub(1);
        self.last_byte = Some(now);
        Some(Typed::Byte(byte))
    }
}
