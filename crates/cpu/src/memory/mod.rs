//! The 16 MB address space, with byte-exact guards, watchpoints and devices.

#[cfg_attr(not(feature = "native"), allow(dead_code))]
mod code;
mod device;
mod image;
mod map;
mod permits;
mod watch;

use std::collections::VecDeque;
use std::fmt;
use std::ops::Range;

use code::CodeWords;
pub(crate) use code::Staleness;
pub use device::DeviceAccess;
pub(crate) use image::Image;
pub use map::Access;
use map::AccessMap;
use permits::Granted;
pub(crate) use permits::{PERMITS, REACH};
#[cfg(feature = "native")]
pub(crate) use permits::{RUN, permit};
pub(crate) use watch::Touch;
pub use watch::{WatchHit, WatchKind, Watchpoint};

pub(crate) const SIZE: u32 = 1 << 24;
const PAGE: usize = 4096;
const CELLS: usize = PERMITS + (SIZE + REACH) as usize;

/// All that the 68000 can address. Addresses wrap at 24 bits, as they do on its pins.
///
/// ```
/// use reptil_cpu::{Access, Memory};
///
/// let mut memory = Memory::new();
/// memory.set_access(0x1001..0x1002, Access::ReadOnly);
/// assert_eq!(memory.write(0x1000, b"no").unwrap_err().address, 0x1001);
/// memory.poke(0x1000, b"ok");
/// assert_eq!(memory.bytes(0x1000..0x1002), b"ok");
/// ```
pub struct Memory {
    /// The guest's bytes, and from `PERMITS` on their permits. The host maps only what is used.
    cells: Box<[u8; CELLS]>,
    pages: Vec<Page>,
    map: AccessMap,
    watchpoints: Vec<Watchpoint>,
    pub(crate) touches: Vec<Touch>,
    device_accesses: VecDeque<DeviceAccess>,
    pub(crate) staleness: Staleness,
    /// It covers the open ranges that compiled code has relied on.
    open: Option<Range<u32>>,
    /// The address of the two words in the prefetch queue while the host has the memory.
    pub(crate) prefetched: u32,
    /// Whether the host has changed those words or their access.
    pub(crate) prefetch_outdated: bool,
    /// No permit is granted, so that every access is looked at.
    withholds_permits: bool,
}

#[derive(Clone, Default)]
struct Page {
    granted: Granted,
    /// Whether it may hold anything but zeros.
    used: bool,
    /// Present if compiled code has relied on the page.
    code: Option<Box<CodeWords>>,
}

/// An access that the memory's [`Access`] forbids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("bus error at ${address:06X}")]
pub struct BusError {
    /// The first byte that was refused.
    pub address: u32,
}

impl Memory {
    /// Zeroed memory, all of it [`Access::ReadWrite`].
    pub fn new() -> Self {
        let cells = vec![0; CELLS].into_boxed_slice();
        Self {
            cells: cells.try_into().expect("the length is CELLS"),
            pages: vec![Page::default(); SIZE as usize / PAGE],
            map: AccessMap::default(),
            watchpoints: Vec::new(),
            touches: Vec::new(),
            device_accesses: VecDeque::new(),
            staleness: Staleness::default(),
            open: None,
            prefetched: 0,
            prefetch_outdated: false,
            withholds_permits: false,
        }
    }

    /// Sets what the guest may do in `range`. The part beyond 16 MB is ignored.
    pub fn set_access(&mut self, range: Range<u32>, access: Access) {
        let range = range.start..range.end.min(SIZE);
        if self.map.runs(range.clone()).all(|run| run.1 == access) {
            return;
        }
        self.map.set(range.clone(), access);
        self.refresh(range.clone());
        if matches!(access, Access::None | Access::Device) {
            self.outdate_prefetch(&range);
            self.note_restriction(range);
        }
    }

    /// What the guest may do at `address`.
    pub fn access(&self, address: u32) -> Access {
        self.map.get(address % SIZE)
    }

    /// Whether nothing has been loaded or written in the 4 KB around `address`.
    pub fn is_untouched(&self, address: u32) -> bool {
        !self.pages[(address % SIZE) as usize / PAGE].used
    }

    /// The bytes in `range`, which is cut off at 16 MB. Has no side effects and ignores guards.
    pub fn bytes(&self, range: Range<u32>) -> &[u8] {
        let end = range.end.min(SIZE);
        &self.cells[range.start.min(end) as usize..end as usize]
    }

    /// Fills `buffer` from `address`. Has no side effects and ignores guards.
    pub fn peek(&self, address: u32, buffer: &mut [u8]) {
        for (range, part) in spans(address, buffer.len()) {
            buffer[part].copy_from_slice(self.bytes(range));
        }
    }

    /// [Peeks](Self::peek) at a byte.
    #[inline]
    pub fn peek_u8(&self, address: u32) -> u8 {
        self.cells[(address % SIZE) as usize]
    }

    /// [Peeks](Self::peek) at a word.
    #[inline]
    pub fn peek_u16(&self, address: u32) -> u16 {
        u16::from_be_bytes([0, 1].map(|offset| self.peek_u8(address.wrapping_add(offset))))
    }

    /// [Peeks](Self::peek) at a long word.
    #[inline]
    pub fn peek_u32(&self, address: u32) -> u32 {
        u32::from(self.peek_u16(address)) << 16 | u32::from(self.peek_u16(address.wrapping_add(2)))
    }

    /// Stores `bytes` at `address`, ignoring guards and watchpoints. Code that is changed runs in
    /// its new form, even if it is the next instruction.
    pub fn poke(&mut self, address: u32, bytes: &[u8]) {
        for (range, part) in spans(address, bytes.len()) {
            self.outdate_prefetch(&range);
            self.change(range.start, &bytes[part]);
        }
    }

    /// Reads on the guest's behalf: guards and watchpoints apply, alignment does not.
    pub fn read(&mut self, address: u32, buffer: &mut [u8]) -> Result<(), BusError> {
        self.admit(address, buffer.len(), false)?;
        self.peek(address, buffer);
        Ok(())
    }

    /// Writes on the guest's behalf: guards and watchpoints apply, alignment does not. If any
    /// byte is refused, none is written.
    pub fn write(&mut self, address: u32, bytes: &[u8]) -> Result<(), BusError> {
        self.admit(address, bytes.len(), true)?;
        for (range, part) in spans(address, bytes.len()) {
            self.outdate_prefetch(&range);
            self.store(range.start, &bytes[part]);
        }
        Ok(())
    }

    /// Whether the guards allow an access.
    pub(crate) fn check(&self, address: u32, length: usize, write: bool) -> Result<(), BusError> {
        let mut runs = spans(address, length).flat_map(|(range, _)| self.map.runs(range));
        match runs.find(|(_, access)| !access.allows(write)) {
            Some((run, _)) => Err(BusError { address: run.start }),
            None => Ok(()),
        }
    }

    /// Checks an access against the guards, and shows it to the watchpoints if it passes.
    pub(crate) fn admit(
        &mut self,
        address: u32,
        length: usize,
        write: bool,
    ) -> Result<(), BusError> {
        self.check(address, length, write)?;
        for (range, _) in spans(address, length) {
            self.grant(range.start, write);
            self.note_touch(range, write);
        }
        Ok(())
    }

    /// The `N` bytes of an access that has its permit.
    #[inline]
    pub(crate) fn permitted<const N: usize>(&mut self, address: u32) -> &mut [u8; N] {
        let rest = &mut self.cells[(address % SIZE) as usize..];
        rest.first_chunk_mut().expect("the permits follow")
    }

    /// Stores bytes that do not wrap, leaving the prefetch queue as it is.
    pub(crate) fn change(&mut self, address: u32, bytes: &[u8]) {
        let start = address % SIZE;
        let range = start..start + bytes.len() as u32;
        self.mark_used(range.clone());
        self.note_change(start, bytes);
        self.cells[range.start as usize..range.end as usize].copy_from_slice(bytes);
    }

    fn mark_used(&mut self, range: Range<u32>) {
        pages(range).for_each(|page| self.pages[page].used = true);
    }

    fn outdate_prefetch(&mut self, range: &Range<u32>) {
        let mut queue = (0..4).map(|offset| self.prefetched.wrapping_add(offset) % SIZE);
        self.prefetch_outdated |= queue.any(|address| range.contains(&address));
    }
}

impl Default for Memory {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Memory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut memory = f.debug_struct("Memory");
        memory.field("map", &self.map).finish_non_exhaustive()
    }
}

/// The numbers of the pages that `range` touches.
fn pages(range: Range<u32>) -> Range<usize> {
    range.start as usize / PAGE..(range.end.min(SIZE) as usize).div_ceil(PAGE)
}

/// Cuts an access where it wraps. Gives each piece's addresses and its place in the whole.
fn spans(address: u32, length: usize) -> impl Iterator<Item = (Range<u32>, Range<usize>)> {
    let mut done = 0;
    std::iter::from_fn(move || {
        let start = address.wrapping_add(done as u32) % SIZE;
        let count = (length - done).min((SIZE - start) as usize);
        done += count;
        (count > 0).then(|| (start..start + count as u32, done - count..done))
    })
}
