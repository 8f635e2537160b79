//! What a comparison reads from: a log or a running machine.

use crate::{Entry, ReadError, Record};

/// A stream of entries, in the order of their indexes.
pub trait Source {
    /// The next entry. Those with an index under `wanted` will be thrown away, so the source may
    /// pass over them.
    fn next(&mut self, wanted: u64) -> Result<Option<Entry>, ReadError>;

    /// Whether it is a running machine. A reference need not last as long as one.
    fn is_live(&self) -> bool {
        false
    }

    /// How often it logs one address at most, if it has such a limit.
    fn most_visits(&self) -> Option<u32> {
        None
    }

    /// Asks a machine to take on the registers of `first`. Returns its new last entry if it did.
    fn adopt(&mut self, _first: &Record) -> Option<Entry> {
        None
    }

    /// Asks a machine to take an interrupt now. Returns its new last entry if it did.
    fn interrupt(&mut self, _level: u8) -> Option<Entry> {
        None
    }
}
