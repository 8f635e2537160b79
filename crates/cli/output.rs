//! Where results and messages go: files that are replaced whole, standard output, standard error.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anstyle::{AnsiColor, Style};
use anyhow::Context;
use tempfile::TempPath;

use crate::inputs;

/// A file named on the command line. An old file stays whole until [`Output::finish`].
pub(crate) struct Output {
    writer: BufWriter<Box<dyn Write>>,
    name: PathBuf,
    /// The draft and the file that it will replace. Streams and devices have none.
    draft: Option<(TempPath, PathBuf)>,
}

impl Output {
    /// Opens `path` for writing; `-` is standard output.
    pub(crate) fn create(path: &Path) -> anyhow::Result<Self> {
        Self::open(path).with_context(|| format!("cannot write {}", path.display()))
    }

    fn open(path: &Path) -> io::Result<Self> {
        inputs::spare(path)?;
        let old = fs::metadata(path).ok();
        let (writer, draft): (Box<dyn Write>, _) = if path == "-" {
            (Box::new(io::stdout()), None)
        } else if old.as_ref().is_some_and(|old| !old.is_file()) {
            (Box::new(File::options().write(true).open(path)?), None)
        } else {
            // Replace the file that a link points to, not the link.
            let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
            let folder = target.parent().unwrap_or(Path::new("."));
            // Names the missing folder without the draft's random name.
            fs::metadata(folder)?;
            let (file, draft) = tempfile::Builder::new()
                .prefix(".reptil")
                .make_in(folder, |name| File::create_new(name))?
                .into_parts();
            if let Some(old) = old {
                file.set_permissions(old.permissions())?;
            }
            (Box::new(file), Some((draft, target)))
        };
        Ok(Self {
            writer: BufWriter::with_capacity(1 << 16, writer),
            name: path.to_owned(),
            draft,
        })
    }

    /// Puts what was written in place of the old file.
    pub(crate) fn finish(mut self) -> anyhow::Result<()> {
        self.flush()?;
        drop(self.writer);
        let Some((draft, target)) = self.draft else {
            return Ok(());
        };
        // The command may have come to read it since.
        inputs::spare(&target).map_err(|error| naming(&self.name, error))?;
        let saved = draft.persist(target);
        Ok(saved.map_err(|failed| naming(&self.name, failed.error))?)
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

fn naming(path: &Path, error: io::Error) -> io::Error {
    let message = format!("cannot write {}: {error}", path.display());
    io::Error::new(error.kind(), message)
}

/// Text from a guest or a file, made unable to steer the terminal.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{FFFD}")
}

/// As [`printable`], with each run of blanks as one and none at the ends.
pub(crate) fn tidied(text: &str) -> String {
    printable(&text.split_whitespace().collect::<Vec<_>>().join(" "))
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
