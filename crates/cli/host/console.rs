//! The guest's console, and its plain form on standard input and output.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Context;
use reptil_machine::{Input, Moment, Stream};

use super::ctrl_c;
pub(crate) use super::feed::read_standard_input;
use super::feed::{Feed, TextLines};
use super::line::Line;
use super::teletype::Teletype;

const UNREADABLE: &str = "cannot read standard input";

/// Output waits at most this long in the buffer.
const FLUSH_DELAY: Duration = Duration::from_millis(20);

/// Where a guest's text goes and comes from.
pub(crate) trait Console {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()>;

    /// Shows all that was written.
    fn flush(&mut self) -> io::Result<()>;

    /// Shows all that was written, and leaves standard error ready for a message of ours.
    fn finish(&mut self) -> io::Result<()> {
        self.flush()
    }

    /// Shows output that has waited too long. It is called every tick, so it must be cheap.
    fn keep_up(&mut self) -> io::Result<()>;

    /// What a person has just typed at a board's console, whether or not the guest wants it.
    fn attend(&mut self, _: &Moment) -> anyhow::Result<Option<Input>> {
        Ok(None)
    }

    /// The next line as [`Input::Text`], or [`Input::EndOfText`]. Returns `None` when `patience`
    /// runs out or Ctrl-C is pending; with no `patience` it waits as long as it takes.
    fn read(
        &mut self,
        moment: &Moment,
        patience: Option<Duration>,
    ) -> anyhow::Result<Option<Input>>;
}

/// A console with no line editing.
pub(crate) struct Plain {
    output: BufWriter<Box<dyn Write>>,
    errors: Box<dyn Write>,
    /// The guest has left a line open there, as a prompt does.
    errors_mid_line: bool,
    /// When the oldest buffered byte was written.
    buffered_since: Option<Instant>,
    /// Standard input is left alone until the guest wants it.
    feed: Option<Box<dyn Feed>>,
    /// Whether a board's console may take over the terminal.
    lends_terminal: bool,
    teletype: Option<Teletype>,
    is_output_mid_line: bool,
}

impl Plain {
    /// On the standard streams.
    pub(crate) fn standard() -> Self {
        Self {
            lends_terminal: io::stdin().is_terminal(),
            ..Self::writing_to(Lenient(io::stdout()), Lenient(io::stderr()))
        }
    }

    /// On standard input, with the guest's two kinds of output sent as given.
    pub(crate) fn writing_to(output: impl Write + 'static, errors: impl Write + 'static) -> Self {
        Self {
            output: BufWriter::new(Box::new(output)),
            errors: Box::new(errors),
            errors_mid_line: false,
            buffered_since: None,
            feed: None,
            lends_terminal: false,
            teletype: None,
            is_output_mid_line: false,
        }
    }

    /// Gives the guest no input, for when standard input holds something else.
    pub(crate) fn without_input(mut self) -> Self {
        let nothing: TextLines = mpsc::channel().1;
        self.feed = Some(Box::new(nothing));
        self
    }

    fn feed(&mut self, moment: &Moment) -> &mut dyn Feed {
        match &mut self.teletype {
            Some(teletype) => teletype,
            None => &mut **self.feed.get_or_insert_with(|| match moment.is_raw {
                true => Box::new(Line::open()),
                false => Box::new(read_standard_input()),
            }),
        }
    }
}

impl Console for Plain {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        if stream == Stream::Error {
            self.flush()?;
            self.errors_mid_line = bytes
                .last()
                .map_or(self.errors_mid_line, |&last| last != b'\n');
            return self.errors.write_all(bytes);
        }
        self.is_output_mid_line = bytes
            .last()
            .map_or(self.is_output_mid_line, |&last| last != b'\n');
        self.buffered_since.get_or_insert_with(Instant::now);
        self.output.write_all(bytes).map_err(unwritable)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.buffered_since
            .take()
            .map_or(Ok(()), |_| self.output.flush().map_err(unwritable))
    }

    fn finish(&mut self) -> io::Result<()> {
        if self.teletype.take().is_some() && self.is_output_mid_line && io::stdout().is_terminal() {
            self.write(Stream::Output, b"\n")?;
        }
        if self.errors_mid_line {
            self.write(Stream::Error, b"\n")?;
        }
        self.flush()
    }

    fn keep_up(&mut self) -> io::Result<()> {
        match self.buffered_since {
            Some(since) if since.elapsed() >= FLUSH_DELAY => self.flush(),
            _ => Ok(()),
        }
    }

    fn attend(&mut self, moment: &Moment) -> anyhow::Result<Option<Input>> {
        if std::mem::take(&mut self.lends_terminal) {
            self.teletype = Some(Teletype::open().context("cannot use the terminal")?);
        }
        while let Some(teletype) = &mut self.teletype {
            let lead = teletype.lead(moment);
            if lead.is_zero() || ctrl_c::is_pending() || teletype.has_left()? {
                return teletype.next().context(UNREADABLE);
            }
            self.flush()?;
            thread::park_timeout(lead);
        }
        Ok(None)
    }

    fn read(
        &mut self,
        moment: &Moment,
        patience: Option<Duration>,
    ) -> anyhow::Result<Option<Input>> {
        let must_go_on = moment.has_timer && self.teletype.is_some();
        let patience = if must_go_on {
            Some(Duration::ZERO)
        } else {
            patience
        };
        let started = Instant::now();
        loop {
            let feed = self.feed(moment);
            let input = feed.next().context(UNREADABLE)?;
            let left = patience.map(|patience| patience.saturating_sub(started.elapsed()));
            if input.is_some() || ctrl_c::is_pending() || left == Some(Duration::ZERO) {
                return Ok(input);
            }
            let nap = left.into_iter().chain(feed.next_within()).min();
            self.flush()?;
            nap.map_or_else(thread::park, thread::park_timeout);
        }
    }
}

/// A standard stream that takes any bytes. A console of Windows refuses those that are not UTF-8.
struct Lenient<W>(W);

impl<W: Write + IsTerminal> Write for Lenient<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !(cfg!(windows) && self.0.is_terminal()) {
            return self.0.write(bytes);
        }
        self.0
            .write_all(String::from_utf8_lossy(bytes).as_bytes())?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// Keeps the kind, by which a closed pipe is known.
fn unwritable(error: io::Error) -> io::Error {
    io::Error::new(
        error.kind(),
        format!("cannot write the guest's output: {error}"),
    )
}
