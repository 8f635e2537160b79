//! What the language's text interpreter is doing. It is found by the names of the system's verbs.

use std::ops::Range;

use reptil_cpu::Memory;
use reptil_verbs::{Inline, Kernel, Rank, Verb, Verbs};

/// The line buffer is no longer than this.
const LINE_BYTES: u32 = 1024;

/// The line that is being interpreted, from [`Thread::line`](crate::Thread::line).
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct InputLine {
    /// The whole of it.
    pub text: String,
    /// The bytes of the word that was taken last, which are none before the first.
    pub word: Range<usize>,
}

#[derive(Clone, Copy)]
pub(crate) struct Interpreter<'a> {
    kernel: Kernel,
    verbs: Verbs<'a>,
    memory: &'a Memory,
}

impl<'a> Interpreter<'a> {
    /// `None` unless the language has started.
    pub(crate) fn new(kernel: Kernel, verbs: Verbs<'a>, memory: &'a Memory) -> Option<Self> {
        let interpreter = Self {
            kernel,
            verbs,
            memory,
        };
        verbs.is_language().then_some(interpreter)
    }

    /// The system's verb of this name, even if the user has hidden it with another.
    pub(crate) fn verb(&self, name: &str) -> Option<Verb> {
        self.verbs.all().find(|verb| verb.name == name)
    }

    /// The address of the system's variable of this name, or the one that its constant gives.
    pub(crate) fn address(&self, name: &str) -> Option<u32> {
        match self.verbs.step(self.verb(name)?.body()).inline? {
            Inline::Number(offset) => Some(self.kernel.address(offset)),
            _ => None,
        }
    }

    pub(crate) fn line(&self) -> Option<InputLine> {
        let start = self.address("LINE^0")?;
        let next = self.memory.peek_u16(self.address("LINE^")?);
        let bytes = self.memory.bytes(start..start + LINE_BYTES);
        let bytes = bytes.split(|&byte| byte == 0).next()?;
        let taken = self.kernel.address(next).checked_sub(start)? as usize;
        let (taken, rest) = bytes.split_at(taken.min(bytes.len()));
        let taken = String::from_utf8_lossy(taken);
        let last = taken.split_whitespace().next_back().unwrap_or_default();
        let end = taken.trim_end().len();
        Some(InputLine {
            word: end - last.len()..end,
            text: taken.into_owned() + &String::from_utf8_lossy(rest),
        })
    }

    /// Whether the token before `ip` is the GO by which a word of the line is run.
    pub(crate) fn runs_word_at(&self, ip: u32) -> bool {
        let is_named = |verb: Option<Verb>, name| verb.is_some_and(|verb| verb.name == name);
        let token = ip.wrapping_sub(2);
        is_named(self.verbs.get(self.memory.peek_u16(token)), "GO")
            && is_named(self.verbs.containing(token), "GO-SAFELY")
    }

    /// Whether a call of `verb` that returns to `ip` is the user's own, rather than the system's.
    pub(crate) fn is_users_call(&self, verb: &Verb, ip: u32) -> bool {
        let caller = self.verbs.containing(ip.wrapping_sub(2));
        let is_from_line = match caller.filter(|it| it.end().is_none_or(|end| ip <= end)) {
            Some(caller) if self.is_users(&caller) => return true,
            Some(_) => self.runs_word_at(ip),
            // A structure that was closed at the prompt.
            None => true,
        };
        let is_library = || self.value("INPUT-CONTEXT").is_some_and(|it| it != 0);
        is_from_line && !is_library() || self.is_users(verb)
    }

    fn is_users(&self, verb: &Verb) -> bool {
        self.verbs.rank(verb) == Rank::User
    }

    fn value(&self, name: &str) -> Option<u16> {
        Some(self.memory.peek_u16(self.address(name)?))
    }
}
