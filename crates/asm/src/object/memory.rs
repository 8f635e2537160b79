//! The program's bytes at their addresses.
//!
//! Each ORG or SECTION starts a run. A run that stores any byte belongs to the program from its
//! start to its end, with the room that DS leaves in it. One that only reserves room does not.

use std::ops::Range;

use crate::error::{Problem, Problems, Result};
use crate::limits::MAX_PROGRAM_BYTES;
use crate::source::Span;

pub(crate) struct Memory {
    /// From the start of the present run to where the next byte goes.
    run: Range<u32>,
    run_has_bytes: bool,
    /// The operand of the line that started the run.
    cause: Option<Span>,
    /// Whether the last chunk ends where the next byte goes.
    is_open: bool,
    /// Whether the source has ORG, as far as is known.
    pub(crate) fixed: bool,
    origin: u32,
    /// None of these is empty. After [`Self::join`] there is one.
    chunks: Vec<Chunk>,
    /// From the lowest address of any run that has bytes to the highest.
    extent: Option<Range<u32>>,
    /// The bytes in all chunks. Where they overlap, this may be more than the extent.
    total: u64,
}

/// Bytes with no room between them.
struct Chunk {
    start: u32,
    bytes: Vec<u8>,
    cause: Option<Span>,
}

impl Chunk {
    fn end(&self) -> u32 {
        self.start + self.bytes.len() as u32
    }
}

impl Memory {
    pub(crate) fn new(origin: u32) -> Self {
        Self {
            run: origin..origin,
            run_has_bytes: false,
            cause: None,
            is_open: false,
            fixed: false,
            origin,
            chunks: Vec::new(),
            extent: None,
            total: 0,
        }
    }

    /// Where the next byte goes.
    pub(crate) fn address(&self) -> u32 {
        self.run.end
    }

    /// Where the present run ends, if it has stored anything.
    pub(crate) fn end_of_bytes(&self) -> Option<u32> {
        self.run_has_bytes.then_some(self.run.end)
    }

    /// Whether no byte has been stored or reserved.
    pub(crate) fn is_untouched(&self) -> bool {
        self.total == 0 && self.address() == self.origin
    }

    /// The addresses of the whole program. With no ORG it starts at its origin, whatever is there.
    pub(crate) fn addresses(&self) -> Range<u32> {
        match &self.extent {
            Some(extent) if self.fixed => extent.clone(),
            Some(extent) => self.origin.min(extent.start)..extent.end,
            None => self.run.start..self.run.start,
        }
    }

    /// Goes on at `address`.
    pub(crate) fn start(&mut self, address: u32, cause: Option<Span>) {
        (self.run, self.cause) = (address..address, cause);
        (self.run_has_bytes, self.is_open) = (false, false);
    }

    /// Adds `count` zero bytes.
    pub(crate) fn grow(&mut self, count: u64, span: Option<Span>) -> Result<()> {
        if count == 0 {
            return Ok(());
        }
        let start = self.address();
        self.advance(count, count, span)?;
        if !std::mem::replace(&mut self.is_open, true) {
            let (bytes, cause) = (Vec::new(), self.cause);
            self.chunks.push(Chunk {
                start,
                bytes,
                cause,
            });
        }
        let bytes = &mut self.chunks.last_mut().expect("one is open").bytes;
        bytes.resize(bytes.len() + count as usize, 0);
        Ok(())
    }

    /// Leaves `count` bytes as they are in the machine.
    pub(crate) fn skip(&mut self, count: u64, span: Option<Span>) -> Result<()> {
        self.is_open &= count == 0;
        self.advance(count, 0, span)
    }

    /// Adds zeros after bytes, but only room after room.
    pub(crate) fn pad(&mut self, count: u64, span: Option<Span>) -> Result<()> {
        match self.is_open || self.run.is_empty() {
            true => self.grow(count, span),
            false => self.skip(count, span),
        }
    }

    fn advance(&mut self, count: u64, stored: u64, span: Option<Span>) -> Result<()> {
        let end = u64::from(self.address()) + count;
        let has_bytes = self.run_has_bytes || stored > 0;
        let before = self.extent.as_ref().unwrap_or(&self.run);
        let first = if self.fixed {
            self.run.start
        } else {
            self.origin
        };
        let extent = before.start.min(self.run.start).min(first).into()..end.max(before.end.into());
        let size: u64 = extent.end - extent.start;
        if has_bytes && size.max(self.total + stored) > MAX_PROGRAM_BYTES as u64 {
            let limit = MAX_PROGRAM_BYTES >> 20;
            let message = format!("this makes the program larger than the limit of {limit} MB");
            return Err(Problem::new(span, message));
        }
        self.run.end = u32::try_from(end)
            .map_err(|_| Problem::new(span, "this runs past the last address"))?;
        if has_bytes {
            self.extent = Some(extent.start as u32..extent.end as u32);
        }
        (self.run_has_bytes, self.total) = (has_bytes, self.total + stored);
        Ok(())
    }

    /// Some of the bytes that were last added, or after [`Self::join`] any.
    pub(crate) fn bytes_at(&mut self, address: u32, length: usize) -> &mut [u8] {
        match self.chunks.last_mut().filter(|_| length > 0) {
            Some(chunk) => &mut chunk.bytes[(address - chunk.start) as usize..][..length],
            None => &mut [],
        }
    }

    /// Makes one chunk of them all, with zeros between them. Returns the addresses of their bytes.
    pub(crate) fn join(&mut self, problems: &mut Problems) -> Vec<Range<u32>> {
        let addresses = self.addresses();
        let mut chunks = std::mem::take(&mut self.chunks);
        chunks.sort_by_key(|chunk| chunk.start);
        self.chunks.push(Chunk {
            start: addresses.start,
            bytes: vec![0; addresses.len()],
            cause: None,
        });
        let mut parts: Vec<Range<u32>> = Vec::new();
        // Of the chunks so far, the one that ends last.
        let mut highest: Option<&Chunk> = None;
        let mut blamed = None;
        for chunk in &chunks {
            if let Some(lower) = highest.filter(|lower| lower.end() > chunk.start) {
                let problem = overlap(lower, chunk);
                if blamed.replace(problem.span) != Some(problem.span) {
                    problems.add(problem);
                }
            }
            highest = highest.filter(|lower| lower.end() > chunk.end());
            highest.get_or_insert(chunk);
            let room = self.bytes_at(chunk.start, chunk.bytes.len());
            room.copy_from_slice(&chunk.bytes);
            match parts.last_mut() {
                Some(last) if last.end == chunk.start => last.end = chunk.end(),
                _ => parts.push(chunk.start..chunk.end()),
            }
        }
        parts
    }

    /// The bytes that [`Self::join`] has joined.
    pub(crate) fn into_bytes(mut self) -> Vec<u8> {
        self.chunks.pop().map_or(Vec::new(), |chunk| chunk.bytes)
    }
}

/// The error is at the ORG that came later in the source.
fn overlap(lower: &Chunk, upper: &Chunk) -> Problem {
    let (first, last) = (upper.start, lower.end().min(upper.end()) - 1);
    let message = format!("what follows this ORG overwrites ${first:X} to ${last:X}");
    Problem::new(lower.cause.max(upper.cause), message)
}
