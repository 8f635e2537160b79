//! What the processor's pins show.

use crate::AccessKind;

/// One bus cycle, which takes four clocks. Between two, the bus is idle.
///
/// ```
/// use reptil_cpu::{AccessKind, Cpu, Memory};
///
/// let mut memory = Memory::new();
/// // MOVE.B #7,$2001
/// memory.poke(0, &[0x11, 0xFC, 0, 7, 0x20, 1]);
/// let mut cpu = Cpu::new(memory);
/// cpu.set_bus_log(true);
/// cpu.step();
///
/// let write = cpu.take_bus_cycles().find(|it| it.kind == AccessKind::Write).unwrap();
/// assert_eq!((write.clock, write.address, write.data), (8, 0x2001, 7));
/// assert_eq!(write.strobes(), (false, true));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BusCycle {
    /// The count of [`Cpu::cycles`](crate::Cpu::cycles) when it starts.
    pub clock: u64,
    /// Its purpose. A read of a PC-relative operand is no fetch, though it is in program space.
    pub kind: AccessKind,
    /// Its 24 bits of address.
    pub address: u32,
    /// 1 or 2.
    pub bytes: u8,
    /// The byte or word that is read or written. An aborted read has none, and gives 0.
    pub data: u16,
    /// 1 for data and 2 for a program, plus 4 in supervisor mode; or [`Self::ACKNOWLEDGE`].
    pub function_code: u8,
    /// It ends in a bus or address error.
    pub is_aborted: bool,
}

impl BusCycle {
    /// The function code of the read that asks a device for its interrupt's vector.
    pub const ACKNOWLEDGE: u8 = 7;

    /// Whether the upper and the lower data strobe are asserted.
    pub fn strobes(&self) -> (bool, bool) {
        let is_odd = self.address % 2 == 1;
        (self.bytes == 2 || !is_odd, self.bytes == 2 || is_odd)
    }
}
