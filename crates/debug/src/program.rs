//! What is known of the program under the debugger: its symbols, and where its kernel runs.

use reptil_cpu::{Cpu, Memory};
use reptil_mac::layout::{ADDRESS_SPACE, PROGRAM, ROM};
use reptil_mac::{Image, RomHeader};
use reptil_symbols::{LineError, Symbols};
use reptil_text::did_you_mean;
use reptil_verbs::{Inline, Kernel, Verb, Verbs};

use crate::Error;
use crate::expression::Symbol;
use crate::interpreter::Interpreter;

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

    /// The language's interpreter, once it has started.
    pub(crate) fn interpreter<'a>(&'a self, memory: &'a Memory) -> Option<Interpreter<'a>> {
        Interpreter::new(self.kernel?, self.verbs(memory)?, memory)
    }

    /// The verb that has this name in the dictionary, or this label on its status word.
    pub(crate) fn verb(&self, name: &str, memory: &Memory) -> Option<Verb> {
        let verbs = self.verbs(memory)?;
        verbs.named(name).or_else(|| {
            let label = self.symbols.address(name)?;
            verbs.containing(label).filter(|verb| verb.code == label)
        })
    }

    /// As [`Self::verb`], at the code by which Next enters it.
    pub(crate) fn entry(&self, name: &str, memory: &Memory) -> Option<Verb> {
        Some(self.verbs(memory)?.entry(&self.verb(name, memory)?))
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

    /// Where a place such as `kernel.asm:40` starts, with any copies. `None` if `text` does not
    /// have that form, or may be something else.
    pub(crate) fn source_line(&self, text: &str) -> Option<Result<Vec<u32>, Error>> {
        let (file, line) = text.rsplit_once(':')?;
        match self.symbols.line_addresses(file, line.parse().ok()?) {
            Err(LineError::NoFile(_)) if !file.contains('.') => None,
            Err(_) if self.symbols.lines().next().is_none() => Some(Err(Error::NoLines)),
            found => Some(found.map_err(|error| Error::Expression(error.to_string()))),
        }
    }

    pub(crate) fn look_up(&self, name: &str, memory: &Memory) -> Result<Symbol, Error> {
        let mut globals = self.symbols.globals();
        let global = globals.find(|global| global.0.eq_ignore_ascii_case(name));
        let label = |address| match self.symbols.variable(address) {
            Some(variable) => Symbol::Variable(variable.addresses.clone()),
            None => Symbol::Address(address),
        };
        let cell = self.cell(name, memory);
        cell.map(|cell| Symbol::Variable(cell..cell + 2))
            .or(self.symbols.address(name).map(label))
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
