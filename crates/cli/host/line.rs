//! Standard input as a serial line, when it is a pipe or a file: bytes, with nothing lost.

use std::io::{self, BufRead, Read};
use std::sync::mpsc::{Receiver, TryRecvError};
use std::time::{Duration, Instant};

use reptil_machine::{Input, Key};
use reptil_text::{Error, Lines};

use super::feed::{self, Feed};

/// The most that the guest is given at once.
const PIECE: usize = 4096;

/// An unfinished line waits so long for its end, so that how a pipe is cut up changes no run.
const UNFINISHED: Duration = Duration::from_millis(20);

const BYTE_ORDER_MARKS: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];

pub(super) struct Line {
    pieces: Receiver<Result<Vec<u8>, Error>>,
    bytes: Vec<u8>,
    arrived: Instant,
}

impl Line {
    pub(super) fn open() -> Self {
        let pieces = feed::spawn(|send| {
            let mut input = io::stdin().lock();
            let head = input.fill_buf()?;
            if !BYTE_ORDER_MARKS.iter().any(|mark| head.starts_with(mark)) {
                let mut piece = [0; PIECE];
                while let length @ 1.. = input.read(&mut piece)?
                    && send(piece[..length].to_vec())
                {}
                return Ok(());
            }
            // The mark shows that this is text, as an editor saved it.
            drop(input);
            let mut lines = Lines::new(io::stdin())?;
            while let Some(line) = lines.next_line()?
                && send(format!("{}\n", line.text).into())
            {}
            Ok(())
        });
        Self {
            pieces,
            bytes: Vec::new(),
            arrived: Instant::now(),
        }
    }

    /// Gives out the first `length` bytes, as far as they are text, or else the first.
    fn give(&mut self, length: usize) -> Input {
        let mut chunks = self.bytes[..length].utf8_chunks();
        let text = chunks.next().map_or("", |chunk| chunk.valid()).to_owned();
        if text.is_empty() {
            return Input::Key(Key::new(self.bytes.remove(0), false));
        }
        self.bytes.drain(..text.len());
        Input::Text(text)
    }
}

impl Feed for Line {
    fn next(&mut self) -> Result<Option<Input>, Error> {
        loop {
            let end = self
                .bytes
                .iter()
                .take(PIECE)
                .position(|&byte| byte == b'\n');
            if end.is_some() || self.bytes.len() >= PIECE {
                return Ok(Some(self.give(end.map_or(PIECE, |end| end + 1))));
            }
            match (self.pieces.try_recv(), self.bytes.len()) {
                (Ok(piece), _) => {
                    self.bytes.extend(piece?);
                    self.arrived = Instant::now();
                }
                (Err(TryRecvError::Disconnected), 0) => return Ok(Some(Input::EndOfText)),
                (Err(TryRecvError::Empty), 0) => return Ok(None),
                (Err(TryRecvError::Empty), _) if self.arrived.elapsed() < UNFINISHED => {
                    return Ok(None);
                }
                (Err(_), length) => return Ok(Some(self.give(length))),
            }
        }
    }

    fn next_within(&self) -> Option<Duration> {
        (!self.bytes.is_empty()).then_some(UNFINISHED)
    }
}
