//! A whole pattern file: telling its format, and putting its parts together.

use std::fmt;
use std::io::{Read, Write};

use flate2::{Compression, read::MultiGzDecoder, write::GzEncoder};

use crate::board::Board;
use crate::cells::{Cells, Place};
use crate::error::Error;
use crate::format::Format;
use crate::line::{Line, after, is_comment, point};
use crate::notes::{self, Notes};
use crate::{plain, rle, rule};

/// The most that a file in gzip may unpack to.
pub const MAX_TEXT_BYTES: usize = 8 << 20;

/// A board, with what its file says about it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pattern {
    /// The cells and the kind of edge.
    pub board: Board,
    /// The name and the comments.
    pub notes: Notes,
}

impl Pattern {
    /// A board to be saved with these notes.
    pub fn new(board: Board, notes: Notes) -> Self {
        Self { board, notes }
    }

    /// Reads a pattern file in any of the formats and text encodings, in gzip or not.
    pub fn parse(file: &[u8]) -> Result<Self, Error> {
        match file {
            [0x1F, 0x8B, ..] => read(&reptil_text::decode(&unpack(file)?)?),
            _ => read(&reptil_text::decode(file)?),
        }
    }

    /// The text of a file from which every cell reloads to its place.
    pub fn to_text(&self, format: Format) -> String {
        let Self { board, notes } = self;
        let comments = |mark| notes.to_comments(mark, board);
        match format {
            Format::Rle => notes.to_rle() + &rle::write(board),
            Format::Plaintext => comments("!") + &plain::write_drawing(board),
            Format::Life105 => {
                format!(
                    "#Life 1.05\n{}#N\n{}",
                    comments("#D "),
                    plain::write_blocks(board)
                )
            }
            Format::Life106 => {
                format!(
                    "#Life 1.06\n{}{}",
                    comments("#D "),
                    plain::write_points(board)
                )
            }
        }
    }

    /// The file to be called `name`: in [its format](Format::of_name), and in gzip for `.gz`.
    pub fn to_file(&self, name: &str) -> Result<Vec<u8>, Error> {
        let text = self.to_text(Format::of_name(name)?);
        if !name.to_lowercase().ends_with(".gz") {
            return Ok(text.into());
        }
        let mut packer = GzEncoder::new(Vec::new(), Compression::default());
        let packed = packer
            .write_all(text.as_bytes())
            .and_then(|()| packer.finish());
        packed.map_err(|cause| Error::Gzip(cause.to_string()))
    }
}

impl Board {
    /// The board of [`Pattern::parse`].
    pub fn parse(file: &[u8]) -> Result<Self, Error> {
        Pattern::parse(file).map(|pattern| pattern.board)
    }

    /// The whole board as RLE, so that every cell reloads to its place.
    pub fn to_rle(&self) -> String {
        rle::write(self)
    }
}

impl fmt::Debug for Board {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.to_rle())
    }
}

fn unpack(file: &[u8]) -> Result<Vec<u8>, Error> {
    let mut text = Vec::new();
    let mut source = MultiGzDecoder::new(file).take(MAX_TEXT_BYTES as u64 + 1);
    match source.read_to_end(&mut text) {
        Ok(..=MAX_TEXT_BYTES) => Ok(text),
        Ok(_) => Err(Error::Gzip(format!(
            "unpacks to more than the limit of {} MB",
            MAX_TEXT_BYTES >> 20
        ))),
        Err(cause) => Err(Error::Gzip(format!("is damaged or cut short: {cause}"))),
    }
}

fn read(text: &str) -> Result<Pattern, Error> {
    let lines: Vec<Line> = (1..).zip(text.lines()).collect();
    let header = lines.iter().position(|line| rle::is_header(line.1));
    let rules = rules(&lines);
    // Another rule matters more than its letters or the size, and those more than the edges.
    rules.iter().try_for_each(|rule| rule::check(rule))?;
    let mut cells = Cells::default();
    let has_history = rules.iter().any(|rule| rule::has_history(rule));
    let trailer = read_cells(&lines, header, has_history, &mut cells)?;

    let mut notes = Notes::default();
    let prose = lines
        .iter()
        .enumerate()
        .filter(|&(index, &(number, text))| {
            let is_trailing = trailer.is_some_and(|(last, _)| number >= last);
            !is_trailing && (is_comment(text) || header.is_some_and(|header| index < header))
        });
    let trailing = trailer.map(|(last, rest)| {
        [rest]
            .into_iter()
            .chain(lines[last..].iter().map(|line| line.1))
    });
    for text in prose
        .map(|(_, line)| line.1)
        .chain(trailing.into_iter().flatten())
    {
        notes.take(text);
        if let (Place::Centre, Some((left, top))) = (cells.place, notes::place(text)) {
            cells.place = Place::Corner(left, top);
        }
    }
    let mut board = cells.into_board()?;
    for rule in rules {
        board.wraps |= rule::wraps(rule)?;
    }
    Ok(Pattern { board, notes })
}

/// Every statement of a rule. A sentence that mentions one counts only if there is none.
fn rules<'a>(lines: &[Line<'a>]) -> Vec<&'a str> {
    let texts = lines.iter().map(|line| line.1);
    let header = texts.clone().find(|text| rle::is_header(text));
    let stated = texts.clone().filter_map(rule::stated_in);
    let rules: Vec<_> = header
        .and_then(rle::rule)
        .into_iter()
        .chain(stated)
        .collect();
    match rules.is_empty() {
        true => texts.filter_map(rule::mentioned_in).collect(),
        false => rules,
    }
}

/// Gives what follows RLE's closing `!` on its line.
fn read_cells<'a>(
    lines: &[Line<'a>],
    header: Option<usize>,
    has_history: bool,
    cells: &mut Cells,
) -> Result<Option<Line<'a>>, Error> {
    let all = lines.iter().copied();
    let is_marked = |mark| {
        all.clone()
            .any(|(_, text)| after(text.trim(), mark).is_some())
    };
    let mut data = (all.clone()).filter(|(_, text)| !is_comment(text) && !text.trim().is_empty());
    let is_drawn = data.clone().all(|(_, text)| plain::is_drawing(text));
    let has_dots = data.clone().any(|(_, text)| text.contains('.'));
    match (header, data.next()) {
        (Some(header), _) => return rle::read(all.skip(header), has_history, cells),
        (_, Some((_, first))) if is_marked("#Life 1.06") || point(first).is_some() => {
            plain::read_points(all, cells)?;
        }
        _ if is_marked("#Life") => plain::read_drawing(all, true, has_dots, cells)?,
        (_, Some((start, first))) if !is_drawn && rle::is_body(first) => {
            return rle::read(all.skip(start - 1), has_history, cells);
        }
        (_, Some((_, first))) if plain::is_drawing(first) || is_marked("!Name") => {
            let has_blocks = all.clone().any(|(_, text)| plain::block(text).is_some());
            plain::read_drawing(all, has_blocks, has_dots, cells)?;
        }
        _ => return Err(Error::NoPattern),
    }
    Ok(None)
}
