//! Text that assembles back to the same bytes.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt::{self, Display};

use reptil_isa::{Instruction, Names, Operand, Operation, Size};
use reptil_text::printable;

use super::line::trap_text;
use super::marks::Disassembly;
use super::rows::{Form, Row};
use crate::limits::QUICKDRAW_GLOBALS;
use crate::syntax::{Piece, Register};

/// With more rows than this in full, 16 MB would not stay within the assembler's limits.
const DETAILED_ROWS: usize = 500_000;
const MAX_NAME: usize = 64;

/// The names that the text defines.
#[derive(Default)]
struct Vocabulary {
    labels: HashMap<u32, String>,
    globals: BTreeMap<i16, String>,
    /// In upper case.
    taken: HashSet<String>,
    has_traps: bool,
}

impl Vocabulary {
    /// Takes `name`, if the assembler can read it and it is free.
    fn claim(&mut self, name: &str) -> bool {
        name.len() <= MAX_NAME
            && name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
            && Register::named(Piece::new(name, 0)).is_none()
            && self.taken.insert(name.to_uppercase())
    }

    fn invent_label(&mut self, address: u32) {
        let name = format!("L{address:X}");
        if !self.labels.contains_key(&address) && self.claim(&name) {
            self.labels.insert(address, name);
        }
    }
}

/// The vocabulary as the instruction at an address sees it.
struct Seen<'a>(&'a Vocabulary, u32);

impl Names for Seen<'_> {
    fn target(&self, address: u32) -> Option<String> {
        // A sum may go below 0, but not above the last address.
        let distance = i64::from(address.wrapping_sub(self.1) as i32);
        let distance = distance.min(i64::from(address) - i64::from(self.1));
        let label = self.0.labels.get(&address).cloned();
        Some(label.unwrap_or_else(|| format!("*{distance:+}")))
    }

    fn global(&self, offset: i16) -> Option<String> {
        self.0.globals.get(&offset).cloned()
    }

    fn trap(&self, word: u16) -> Option<String> {
        trap_text(word)
    }
}

impl Disassembly<'_> {
    /// Source that assembles to exactly these bytes at this origin.
    ///
    /// An encoding that the assembler would not choose is a `DC.W`, with its meaning as a comment.
    pub fn source(&self) -> impl Display {
        fmt::from_fn(|f| {
            let names = self.vocabulary();
            if names.has_traps {
                statement(f, "INCLUDE Traps.D", None)?;
            }
            for (offset, name) in &names.globals {
                writeln!(f, "{:<15} EQU {offset}", format!("{name}:"))?;
            }
            if let Some(bytes) = self.globals {
                let variables = bytes.saturating_sub(QUICKDRAW_GLOBALS);
                statement(
                    f,
                    &format!("DS.B {variables}"),
                    Some("the variables below A5"),
                )?;
            }
            statement(f, &format!("ORG ${:X}", self.origin), None)?;
            for (count, (bytes, row)) in self.rows(DETAILED_ROWS).enumerate() {
                let (at, address) = (bytes.start, self.address(bytes.start));
                let label = names.labels.get(&address);
                let known = self.labels.get(&at).filter(|_| count < DETAILED_ROWS);
                for name in known.into_iter().flatten() {
                    if label.is_none_or(|label| label != name) {
                        writeln!(f, "; {}", printable(name))?;
                    }
                }
                if let Some(label) = label {
                    writeln!(f, "{label}:")?;
                }
                let (bytes, note) = (&self.bytes[bytes], self.notes.get(&at));
                match row {
                    Row::Data(form) => statement(f, &form.text(bytes), note.map(|n| &**n))?,
                    Row::Code(code) => {
                        let text = code
                            .display_with(address, &Seen(&names, address))
                            .to_string();
                        match is_what_its_text_gives(&code) {
                            true => statement(f, &text, None)?,
                            false => statement(f, &Form::Words.text(bytes), Some(&text))?,
                        }
                    }
                }
            }
            match self.entry {
                Some(entry) => match names.labels.get(&entry) {
                    Some(label) => statement(f, &format!("END {label}"), None),
                    None => statement(f, &format!("END ${entry:X}"), None),
                },
                None => Ok(()),
            }
        })
    }

    fn vocabulary(&self) -> Vocabulary {
        let mut names = Vocabulary::default();
        let (mut starts, mut targets) = (HashSet::new(), Vec::from_iter(self.entry));
        for (bytes, row) in self.rows(DETAILED_ROWS).take(DETAILED_ROWS) {
            let address = self.address(bytes.start);
            starts.insert(address);
            let mut known = self.labels.get(&bytes.start).into_iter().flatten();
            if let Some(&name) = known.find(|name| names.claim(name)) {
                names.labels.insert(address, name.into());
            }
            if let Row::Code(code) = row {
                targets.extend(code.target(address));
                names.has_traps |= code.operation == Operation::LineA;
            }
        }
        for (name, offset) in self.symbols.globals() {
            if let Ok(offset) = i16::try_from(offset)
                && !names.globals.contains_key(&offset)
                && names.claim(name)
            {
                names.globals.insert(offset, name.into());
            }
        }
        for target in targets.into_iter().filter(|target| starts.contains(target)) {
            names.invent_label(target);
        }
        names
    }
}

fn statement(f: &mut fmt::Formatter, text: &str, comment: Option<&str>) -> fmt::Result {
    let text = match text.split_once(' ') {
        Some((operation, operands)) => format!("{operation:<7} {operands}"),
        None => text.into(),
    };
    match comment {
        Some(comment) => writeln!(f, "        {text:<31} ; {}", printable(comment)),
        None => writeln!(f, "        {text}"),
    }
}

/// False if the instruction has bits that its text does not show, or if the assembler would
/// refuse that text or choose another form for it.
fn is_what_its_text_gives(instruction: &Instruction) -> bool {
    use Operation::*;
    (instruction.operands().iter().enumerate()).all(|(position, operand)| match *operand {
        Operand::Indexed { index, .. } | Operand::PcIndexed { index, .. } => index.ignored == 0,
        Operand::Branch(displacement) => displacement % 2 == 0,
        Operand::Immediate(value) => match (instruction.operation, instruction.size) {
            (Add | Sub | And | Or | Cmp, _) => false,
            (Btst, _) if position == 1 => value <= 0xFF,
            (Btst | Bchg | Bclr | Bset, _) => value < 32,
            (_, Some(Size::Byte)) => !(0x100..0xFF80).contains(&value),
            _ => true,
        },
        _ => true,
    })
}
