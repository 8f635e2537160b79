//! A whole check of one log, from its bytes to its report, as every face makes it.

use std::fmt::{self, Display, Formatter};
use std::io::Read;

use reptil_trace::{Reader, read_ahead};

use crate::{Findings, Options, Reading, ReadingError, check};

/// A log that has been checked. It prints as the report, with a terminal's colour codes.
#[non_exhaustive]
pub struct Review<'a> {
    /// What was found in what was read.
    pub findings: Findings,
    /// The log, for how it was read.
    pub log: Reader<'a>,
    /// As [`Reading::unread`].
    pub unread: Vec<String>,
}

impl<'a> Review<'a> {
    /// Reads and checks `source`, which messages call `name`.
    pub fn of(
        name: &str,
        source: impl Read + Send + 'a,
        reading: &Reading,
        mut options: Options,
    ) -> Result<Self, ReadingError> {
        options.ignore = reading.ignored()?;
        let mut log = reading.open(name, source)?;
        reading.settle(&mut [&mut log], &options)?;
        Ok(Self {
            findings: read_ahead(&mut log, reading.ahead, |log| check(log, &options))?,
            unread: reading.unread(&[&log]),
            log,
        })
    }

    /// Whether a lack of faults says anything: all was read, and some of it was checked.
    pub fn is_conclusive(&self) -> bool {
        self.findings.checked() > 0 && self.unread.is_empty()
    }
}

impl Display for Review<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if !self.unread.is_empty() {
            writeln!(f, "incomplete: some values were not read. In what was:")?;
        }
        writeln!(f, "{}  log        {}", self.findings, self.log)
    }
}
