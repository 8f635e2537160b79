//! Making host code executable, and calling it. All of the crate's `unsafe` is here.
//!
//! # The contract
//!
//! [`Host::install`] is given only trees from [`translate`](super::translate), whose code touches
//! nothing but the following.
//!
//! - Its stack, and the [`Context`]: at fixed offsets, and in the two tables at a masked index.
//! - The permits, at an address masked to 24 bits plus an offset within
//!   [`REACH`](crate::memory::REACH). The memory has that much padding on both sides of them.
//! - The guest's bytes at such an address, once its permit has been seen. The padding holds no
//!   permits, and none is granted to an access that would cross the end of the guest's bytes.
//! - The guest's bytes within the open range, for reading, once a guard has seen the pointer there.
//!
//! It leaves only by returning, or by a jump through the jump table. That table is private
//! to this module, and each slot always holds an entry from the same back end, which lives as long
//! as the `Host`. It does not trap: a divisor is tested before it is used. So whatever the guest's
//! bytes are, it can reach only its own memory. No page is ever writable and executable at once.

#![allow(unsafe_code)]

use std::mem::offset_of;

use memmap2::{Mmap, MmapMut};

use super::Error;
use super::backend::{Backend, Generate, Object};
use super::context::{Context, Fuel, SLOTS, Site};
use super::tree::Region;
use crate::Memory;

/// The offset of the jump table from the context.
pub(super) const JUMP_TABLE: usize = offset_of!(Shared, table);

/// Regions are packed into chunks of this size, but only where the processor keeps its caches in
/// step by itself. Elsewhere each gets fresh pages, as in Cranelift's JIT: `clear_cache` does not
/// write the data cache back, and Linux does so only when a page first becomes executable.
const CHUNK: Option<usize> = if cfg!(target_arch = "x86_64") {
    Some(256 << 10)
} else {
    None
};
const PAGE: usize = 4096;
const ALIGNMENT: usize = 64;

/// Context, memory, fuel, site and the entry to call. Gives the fuel that is left.
#[cfg(target_arch = "x86_64")]
type Trampoline = unsafe extern "sysv64" fn(*mut Shared, *mut u8, i64, u64, usize) -> i64;
#[cfg(not(target_arch = "x86_64"))]
type Trampoline = unsafe extern "C" fn(*mut Shared, *mut u8, i64, u64, usize) -> i64;

#[repr(C)]
struct Shared {
    context: Context,
    table: [usize; SLOTS],
}

/// An entry to installed code, as an index into its host's list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Code(usize);

/// The code generator, the code that it has made, and the state that the code works on.
pub(super) struct Host {
    shared: Box<Shared>,
    backend: Backend,
    chunks: Vec<Mmap>,
    size: usize,
    /// How much of the last chunk is taken.
    used: usize,
    /// The address of each entry: the trampoline, the miss, and then those of the regions.
    entries: Vec<usize>,
}

const TRAMPOLINE: Code = Code(0);
/// Fills the slots that have no region. It returns to the host.
const MISS: Code = Code(1);

impl Host {
    /// Fails on a host that forbids new code.
    pub(super) fn new(mut backend: Backend) -> Result<Self, Error> {
        let fixed = [backend.trampoline()?, backend.miss()?];
        let mut host = Self {
            // SAFETY: `Shared` is all integers. Its table is filled below, before any code runs.
            shared: unsafe { Box::new_zeroed().assume_init() },
            backend,
            chunks: Vec::new(),
            size: 0,
            used: 0,
            entries: Vec::new(),
        };
        for object in fixed {
            host.place(object)?;
        }
        host.shared.table.fill(host.entries[MISS.0]);
        Ok(host)
    }

    #[inline]
    pub(super) fn context(&mut self) -> &mut Context {
        &mut self.shared.context
    }

    /// The bytes that have been set aside for code.
    pub(super) fn size(&self) -> usize {
        self.size
    }

    /// Compiles `region`, and gives an entry for each of its trees. After an error no code may be
    /// run, and the host refuses to.
    pub(super) fn install(&mut self, region: &Region) -> Result<Vec<Code>, Error> {
        let (first, object) = (self.entries.len(), self.backend.compile(region)?);
        self.place(object)?;
        Ok((first..self.entries.len()).map(Code).collect())
    }

    fn place(&mut self, Object { bytes, entries }: Object) -> Result<(), Error> {
        // Until the chunk is executable again, `run` must find nothing to call.
        let mut all = std::mem::take(&mut self.entries);
        let used = self.used;
        let (mut chunk, start) = match self
            .chunks
            .pop_if(|chunk| used + bytes.len() <= chunk.len())
        {
            Some(chunk) => (chunk.make_mut()?, used),
            None => {
                let length = CHUNK.map_or(bytes.len(), |chunk| chunk.max(bytes.len()));
                self.size += length.next_multiple_of(PAGE);
                (MmapMut::map_anon(length)?, 0)
            }
        };
        chunk[start..][..bytes.len()].copy_from_slice(&bytes);
        let address = chunk[start..].as_ptr();
        // The order is that of Cranelift's own JIT. The cache is cleared while the pages are still
        // writable, as some processors get that wrong once they are not, and the pipelines last.
        // SAFETY: the range is the code just written, within the chunk.
        unsafe { icache::clear_cache(address.cast(), bytes.len()) }?;
        let chunk = chunk.make_exec()?;
        icache::pipeline_flush_mt()?;
        self.used = (start + bytes.len()).next_multiple_of(ALIGNMENT);
        self.chunks.push(chunk);
        all.extend(entries.iter().map(|offset| address as usize + offset));
        self.entries = all;
        Ok(())
    }

    /// Makes jumps to `site`'s slot go to `code`, or with `None` return to the host.
    #[inline]
    pub(super) fn link(&mut self, site: Site, code: Option<Code>) {
        self.shared.table[site.slot()] = self.entries[code.unwrap_or(MISS).0];
    }

    /// Runs `code` from `site` until it returns.
    #[inline]
    pub(super) fn run(&mut self, code: Code, site: Site, memory: &mut Memory, fuel: Fuel) -> Fuel {
        let (trampoline, entry) = (self.entries[TRAMPOLINE.0], self.entries[code.0]);
        // SAFETY: both are installed code that fits this signature, in chunks that are
        // executable. They keep the contract above, and both pointers are exclusive for the call.
        Fuel(unsafe {
            let trampoline = std::mem::transmute::<usize, Trampoline>(trampoline);
            trampoline(
                &raw mut *self.shared,
                memory.as_mut_ptr(),
                fuel.0,
                site.0,
                entry,
            )
        })
    }
}
