//! `'X REDO:` alone on a line, which offers the verb's text for editing.

use std::collections::VecDeque;
use std::mem;

/// How far it has got.
#[derive(Default)]
pub(crate) enum Redo {
    #[default]
    None,
    /// The guest has been sent `'X UNDO:` in its place, and its output is being kept.
    Decompiling { line: String, output: Vec<u8> },
    /// The next line that the user is asked for starts with this text.
    Offering(String),
    /// The user has given this text back. It compiles in silence unless something is wrong.
    Compiling { text: String, has_output: bool },
}

impl Redo {
    /// If `line` asks for it, its first state and the line to send in its place.
    pub(crate) fn asked_for(line: &str) -> Option<(Self, String)> {
        let [name, verb] = line.split_whitespace().collect::<Vec<_>>()[..] else {
            return None;
        };
        (name.starts_with('\'') && verb.eq_ignore_ascii_case("REDO:")).then(|| {
            let (line, output) = (line.into(), Vec::new());
            (Self::Decompiling { line, output }, format!("{name} UNDO:"))
        })
    }

    /// Takes note of the guest's output, and tells whether it is kept from view.
    pub(crate) fn captures(&mut self, bytes: &[u8]) -> bool {
        match self {
            Self::Decompiling { output, .. } => output.extend(bytes),
            Self::Compiling { has_output, .. } => *has_output |= !bytes.is_empty(),
            _ => {}
        }
        matches!(self, Self::Decompiling { .. })
    }

    /// Moves on by a step, now that the guest has finished a line. `waiting` are those to come.
    pub(crate) fn advance(&mut self, waiting: &mut VecDeque<String>, is_open: bool) {
        let is_done = !is_open && waiting.iter().all(|line| line.trim().is_empty());
        *self = match mem::take(self) {
            Self::Decompiling { line, output } => {
                let text = as_redo(&String::from_utf8_lossy(&output));
                // Only a definition can be edited. Let the guest say what it makes of the rest.
                waiting.extend(text.is_none().then_some(line));
                text.map_or(Self::None, Self::Offering)
            }
            // The lines after a mistake would finish the verb without it, or run on their own.
            Self::Compiling { text, has_output } if has_output && !is_done => {
                *waiting = ["ABANDON".into()].into();
                Self::Offering(text)
            }
            Self::Compiling { .. } if !is_open || waiting.is_empty() => Self::None,
            other => other,
        };
    }
}

/// What UNDO: showed, as text that redoes the verb. `None` unless it is a definition.
fn as_redo(output: &str) -> Option<String> {
    let (name, rest) = output.trim_start().split_once(" DO:")?;
    let (body, _) = rest.rsplit_once(":END")?;
    (name.starts_with('\'') && !name.contains(' ')).then(|| format!("{name} REDO:{body}:END"))
}
