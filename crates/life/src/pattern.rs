//! A whole pattern file, in gzip or not.

use std::fmt;
use std::io::{Read, Write};

use flate2::{Compression, read::MultiGzDecoder, write::GzEncoder};

use crate::board::Board;
use crate::error::Error;
use crate::format::Format;
use crate::notes::Notes;
use crate::read::read;
use crate::{plain, rle};

/// The most that a file in gzip may unpack to.
const MAX_TEXT_BYTES: usize = 8 << 20;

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
        let (board, notes) = match file {
            [0x1F, 0x8B, ..] => read(&reptil_text::decode(&unpack(file)?)?)?,
            _ => read(&reptil_text::decode(file)?)?,
        };
        Ok(Self { board, notes })
    }

    /// The text of a file from which every cell reloads to its place.
    pub fn to_text(&self, format: Format) -> String {
        let Self { board, notes } = self;
        let comments = |mark| notes.to_comments(mark, board);
        match format {
            Format::Rle => notes.to_rle() + &rle::write(board),
            Format::Plaintext => comments("!") + &plain::write_drawing(board),
            Format::Life105 => {
                format!("#Life 1.05\n{}#N\n", comments("#D ")) + &plain::write_blocks(board)
            }
            Format::Life106 => {
                format!("#Life 1.06\n{}", comments("#D ")) + &plain::write_points(board)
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
