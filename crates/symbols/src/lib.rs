//! Labels and source lines of a 68000 program.
//!
//! The assembler makes them; the tracer, disassembler and debugger read them. They travel in a
//! `.sym` file beside a flat image, or in the [`ELF_SECTION`] of an ELF. Another tool's ELF
//! gives [its own](Symbols::from_elf).
//!
//! ```
//! let mut symbols = reptil_symbols::Symbols::default();
//! symbols.add_label("Next", 0x101E);
//! assert_eq!(symbols.address("NEXT"), Some(0x101E));
//! assert_eq!(symbols.place(0x1024).unwrap().to_string(), "Next+$6");
//! ```

mod elf;
mod extents;
mod format;
mod statements;

use std::collections::{BTreeMap, HashMap};
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

pub use elf::ElfError;
pub use extents::Extent;
pub use format::ParseError;
pub use statements::LineError;
use statements::Statement;

/// The ELF section that holds the text of a `.sym` file.
pub const ELF_SECTION: &str = ".reptil.symbols";

/// An ELF that defines this absolute symbol starts in an A5 world. Its value is the number of
/// bytes needed below A5.
pub const ELF_A5_WORLD: &str = "__below_a5";

/// A label further back than this is unlikely to describe an address.
const LABEL_REACH: u32 = 0x1000;

/// What is known about the addresses of a running program. Names ignore letter case, unless it
/// tells two functions or variables apart.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Symbols {
    labels: BTreeMap<u32, Vec<String>>,
    by_name: HashMap<String, u32>,
    /// The functions and variables, by their exact names and by their first addresses.
    by_spelling: HashMap<String, u32>,
    extents: BTreeMap<u32, Extent>,
    /// The end of each area, by its start.
    areas: BTreeMap<u32, u32>,
    globals: BTreeMap<i32, Vec<String>>,
    /// Keyed by the first address; the value holds the length.
    lines: BTreeMap<u32, (u32, SourceLine)>,
    statements: BTreeMap<u32, Vec<Statement>>,
    /// The end of each stretch of data, by its start.
    data: BTreeMap<u32, u32>,
    copies: Vec<Copied>,
}

/// A line of a source file.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SourceLine {
    /// The file's path, as the assembler was given it.
    pub file: Arc<str>,
    /// Counted from 1.
    pub line: u32,
}

/// Bytes that boot code copies before they run. Their labels have the addresses of the copy.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Copied {
    /// Where the bytes are in the image.
    pub from: Range<u32>,
    /// Where the first of them runs.
    pub to: u32,
}

/// An address as a label and a distance past it. It prints as `Next` or `Next+$6`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Place<'a> {
    /// The nearest label at or before the address.
    pub label: &'a str,
    /// Bytes past the label.
    pub offset: u32,
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.offset {
            0 => f.pad(self.label),
            offset => f.pad(&format!("{}+${offset:X}", self.label)),
        }
    }
}

impl Symbols {
    /// Adds a label. Of several at one address, or several with one name, the first is preferred.
    pub fn add_label(&mut self, name: &str, address: u32) {
        self.labels.entry(address).or_default().push(name.into());
        self.by_name.entry(name.to_uppercase()).or_insert(address);
    }

    /// Adds a label, such as a segment's, that names all of `addresses` where no other is near.
    pub fn add_area(&mut self, name: &str, addresses: Range<u32>) {
        self.add_label(name, addresses.start);
        self.areas.insert(addresses.start, addresses.end);
    }

    /// Adds a variable at `offset` from A5.
    pub fn add_global(&mut self, name: &str, offset: i32) {
        self.globals.entry(offset).or_default().push(name.into());
    }

    /// Records that `source` produced the bytes at `addresses`.
    pub fn add_line(&mut self, addresses: Range<u32>, source: SourceLine) {
        if !addresses.is_empty() {
            let length = addresses.end - addresses.start;
            self.lines.insert(addresses.start, (length, source));
        }
    }

    /// Records that the bytes at `addresses` are data, not instructions.
    pub fn add_data(&mut self, addresses: Range<u32>) {
        let Range { mut start, mut end } = addresses;
        if start >= end {
            return;
        }
        while let Some((&from, &to)) = self.data.range(..=end).next_back()
            && to >= start
        {
            self.data.remove(&from);
            (start, end) = (start.min(from), end.max(to));
        }
        self.data.insert(start, end);
    }

    /// The whole stretch of data that `address` is in, if it is in one.
    pub fn data(&self, address: u32) -> Option<Range<u32>> {
        let (&start, &end) = self.data.range(..=address).next_back()?;
        (address < end).then_some(start..end)
    }

    /// Records a copy that the boot code makes.
    pub fn add_copy(&mut self, copy: Copied) {
        self.copies.push(copy);
    }

    /// Adds all of `other`, whose names yield to those already here.
    pub fn merge(&mut self, other: &Symbols) {
        for (name, address) in other.labels() {
            self.add_label(name, address);
        }
        for (name, offset) in other.globals() {
            self.add_global(name, offset);
        }
        for (name, &address) in &other.by_spelling {
            self.by_spelling.entry(name.clone()).or_insert(address);
        }
        self.areas.extend(&other.areas);
        self.extents.extend(other.extents.clone());
        self.lines.extend(other.lines.clone());
        self.statements.extend(other.statements.clone());
        for (&start, &end) in &other.data {
            self.add_data(start..end);
        }
        self.copies.extend(other.copies.clone());
    }

    /// The address of the label `name`.
    pub fn address(&self, name: &str) -> Option<u32> {
        let exact = self.by_spelling.get(name);
        exact
            .or_else(|| self.by_name.get(&name.to_uppercase()))
            .copied()
    }

    /// The label at exactly `address`.
    pub fn label(&self, address: u32) -> Option<&str> {
        Some(&self.labels.get(&address)?[0])
    }

    /// The nearest label at or shortly before `address`. One that has a size reaches just so far.
    pub fn place(&self, address: u32) -> Option<Place<'_>> {
        let (start, names) = self.labels.range(..=address).next_back()?;
        let (label, offset) = (names[0].as_str(), address - start);
        let is_near = offset < LABEL_REACH && !self.extents.contains_key(start);
        if is_near || self.extent(address).is_some() {
            return Some(Place { label, offset });
        }
        let (&start, &end) = self.areas.range(..=address).next_back()?;
        let (label, offset) = (self.label(start)?, address - start);
        (address < end).then_some(Place { label, offset })
    }

    /// The variable at exactly `offset` from A5.
    pub fn global(&self, offset: i32) -> Option<&str> {
        Some(&self.globals.get(&offset)?[0])
    }

    /// The source line that produced the byte at `address`.
    pub fn line(&self, address: u32) -> Option<&SourceLine> {
        let address = self.running_address(address);
        let (start, (length, source)) = self.lines.range(..=address).next_back()?;
        (address - start < *length).then_some(source)
    }

    /// Where the byte that the image holds at `address` runs.
    pub fn running_address(&self, address: u32) -> u32 {
        let copy = self.copies.iter().find(|c| c.from.contains(&address));
        copy.map_or(address, |c| c.to.wrapping_add(address - c.from.start))
    }

    /// Every label with its address, in address order.
    pub fn labels(&self) -> impl Iterator<Item = (&str, u32)> {
        flatten(&self.labels)
    }

    /// Every variable with its offset from A5, lowest first.
    pub fn globals(&self) -> impl Iterator<Item = (&str, i32)> {
        flatten(&self.globals)
    }

    /// Every source line with the addresses of its bytes, in address order.
    pub fn lines(&self) -> impl Iterator<Item = (Range<u32>, &SourceLine)> {
        let lines = self.lines.iter();
        lines.map(|(&start, (length, source))| (start..start + length, source))
    }

    /// The copies that the boot code makes.
    pub fn copies(&self) -> &[Copied] {
        &self.copies
    }
}

fn flatten<K: Copy>(map: &BTreeMap<K, Vec<String>>) -> impl Iterator<Item = (&str, K)> {
    map.iter()
        .flat_map(|(&key, names)| names.iter().map(move |name| (name.as_str(), key)))
}
