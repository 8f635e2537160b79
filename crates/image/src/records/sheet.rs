//! Collects records, which may come in any order, into segments.

use std::ops::Range;

use crate::{ADDRESS_SPACE, LoadError, Segment, on_the_bus};

pub(super) struct Sheet {
    /// The whole address space. The host maps only what is used.
    bytes: Vec<u8>,
    filled: Vec<Range<usize>>,
    /// The first start address that is not 0, which stands for none.
    pub(super) start: u32,
}

impl Sheet {
    pub(super) fn new() -> Self {
        Self {
            bytes: vec![0; ADDRESS_SPACE as usize],
            filled: Vec::new(),
            start: 0,
        }
    }

    pub(super) fn put(&mut self, address: u32, data: &[u8]) -> Result<(), String> {
        let start = on_the_bus(address) as usize;
        let span = start..start + data.len();
        let place = self.bytes.get_mut(span.clone());
        (place.ok_or("the record runs past the 16 MB that a 68000 can address")?)
            .copy_from_slice(data);
        match self.filled.last_mut() {
            Some(last) if last.end == start => last.end = span.end,
            _ if data.is_empty() => {}
            _ => self.filled.push(span),
        }
        Ok(())
    }

    pub(super) fn start_at(&mut self, address: u32) {
        if self.start == 0 {
            self.start = address;
        }
    }

    /// In order of address, with a gap between each two.
    pub(super) fn segments(&mut self) -> Result<Vec<Segment>, LoadError> {
        let mut overlap = None;
        self.filled.sort_by_key(|span| span.start);
        self.filled.dedup_by(|next, joined| {
            overlap = overlap.or((next.start < joined.end).then_some(next.start));
            let touches = next.start <= joined.end;
            if touches {
                joined.end = joined.end.max(next.end);
            }
            touches
        });
        // Assemblers write such files when a second ORG goes back over the first.
        if let Some(address) = overlap {
            log::warn!("more than one record has a byte for ${address:06X}; the last one counts");
        }
        let segment =
            |span: &Range<usize>| Segment::new(span.start as u32, &self.bytes[span.clone()], 0);
        self.filled.iter().map(segment).collect()
    }
}
