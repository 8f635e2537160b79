//! Streams the records of a log, whichever emulator wrote it.
//!
//! | step | files |
//! |---|---|
//! | bytes become lines | `text` |
//! | the first lines show the format, and what goes unread | `survey`, `format`, `radix`, `unread` |
//! | a line is taken apart | `layout`, with `address`, `pairs`, `columns` and `marks` |
//! | its pieces become values | `values`, with `names`, `numbers`, `flags` and `code` |
//! | values become entries | `gather`, then `after` |

mod address;
mod after;
mod code;
mod columns;
mod cursor;
mod flags;
mod format;
mod gather;
mod layout;
mod line;
mod marks;
mod names;
mod numbers;
mod pairs;
mod radix;
mod survey;
mod text;
mod unread;
mod values;

use std::collections::VecDeque;
use std::fmt;
use std::io::Read;

use reptil_text::Lines;

use crate::{Entry, Fields, ReadError, Source};
use after::Shift;
pub use columns::{ColumnNames, UnknownColumn};
use columns::{Columns, Separator};
pub use format::Format;
use gather::Gatherer;
use layout::Layout;
use line::Line;
use radix::Radix;
pub use survey::ReadOptions;
use survey::Tally;
pub use text::is_trace;
use text::{SampleLine, undecorated};
pub use unread::Unread;

/// A log's first record must come within this many lines.
const MOST_LEADING_LINES: u64 = 100_000;

/// The entries that [`Reader::preview`] gives.
const PREVIEW: usize = 200;

/// Gens stops logging an address after this many visits.
const GENS_VISITS: u32 = 64;

/// A log that is being read. It holds a few lines at a time, however long the log is.
pub struct Reader<'a> {
    name: String,
    lines: Lines<'a>,
    /// Lines that were read to learn the format, and have yet to be used.
    sample: VecDeque<SampleLine>,
    layout: Layout,
    gatherer: Gatherer,
    /// What [`Self::preview`] has read.
    previewed: VecDeque<Result<Option<Entry>, ReadError>>,
    shift: Option<Shift>,
    unread: Vec<Unread>,
    skipped: u64,
    is_cut: bool,
}

impl<'a> Reader<'a> {
    /// Recognises the format of `source`, which may be gzip and in any encoding of `reptil_text`.
    ///
    /// `name` is for messages. The fields in `ignore` are not read, so they may hold anything.
    pub fn new(
        name: &str,
        source: impl Read + Send + 'a,
        ignore: Fields,
    ) -> Result<Self, ReadError> {
        let options = ReadOptions {
            ignore,
            ..Default::default()
        };
        Self::with_options(name, source, &options)
    }

    /// As [`Self::new`], with all that the user can say of a log.
    pub fn with_options(
        name: &str,
        source: impl Read + Send + 'a,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        let mut lines = text::open(source).map_err(|error| ReadError::new(name, error))?;
        let (mut skipped, mut widest) = (0, (0, 0));
        loop {
            let sample =
                text::take_sample(&mut lines).map_err(|error| ReadError::new(name, error))?;
            let numbered: Vec<_> = sample.iter().map(|it| (it.number, &*it.text)).collect();
            let texts: Vec<_> = numbered.iter().map(|line| line.1).collect();
            if let Some(layout) = survey::survey(&texts, options) {
                let mut gatherer = Gatherer::new(layout.format);
                gatherer.registers_trail = Tally::of(&mut layout.clone(), &texts).starts_with_pc;
                let is_named = layout.columns.is_some();
                let unread = if is_named {
                    Vec::new()
                } else {
                    unread::find(&layout, &numbered)
                };
                return Ok(Self {
                    name: name.into(),
                    lines,
                    sample,
                    layout,
                    gatherer,
                    previewed: VecDeque::new(),
                    shift: None,
                    unread,
                    skipped,
                    is_cut: false,
                });
            }
            for (number, text) in numbered {
                let columns = Separator::Punctuation.cells(text.trim()).count();
                widest = if columns > widest.1 {
                    (number, columns)
                } else {
                    widest
                };
            }
            skipped += sample.len() as u64;
            if skipped == 0 {
                return Err(ReadError::new(name, "it is empty"));
            } else if sample.is_empty() || skipped >= MOST_LEADING_LINES {
                return Err(ReadError::new(name, unrecognised(skipped, widest, options)));
            }
        }
    }

    /// The name that it was given.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The format that was recognised.
    pub fn format(&self) -> Format {
        self.layout.format
    }

    /// The lines so far that were neither blank nor of any use.
    pub fn skipped_lines(&self) -> u64 {
        self.skipped
    }

    /// Whether the log was found to stop in the middle of a record.
    pub fn is_cut_short(&self) -> bool {
        self.is_cut || self.layout.values.dropped_cut_value
    }

    /// Whether a value such as `cycles=` is left out because it is no running total.
    pub fn skips_cycles(&self) -> bool {
        self.layout.values.habits.skips_vague_cycles
    }

    /// Whether it is read in the columns of [`ReadOptions::columns`].
    pub fn has_named_columns(&self) -> bool {
        self.layout.columns.as_ref().is_some_and(Columns::is_loose)
    }

    /// What its first records hold that looks like registers or flags, and is not read.
    pub fn unread(&self) -> &[Unread] {
        &self.unread
    }

    /// Whether each line's registers are taken as those after its instruction.
    pub fn logs_after(&self) -> bool {
        self.shift.is_some()
    }

    /// Takes each line's registers as those after its instruction. Call it before any entry is read.
    pub fn set_logs_after(&mut self) {
        self.shift = Some(Shift::default());
    }

    /// The first entries as they would be with or without [`Self::set_logs_after`]. They are still
    /// there to be read, and so is any error among them.
    pub fn preview(&mut self, after: bool) -> Vec<Entry> {
        while self.previewed.len() < PREVIEW
            && self
                .previewed
                .back()
                .is_none_or(|last| matches!(last, Ok(Some(_))))
        {
            let next = self.read_entry();
            self.previewed.push_back(next);
        }
        let entries = self.previewed.iter().flatten().flatten().cloned();
        let mut shift = Shift::default();
        match after {
            true => entries
                .map(Some)
                .chain([None])
                .filter_map(|it| shift.pass(it))
                .collect(),
            false => entries.collect(),
        }
    }

    /// A log with no record at all is an error, so that it can never match.
    fn read_entry(&mut self) -> Result<Option<Entry>, ReadError> {
        match self.advance() {
            Ok(()) if self.gatherer.has_records() => Ok(self.gatherer.collect()),
            Ok(()) => Err(ReadError::new(&self.name, "it has no whole record")),
            Err(cause) => Err(ReadError::new(&self.name, cause)),
        }
    }

    /// Reads lines until the gatherer has closed an entry, or to the end.
    fn advance(&mut self) -> Result<(), String> {
        loop {
            let sampled = self.sample.pop_front();
            let streamed = match sampled {
                Some(_) => None,
                None => self.lines.next_line().map_err(|error| error.to_string())?,
            };
            let (text, number, ended) = match (&sampled, &streamed) {
                (Some(line), _) => (&*line.text, line.number, line.ended),
                (_, Some(line)) => (&*line.text, line.number, line.ended),
                (None, None) => {
                    self.is_cut |= self.gatherer.finish();
                    return Ok(());
                }
            };
            let text = undecorated(text);
            let closed = self.layout.read(&text, !ended).and_then(|line| {
                let is_unused = matches!(line, Line::Nothing | Line::Aside);
                self.skipped += u64::from(is_unused && !text.trim().is_empty());
                self.gatherer.take(line, number)
            });
            match closed {
                Ok(false) => {}
                Ok(true) => return Ok(()),
                // A value that lost digits is no error, so only a mark can be cut into one.
                Err(_) if !ended && text.trim_start().starts_with(['(', '[']) => self.is_cut = true,
                Err(cause) => return Err(format!("line {number}: {cause}")),
            }
        }
    }
}

fn unrecognised(lines: u64, (line, columns): (u64, usize), options: &ReadOptions) -> String {
    let advice = match options.columns.places.len() {
        0 if columns < 3 => String::new(),
        0 => format!(
            ". If the {columns} columns of line {line} are unnamed values, name them, as in \
             `--columns _,pc,sr,d0-d7,a0-a7`, where `_` skips one"
        ),
        named => format!(
            ". The {named} names of --columns do not fit its rows: line {line} has {columns} columns"
        ),
    };
    format!(
        "no trace record was recognised in {lines} lines; each instruction needs at least its \
         address, as `PC=000400` or `000400: nop`{advice}"
    )
}

/// Its name, and how it has been read so far.
impl fmt::Display for Reader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "{}: {} format, {} lines skipped",
            self.name,
            self.format(),
            self.skipped
        )?;
        let remarks = [
            (
                self.layout.values.habits.radix == Radix::Decimal,
                "its numbers are decimal",
            ),
            (
                self.logs_after(),
                "its registers are those after each instruction",
            ),
            (self.is_cut_short(), "its last record is cut short"),
            (
                self.skips_cycles(),
                "a cycle count that does not run upwards is left out",
            ),
        ];
        remarks
            .iter()
            .filter(|it| it.0)
            .try_for_each(|it| write!(f, "; {}", it.1))
    }
}

impl Source for Reader<'_> {
    fn next(&mut self, _: u64) -> Result<Option<Entry>, ReadError> {
        let next = match self.previewed.pop_front() {
            Some(previewed) => previewed,
            None => self.read_entry(),
        };
        match &mut self.shift {
            Some(shift) => Ok(shift.pass(next?)),
            None => next,
        }
    }

    fn most_visits(&self) -> Option<u32> {
        (self.format() == Format::Gens).then_some(GENS_VISITS)
    }
}
