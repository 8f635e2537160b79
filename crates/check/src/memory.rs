//! What is known of the logged machine's memory, and on whose word.

use std::ops::Range;

use reptil_cpu::{Cpu, Memory};

use crate::options::Options;
use crate::state::BUS;

const PAGE: usize = 256;

/// Stores are remembered by word, in a table that grows between these sizes. After that, an old
/// one may be displaced.
const WRITERS: Range<usize> = 1 << 10..1 << 18;

/// How a byte is known. The later ones are the surer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
pub(crate) enum Source {
    Unknown,
    /// It was shown as code, or known before a gap. It serves as code, and not as data.
    Hearsay,
    /// It is in the image, which may be older than the log.
    Image,
    /// It was made from a value that may have changed unseen.
    Copied,
    /// A read gave it away, or the log states it.
    Seen,
    /// A checked instruction wrote it.
    Stored,
}

impl Source {
    const ALL: [Self; 6] = [
        Self::Unknown,
        Self::Hearsay,
        Self::Image,
        Self::Copied,
        Self::Seen,
        Self::Stored,
    ];
}

/// An instruction that stored a value.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Writer {
    pub(crate) pc: u32,
    pub(crate) line: u64,
    pub(crate) code: [u16; reptil_isa::MAX_WORDS],
}

/// The values are in the processor's memory.
pub(crate) struct Knowledge {
    pub(crate) cpu: Cpu,
    /// A [`Source`] for each address. As plain bytes, the host maps only those that are used.
    sources: Vec<u8>,
    /// The pages with anything surer than the image, and the same as a set.
    learnt: Vec<usize>,
    is_learnt: Vec<bool>,
    /// The last store to each word that has not been read back yet, with the word's address.
    writers: Vec<Option<(u32, Writer)>>,
    ram: Vec<Range<u32>>,
}

impl Knowledge {
    pub(crate) fn new(options: &Options) -> Self {
        let size = reptil_image::ADDRESS_SPACE as usize;
        let mut knowledge = Self {
            cpu: Cpu::new(Memory::new()),
            sources: vec![0; size],
            learnt: Vec::new(),
            is_learnt: vec![false; size / PAGE],
            writers: vec![None; WRITERS.start],
            ram: options.ram.clone(),
        };
        for &(address, bytes) in &options.image {
            knowledge.set(address, bytes, Source::Image);
        }
        knowledge
    }

    pub(crate) fn source(&self, address: u32) -> Source {
        Source::ALL[usize::from(self.sources[(address & BUS) as usize])]
    }

    /// The least sure source among these bytes.
    pub(crate) fn weakest(&self, address: u32, bytes: u32) -> Source {
        let sources = (0..bytes).map(|offset| self.source(address.wrapping_add(offset)));
        sources.min().unwrap_or(Source::Stored)
    }

    /// The value of 1 to 4 bytes, and a mask of the bits that are known as data.
    pub(crate) fn value(&self, address: u32, bytes: u32) -> (u32, u32) {
        let known = (0..bytes).fold(0, |known, offset| {
            let is_known = self.source(address.wrapping_add(offset)) >= Source::Image;
            known << 8 | if is_known { 0xFF } else { 0 }
        });
        (
            self.cpu.memory().peek_u32(address) >> (32 - 8 * bytes),
            known,
        )
    }

    /// The 24 bits of the handler's address that matter, if they are known.
    pub(crate) fn vector(&self, number: u8) -> Option<u32> {
        let (handler, known) = self.value(4 * u32::from(number), 4);
        (known & BUS == BUS).then_some(handler & BUS)
    }

    /// Makes each unknown vector even, and tells whether any was odd. What was left there must not
    /// turn a predicted exception into an address error.
    pub(crate) fn even_unknown_vectors(&mut self) -> bool {
        let is_odd =
            |at: &u32| self.source(*at) < Source::Image && self.cpu.memory().peek_u8(*at) % 2 == 1;
        let odd: Vec<_> = (2..48)
            .map(|vector| 4 * vector + 3)
            .filter(is_odd)
            .collect();
        for &address in &odd {
            self.set(address, &[0], Source::Unknown);
        }
        !odd.is_empty()
    }

    pub(crate) fn is_ram(&self, address: u32) -> bool {
        self.ram
            .iter()
            .any(|range| range.contains(&(address & BUS)))
    }

    /// Changes 1 to 4 bytes, and not how they are known.
    pub(crate) fn poke(&mut self, address: u32, bytes: u32, value: u32) {
        let value = &value.to_be_bytes()[4 - bytes as usize..];
        self.cpu.memory_mut().poke(address, value);
    }

    pub(crate) fn set(&mut self, address: u32, bytes: &[u8], source: Source) {
        self.cpu.memory_mut().poke(address, bytes);
        self.mark(address, bytes.len() as u32, source);
    }

    /// Sets those of 1 to 4 bytes that are whole in `mask`, and forgets the others.
    pub(crate) fn set_masked(
        &mut self,
        address: u32,
        bytes: u32,
        value: u32,
        mask: u32,
        source: Source,
    ) {
        self.poke(address, bytes, value);
        for (offset, mask) in (0..).zip(&mask.to_be_bytes()[4 - bytes as usize..]) {
            let source = if *mask == 0xFF {
                source
            } else {
                Source::Unknown
            };
            self.mark(address.wrapping_add(offset), 1, source);
        }
    }

    pub(crate) fn mark(&mut self, address: u32, bytes: u32, source: Source) {
        for offset in 0..bytes {
            let address = (address.wrapping_add(offset) & BUS) as usize;
            self.sources[address] = source as u8;
            if source > Source::Image
                && !std::mem::replace(&mut self.is_learnt[address / PAGE], true)
            {
                self.learnt.push(address / PAGE);
            }
        }
    }

    /// Something unseen may have written anywhere.
    pub(crate) fn doubt_all(&mut self) {
        for page in self.learnt.drain(..) {
            self.is_learnt[page] = false;
            for source in &mut self.sources[page * PAGE..][..PAGE] {
                *source = if *source > Source::Image as u8 {
                    Source::Hearsay as u8
                } else {
                    *source
                };
            }
        }
    }

    /// The instruction that stored the word at `address`, unless it has been read back since.
    pub(crate) fn writer(&self, address: u32) -> Option<Writer> {
        let word = (address & BUS) / 2;
        let (owner, writer) = self.writers[self.place_of(word)]?;
        (owner == word && self.source(address) == Source::Stored).then_some(writer)
    }

    pub(crate) fn set_writer(&mut self, address: u32, bytes: u32, writer: Option<Writer>) {
        for offset in (0..bytes).step_by(2) {
            let word = (address.wrapping_add(offset) & BUS) / 2;
            let is_taken = self.writers[self.place_of(word)].is_some_and(|(owner, _)| {
                owner != word && self.place_of(owner) == self.place_of(word)
            });
            if is_taken && self.writers.len() < WRITERS.end {
                // One of each entry's two copies is in its new place. The other counts as free.
                self.writers.extend_from_within(..);
            }
            let place = self.place_of(word);
            self.writers[place] = writer.map(|writer| (word, writer));
        }
    }

    fn place_of(&self, word: u32) -> usize {
        word as usize & (self.writers.len() - 1)
    }
}
