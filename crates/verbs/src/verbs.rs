//! Tokens, with their names and code.

use std::ops::Range;

use reptil_cpu::Memory;
use reptil_symbols::Symbols;

use crate::Kernel;
use crate::directory::Directory;
use crate::kernel::RUN_TOKEN;

/// What the kernel's listing calls its verbs, in the order of their tokens.
const KERNEL_NAMES: [&str; 6] = [
    "Return",
    "Run",
    "DoEvent",
    "DoProgram",
    "Loop_r",
    "EndLoop_r",
];

/// The part of the status word in which the language keeps a verb's length in words.
pub(crate) const LENGTH_BITS: u16 = 0x03FF;

/// The last even REPTIL address, which is also as far as a token table could reach.
const HIGHEST_ADDRESS: u16 = 0x7FFE;

/// The status bit that the kernel's Next tests.
const PRIMITIVE: u16 = 0x8000;

/// A stub is a status word, `FAR%` and a place.
const STUB_WORDS: u16 = 3;

/// The bytes from one of the annex's places to the next. They count from the token table.
const PLACE: u32 = 8;

/// One verb.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verb {
    /// Its offset in the token table.
    pub token: u16,
    /// Its name in the dictionary, or else its label, or else its token as `T_$4E`.
    pub name: String,
    /// The address of its status word. Of a stowed verb, that is the one in the annex.
    pub code: u32,
    /// Its status word.
    pub status: u16,
}

impl Verb {
    /// Whether its body is 68000 code rather than tokens.
    pub fn is_primitive(&self) -> bool {
        self.status & PRIMITIVE != 0
    }

    /// The address of its first instruction or token.
    pub fn body(&self) -> u32 {
        self.code + 2
    }

    /// The address past its last word, if its status word tells.
    pub fn end(&self) -> Option<u32> {
        let words = u32::from(self.status & LENGTH_BITS);
        (words > 0).then_some(self.code + 2 * words)
    }
}

/// The verbs in one state of memory. Making one is cheap, so make a new one after the guest runs.
#[derive(Clone, Copy)]
pub struct Verbs<'a> {
    pub(crate) kernel: Kernel,
    pub(crate) memory: &'a Memory,
    symbols: &'a Symbols,
    pub(crate) directory: Option<Directory>,
}

impl<'a> Verbs<'a> {
    pub(crate) fn new(kernel: Kernel, memory: &'a Memory, symbols: &'a Symbols) -> Self {
        // Until the language has started, its variables are not in place.
        let started = |directory: &Directory| memory.peek_u16(directory.last_token) != 0;
        let directory = Directory::find(kernel, memory).filter(started);
        Self {
            kernel,
            memory,
            symbols,
            directory,
        }
    }

    /// Whether the program is the REPTIL language, and has started.
    pub fn is_language(&self) -> bool {
        self.directory.is_some()
    }

    /// The verb that `token` runs, if it is a token.
    pub fn get(&self, token: u16) -> Option<Verb> {
        let in_table = token < RUN_TOKEN || (Kernel::SIZE..self.table_end()).contains(&token);
        (in_table && token.is_multiple_of(2)).then(|| self.read(token))
    }

    /// Every verb, the oldest first.
    pub fn all(&self) -> impl DoubleEndedIterator<Item = Verb> + use<'a> {
        let verbs = *self;
        self.tokens().map(move |token| verbs.read(token))
    }

    /// The newest verb with this name, in any letter case.
    pub fn named(&self, name: &str) -> Option<Verb> {
        self.all()
            .rfind(|verb| verb.name.eq_ignore_ascii_case(name))
    }

    /// The verb whose code holds `address`, or whose last token is just before it.
    ///
    /// Of a verb with no recorded length, the code is taken to reach the next verb.
    /// For an address in the stub of a stowed verb, the verb's code is that stub.
    pub fn containing(&self, address: u32) -> Option<Verb> {
        let is_far = address > self.kernel.address(HIGHEST_ADDRESS);
        let code = |token| match is_far {
            true => self.code(token),
            false => self.near_code(token),
        };
        let before = self.tokens().filter(|&token| code(token) <= address);
        let token = before.max_by_key(|&token| code(token))?;
        let verb = self.read_at(token, code(token));
        let kernel_end = self.kernel.address(Kernel::SIZE);
        let end = match verb.end() {
            Some(end) => end,
            None if verb.token < RUN_TOKEN && verb.code < kernel_end => kernel_end,
            None => self.kernel.address(HIGHEST_ADDRESS),
        };
        (address <= end).then_some(verb)
    }

    /// `verb` as Next enters it, which for a stowed verb is by its stub.
    pub fn entry(&self, verb: &Verb) -> Verb {
        self.read_at(verb.token, self.near_code(verb.token))
    }

    /// Whether IP can have this value: it is in the 64 KB, or among the annex's places.
    pub fn reaches(&self, ip: u32) -> bool {
        let start = self.kernel.code_table();
        let stows = self.directory.is_some_and(|it| it.annex.is_some());
        ip.abs_diff(start) <= 0x8000 || stows && (start..start + (PLACE << 16)).contains(&ip)
    }

    /// The memory in which a write can change which verbs there are, their names or where their
    /// code is. Only the language has any.
    pub fn dictionary(&self) -> Vec<Range<u32>> {
        let Some(directory) = self.directory else {
            return Vec::new();
        };
        let table = |start| start..start + directory.table_size;
        vec![
            table(self.kernel.code_table()),
            table(directory.name_pointers),
            directory.last_token..directory.last_token + 2,
        ]
    }

    /// The value of A7 when the P-stack is empty. Only the language records it.
    pub fn parameter_stack_base(&self) -> Option<u32> {
        let base = self.memory.peek_u16(self.directory?.stack_base);
        Some(self.kernel.address(base))
    }

    /// The text whose length byte is at `address`.
    pub(crate) fn string(&self, address: u32) -> String {
        let end = address + 1 + u32::from(self.memory.peek_u8(address));
        String::from_utf8_lossy(self.memory.bytes(address + 1..end)).into()
    }

    fn tokens(&self) -> impl DoubleEndedIterator<Item = u16> + use<> {
        let added = Kernel::SIZE / 2..self.table_end() / 2;
        (0..RUN_TOKEN / 2).chain(added).map(|index| 2 * index)
    }

    /// One past the last token.
    fn table_end(&self) -> u16 {
        if let Some(directory) = self.directory {
            let last = self.memory.peek_u16(directory.last_token);
            return last.saturating_add(2).min(HIGHEST_ADDRESS);
        }
        // A table that goes on after the kernel ends where the first of the verbs' code starts.
        let entry = |token| self.memory.peek_u16(self.kernel.address(token));
        let (do_event, do_program) = (entry(4), entry(6));
        let mut end = do_event.min(do_program).min(HIGHEST_ADDRESS);
        let mut token = Kernel::SIZE;
        while token < end {
            let offset = entry(token);
            let status = self.memory.peek_u16(self.kernel.address(offset));
            let address = self.kernel.address(token);
            let is_code =
                self.symbols.line(address).is_some() && self.symbols.data(address).is_none();
            if is_code || offset <= token || !offset.is_multiple_of(2) || status & !PRIMITIVE != 0 {
                break;
            }
            end = end.min(offset);
            token += 2;
        }
        token
    }

    /// Where a verb's status word and body are, though it may be stowed.
    fn code(&self, token: u16) -> u32 {
        let near = self.near_code(token);
        let word = |index: u32| self.memory.peek_u16(near + 2 * index);
        let annex = self.directory.and_then(|directory| directory.annex);
        let is_stub = word(0) & (PRIMITIVE | LENGTH_BITS) == STUB_WORDS
            && annex.is_some_and(|annex| word(1) == annex.far_token);
        match is_stub {
            true => self.kernel.code_table() + PLACE * u32::from(word(2)),
            false => near,
        }
    }

    /// Where the token table leads.
    pub(crate) fn near_code(&self, token: u16) -> u32 {
        self.kernel
            .address(self.memory.peek_u16(self.kernel.address(token)))
    }

    fn read(&self, token: u16) -> Verb {
        self.read_at(token, self.code(token))
    }

    fn read_at(&self, token: u16, code: u32) -> Verb {
        let name = match self.directory {
            Some(directory) => {
                let name = self
                    .memory
                    .peek_u16(directory.name_pointers + u32::from(token));
                self.string(self.kernel.address(name))
            }
            None => (KERNEL_NAMES.get(usize::from(token / 2)).copied())
                .or(self.symbols.label(code))
                .map_or_else(|| format!("T_${token:X}"), String::from),
        };
        let status = self.memory.peek_u16(code);
        Verb {
            token,
            name,
            code,
            status,
        }
    }
}
