//! Whose a verb is, and how much a user needs to see it.

use crate::{Verb, Verbs};

/// How near a verb is to the user, the nearest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Rank {
    /// The user defined it, or gave one of the core's verbs a new body.
    User,
    /// `HELP` lists it under a subject.
    Everyday,
    /// The system or a library has it for its own work.
    Inner,
}

impl Verbs<'_> {
    /// The rank of `verb`.
    ///
    /// A system that the first release saved has no inner verbs, and its libraries count as the
    /// user's. So does every verb of a program that is not the language.
    pub fn rank(&self, verb: &Verb) -> Rank {
        let Some(directory) = self.directory else {
            return Rank::User;
        };
        let is_core = verb.token <= self.memory.peek_u16(directory.fence);
        let is_in_pool =
            self.near_code(verb.token) >= self.kernel.code_table() + directory.table_size;
        let Some(annex) = directory.annex else {
            return if is_core { Rank::Everyday } else { Rank::User };
        };
        match self.memory.peek_u16(annex.ranks + u32::from(verb.token)) {
            _ if is_core && is_in_pool => Rank::User,
            0 => Rank::User,
            1 => Rank::Inner,
            _ => Rank::Everyday,
        }
    }
}
