//! What is known of the program under the debugger: its symbols, and where its kernel runs.

use std::path::Path;

use reptil_cpu::{Cpu, Memory};
use reptil_mac::layout::{ADDRESS_SPACE, PROGRAM, ROM};
use reptil_mac::{Image, RomHeader};
use reptil_symbols::Symbols;
use reptil_text::did_you_mean;
use reptil_verbs::{Inline, Kernel, Verb, Verbs};

use crate::Error;
use crate::expression::Symbol;

/// The 24 bits of PC that reach the bus.
pub(crate) fn pc(cpu: &Cpu) -> u32 {
    cpu.registers().pc % ADDRESS_SPACE
}

pub(crate) struct Program {
    pub(crate) symbols: Symbols,
    /// Where the kernel is, or will be once the boot code has copied it.
    pub(crate) kernel: Option<Kernel>,
    /// Whether it is the REPTIL language, which gains verbs as it runs.
    pub(crate) is_language: bool,
    /// A7 when the kernel started. The language records its own.
    pub(crate) first_stack: Option<u32>,
}

impl Program {
    /// `loaded` is the memory of a machine that has booted `image`.
    pub(crate) fn new(image: &Image, loaded: &Memory) -> Self {
        let symbols = image.symbols.clone();
        let mut program = Self {
            symbols,
            kernel: None,
            is_language: false,
            first_stack: None,
        };
        let rom = image.bytes_at(ROM);
        let header = RomHeader::parse(rom);
        match header.and_then(|header| {
            rom.get(header.program_offset..)?
                .get(..header.program_length)
        }) {
            Some(bytes) => {
                let mut copy = Memory::new();
                copy.poke(PROGRAM, bytes);
                program.find_kernel(&copy);
            }
            None => program.find_kernel(loaded),
        }
        program
    }

    /// Looks for the kernel if it has not been found, since a program may unpack it.
    pub(crate) fn find_kernel(&mut self, memory: &Memory) {
        self.kernel = self.kernel.or_else(|| Kernel::find(memory, &self.symbols));
        self.is_language |= self
            .kernel
            .is_some_and(|kernel| kernel.has_dictionary(memory));
    }

    /// The verbs, if the kernel is in place.
    pub(crate) fn verbs<'a>(&'a self, memory: &'a Memory) -> Option<Verbs<'a>> {
        Some(Kernel::at(memory, self.kernel?.code_table())?.verbs(memory, &self.symbols))
    }

    /// The verb that has this name in the dictionary, or this label on its status word.
    pub(crate) fn verb(&self, name: &str, memory: &Memory) -> Option<Verb> {
        let verbs = self.verbs(memory)?;
        verbs.named(name).or_else(|| {
            let label = self.symbols.address(name)?;
            verbs.containing(label).filter(|verb| verb.code == label)
        })
    }

    /// Where a REPTIL variable or deferred verb keeps its value.
    fn cell(&self, name: &str, memory: &Memory) -> Option<u32> {
        let verbs = self.verbs(memory).filter(Verbs::is_language)?;
        let first = verbs.step(
            verbs
                .named(name)
                .filter(|verb| !verb.is_primitive())?
                .body(),
        );
        match (verbs.get(first.token)?.name.as_str(), first.inline?) {
            ("HAS%" | "DEFER%", Inline::Number(cell)) => Some(self.kernel?.address(cell)),
            _ => None,
        }
    }

    /// The first instruction at or after a place such as `kernel.asm:40`. `None` if `text` does not
    /// have that form, or names no source file.
    pub(crate) fn source_line(&self, text: &str) -> Option<Result<u32, Error>> {
        let (file, line) = text.rsplit_once(':')?;
        let line: u32 = line.parse().ok()?;
        let lines = self.symbols.lines();
        let mut lines = lines
            .filter(|(_, place)| Path::new(&*place.file).ends_with(file))
            .peekable();
        lines.peek().filter(|_| !file.is_empty())?;
        let code = lines.filter(|(addresses, place)| {
            place.line >= line && self.symbols.data(addresses.start).is_none()
        });
        let first = code
            .map(|(addresses, place)| (place.line, addresses.start))
            .min();
        let missing =
            || Error::Expression(format!("{file} has no instruction from line {line} on"));
        Some(first.map(|(_, address)| address).ok_or_else(missing))
    }

    pub(crate) fn look_up(&self, name: &str, memory: &Memory) -> Result<Symbol, Error> {
        let mut globals = self.symbols.globals();
        let global = globals.find(|global| global.0.eq_ignore_ascii_case(name));
        (self
            .cell(name, memory)
            .or(self.symbols.address(name))
            .map(Symbol::Address))
        .or(global.map(|(_, offset)| Symbol::Global(offset)))
        .or_else(|| Some(Symbol::Address(self.verb(name, memory)?.code)))
        .ok_or_else(|| self.unknown(name, memory))
    }

    pub(crate) fn unknown(&self, name: &str, memory: &Memory) -> Error {
        let verbs: Vec<_> = self.verbs(memory).iter().flat_map(Verbs::all).collect();
        let known = (self.symbols.labels().map(|(name, _)| name))
            .chain(self.symbols.globals().map(|(name, _)| name))
            .chain(verbs.iter().map(|verb| verb.name.as_str()));
        let close = did_you_mean(name, known).map(String::from);
        Error::UnknownName {
            name: name.into(),
            close,
        }
    }
}
