//! The simulator's keyboard, which echoes keys and edits lines for the guest.

use std::ops::ControlFlow::{self, Break, Continue};

use reptil_cpu::Cpu;

use crate::typing::{Typed, Typist, Vigil};

/// A line ends by itself at this length.
const LONGEST_LINE: usize = 80;

const BACKSPACE: u8 = 0x08;
const DELETE: u8 = 0x7F;

/// Why there is no key.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lack {
    NotYet,
    Ended,
}

#[derive(Clone, Default)]
pub(super) struct Keyboard {
    pub(super) typist: Typist,
    pub(super) hides_keys: bool,
    pub(super) omits_line_feed: bool,
    vigil: Vigil,
    /// A key that the guest has been told of.
    pending: Option<u8>,
    line: Vec<u8>,
    /// Whether the last line ended by its length, so that its Return is still to come.
    was_full: bool,
}

impl Keyboard {
    pub(super) fn note_output(&mut self, now: u64) {
        self.typist.note_output(now);
        self.vigil.stir();
    }

    pub(super) fn has_key(&mut self, cpu: &Cpu) -> ControlFlow<Lack, bool> {
        if self.pending.is_none() {
            let typed = match self.vigil.look(cpu) {
                true => self.typist.wait(cpu.cycles()),
                false => self.typist.look(cpu.cycles()),
            };
            match typed {
                Typed::Byte(key) => self.pending = Some(key),
                Typed::NothingYet => {}
                Typed::End => return Break(Lack::Ended),
            }
        }
        Continue(self.pending.is_some())
    }

    pub(super) fn key(&mut self, now: u64, echo: &mut Vec<u8>) -> ControlFlow<Lack, u8> {
        let key = self.take(now)?;
        self.echo(&[key], echo);
        Continue(key)
    }

    /// A whole line. What has been typed of one is kept for the next call.
    pub(super) fn line(&mut self, now: u64, echo: &mut Vec<u8>) -> ControlFlow<Lack, Vec<u8>> {
        while self.line.len() < LONGEST_LINE {
            match self.take(now) {
                Continue(b'\r') => break,
                Break(Lack::Ended) if !self.line.is_empty() => break,
                Break(lack) => return Break(lack),
                Continue(BACKSPACE | DELETE) => {
                    if self.line.pop().is_some() {
                        self.echo(b"\x08 \x08", echo);
                    }
                }
                Continue(key) => {
                    self.line.push(key);
                    self.echo(&[key], echo);
                }
            }
        }
        self.was_full = self.line.len() == LONGEST_LINE;
        self.echo(b"\r", echo);
        Continue(std::mem::take(&mut self.line))
    }

    fn take(&mut self, now: u64) -> ControlFlow<Lack, u8> {
        self.vigil.stir();
        match self
            .pending
            .take()
            .map_or_else(|| self.typist.wait(now), Typed::Byte)
        {
            Typed::Byte(key) => match std::mem::take(&mut self.was_full) && key == b'\r' {
                true => self.take(now),
                false => Continue(key),
            },
            Typed::NothingYet => Break(Lack::NotYet),
            Typed::End => Break(Lack::Ended),
        }
    }

    fn echo(&self, keys: &[u8], echo: &mut Vec<u8>) {
        if !self.hides_keys {
            echo.extend(keys);
            echo.extend((keys == b"\r" && !self.omits_line_feed).then_some(b'\n'));
        }
    }
}
