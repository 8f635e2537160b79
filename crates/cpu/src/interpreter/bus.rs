//! The bus that the `m68k` core sees.
//!
//! The core is never told of a bus error, since its frames are wrong. The bus notes the first
//! failed cycle, drops every write after it, and lets the instruction run out.

use m68k::AddressBus;
use m68k::core::memory::BusFault;

use super::bus_log::BusLog;
use crate::memory::SIZE;
use crate::{AccessKind, FailedAccess, Memory};

/// Memory, and a record of what the present instruction has done to it.
pub(crate) struct Bus {
    pub(crate) memory: Memory,
    /// What each write replaced: address, length and bytes.
    journal: Vec<(u32, usize, [u8; 4])>,
    /// The time since the instruction began.
    pub(super) clocks: u32,
    pub(super) failure: Option<Failure>,
    /// An access has gone the slow way, as any that fails or is watched does.
    pub(super) has_taken_care: bool,
    /// While there is one, the memory withholds its permits, so the quick ways need not ask.
    pub(crate) log: Option<Box<BusLog>>,
}

/// The first bus cycle of an instruction that failed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Failure {
    /// The time from the start of the instruction to the start of the cycle.
    pub(super) clocks: u32,
    /// The low 24 bits of the address.
    pub(super) address: u32,
    pub(super) write: bool,
    /// Whether the address was odd, as opposed to guarded.
    pub(super) misaligned: bool,
}

impl Bus {
    pub(crate) fn new(memory: Memory) -> Self {
        Self {
            memory,
            journal: Vec::new(),
            clocks: 0,
            failure: None,
            has_taken_care: false,
            log: None,
        }
    }

    /// Starts the record afresh, at this count of cycles.
    #[inline]
    pub(super) fn begin(&mut self, clock: u64) {
        if let Some(log) = &mut self.log {
            log.begin(clock);
        }
        (self.failure, self.has_taken_care) = (None, false);
        self.begin_next();
    }

    /// As [`begin`](Self::begin), with no log and after an instruction that took no care.
    #[inline]
    pub(super) fn begin_next(&mut self) {
        self.journal.clear();
        self.clocks = 0;
    }

    pub(super) fn has_written(&self) -> bool {
        !self.journal.is_empty()
    }

    /// Takes back every write since [`begin`](Self::begin).
    pub(super) fn undo(&mut self) {
        while let Some((address, length, old)) = self.journal.pop() {
            self.memory.change(address, &old[..length]);
        }
        self.memory.touches.retain(|touch| !touch.write);
    }

    /// Takes back all that has been done since [`begin`](Self::begin), as if it never had.
    pub(super) fn abandon(&mut self) {
        self.undo();
        if let Some(log) = &mut self.log {
            log.cut(0);
        }
    }

    /// Shows each write since [`begin`](Self::begin), and takes them all back.
    pub(crate) fn show_and_undo(&mut self, mut show: impl FnMut(u32, &[u8])) {
        for &(address, length, _) in &self.journal {
            show(
                address % SIZE,
                &self.memory.peek_u32(address).to_be_bytes()[..length],
            );
        }
        self.undo();
    }

    /// Writes a word of an exception frame.
    pub(super) fn store_word(&mut self, address: u32, word: u16) -> Result<(), FailedAccess> {
        self.failure = None;
        if address.is_multiple_of(2) {
            self.write(address % SIZE, word.to_be_bytes());
            if self.failure.is_none() {
                return Ok(());
            }
        }
        let kind = AccessKind::Write;
        Err(FailedAccess { address, kind })
    }

    /// Reads an exception vector.
    pub(super) fn load_long(&mut self, address: u32) -> Result<u32, FailedAccess> {
        let (long, kind) = (self.read_long(address), AccessKind::Read);
        self.failure.map_or(Ok(long), |Failure { address, .. }| {
            Err(FailedAccess { address, kind })
        })
    }

    /// The two words that fill the prefetch queue for an instruction at `pc`.
    #[inline]
    pub(super) fn fetch(&mut self, pc: u32) -> Result<[u16; 2], FailedAccess> {
        let addresses = [pc, pc.wrapping_add(2)];
        if !self.memory.permits(pc, 4, false) {
            self.memory.grant(pc, false);
            let fails =
                |&address: &u32| pc % 2 == 1 || self.memory.check(address, 2, false).is_err();
            if let Some(address) = addresses.into_iter().find(fails) {
                let kind = AccessKind::Fetch;
                return Err(FailedAccess { address, kind });
            }
        }
        Ok(addresses.map(|address| self.memory.peek_u16(address)))
    }

    #[inline]
    fn read<const N: usize>(&mut self, address: u32) -> [u8; N] {
        if self.memory.permits(address, N as u32, false) {
            self.clocks += clocks(N);
            return *self.memory.permitted(address);
        }
        self.read_with_care(address)
    }

    #[inline]
    fn write<const N: usize>(&mut self, address: u32, bytes: [u8; N]) {
        if self.failure.is_some() || !self.memory.permits(address, N as u32, true) {
            return self.write_with_care(address, &bytes);
        }
        self.clocks += clocks(N);
        let mut old = [0; 4];
        old[..N].copy_from_slice(&std::mem::replace(self.memory.permitted(address), bytes));
        self.journal.push((address, N, old));
    }

    #[cold]
    #[inline(never)]
    fn read_with_care<const N: usize>(&mut self, address: u32) -> [u8; N] {
        let mut bytes = [0; N];
        self.memory.peek(address, &mut bytes);
        for (address, word) in (address..).step_by(2).zip(bytes.chunks(2)) {
            self.cycle(address, word, false);
        }
        bytes
    }

    #[cold]
    fn write_with_care(&mut self, address: u32, bytes: &[u8]) {
        for (address, word) in (address..).step_by(2).zip(bytes.chunks(2)) {
            if self.cycle(address, word, true) {
                let old = self.memory.peek_u32(address).to_be_bytes();
                self.journal.push((address, word.len(), old));
                self.memory.store(address, word);
            }
        }
    }

    /// Runs one bus cycle's checks, and tells whether it goes ahead.
    fn cycle(&mut self, address: u32, data: &[u8], write: bool) -> bool {
        self.has_taken_care = true;
        if self.failure.is_some() {
            return false;
        }
        let length = data.len();
        if let Some(log) = &mut self.log {
            let kind = if write {
                AccessKind::Write
            } else {
                AccessKind::Read
            };
            log.add(self.clocks, kind, address, data);
        }
        if self.memory.admit(address, length, write).is_err() {
            self.failure = Some(Failure {
                clocks: self.clocks,
                address: address % SIZE,
                write,
                misaligned: false,
            });
        }
        self.clocks += clocks(length);
        self.failure.is_none()
    }
}

const fn clocks(length: usize) -> u32 {
    if length == 4 { 8 } else { 4 }
}

impl AddressBus for Bus {
    #[inline]
    fn read_byte(&mut self, address: u32) -> u8 {
        u8::from_be_bytes(self.read(address))
    }

    #[inline]
    fn read_word(&mut self, address: u32) -> u16 {
        u16::from_be_bytes(self.read(address))
    }

    #[inline]
    fn read_long(&mut self, address: u32) -> u32 {
        u32::from_be_bytes(self.read(address))
    }

    #[inline]
    fn write_byte(&mut self, address: u32, value: u8) {
        self.write(address, [value]);
    }

    #[inline]
    fn try_write_word(&mut self, address: u32, value: u16) -> Result<(), BusFault> {
        self.write(address, value.to_be_bytes());
        Ok(())
    }

    #[inline]
    fn try_write_long(&mut self, address: u32, value: u32) -> Result<(), BusFault> {
        self.write(address, value.to_be_bytes());
        Ok(())
    }

    /// The core makes unchecked writes only to stack its own address error frame. That frame is
    /// dropped, but it tells us of the error: the first word is the status.
    fn write_word(&mut self, _: u32, status: u16) {
        self.has_taken_care = true;
        self.failure.get_or_insert(Failure {
            clocks: self.clocks,
            address: SIZE,
            write: status & 0x10 == 0,
            misaligned: true,
        });
    }

    /// The first long word of the core's frame is the address.
    fn write_long(&mut self, _: u32, address: u32) {
        if let Some(failure) = self.failure.as_mut().filter(|f| f.address == SIZE) {
            failure.address = address % SIZE;
        }
    }

    #[inline]
    fn sync(&mut self, clocks: u32) {
        self.clocks += clocks;
    }
}
