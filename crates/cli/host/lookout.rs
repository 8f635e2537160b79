//! Notices a guest that waits for a device that its machine lacks.

use reptil_boards::hints;
use reptil_machine::{CYCLES_PER_TICK, Machine};

/// A look is not free, so the time to the next grows with the run, up to this.
const LONGEST_PAUSE: u64 = 3600 * CYCLES_PER_TICK;

pub(super) struct Lookout {
    /// The cycle of the next look. After a hint there is none.
    next: Option<u64>,
}

impl Lookout {
    pub(super) fn new() -> Self {
        let next = Some(CYCLES_PER_TICK);
        Self { next }
    }

    /// Looks if it is time to.
    pub(super) fn glance(&mut self, machine: &Machine) -> Option<&'static str> {
        let is_due = machine.cpu().cycles() >= self.next?;
        is_due.then(|| self.look(machine))?
    }

    pub(super) fn look(&mut self, machine: &Machine) -> Option<&'static str> {
        self.next.take()?;
        let (now, hint) = (machine.cpu().cycles(), hints::while_running(machine.cpu()));
        self.next = hint.is_none().then(|| now + (3 * now).min(LONGEST_PAUSE));
        hint
    }
}
