//! Memory-mapped devices.
//!
//! A device's register is a byte of memory with [`Access::Device`]. The byte holds what a read
//! gives, and the host keeps it up to date. So peeks and snapshots need not know of devices, and
//! compiled code, which has no permit there, leaves every access to the interpreter.

use std::ops::Range;

use super::{Access, Memory, SIZE, Touch};

/// The guest's use of one register of a device. A word makes two, and a fetch makes none.
///
/// ```
/// use reptil_cpu::{Access, Cpu, Limit, Memory, Stop};
///
/// let mut memory = Memory::new();
/// memory.set_access(0x2000..0x2001, Access::Device);
/// // MOVE.B #7,$2000
/// memory.poke(0, &[0x11, 0xFC, 0, 7, 0x20, 0]);
/// let mut cpu = Cpu::new(memory);
///
/// assert_eq!(cpu.run(Limit::NONE), Stop::Device);
/// let access = cpu.memory_mut().take_device_access().unwrap();
/// assert_eq!((access.address, access.written), (0x2000, Some(7)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DeviceAccess {
    /// The register.
    pub address: u32,
    /// The byte that was written, or `None` for a read.
    pub written: Option<u8>,
}

impl Memory {
    /// The oldest use of a device that the host has not yet taken. A host with devices takes them
    /// all after each run, whatever ended it. They are no part of a snapshot.
    pub fn take_device_access(&mut self) -> Option<DeviceAccess> {
        self.device_accesses.pop_front()
    }

    pub(crate) fn has_device(&self, range: Range<u32>) -> bool {
        self.map.runs(range).any(|run| run.1 == Access::Device)
    }

    /// Makes a guest's write that does not wrap. Devices get their bytes, and memory the rest.
    pub(crate) fn store(&mut self, address: u32, bytes: &[u8]) {
        let start = address % SIZE;
        if !self.has_device(start..start + bytes.len() as u32) {
            return self.change(start, bytes);
        }
        for (address, &byte) in (start..).zip(bytes) {
            match self.access(address) {
                Access::Device => self.touches.push(Touch {
                    sent: Some(byte),
                    ..Touch::new(address..address + 1, true)
                }),
                _ => self.change(address, &[byte]),
            }
        }
    }

    /// Passes on to the host what an instruction that has ended did to devices, and tells whether
    /// there was anything. Until then it can be undone.
    pub(super) fn commit_device_accesses(&mut self) -> bool {
        let before = self.device_accesses.len();
        for touch in &self.touches {
            if touch.write == touch.sent.is_some() {
                let written = touch.sent;
                let accesses = (touch.address..touch.address + touch.length)
                    .filter(|&address| self.map.get(address) == Access::Device)
                    .map(|address| DeviceAccess { address, written });
                self.device_accesses.extend(accesses);
            }
        }
        self.device_accesses.len() > before
    }
}
