//! Standard input, read on a thread of its own, so that a wait for it can be given up.

use std::io;
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::thread;
use std::time::Duration;

use reptil_machine::Input;
use reptil_text::{Error, Lines};

/// Input for a guest. The thread that opened it is unparked when more comes.
pub(super) trait Feed {
    /// What has come, without waiting.
    fn next(&mut self) -> Result<Option<Input>, Error>;

    /// How soon [`next`](Self::next) will have something even if no more comes.
    fn next_within(&self) -> Option<Duration> {
        None
    }
}

pub(super) type TextLines = Receiver<Result<String, Error>>;

impl Feed for TextLines {
    fn next(&mut self) -> Result<Option<Input>, Error> {
        match self.try_recv() {
            Ok(line) => Ok(Some(Input::Text(line?))),
            Err(TryRecvError::Disconnected) => Ok(Some(Input::EndOfText)),
            Err(TryRecvError::Empty) => Ok(None),
        }
    }
}

/// The lines of standard input, each with its `\n`.
pub(crate) fn read_standard_input() -> TextLines {
    spawn(|send| {
        let mut lines = Lines::new(io::stdin())?;
        while let Some(line) = lines.next_line()?
            && send(format!("{}\n", line.text))
        {}
        Ok(())
    })
}

/// Runs `read` on a new thread. It sends each piece, and learns whether more are wanted.
pub(super) fn spawn<T: Send + 'static>(
    read: impl FnOnce(&dyn Fn(T) -> bool) -> Result<(), Error> + Send + 'static,
) -> Receiver<Result<T, Error>> {
    let (sender, receiver) = mpsc::sync_channel(16);
    let waiting = thread::current();
    thread::spawn(move || {
        let send = |piece| {
            sender
                .send(Ok(piece))
                .inspect(|()| waiting.unpark())
                .is_ok()
        };
        if let Err(error) = read(&send) {
            // The run may be over, and then nobody needs to know.
            let _ = sender.send(Err(error));
        }
        drop(sender);
        waiting.unpark();
    });
    receiver
}
