//! A byte of permits for each address: which accesses there need no further check.
//!
//! One test of one bit stands for every check that an access needs: alignment, guards,
//! watchpoints, compiled code, and the end of the address space. The permits are only a cache.
//! They start as zero, so that a new memory costs nothing, and a page's are worked out when an
//! access first finds them missing. A missing permit never means a fault: it means "look closer".

use std::ops::Range;

use super::{Access, Memory, PAGE, SIZE, pages};

/// Compiled code may look for a permit this far beyond either end of memory, and finds none.
pub(crate) const REACH: u32 = 0x9000;

/// Where the permits lie, counted from the first byte of guest memory. The odd half page keeps a
/// byte and its permits from competing for one set of the host's cache.
pub(crate) const PERMITS: usize = (SIZE + REACH) as usize + PAGE / 2;

/// The longest access that has a permit of its own. It is for MOVEM.
pub(crate) const RUN: u32 = 16;
const LENGTHS: [u32; 4] = [1, 2, 4, RUN];

/// The permit to read or write so many bytes, which is one of `LENGTHS`.
pub(crate) const fn permit(length: u32, write: bool) -> u8 {
    let read = if length == RUN { 8 } else { length as u8 };
    read << if write { 4 } else { 0 }
}

const READS: u8 = 0x0F;
const WRITES: u8 = 0xF0;
const BYTES: u8 = permit(1, false) | permit(1, true);

/// How far a page's permits have been worked out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Granted {
    #[default]
    Nothing,
    Reads,
    /// Writes are granted apart, so that we learn which pages a snapshot has to hold.
    Writes,
}

impl Memory {
    #[inline]
    pub(crate) fn permits(&self, address: u32, length: u32, write: bool) -> bool {
        self.cells[PERMITS + (address % SIZE) as usize] & permit(length, write) != 0
    }

    /// Works out the permits of the page that holds `address`, unless that has been done.
    pub(crate) fn grant(&mut self, address: u32, write: bool) {
        let page = (address % SIZE) as usize / PAGE;
        let wanted = if write {
            Granted::Writes
        } else {
            Granted::Reads
        };
        if self.pages[page].granted < wanted && !self.withholds_permits {
            self.pages[page].granted = wanted;
            let Range { start, end } = extent(page);
            if write {
                // An access may reach into the next page.
                self.mark_used(start..end + RUN);
            }
            self.work_out(page, start..end);
        }
    }

    /// Sends every access the slow way, or stops doing so.
    pub(crate) fn withhold_permits(&mut self, withholds: bool) {
        self.withholds_permits = withholds;
        (0..self.pages.len()).for_each(|page| self.revoke(page));
    }

    /// Works out again the permit of every access that would touch `range`.
    pub(super) fn refresh(&mut self, range: Range<u32>) {
        let range = range.start.saturating_sub(RUN - 1) & !1..range.end.next_multiple_of(2);
        for page in pages(range.clone()) {
            if self.pages[page].granted != Granted::Nothing {
                self.work_out(page, overlap(&range, &extent(page)));
            }
        }
    }

    /// Takes away every permit that reaches into `page`.
    pub(super) fn revoke(&mut self, page: usize) {
        for page in page.saturating_sub(1)..=page {
            if std::mem::take(&mut self.pages[page].granted) != Granted::Nothing {
                self.permits_mut(extent(page)).fill(0);
            }
        }
    }

    /// Sets the permits of `words`, which lie within `page`.
    fn work_out(&mut self, page: usize, words: Range<u32>) {
        let writable = self.pages[page].granted == Granted::Writes;
        let all = if writable { READS | WRITES } else { READS };
        let pairs = self.permits_mut(words.clone()).as_chunks_mut().0;
        pairs.fill([all, all & BYTES]);

        // Each is a range, and whether reads are denied as well as writes. Whatever may be
        // written may also be read, so that one test serves an instruction that does both.
        let reach = words.start..words.end + RUN;
        let guarded = self
            .map
            .runs(reach.clone())
            .filter(|run| run.1 != Access::ReadWrite);
        let guarded = guarded.map(|(range, access)| (range, access != Access::ReadOnly));
        let watched = self
            .watchpoints
            .iter()
            .map(|w| (w.range(), w.kind.sees(false)));
        let mut denials: Vec<_> = guarded
            .chain(watched)
            .chain([(SIZE..SIZE + 2, true)])
            .collect();
        if writable && self.holds_code(reach.clone()) {
            let code = reach.step_by(2).filter(|&address| self.is_code(address));
            denials.extend(code.map(|address| (address..address + 2, false)));
        }
        for (range, reads) in denials {
            for length in LENGTHS {
                let starts = range.start.saturating_sub(length - 1)..range.end;
                let denied = permit(length, true) | permit(length, !reads);
                for permits in self.permits_mut(overlap(&starts, &words)) {
                    *permits &= !denied;
                }
            }
        }
    }

    fn permits_mut(&mut self, range: Range<u32>) -> &mut [u8] {
        &mut self.cells[PERMITS..][range.start as usize..range.end as usize]
    }
}

fn extent(page: usize) -> Range<u32> {
    (page * PAGE) as u32..((page + 1) * PAGE) as u32
}

fn overlap(a: &Range<u32>, b: &Range<u32>) -> Range<u32> {
    let start = a.start.max(b.start);
    start..a.end.min(b.end).max(start)
}
