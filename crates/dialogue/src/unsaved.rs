//! The verbs that exist only in memory.
//!
//! A verb that came from a file can be loaded again. So one counts only if it is new or has a new
//! body after some typed lines, and those lines quote its name.

use reptil_mac::Machine;
use reptil_verbs::Verb;

use crate::system;

/// The single quotes that the language takes.
const QUOTES: [char; 3] = ['\'', '‘', '’'];

#[derive(Default)]
pub(crate) struct Unsaved {
    verbs: Vec<Verb>,
    /// The dictionary before the first of `words`.
    before: Vec<Verb>,
    /// What has been typed since the first quote after a prompt with no open structure.
    words: Vec<String>,
}

impl Unsaved {
    /// The guest is about to get a typed line.
    pub(crate) fn note_line(&mut self, line: &str, machine: &Machine) {
        if self.words.is_empty() {
            if !line.contains(QUOTES) {
                return;
            }
            self.before = system::verbs(machine);
        }
        self.words
            .extend(line.split_whitespace().map(str::to_uppercase));
    }

    /// The guest has dealt with the typed lines, and has no open structure.
    pub(crate) fn settle(&mut self, machine: &Machine) {
        if self.words.is_empty() {
            return;
        }
        let words = std::mem::take(&mut self.words);
        let quoted = || words.iter().filter_map(|word| word.strip_prefix(QUOTES));
        let is_new = |(index, verb): &(usize, Verb)| {
            self.before
                .get(*index)
                .is_none_or(|old| !is_same(old, verb))
        };
        let new = system::verbs(machine)
            .into_iter()
            .enumerate()
            .filter(is_new);
        let typed = new.filter(|(_, verb)| quoted().any(|name| name == verb.name.to_uppercase()));
        self.verbs.extend(typed.map(|(_, verb)| verb));
    }

    /// The system has been saved, in the middle of a line that may go on to define more.
    pub(crate) fn note_save(&mut self) {
        self.verbs.clear();
        let last = self.words.iter().rposition(|word| word == "SAVE");
        self.words.drain(..last.unwrap_or(self.words.len()));
    }

    /// The names of those that have not been forgotten or replaced since, the oldest first.
    pub(crate) fn names(&self, machine: &Machine) -> Vec<String> {
        let live = system::verbs(machine).into_iter();
        let unsaved = live.filter(|verb| self.verbs.iter().any(|typed| is_same(typed, verb)));
        unsaved.map(|verb| verb.name).collect()
    }
}

fn is_same(a: &Verb, b: &Verb) -> bool {
    (a.token, a.code, &a.name) == (b.token, b.code, &b.name)
}
