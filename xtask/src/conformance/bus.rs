//! Compares the bus cycles of a case.

use reptil_cpu::{AccessKind, BusCycle};

/// A bus cycle as the pins show it.
#[derive(Debug, PartialEq)]
pub(super) struct Pins {
    pub(super) clock: u64,
    pub(super) is_write: bool,
    pub(super) is_aborted: bool,
    pub(super) function_code: u8,
    /// There is no pin for bit 0.
    pub(super) address: u32,
    /// A byte is in its own half, and the other is 0.
    pub(super) data: u16,
    pub(super) strobes: (bool, bool),
}

impl From<BusCycle> for Pins {
    fn from(cycle: BusCycle) -> Self {
        let strobes = cycle.strobes();
        Self {
            clock: cycle.clock,
            is_write: cycle.kind == AccessKind::Write,
            is_aborted: cycle.is_aborted,
            function_code: cycle.function_code,
            address: cycle.address & !1,
            data: if strobes.1 {
                cycle.data
            } else {
                cycle.data << 8
            },
            strobes,
        }
    }
}

/// The first cycle that differs.
pub(super) fn difference(ours: impl Iterator<Item = BusCycle>, theirs: &[Pins]) -> Option<String> {
    let ours: Vec<_> = ours.map(Pins::from).collect();
    let place = (0..ours.len().max(theirs.len())).find(|&n| ours.get(n) != theirs.get(n))?;
    let (ours, theirs) = (ours.get(place), theirs.get(place));
    Some(format!("bus cycle {place} is {ours:X?}, not {theirs:X?}"))
}
