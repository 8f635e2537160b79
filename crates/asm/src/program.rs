//! What the assembler is asked for, and what it gives.

use std::collections::HashMap;
use std::ops::Range;

use reptil_symbols::Symbols;

use crate::dialect::Dialect;
use crate::error::Problem;
use crate::report::Warnings;
use crate::source::{Source, Span};

/// How to read and link.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// The address of the first byte, unless the source starts with ORG.
    pub origin: u32,
    /// The label to start at. Without one it is the operand of END, or else the first byte.
    pub entry: Option<String>,
    /// How the source is read.
    pub dialect: Dialect,
    /// Makes MDS's own choices: a forward BRA or BSR becomes JMP or JSR, and a near branch back is
    /// short even if it says `.W`.
    pub mds_encoding: bool,
    /// Where else to look for included files.
    pub include_folders: Vec<String>,
}

impl Options {
    /// Options that link at `origin`.
    pub fn at(origin: u32) -> Self {
        Self {
            origin,
            ..Self::default()
        }
    }
}

/// A linked program.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Program {
    /// The address of the first byte.
    pub origin: u32,
    /// The code and its data.
    pub bytes: Vec<u8>,
    /// The address to start at.
    pub entry: u32,
    /// The bytes needed below A5: the variables, and the 256 that are left for QuickDraw.
    pub globals: u32,
    /// Its labels, variables and source lines.
    pub symbols: Symbols,
    /// Whether the source has ORG, so that the program may run only at `origin`.
    pub fixed: bool,
    /// Whether the options or END name the entry point.
    pub names_entry: bool,
    /// What each RESOURCE starts. Their bytes come last in `bytes`.
    pub resources: Vec<Resource>,
    /// How the source was read.
    pub dialect: Dialect,
    /// The addresses that it stores bytes at, in rising order.
    pub(crate) parts: Vec<Range<u32>>,
    /// The first use of a label as an absolute address.
    pub(crate) first_absolute: Option<Span>,
    pub(crate) warnings: Vec<Problem>,
    pub(crate) doubts: Vec<Problem>,
    /// How the dialect was chosen, if the caller did not.
    pub(crate) note: Option<String>,
    pub(crate) constants: HashMap<String, i32>,
    /// Whether the source has DS.
    pub(crate) has_variables: bool,
    pub(crate) source: Source,
}

/// A resource of a Macintosh application.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Resource {
    /// Its type, such as `MENU`.
    pub kind: [u8; 4],
    /// Its number among those of the type.
    pub id: i16,
    /// Its name, which Mac Roman can spell.
    pub name: Option<String>,
    /// The Resource Manager's flags, such as 32 for purgeable.
    pub attributes: u8,
    /// Where its bytes are in the program.
    pub addresses: Range<u32>,
}

impl Program {
    /// The bytes at `addresses`, which must be within the program unless there are none.
    pub fn bytes_at(&self, addresses: Range<u32>) -> &[u8] {
        match addresses.is_empty() {
            true => &[],
            false => &self.bytes[(addresses.start - self.origin) as usize..][..addresses.len()],
        }
    }

    /// The address and the bytes of each stretch that the source fills. The room that ORG and DS
    /// leave between them is zeros in `bytes`.
    pub fn parts(&self) -> impl Iterator<Item = (u32, &[u8])> {
        self.parts
            .iter()
            .map(|part| (part.start, self.bytes_at(part.clone())))
    }

    /// What may not be meant, and how the dialect was chosen.
    pub fn warnings(&self) -> Warnings<'_> {
        Warnings {
            list: &self.warnings,
            note: self.note.as_deref(),
            source: &self.source,
        }
    }

    /// The value that EQU or the last SET gave to `name`. If several modules define it, an
    /// exported one is preferred, and then the first.
    pub fn constant(&self, name: &str) -> Option<i32> {
        self.constants.get(&name.to_uppercase()).copied()
    }
}
