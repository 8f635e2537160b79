//! Tables: Snow's history export, any other with a header row, and columns that the user names.

use std::str::FromStr;

use super::names::Meaning;
use super::numbers::{address, eight_hex_digits};
use super::values::{Setting, Values};
use crate::{Field, Fields};

const SNOW_HEADER: &str =
    "PC|Raw|Cycles|Instruction|D0|D1|D2|D3|D4|D5|D6|D7|A0|A1|A2|A3|A4|A5|A6|A7|SR";

/// The user's names for what a log holds.
///
/// A plain name stands for the next column, and `_` for one that is skipped. `OLD=NEW` gives a
/// meaning to a name of the log's own.
///
/// ```
/// "_,pc,op,d0-d7,a0-a7,sr".parse::<reptil_trace::ColumnNames>()?;
/// "r0=d0,status=sr".parse::<reptil_trace::ColumnNames>()?;
/// # Ok::<(), reptil_trace::UnknownColumn>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct ColumnNames {
    pub(super) places: Vec<Option<Meaning>>,
    pub(super) renames: Vec<(String, Meaning)>,
}

impl ColumnNames {
    /// How many columns it names or skips.
    pub fn count(&self) -> usize {
        self.places.len()
    }
}

/// Why a list of column names is none.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct UnknownColumn(String);

impl FromStr for ColumnNames {
    type Err = UnknownColumn;

    fn from_str(list: &str) -> Result<Self, UnknownColumn> {
        let meaning = |name: &str| {
            Meaning::of_column(name).ok_or_else(|| {
                UnknownColumn(format!(
                    "`{name}` is not a column; give pc, registers (d0, a0-a7, usp, ssp), sr, ccr, \
                     single flags, op, text, cyc, cost, or _ to skip one"
                ))
            })
        };
        let mut names = Self::default();
        for name in list.split([',', ' ']).filter(|name| !name.is_empty()) {
            if let Some((old, new)) = name.split_once('=') {
                names.renames.push((old.into(), meaning(new)?));
            } else if let Some(span) = name.parse::<Fields>().ok().filter(|_| name.contains('-')) {
                names
                    .places
                    .extend(span.iter().map(|it| Some(Meaning::Register(it))));
            } else {
                names.places.push(if name == "_" {
                    None
                } else {
                    Some(meaning(name)?)
                });
            }
        }
        if !names.places.is_empty() && !names.places.iter().any(is_pc) {
            return Err(UnknownColumn("one of the columns must be `pc`".into()));
        }
        Ok(names)
    }
}

fn is_pc(meaning: &Option<Meaning>) -> bool {
    meaning.is_some_and(|it| it.fields().contains(Field::PC))
}

/// What stands between cells.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Separator {
    Byte(u8),
    /// Any run of blanks.
    Blanks,
    /// Any run of blanks, bars, commas and semicolons.
    Punctuation,
}

impl Separator {
    fn has(self, byte: u8) -> bool {
        match self {
            Self::Byte(separator) => byte == separator,
            Self::Blanks => byte.is_ascii_whitespace(),
            Self::Punctuation => byte.is_ascii_whitespace() || b"|,;".contains(&byte),
        }
    }

    /// The first cell of `cells`, and the rest of them if there are more.
    fn split(self, cells: &str) -> (&str, Option<&str>) {
        let quoted = cells.strip_prefix('"').and_then(|rest| rest.find('"'));
        let from = quoted.map_or(0, |length| length + 2);
        let length = cells.bytes().skip(from).position(|byte| self.has(byte));
        let (cell, rest) = cells.split_at(length.map_or(cells.len(), |length| from + length));
        let gap = match self {
            Self::Byte(_) => 1,
            _ => rest.bytes().take_while(|&byte| self.has(byte)).count(),
        };
        (
            cell.trim_ascii().trim_matches('"'),
            length.map(|_| &rest[gap..]),
        )
    }

    pub(super) fn cells(self, line: &str) -> impl Iterator<Item = &str> + Clone {
        std::iter::successors(Some(self.split(line)), move |last| {
            Some(self.split(last.1?))
        })
        .map(|(cell, _)| cell)
    }
}

/// A table's separator, and what each column holds.
#[derive(Clone)]
pub(super) struct Columns {
    separator: Separator,
    meanings: Vec<Option<Meaning>>,
    /// The user named them, so the log may have more of them, and other lines between its rows.
    is_loose: bool,
}

impl Columns {
    pub(super) fn named(names: &ColumnNames, separator: Separator) -> Self {
        Self {
            separator,
            meanings: names.places.clone(),
            is_loose: true,
        }
    }

    /// The columns that `line` names, if it is a header row.
    pub(super) fn from_header(line: &str, renames: &[(String, Meaning)]) -> Option<Self> {
        // An operand such as `(4,PC,D0)` is no header.
        let is_plain = |c: char| c.is_alphanumeric() || " \t_\"|,;".contains(c);
        if line.starts_with(|c: char| c.is_ascii_digit()) || !line.chars().all(is_plain) {
            return None;
        }
        let byte = b"|\t,;".iter().find(|it| line.as_bytes().contains(it));
        let separator = byte.map_or(Separator::Blanks, |&byte| Separator::Byte(byte));
        let meaning = |name: &str| match renames.iter().find(|it| it.0.eq_ignore_ascii_case(name)) {
            Some(renamed) => Some(renamed.1),
            None if byte == Some(&b'|') && name.eq_ignore_ascii_case("cycles") => {
                Some(Meaning::Cost)
            }
            None => Meaning::of_column(name),
        };
        let meanings: Vec<_> = separator.cells(line).map(meaning).collect();
        // With only blanks between its words, a line may be prose, or `PC 0400 SR 2700`.
        let is_all_names =
            meanings.len() > 1 && 3 * meanings.iter().flatten().count() > 2 * meanings.len();
        (meanings.iter().any(is_pc) && (byte.is_some() || is_all_names)).then_some(Self {
            separator,
            meanings,
            is_loose: false,
        })
    }

    /// Snow's columns, if `line` has their shape. The tail of an export has no header.
    pub(super) fn from_snow_row(line: &str) -> Option<Self> {
        let row: Vec<_> = Separator::Byte(b'|').cells(line).collect();
        let fits = row.len() == 21 && address(row[0]).is_some() && address(row[3]).is_none();
        fits.then(|| Self::from_header(SNOW_HEADER, &[]))?
    }

    pub(super) fn is_loose(&self) -> bool {
        self.is_loose
    }

    /// Gives a row's values to `values`, and returns its instruction.
    pub(super) fn read<'a>(&self, line: &'a str, values: &mut Values) -> Result<&'a str, String> {
        if !self.is_row(line, values) {
            return Ok("");
        }
        let wanted = self.meanings.len();
        let (mut text, mut count, mut rest) = ("", 0, Some(line));
        while let Some(cells) = rest {
            let meaning = self.meanings.get(count).copied().flatten();
            count += 1;
            // Most cells are a register's eight digits, which need no search for their end.
            if let Some(Meaning::Register(field)) = meaning
                && let Some(&[digits @ .., end]) = cells.as_bytes().first_chunk::<9>()
                && self.separator == Separator::Byte(end)
                && field != Field::SR
                && values.is_hex()
                && let Some(value) = eight_hex_digits(digits)
            {
                values.record.set_if_unknown(field, value);
                rest = cells.get(9..);
                continue;
            }
            let cell;
            (cell, rest) = self.separator.split(cells);
            let ends_line = rest.is_none();
            match meaning {
                // The instruction may hold separators of its own.
                Some(Meaning::Text) if count == wanted => {
                    (text, rest) = (cells.trim_matches('"'), None)
                }
                Some(Meaning::Text) => text = cell,
                // A row with too few cells has been cut, and perhaps inside this one.
                Some(_) if ends_line && values.may_be_cut && count < wanted => {}
                Some(meaning) => {
                    let setting = Setting {
                        ends_line,
                        is_decimal: false,
                    };
                    values.take(meaning, self.bare(cell), setting)?;
                }
                None => {}
            }
        }
        if count < wanted && values.may_be_cut {
            values.dropped_cut_value = true;
        } else if count < wanted || count > wanted && !self.is_loose {
            let names = if self.is_loose {
                "--columns"
            } else {
                "the header"
            };
            return Err(format!("it has {count} columns, and {names} has {wanted}"));
        }
        Ok(text)
    }

    fn is_row(&self, line: &str, values: &Values) -> bool {
        if let Separator::Byte(byte) = self.separator {
            return line.as_bytes().contains(&byte) && line.bytes().any(|it| it != byte);
        }
        let mut cells = self.separator.cells(line);
        let length = cells.clone().take(self.meanings.len()).count();
        let pc = self
            .meanings
            .iter()
            .position(is_pc)
            .and_then(|place| cells.nth(place));
        let digits = |cell| {
            self.bare(cell)
                .trim_start_matches('$')
                .trim_start_matches("0x")
        };
        pc.is_some_and(|cell| address(digits(cell)).is_some())
            && (2 * length > self.meanings.len() || values.may_be_cut)
    }

    /// A cell without any brackets around it or name before it.
    fn bare<'a>(&self, cell: &'a str) -> &'a str {
        match self.is_loose {
            true => {
                let cell = cell.trim_matches(['[', ']', '(', ')', ':', ',', ';']);
                cell.rsplit(['=', ':', '[']).next().unwrap_or(cell)
            }
            false => cell,
        }
    }
}
