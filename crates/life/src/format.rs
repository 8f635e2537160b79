//! The formats that are written, and the names that ask for them.

use crate::error::Error;

/// A kind of pattern file.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Run-length encoding: `.rle`, and any name that asks for no other.
    #[default]
    Rle,
    /// Rows of `.` and `O`: `.cells`.
    Plaintext,
    /// Blocks of `.` and `*`: `.lif`.
    Life105,
    /// A line for each live cell: `.life`, or `_106.lif` as LifeWiki names them.
    Life106,
}

impl Format {
    /// The format that a file's name asks for, under any `.gz`.
    pub fn of_name(name: &str) -> Result<Self, Error> {
        let name = name.to_lowercase();
        let name = name.strip_suffix(".gz").unwrap_or(&name);
        Ok(match name.rsplit_once('.').unwrap_or_default() {
            (_, "cells") => Self::Plaintext,
            (stem, "lif") if !stem.ends_with("_106") => Self::Life105,
            (stem, "life") if stem.ends_with("_105") => Self::Life105,
            (_, "lif" | "life") => Self::Life106,
            (_, "mc") => return Err(Error::Unwritten("Golly's macrocell format")),
            (_, "mcl") => return Err(Error::Unwritten("MCell's format")),
            _ => Self::Rle,
        })
    }
}
