//! What a user can say of how logs are to be read. Messages name the command line's options.

use std::io::Read;

use reptil_trace::{ColumnNames, Field, Fields, ReadError, ReadOptions, Reader, Unread};

use crate::Options;
use crate::before_or_after::logs_after;

/// How to read one log or two.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Reading {
    /// Fields to leave out.
    pub ignore: Fields,
    /// Whether a log that does not show it has the registers after each instruction.
    pub after: bool,
    /// Names for unnamed columns, and new names for others.
    pub columns: ColumnNames,
    /// Whether to accept values that look like registers or flags and were not read.
    pub skip_unread: bool,
    /// Whether a [`Review`](crate::Review) reads on a second thread, as suits a file.
    pub ahead: bool,
}

/// Why a log cannot be read as the user says.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadingError {
    /// PC is among the fields to leave out.
    #[error("PC cannot be ignored: it is what pairs the records")]
    IgnoresPc,
    /// No log has as many columns as there are names.
    #[error("the {0} names of --columns do not fit the rows of {1}")]
    Columns(usize, String),
    /// The log itself is at fault.
    #[error(transparent)]
    Log(#[from] ReadError),
}

impl Reading {
    /// The fields to leave out, if they can be.
    pub fn ignored(&self) -> Result<Fields, ReadingError> {
        match self.ignore.contains(Field::PC) {
            true => Err(ReadingError::IgnoresPc),
            false => Ok(self.ignore),
        }
    }

    /// Recognises the format of `source`, which messages call `name`.
    pub fn open<'a>(
        &self,
        name: &str,
        source: impl Read + Send + 'a,
    ) -> Result<Reader<'a>, ReadingError> {
        let mut options = ReadOptions::default();
        options.ignore = self.ignored()?;
        options.columns = self.columns.clone();
        Ok(Reader::with_options(name, source, &options)?)
    }

    /// Applies the options that are for whichever of `logs` they fit, and finds out which of them
    /// log the state after each instruction. `known` helps with that.
    pub fn settle(&self, logs: &mut [&mut Reader], known: &Options) -> Result<(), ReadingError> {
        let names = self.columns.count();
        if let Some(first) = logs.first()
            && names > 0
            && !logs.iter().any(|log| log.has_named_columns())
        {
            return Err(ReadingError::Columns(names, first.name().into()));
        }
        for log in &mut *logs {
            if logs_after(log, known).unwrap_or(self.after) {
                log.set_logs_after();
            }
        }
        if self.after && !logs.iter().any(|log| log.logs_after()) {
            logs.iter_mut().take(1).for_each(|log| log.set_logs_after());
        }
        Ok(())
    }

    /// What each log holds that was not read, and how to name it. Nothing if the user has waived it.
    pub fn unread(&self, logs: &[&Reader]) -> Vec<String> {
        let all = logs
            .iter()
            .flat_map(|log| log.unread().iter().map(move |it| (log.name(), it)));
        let advise = |(name, unread): (&str, &Unread)| {
            let columns = match &unread.renames {
                Some(renames) => format!("give their names a meaning, as in `--columns {renames}`"),
                None => "name the columns, as in `--columns _,pc,op,d0-d7,a0-a7,sr`".into(),
            };
            reptil_text::printable(&format!(
                "{name}: {unread}; {columns}, or pass --skip-unread"
            ))
        };
        all.filter(|_| !self.skip_unread).map(advise).collect()
    }
}
