//! Reads DWARF's line tables, of versions 2 to 5.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use gimli::{BigEndian, ColumnType, DwarfSections, EndianSlice, SectionId};

use super::{ADDRESS_SPACE, MAX_UNPACKED_BYTES};
use crate::statements::Statement;
use crate::{SourceLine, Symbols};

/// More rows than this are not read.
const MAX_ROWS: usize = 4_000_000;

type Bytes<'a> = EndianSlice<'a, BigEndian>;
type Unit<'a, 'b> = gimli::UnitRef<'b, Bytes<'a>>;

/// A row holds for the bytes up to the next row's address.
struct Row {
    address: u32,
    /// `None` for code that belongs to no line, and at the end of a sequence.
    place: Option<Statement>,
    is_statement: bool,
}

/// Adds the lines of every unit, as far as they can be read.
pub(super) fn add_lines<'a>(
    symbols: &mut Symbols,
    section: impl Fn(&str) -> Result<Cow<'a, [u8]>, String>,
    has_code_at_zero: bool,
) -> Result<(), String> {
    use SectionId::*;
    let sections = DwarfSections::load(|id| match id {
        DebugAbbrev | DebugAddr | DebugInfo | DebugLine | DebugLineStr | DebugStr
        | DebugStrOffsets => section(id.name()),
        _ => Ok(Cow::default()),
    })?;
    let mut dwarf = sections.borrow(|bytes| Bytes::new(bytes, BigEndian));
    dwarf.populate_abbreviations_cache(gimli::AbbreviationsCacheStrategy::Duplicates);
    let mut reader = Reader {
        symbols,
        has_code_at_zero,
        rows: 0,
        path_bytes: 0,
    };
    let (mut headers, mut read, mut outcome) = (dwarf.units(), HashSet::new(), Ok(()));
    while let Some(header) = headers.next().map_err(|cause| cause.to_string())? {
        let added = dwarf
            .unit(header)
            .and_then(|unit| match &unit.line_program {
                // Units that describe types share the table of another.
                Some(table) if read.insert(table.header().offset().0) => {
                    reader.add_unit(unit.unit_ref(&dwarf), table.clone())
                }
                _ => Ok(()),
            });
        outcome = outcome.and(added);
        reader.check_size()?;
    }
    outcome.map_err(|cause| cause.to_string())
}

struct Reader<'a> {
    symbols: &'a mut Symbols,
    has_code_at_zero: bool,
    rows: usize,
    path_bytes: usize,
}

impl Reader<'_> {
    fn check_size(&self) -> Result<(), String> {
        match (self.rows, self.path_bytes) {
            (..=MAX_ROWS, ..=MAX_UNPACKED_BYTES) => Ok(()),
            (..=MAX_ROWS, _) => Err("their files' paths add up to more than 64 MB".into()),
            _ => Err(format!("there are more than {MAX_ROWS}")),
        }
    }

    fn add_unit<'a>(
        &mut self,
        unit: Unit<'a, '_>,
        table: gimli::IncompleteLineProgram<Bytes<'a>>,
    ) -> gimli::Result<()> {
        let (mut rows, mut files, mut sequence) = (table.rows(), HashMap::new(), Vec::new());
        while let Some((header, row)) = rows.next_row()?
            && self.check_size().is_ok()
        {
            self.rows += 1;
            let file = files.entry(row.file_index()).or_insert_with(|| {
                let path = path(unit, header, row.file(header)?)?;
                self.path_bytes += path.len();
                Some(path)
            });
            let line = row.line().and_then(|line| line.get().try_into().ok());
            let place = file.clone().zip(line).map(|(file, line)| Statement {
                source: SourceLine { file, line },
                column: match row.column() {
                    ColumnType::Column(column) => column.get() as u32,
                    ColumnType::LeftEdge => 0,
                },
            });
            sequence.push(Row {
                address: (row.address() % ADDRESS_SPACE) as u32,
                place: place.filter(|_| !row.end_sequence()),
                is_statement: row.is_stmt(),
            });
            if row.end_sequence() {
                self.add_sequence(&sequence);
                sequence.clear();
            }
        }
        Ok(())
    }

    fn add_sequence(&mut self, rows: &[Row]) {
        // A linker leaves the rows of a function that it has discarded at address 0.
        if rows[0].address == 0 && !self.has_code_at_zero {
            return;
        }
        let mut stated: Option<&SourceLine> = None;
        for (index, row) in rows.iter().enumerate() {
            let Some(place) = &row.place else {
                stated = None;
                continue;
            };
            let is_new =
                stated != Some(&place.source) || self.symbols.function(row.address).is_some();
            if row.is_statement && is_new {
                let here = self.symbols.statements.entry(row.address).or_default();
                here.push(place.clone());
            }
            if row.is_statement {
                stated = Some(&place.source);
            }
            // Of several rows at one address, the last statement names it.
            let (start, end) = (row.address, rows[index + 1].address);
            let at_start = rows[..=index]
                .iter()
                .rev()
                .take_while(|it| it.address == start);
            if start < end {
                let named = at_start
                    .filter(|it| it.is_statement)
                    .find_map(|it| it.place.as_ref());
                self.symbols
                    .add_line(start..end, named.unwrap_or(place).source.clone());
            }
        }
    }
}

/// The whole path of a file: where the compiler ran, the file's folder, and its name.
fn path<'a>(
    unit: Unit<'a, '_>,
    header: &gimli::LineProgramHeader<Bytes<'a>>,
    file: &gimli::FileEntry<Bytes<'a>>,
) -> Option<Arc<str>> {
    // Folder 0 is where the compiler ran.
    let folder = file
        .directory(header)
        .filter(|_| file.directory_index() > 0);
    let folder = folder.and_then(|folder| unit.attr_string(folder).ok());
    let name = unit.attr_string(file.path_name()).ok()?;
    let mut path = String::new();
    for part in [unit.comp_dir, folder, Some(name)].into_iter().flatten() {
        let part = part.to_string_lossy();
        if part.starts_with(['/', '\\']) || part.get(1..2) == Some(":") {
            path.clear();
        } else if !path.is_empty() && !path.ends_with(['/', '\\']) {
            path.push('/');
        }
        path += &part;
    }
    Some(path.into())
}
