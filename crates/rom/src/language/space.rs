//! The language's memory before it first runs, and the dictionary that is laid down in it.

use std::collections::HashMap;
use std::ops::Range;

use reptil_mac::layout::PROGRAM;
use reptil_symbols::SourceLine;

use super::contents::fail_at;
use super::headers::{Assembly, Header, Kind};
use super::lines::{Lines, STUB_BYTES};
use super::{SPACE, fail};
use crate::Error;

/// A REPTIL address, token or value. Addresses wrap round, as they do in the guest.
pub(super) type Cell = u16;

/// The annex is handed out in places of this many bytes, which count from the kernel.
pub(super) const PLACE: usize = 8;

/// The places in `layout.asm` that the builder has to know.
pub(super) struct Layout {
    name_pointers: Cell,
    pub(super) codes: Cell,
    pub(super) codes_end: Cell,
    pub(super) fixed_end: Cell,
    /// Places in the image, past the 64 KB.
    helps: usize,
    help_text: usize,
}

pub(super) struct Space {
    /// The 64 KB in unsigned order, and then the annex.
    bytes: Vec<u8>,
    tokens: HashMap<String, Cell>,
    pub(super) layout: Layout,
    /// The source lines of the code so far.
    pub(super) lines: Lines,
    /// The stub and the body of a verb that the present line has stowed.
    stowed: Option<(Cell, Range<u32>)>,
    pub(super) eot: Cell,
    pub(super) eoc: Cell,
    eon: Cell,
    cells: Cell,
}

/// The machine address of a REPTIL address.
pub(super) fn machine_address(address: Cell) -> u32 {
    PROGRAM.wrapping_add_signed((address as i16).into())
}

/// A length byte and then the text.
pub(super) fn string(text: &str) -> Vec<u8> {
    [&[text.len() as u8], text.as_bytes()].concat()
}

impl Space {
    /// The assembled code, with a verb for each of its headers.
    pub(super) fn new(assembly: &Assembly) -> Result<Self, Error> {
        let cell = |name| assembly.constant(name).map(|value| value as Cell);
        let layout = Layout {
            name_pointers: cell("NamePointers")?,
            codes: cell("Codes")?,
            codes_end: cell("Primitives")?,
            fixed_end: cell("FixedEnd")?,
            helps: SPACE as usize + usize::from(cell("Helps")?),
            help_text: SPACE as usize + usize::from(cell("HelpText")?),
        };
        // The primitives are below the kernel, and so at the end of the 64 KB.
        let mut bytes = assembly.program.bytes.clone();
        bytes.resize(SPACE as usize, 0);
        bytes.rotate_left((PROGRAM - assembly.program.origin) as usize);
        bytes.resize(layout.help_text.next_multiple_of(PLACE), 0);
        let mut space = Self {
            bytes,
            tokens: HashMap::new(),
            lines: Lines::default(),
            stowed: None,
            eot: 0,
            eoc: layout.codes,
            eon: cell("Names")?,
            cells: layout.name_pointers,
            layout,
        };
        // A constant's body needs a primitive, so the kinds come in their order.
        let mut headers: Vec<_> = assembly.headers.iter().collect();
        headers.sort_by_key(|header| header.kind);
        headers
            .into_iter()
            .try_for_each(|header| space.declare(header))?;
        Ok(space)
    }

    fn declare(&mut self, header: &Header) -> Result<(), Error> {
        let (start, value) = (self.eoc, header.value as Cell);
        match header.kind {
            Kind::Token => self.name(value, &header.name),
            Kind::Code => self.create_at(&header.name, header.value.wrapping_sub(PROGRAM) as Cell),
            Kind::Is => self.create_short(&header.name, "IS%", &[value])?,
            Kind::Has => self.create_short(&header.name, "HAS%", &[value])?,
            Kind::Routine => return fail_at(&header.place, "only a library has routines"),
        }
        self.note_source(start, &header.place);
        self.set_help(self.eot, &header.help);
        Ok(())
    }

    fn name(&mut self, token: Cell, name: &str) {
        self.store(self.layout.name_pointers.wrapping_add(token), self.eon);
        self.eon = self.put_string(self.eon, name);
        self.tokens.insert(name.to_ascii_uppercase(), token);
        self.eot = token;
    }

    pub(super) fn create_at(&mut self, name: &str, code: Cell) {
        self.name(self.eot + 2, name);
        self.store(self.eot, code);
    }

    /// A verb whose body is the verb `kind` and then `operands`.
    pub(super) fn create_short(
        &mut self,
        name: &str,
        kind: &str,
        operands: &[Cell],
    ) -> Result<(), Error> {
        self.create_at(name, self.eoc);
        self.include(2 + operands.len() as Cell);
        self.include(self.token(kind)?);
        operands.iter().for_each(|&operand| self.include(operand));
        Ok(())
    }

    pub(super) fn find(&self, name: &str) -> Option<Cell> {
        self.tokens.get(&name.to_ascii_uppercase()).copied()
    }

    pub(super) fn token(&self, name: &str) -> Result<Cell, Error> {
        self.find(name)
            .map_or_else(|| fail(format!("{name} ?")), Ok)
    }

    /// The cell after the first token of a verb: a constant's value, or a variable's address.
    pub(super) fn operand(&self, token: Cell) -> Cell {
        self.fetch(self.fetch(token).wrapping_add(4))
    }

    pub(super) fn fetch(&self, address: Cell) -> Cell {
        let address = usize::from(address);
        Cell::from_be_bytes([self.bytes[address], self.bytes[address + 1]])
    }

    pub(super) fn store(&mut self, address: Cell, value: Cell) {
        self.bytes[address.into()..][..2].copy_from_slice(&value.to_be_bytes());
    }

    pub(super) fn include(&mut self, value: Cell) {
        self.store(self.eoc, value);
        self.eoc = self.eoc.wrapping_add(2);
    }

    pub(super) fn include_text(&mut self, text: &str) {
        self.eoc = self.put_string(self.eoc, text).wrapping_add(1) & !1;
    }

    /// Returns the address after the string.
    fn put_string(&mut self, address: Cell, text: &str) -> Cell {
        let string = string(text);
        self.bytes[address.into()..][..string.len()].copy_from_slice(&string);
        address.wrapping_add(string.len() as Cell)
    }

    pub(super) fn reserve(&mut self, size: Cell) -> Cell {
        self.cells = self.cells.wrapping_sub(size) & !1;
        self.cells
    }

    pub(super) fn set_help(&mut self, token: Cell, text: &str) {
        let place = self.help_end().to_be_bytes();
        self.bytes[self.layout.helps + usize::from(token)..][..2].copy_from_slice(&place);
        self.add_to_annex(&string(text));
    }

    /// Does what `core/stowing.rep` does, to the verb from `status` to EOC.
    pub(super) fn stow(&mut self, status: Cell) -> Result<(), Error> {
        let body = self.bytes[status.into()..self.eoc.into()].to_vec();
        let holds = |token| {
            (status..self.eoc)
                .step_by(2)
                .any(|cell| self.fetch(cell) == token)
        };
        let mut takers = ["COMPILE:", "NAME%", "DO:%"]
            .map(|name| self.find(name))
            .into_iter()
            .flatten();
        if body.len() <= STUB_BYTES.into() || takers.any(holds) {
            return Ok(());
        }
        let (place, start) = (self.help_end(), PROGRAM + self.bytes.len() as u32);
        self.stowed = Some((status, start..start + body.len() as u32));
        self.add_to_annex(&body);
        let bits = self.fetch(status) - body.len() as Cell / 2;
        self.bytes[status.into()..self.eoc.into()].fill(0);
        self.eoc = status;
        self.include(bits + STUB_BYTES / 2);
        self.include(self.token("FAR%")?);
        self.include(place);
        Ok(())
    }

    fn add_to_annex(&mut self, bytes: &[u8]) {
        self.bytes.extend(bytes);
        (self.bytes).resize(self.bytes.len().next_multiple_of(PLACE), 0);
    }

    fn help_end(&self) -> Cell {
        (self.bytes.len() / PLACE) as Cell
    }

    /// Records that `place` made the code from `start` to EOC.
    pub(super) fn note_source(&mut self, start: Cell, place: &SourceLine) {
        match self.stowed.take() {
            Some((stub, body)) => self.lines.stow(start, stub, body, place.clone()),
            None => self.lines.add(start, self.eoc, place.clone()),
        }
    }

    /// The program for the seed's ROM, with the dictionary's own variables filled in.
    pub(super) fn image(&mut self) -> Result<Vec<u8>, Error> {
        for (name, value) in [
            ("EOT", self.eot),
            ("TRUE-EOT^", self.eot),
            ("EON", self.eon),
            ("TRUE-EON", self.eon),
            ("EOC", self.eoc),
            ("CELLS", self.cells),
            ("HELP-END", self.help_end()),
        ] {
            self.store(self.operand(self.token(name)?), value);
        }
        Ok(self.bytes.clone())
    }
}
