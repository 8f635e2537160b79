//! Boots the seed, types the rest of the source at it, and has it save itself.

use std::ops::Range;

use reptil_mac::{Answer, Appetite, FileError, Host, Image, Input, Limit, Machine, MemoryHost};
use reptil_mac::{Model, Moment, Stop, Stream};
use reptil_symbols::Symbols;
use reptil_verbs::Kernel;

use super::contents::{File, fail_at};
use super::fail;
use super::lines::STUB_BYTES;
use super::space::{Cell, PLACE, Space, machine_address};
use crate::Error;

const ROM_NAME: &str = "reptil.rom";

/// A line that takes more instructions than this is taken to be stuck.
const PATIENCE: u64 = 20_000_000;

/// The system's code ends at the primitives. With less room than this, a line might run over them.
const LINE_ROOM: Cell = 128;

/// Room in the names block for a string, and for the user's first names.
const NAME_ROOM: Cell = 512;

/// The bits of a status word that hold a verb's length in cells.
const LENGTH_BITS: Cell = 0x03FF;

/// The finished system.
pub(super) struct System {
    pub(super) rom: Vec<u8>,
    /// A label for each verb, and the source lines of their code.
    pub(super) symbols: Symbols,
}

pub(super) fn compile(seed: &[u8], core: &[File], mut space: Space) -> Result<System, Error> {
    let mut guest = Guest::boot(seed)?;
    let cell = |name| space.token(name).map(|token| space.operand(token));
    let (eoc, cells, names_end) = (cell("EOC")?, cell("CELLS")?, cell("EON")?);
    let far_token = space.token("FAR%")?;
    for (place, line) in core.iter().flat_map(File::lines) {
        let start = guest.fetch(eoc);
        guest
            .type_line(line)
            .or_else(|error| fail_at(&place, &error.to_string()))?;
        let (end, cells) = (guest.fetch(eoc), guest.fetch(cells));
        if (cells as i16) > 0 {
            // The system has moved on to the user's pool.
        } else if end > space.layout.codes_end - LINE_ROOM {
            let advice = "the system's code has no room left: lower Codes in layout.asm";
            return fail_at(&place, advice);
        } else if cells < space.layout.fixed_end {
            let advice = "the system's cells have no room left: raise NamePointers";
            return fail_at(&place, advice);
        } else {
            let stub = end - STUB_BYTES;
            let is_stowed = end != start && guest.fetch(stub + 2) == far_token;
            match is_stowed.then(|| guest.stowed_body(stub)) {
                Some(body) => space.lines.stow(start, stub, body, place),
                None => space.lines.add(start, end, place),
            }
        }
    }
    if guest.fetch(names_end) + NAME_ROOM > space.layout.codes {
        return fail("the system's names leave too little room: raise Codes in layout.asm");
    }
    guest.type_line(&format!("\" {ROM_NAME}\" SAVE"))?;

    let (memory, no_symbols) = (guest.machine.cpu().memory(), Symbols::default());
    let Some(kernel) = Kernel::at(memory, machine_address(0)) else {
        return fail("the kernel has changed");
    };
    let mut symbols = space.lines.into_symbols();
    for verb in kernel.verbs(memory, &no_symbols).all() {
        symbols.add_label(&verb.name, verb.code);
    }
    let rom = guest.typist.desk.files.remove(ROM_NAME).unwrap_or_default();
    Ok(System { rom, symbols })
}

struct Guest {
    machine: Machine,
    typist: Typist,
}

impl Guest {
    fn boot(rom: &[u8]) -> Result<Self, Error> {
        let machine = Image::parse(rom).and_then(|image| Machine::boot(&image, Model::Macintosh));
        let machine = machine.or_else(|error| fail(format!("the seed does not boot: {error}")))?;
        let mut guest = Self {
            machine,
            typist: Typist::default(),
        };
        guest.run_until_idle()?;
        Ok(guest)
    }

    fn fetch(&self, address: Cell) -> Cell {
        self.machine
            .cpu()
            .memory()
            .peek_u16(machine_address(address))
    }

    /// Where the body of a stowed verb is, with its status word.
    fn stowed_body(&self, stub: Cell) -> Range<u32> {
        let start = machine_address(0) + PLACE as u32 * u32::from(self.fetch(stub + 4));
        let status = self.machine.cpu().memory().peek_u16(start);
        start..start + 2 * u32::from(status & LENGTH_BITS)
    }

    fn type_line(&mut self, line: &str) -> Result<(), Error> {
        self.typist.line = Some(format!("{line}\n"));
        self.run_until_idle()
    }

    /// The source has nothing to say, so any output is a complaint.
    fn run_until_idle(&mut self) -> Result<(), Error> {
        let mut limit = Limit::NONE;
        limit.instructions = self.machine.cpu().instructions() + PATIENCE;
        let stop = self.machine.run(&mut self.typist, limit);
        let output = &self.typist.desk.output;
        match stop {
            _ if !output.is_empty() => fail(String::from_utf8_lossy(output).trim_end()),
            Stop::Paused => Ok(()),
            Stop::Fault(fault) => fail(fault.to_string()),
            _ => fail("the system did not come back to its prompt"),
        }
    }
}

/// A host that types one line, and pauses the machine when it wants another.
#[derive(Default)]
struct Typist {
    line: Option<String>,
    desk: MemoryHost,
}

impl Host for Typist {
    fn input(&mut self, moment: &Moment) -> Answer {
        if moment.appetite != Appetite::Idle {
            return Answer::Nothing { due: None };
        }
        (self.line.take()).map_or(Answer::Pause, |line| Answer::Input(Input::Text(line)))
    }

    fn write_console(&mut self, stream: Stream, bytes: &[u8]) {
        self.desk.write_console(stream, bytes);
    }

    fn read_file(&mut self, name: &str) -> Result<Vec<u8>, FileError> {
        self.desk.read_file(name)
    }

    fn write_file(&mut self, name: &str, bytes: &[u8]) -> Result<(), FileError> {
        self.desk.write_file(name, bytes)
    }

    fn delete_file(&mut self, name: &str) -> Result<(), FileError> {
        self.desk.delete_file(name)
    }

    fn list_files(&mut self) -> Vec<String> {
        self.desk.list_files()
    }
}
