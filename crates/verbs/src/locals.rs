//! The names and values of a verb's locals. `asm/reptil/primitives/locals.asm` draws their frame.

use crate::verbs::LENGTH_BITS;
use crate::{Inline, Step, Verb, Verbs};

/// The primitives whose operand is the number of a local.
pub(crate) const USES_LOCAL: [&str; 3] = ["LOCAL%", "LOCAL<-%", "LOCAL<+%"];

impl Verbs<'_> {
    /// The locals that `verb` has made by the time that it reaches `ip`, with their values.
    ///
    /// `frame` is A6 for the innermost verb that has any. The long there is the next one's frame.
    pub fn locals(&self, verb: &Verb, ip: u32, frame: u32) -> Vec<(String, u16)> {
        let value = |index: u32| {
            let cell = frame.wrapping_sub(4 * index + 2) & 0xFF_FFFF;
            self.memory.peek_u16(cell)
        };
        let names = self.local_names(verb, ip).into_iter();
        names.zip((0..).map(value)).collect()
    }

    /// The local that `step` reads or assigns, if its verb `name` is one that does.
    pub(crate) fn local_name(&self, name: &str, step: &Step, number: u16) -> Option<String> {
        let owner = USES_LOCAL
            .contains(&name)
            .then(|| self.containing(step.address))??;
        let names = self.local_names(&owner, step.address);
        names.into_iter().nth(number.into())
    }

    /// The names that are known at `address`. A definition inside another has only its own.
    fn local_names(&self, verb: &Verb, address: u32) -> Vec<String> {
        let (mut names, mut text, mut skip_to) = (Vec::new(), String::new(), 0);
        for step in self.steps(verb) {
            if step.address < skip_to || step.end > address {
                continue;
            }
            let name = self.get(step.token).map(|verb| verb.name);
            match (name.as_deref(), step.inline) {
                (Some("{%"), Some(Inline::Text(written))) => text = written,
                (Some("}%"), _) => {
                    let words = text.split_whitespace().take_while(|&word| word != "--");
                    names.extend(words.filter(|&word| word != "|").map(String::from));
                }
                (Some("DO:%" | "REDO:%"), Some(Inline::Number(status))) => {
                    let end = step.address + 2 + 2 * u32::from(status & LENGTH_BITS);
                    match address < end {
                        true => names.clear(),
                        false => skip_to = end,
                    }
                }
                _ => {}
            }
        }
        names
    }
}
