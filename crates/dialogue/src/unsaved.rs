//! The verbs that exist only in memory.
//!
//! A verb that came from a file can be loaded again. So one counts only if it is new or has a new
//! body after some typed lines, and those lines quote its name. Lines that are typed in the window
//! are not seen here, so every verb of the user's that comes between two of ours counts.

use reptil_mac::Machine;
use reptil_verbs::{Rank, Verb};

use crate::system;

/// The single quotes that the language takes.
const QUOTES: [char; 3] = ['\'', '‘', '’'];

#[derive(Default)]
pub(crate) struct Unsaved {
    verbs: Vec<Verb>,
    /// The dictionary before the first of `words`. `None` until the first prompt.
    before: Option<Vec<Verb>>,
    /// What has been typed since the last prompt with no open structure.
    words: Vec<String>,
}

impl Unsaved {
    /// The guest is about to get a typed line.
    pub(crate) fn note_line(&mut self, line: &str, machine: &Machine) {
        if self.words.is_empty() {
            self.settle(machine);
        }
        self.words
            .extend(line.split_whitespace().map(str::to_uppercase));
    }

    /// The guest has dealt with the typed lines, and has no open structure.
    pub(crate) fn settle(&mut self, machine: &Machine) {
        self.verbs.extend(self.fresh(machine));
        self.before = Some(system::verbs(machine));
        self.words.clear();
    }

    /// The system has been saved, in the middle of a line that may go on to define more.
    pub(crate) fn note_save(&mut self, machine: &Machine) {
        let last = self.words.iter().rposition(|word| word == "SAVE");
        self.words.drain(..last.unwrap_or(self.words.len()));
        if self.words.is_empty() {
            self.settle(machine);
        }
        self.verbs.clear();
    }

    /// The names of those that have not been forgotten or replaced since, the oldest first.
    pub(crate) fn names(&self, machine: &Machine) -> Vec<String> {
        let typed = [self.verbs.clone(), self.fresh(machine)].concat();
        let live = system::verbs(machine).into_iter();
        let unsaved = live.filter(|verb| typed.iter().any(|it| is_same(it, verb)));
        unsaved.map(|verb| verb.name).collect()
    }

    /// The verbs that have been typed since `before`.
    fn fresh(&self, machine: &Machine) -> Vec<Verb> {
        let Some(before) = &self.before else {
            return Vec::new();
        };
        let is_new = |(index, verb): &(usize, Verb)| {
            before.get(*index).is_none_or(|old| !is_same(old, verb))
        };
        let quoted = || self.words.iter().filter_map(|it| it.strip_prefix(QUOTES));
        let fresh = system::with_verbs(machine, |verbs| {
            let is_typed = |verb: &Verb| match self.words.is_empty() {
                true => verbs.rank(verb) == Rank::User,
                false => quoted().any(|name| name == verb.name.to_uppercase()),
            };
            let new = verbs.all().enumerate().filter(is_new);
            new.map(|(_, verb)| verb).filter(is_typed).collect()
        });
        fresh.unwrap_or_default()
    }
}

fn is_same(a: &Verb, b: &Verb) -> bool {
    (a.token, a.code, &a.name) == (b.token, b.code, &b.name)
}
