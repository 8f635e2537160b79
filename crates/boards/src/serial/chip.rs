//! What a board needs of a serial chip, and how one is wired to the processor.

use reptil_cpu::{Memory, Request};

/// The level of the terminal on Motorola's own board.
const USUAL_LEVEL: u8 = 5;
/// Add a level to get its vector.
const AUTOVECTOR: u8 = 24;

/// A serial chip with no delays: what is sent has gone at once, and no byte is ever overrun.
pub(super) trait Chip: Send + Sync {
    fn duplicate(&self) -> Box<dyn Chip>;

    fn registers(&self) -> u32;

    /// What a read of `register` would give.
    fn peek(&self, register: u32) -> u8;

    /// Has the effect of a read, or of a write of `written`.
    fn access(&mut self, register: u32, written: Option<u8>, now: u64) -> Effect;

    /// Whether the receiver is on and empty.
    fn has_room(&self) -> bool;

    fn receive(&mut self, byte: u8);

    /// Whether a byte that it received would interrupt.
    fn listens(&self) -> bool;

    fn interrupts(&self) -> bool;

    /// The vector that it supplies, if the guest has given it one.
    fn vector(&self) -> Option<u8> {
        None
    }

    /// The cycle at which its timer next has something to show.
    fn alarm(&self) -> Option<u64> {
        None
    }

    /// Lets that happen, if its time has come.
    fn keep_time(&mut self, _now: u64) {}

    /// Whether the guest heeds a timer that runs.
    fn has_timer(&self) -> bool {
        false
    }
}

/// What an access means to the other end of the line.
pub(super) enum Effect {
    None,
    /// The guest looked for a byte, and found none.
    Looked,
    /// The guest took a byte.
    Took,
    Sent(u8),
}

/// A chip at an address.
pub(super) struct Port {
    pub(super) chip: Box<dyn Chip>,
    address: u32,
    level: Option<u8>,
}

impl Port {
    pub(super) fn new(chip: Box<dyn Chip>, address: u32, level: Option<u8>) -> Self {
        Self {
            chip,
            address,
            level,
        }
    }

    /// A chip has eight data lines, so its registers are all on even addresses or all on odd.
    pub(super) fn addresses(&self) -> impl Iterator<Item = u32> {
        (self.address..)
            .step_by(2)
            .take(self.chip.registers() as usize)
    }

    pub(super) fn register_at(&self, address: u32) -> Option<u32> {
        (0..)
            .zip(self.addresses())
            .find_map(|(register, at)| (at == address).then_some(register))
    }

    /// Puts what its registers hold where the processor reads them.
    pub(super) fn show(&self, memory: &mut Memory) {
        for (register, address) in (0..).zip(self.addresses()) {
            let byte = self.chip.peek(register);
            if memory.peek_u8(address) != byte {
                memory.poke(address, &[byte]);
            }
        }
    }

    /// The interrupt that it would ask for. Where the wiring is not given, the guest's table of
    /// vectors shows it.
    pub(super) fn request(&self, memory: &Memory) -> Request {
        let is_set = |vector: u8| memory.peek_u32(4 * u32::from(vector)) != 0;
        let mut levels = [USUAL_LEVEL, 6, 4, 3, 2, 1].into_iter();
        let handled = levels.find(|level| is_set(AUTOVECTOR + level));
        let level = self.level.or(handled).unwrap_or(USUAL_LEVEL);
        let vector = self
            .chip
            .vector()
            .filter(|&own| is_set(own) || !is_set(AUTOVECTOR + level));
        Request { level, vector }
    }
}

impl Clone for Port {
    fn clone(&self) -> Self {
        Self::new(self.chip.duplicate(), self.address, self.level)
    }
}
