//! Walks the body of a threaded verb.

use reptil_isa::{Operand, Operation};

use crate::locals::USES_LOCAL;
use crate::{Verb, Verbs};

const RETURN: u16 = 0;
const END_LOOP: u16 = 10;

// The language's decompiler directives, in the status word.
const RUNTIME_BIT: u16 = 0x2000;
const INLINE_BIT: u16 = 0x1000;

/// The register that is IP.
const IP: u8 = 3;

/// A verb with no recorded length is not followed further than this.
const MAX_STEPS: usize = 4096;
/// A primitive that takes an operand does so within this many instructions.
const MAX_INSTRUCTIONS: usize = 12;

/// One token of a threaded verb, with what follows it in line.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// Where the token is.
    pub address: u32,
    /// The token.
    pub token: u16,
    /// Its operand.
    pub inline: Option<Inline>,
    /// Where the next token is.
    pub end: u32,
}

/// An operand that follows a token.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Inline {
    /// A number or a REPTIL address.
    Number(u16),
    /// A token that is not run.
    Token(u16),
    /// An offset, given here as the address that it leads to.
    Branch(u32),
    /// A string, a comment or a name.
    Text(String),
}

impl Verbs<'_> {
    /// The tokens of `verb` in order, or none for a primitive.
    pub fn steps(&self, verb: &Verb) -> Vec<Step> {
        let mut steps = Vec::new();
        let (mut address, mut furthest) = (verb.body(), 0);
        while !verb.is_primitive() && steps.len() < MAX_STEPS {
            let step = self.step(address);
            if let Some(Inline::Branch(target)) = step.inline {
                furthest = furthest.max(target);
            }
            address = step.end;
            let returns = step.token == RETURN && address > furthest;
            steps.push(step);
            if verb.end().map_or(returns, |end| address >= end) {
                break;
            }
        }
        steps
    }

    /// The token at `address`, such as the one that IP points at.
    pub fn step(&self, address: u32) -> Step {
        let token = self.memory.peek_u16(address);
        let operand = address.wrapping_add(2) & 0xFF_FFFF;
        let inline = self.get(token).and_then(|verb| self.inline(&verb, operand));
        let size = match inline {
            None => 0,
            Some(Inline::Text(_)) => (u32::from(self.memory.peek_u8(operand)) + 2) & !1,
            Some(_) => 2,
        };
        Step {
            address,
            token,
            inline,
            end: operand + size,
        }
    }

    /// `step` as text, such as `DUP`, `LIT% $2A` or `?IFTRUE% $010A3C`.
    pub fn describe(&self, step: &Step) -> String {
        let name = |token| {
            self.get(token)
                .map_or_else(|| format!("${token:X}?"), |verb| verb.name)
        };
        let verb = name(step.token);
        match &step.inline {
            None => verb,
            Some(Inline::Number(number)) => match self.local_name(&verb, step, *number) {
                Some(local) => format!("{verb} {local}"),
                None => format!("{verb} ${number:X}"),
            },
            Some(Inline::Token(token)) => format!("{verb} {}", name(*token)),
            Some(Inline::Branch(target)) => format!("{verb} ${target:06X}"),
            Some(Inline::Text(text)) => format!("{verb} {text:?}"),
        }
    }

    fn inline(&self, verb: &Verb, operand: u32) -> Option<Inline> {
        let word = self.memory.peek_u16(operand);
        let branch = Inline::Branch(operand.wrapping_add_signed((word as i16).into()));
        if !self.is_language() || verb.token == END_LOOP {
            let branches = self.use_of_ip(verb)?;
            return Some(if branches {
                branch
            } else {
                Inline::Number(word)
            });
        }
        (verb.status & INLINE_BIT != 0).then(|| match verb.name.as_str() {
            "$%" | "\\%" | "NAME%" | "{%" => Inline::Text(self.string(operand)),
            "LIT%" | "IS%" | "HAS%" | "DEFER%" | "DO:%" | "REDO:%" => Inline::Number(word),
            "FAR%" | "?RETURN%" | "}%" => Inline::Number(word),
            name if USES_LOCAL.contains(&name) => Inline::Number(word),
            _ if verb.status & RUNTIME_BIT != 0 => branch,
            _ => Inline::Token(word),
        })
    }

    /// If a primitive reads the word at IP, whether it adds that word to IP.
    fn use_of_ip(&self, verb: &Verb) -> Option<bool> {
        if !verb.is_primitive() || verb.token == RETURN {
            return None;
        }
        let (mut address, mut furthest) = (verb.body(), 0);
        for _ in 0..MAX_INSTRUCTIONS {
            let instruction =
                reptil_isa::decode_bytes(self.memory.bytes(address..address + 10)).ok()?;
            if let [Operand::Indirect(IP) | Operand::PostIncrement(IP), to] = instruction.operands()
            {
                return Some(*to == Operand::AddressRegister(IP));
            }
            if let Operation::Bcc(_) = instruction.operation {
                furthest = furthest.max(instruction.target(address)?);
            }
            address += instruction.length();
            let leaves = matches!(instruction.operation, Operation::Bra | Operation::Jmp);
            if leaves && address > furthest {
                break;
            }
        }
        None
    }
}
