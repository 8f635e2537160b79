//! Collects a trace's lines, and hands them on in large pieces.

use std::io::{self, Write};
use std::sync::mpsc::sync_channel;
use std::{mem, panic, thread};

use crate::output::Output;

const STREAM_PIECE: usize = 1 << 16;

/// With smaller pieces, waking the second thread would cost what it saves.
const FILE_PIECE: usize = 1 << 20;

/// Room for the lines that take a piece past its size.
const SPARE: usize = 1 << 12;

pub(super) struct Spool<'a> {
    /// The lines that have not been handed on.
    pub(super) text: Vec<u8>,
    piece: usize,
    hand_on: &'a mut dyn FnMut(Vec<u8>) -> io::Result<()>,
}

impl Spool<'_> {
    /// Call it at the end of a line.
    pub(super) fn hand_on_if_full(&mut self) -> io::Result<()> {
        if self.text.len() < self.piece {
            return Ok(());
        }
        let empty = Vec::with_capacity(self.piece + SPARE);
        (self.hand_on)(mem::replace(&mut self.text, empty))
    }
}

/// Writes to `out` all that `work` spools.
///
/// A file is written on a second thread, as that is a third of the work. A stream is not: the
/// guest may print on it too, and the order must not depend on timing.
pub(super) fn spooled<T>(
    out: &mut Output,
    work: impl FnOnce(&mut Spool) -> io::Result<T>,
) -> io::Result<T> {
    let run = |piece, hand_on: &mut dyn FnMut(Vec<u8>) -> io::Result<()>| {
        let text = Vec::new();
        let mut spool = Spool {
            text,
            piece,
            hand_on,
        };
        let result = work(&mut spool)?;
        (spool.hand_on)(spool.text).map(|()| result)
    };
    if !out.is_file() {
        return run(STREAM_PIECE, &mut |piece| out.write_all(&piece));
    }
    let (send, pieces) = sync_channel::<Vec<u8>>(2);
    thread::scope(|scope| {
        let writer = scope.spawn(move || pieces.iter().try_for_each(|it| out.write_all(&it)));
        let result = run(FILE_PIECE, &mut move |piece| {
            send.send(piece).map_err(io::Error::other)
        });
        // A piece is refused only once the writer has failed, and its error names the cause.
        let written = writer.join().unwrap_or_else(|it| panic::resume_unwind(it));
        written.and(result)
    })
}
