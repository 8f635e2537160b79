//! What an image holds, and where it starts.

use std::ops::Range;
use std::sync::Arc;

use reptil_resources::Application;
use reptil_symbols::Symbols;

use crate::{ADDRESS_SPACE, LoadError, on_the_bus};

/// A program that a machine can boot.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Image {
    /// What to load.
    pub segments: Vec<Segment>,
    /// The address of the first instruction.
    pub entry: u32,
    /// The first stack pointer, if the image has a reset vector.
    pub stack: Option<u32>,
    /// Where the reset SSP and PC are, if the image has them.
    pub vectors: Option<u32>,
    /// Where an ELF keeps its variables as it runs.
    pub variables: Vec<Range<u32>>,
    /// For a program that starts in an A5 world, the bytes that it needs below A5.
    pub below_a5: Option<u32>,
    /// Whether this is a flat image that loads at [`MACINTOSH_ROM`](crate::MACINTOSH_ROM).
    pub is_rom: bool,
    /// For a Macintosh application, all that it takes to launch it.
    pub application: Option<Arc<Application>>,
    /// An ELF's symbols. A flat image has none of its own; its `.sym` file can be put here.
    pub symbols: Symbols,
}

/// Bytes to load at one address.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Segment {
    /// Where the first byte goes.
    pub address: u32,
    /// The bytes in the file.
    pub bytes: Vec<u8>,
    /// The address after the segment, which may have zeros after its bytes.
    pub end: u32,
}

impl Image {
    /// The bytes from `address` to the end of its segment; none if nothing loads there.
    pub fn bytes_at(&self, address: u32) -> &[u8] {
        (self.segments.iter())
            .filter_map(|s| s.bytes.get(address.checked_sub(s.address)? as usize..))
            .find(|rest| !rest.is_empty())
            .unwrap_or_default()
    }

    /// Whether the first instruction is in the image, at an even address.
    pub fn check_entry(&self) -> Result<(), LoadError> {
        let entry = self.entry;
        let problem = if self.bytes_at(on_the_bus(entry)).len() < 2 {
            "outside the image"
        } else if entry % 2 == 1 {
            "odd"
        } else {
            return Ok(());
        };
        Err(LoadError::BadEntry { entry, problem })
    }

    /// Loads `other` as well. The first image that has reset vectors starts the machine, as a
    /// monitor does, or else the first of all.
    pub fn add(&mut self, mut other: Self) -> Result<(), LoadError> {
        if let Some(address) = clash(&self.segments, &other.segments) {
            return Err(LoadError::Overlap(address));
        }
        if self.vectors.is_none() && other.vectors.is_some() {
            std::mem::swap(self, &mut other);
        }
        self.segments.extend(other.segments);
        self.variables.extend(other.variables);
        self.symbols.merge(&other.symbols);
        Ok(())
    }

    /// Settles where a file with addresses starts, given what it says itself. Tools that know no
    /// start write 0 or the first address, so reset vectors count for more than either.
    pub(crate) fn find_start(&mut self, stated: u32, rom: Option<u32>) {
        let filled = self.segments.iter().filter(|s| !s.bytes.is_empty());
        let lowest = filled.min_by_key(|segment| segment.address);
        let (first, code) = lowest.map_or((0, 0), |s| (s.address, s.address + s.padding()));
        self.entry = if stated == 0 { code } else { stated };
        let mut places = [Some(first), rom, Some(on_the_bus(stated))]
            .into_iter()
            .flatten();
        if let Some(at) = places.find(|&at| self.start_by_vectors(at))
            && stated != 0
            && on_the_bus(stated) != at
        {
            self.entry = stated;
        }
    }

    /// Starts by the reset SSP and PC at `at`, if that is what those bytes can be. No instruction
    /// that a program starts with looks like them.
    pub(crate) fn start_by_vectors(&mut self, at: u32) -> bool {
        let [stack, entry, ..] = self.bytes_at(at).as_chunks().0 else {
            return false;
        };
        let [stack, entry] = [*stack, *entry].map(u32::from_be_bytes);
        let first = on_the_bus(entry);
        let fits = is_pointer(stack)
            && is_pointer(entry)
            && first != 0
            && !(at..at + 8).contains(&first)
            && self.bytes_at(first).len() >= 2;
        if fits {
            (self.stack, self.entry, self.vectors) = (Some(stack), entry, Some(at));
        }
        fits
    }
}

/// Whether `long` is an even address in one of the ways that programs write them.
pub(crate) fn is_pointer(long: u32) -> bool {
    long.is_multiple_of(2) && (long <= ADDRESS_SPACE || matches!(long >> 24, 0x80 | 0xE0 | 0xFF))
}

/// The first address for which the two have different bytes.
fn clash(ours: &[Segment], theirs: &[Segment]) -> Option<u32> {
    let mut ours: Vec<_> = ours.iter().filter(|s| !s.bytes.is_empty()).collect();
    ours.sort_by_key(|segment| segment.address);
    theirs.iter().find_map(|their| {
        let first = ours.partition_point(|our| our.filled_end() <= their.address);
        let near = ours[first..].iter();
        near.take_while(|our| our.address < their.filled_end())
            .find_map(|our| {
                let mut both =
                    our.address.max(their.address)..our.filled_end().min(their.filled_end());
                both.find(|&address| our.byte(address) != their.byte(address))
            })
    })
}

impl Segment {
    /// `size` counts the zeros after `bytes` too, if there are any.
    pub(crate) fn new(address: u32, bytes: &[u8], size: u64) -> Result<Self, LoadError> {
        let address = on_the_bus(address);
        let end = u64::from(address) + size.max(bytes.len() as u64);
        if end > ADDRESS_SPACE.into() {
            let memory = "the 16 MB that a 68000 can address";
            return Err(LoadError::TooLarge { end, memory });
        }
        Ok(Self {
            address,
            bytes: bytes.to_vec(),
            end: end as u32,
        })
    }

    fn filled_end(&self) -> u32 {
        self.address + self.bytes.len() as u32
    }

    fn byte(&self, address: u32) -> u8 {
        self.bytes[(address - self.address) as usize]
    }

    /// How many bytes of zero words come first, as when a file is filled from address 0.
    fn padding(&self) -> u32 {
        self.bytes.iter().position(|&byte| byte != 0).unwrap_or(0) as u32 & !1
    }
}
