//! Where results and messages go: files that are replaced whole, standard output, standard error.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anstyle::{AnsiColor, Style};
use anyhow::Context;
use reptil_folder::Draft;

use crate::inputs::{self, Claim};

/// A file named on the command line. An old file stays whole until [`Output::finish`].
pub(crate) struct Output {
    writer: BufWriter<Sink>,
    name: PathBuf,
}

enum Sink {
    Draft(Draft, Claim),
    /// Standard output, a pipe or a device, which has no old content to keep.
    Stream(Box<dyn Write>),
}

impl Sink {
    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::Draft(draft, _) => draft,
            Self::Stream(stream) => stream,
        }
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush()
    }
}

impl Output {
    /// Opens `path` for writing; `-` is standard output.
    pub(crate) fn create(path: &Path) -> anyhow::Result<Self> {
        Self::open(path).with_context(|| format!("cannot write {}", path.display()))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let sink = if path == "-" {
            Sink::Stream(Box::new(io::stdout()))
        } else if is_stream(path) {
            Sink::Stream(Box::new(File::options().write(true).open(path)?))
        } else {
            inputs::spare(path)?;
            Sink::Draft(Draft::create(path)?, Claim::new(path)?)
        };
        Ok(Self {
            writer: BufWriter::with_capacity(1 << 16, sink),
            name: path.to_owned(),
        })
    }

    /// Puts what was written in place of the old file.
    pub(crate) fn finish(mut self) -> anyhow::Result<()> {
        self.flush()?;
        let (Sink::Draft(draft, _claim), _) = self.writer.into_parts() else {
            return Ok(());
        };
        // The command may have come to read the file since it was opened.
        let saved = inputs::spare(&self.name).and_then(|()| draft.commit());
        Ok(saved.map_err(|error| naming(&self.name, error))?)
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.writer.write(bytes);
        written.map_err(|error| naming(&self.name, error))
    }

    fn flush(&mut self) -> io::Result<()> {
        let flushed = self.writer.flush();
        flushed.map_err(|error| naming(&self.name, error))
    }
}

/// Whether `path` is standard output, a pipe or a device, and no place for a file.
pub(crate) fn is_stream(path: &Path) -> bool {
    // Windows has no metadata for its own /dev/null.
    let is_null = cfg!(windows) && path.as_os_str().eq_ignore_ascii_case("NUL");
    path == "-" || is_null || fs::metadata(path).is_ok_and(|found| !found.is_file())
}

fn naming(path: &Path, error: io::Error) -> io::Error {
    let message = format!("cannot write {}: {error}", path.display());
    io::Error::new(error.kind(), message)
}

/// Whether the reader of our output has gone, as `head` does.
pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error
        .chain()
        .filter_map(|cause| cause.downcast_ref::<io::Error>())
        .any(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

/// Makes a write past the limit on a file's size an error like any other, where it would kill.
pub(crate) fn survive_size_limit() {
    // If no handler can be set, the signal does as it did.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Default::default());
}

/// Logs as `RUST_LOG` asks. Without it, our own crates' warnings are shown as notes.
pub(crate) fn start_log() {
    let mut log = env_logger::Builder::from_default_env();
    if std::env::var_os(env_logger::DEFAULT_FILTER_ENV).is_none() {
        log.filter_module("reptil", log::LevelFilter::Warn)
            .format(|out, record| writeln!(out, "note: {}", record.args()));
    }
    log.init();
}

/// Prints `error: ...` on standard error.
pub(crate) fn error(message: impl Display) {
    labelled("error", AnsiColor::Red.on_default().bold(), message);
}

/// Prints `note: ...` on standard error.
pub(crate) fn note(message: impl Display) {
    labelled("note", Style::new().bold(), message);
}

fn labelled(label: &str, style: Style, message: impl Display) {
    // With standard error closed there is nowhere left to report to.
    let _ = writeln!(anstream::stderr(), "{style}{label}:{style:#} {message}");
}
