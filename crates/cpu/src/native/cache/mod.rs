//! The regions that have been compiled, and when each gives way to a better one.

mod compile;
mod stale;

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Error;
use super::backend::Backend;
use super::context::Site;
use super::host::{Code, Host};
use super::profile::Profile;
use crate::Memory;

/// Threads and wide regions only make fast code faster, and a guest can have any number of them.
/// So they are paid for out of the time that it has run, after so many nodes for nothing.
const FIRST_CREDIT: i64 = 20_000;

pub(super) struct Cache {
    pub(super) host: Host,
    entries: FxHashMap<Site, Entry>,
    regions: Vec<Region>,
    /// The cycles that compiled code has run.
    cycles: u64,
    /// The nodes that have been paid for out of them.
    debt: i64,
    /// The label of the last tree that was short of fuel, and the cycles since the one before.
    /// The fuel runs out wherever the guest happens to be, so this samples where the time goes.
    sample: (Option<Site>, u64),
}

#[derive(Clone, Copy)]
struct Entry {
    code: Code,
    stage: Stage,
    /// The cycles of its samples.
    cycles: u64,
}

struct Region {
    labels: Vec<(Site, Code)>,
    /// Sorted, and with gaps between them.
    reach: Vec<Range<u32>>,
    /// The open range, if it has bet on that.
    open: Option<Range<u32>>,
}

/// What code is compiled as. A region stops at the labels of its own stage and of later ones.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Stage {
    /// One instruction, for one use.
    Single,
    Block,
    /// Trees of what has none yet. That is quick, but leaves loops in pieces.
    Tree,
    /// Trees that take in those pieces too.
    Wide,
}

/// What compiling reads and updates, apart from the cache.
pub(super) struct Guest<'a> {
    pub(super) memory: &'a mut Memory,
    pub(super) profile: &'a mut Profile,
    pub(super) breakpoints: &'a [u32],
}

impl Cache {
    #[cold]
    pub(super) fn new(backend: Backend) -> Result<Box<Self>, Error> {
        Ok(Box::new(Self {
            host: Host::new(backend)?,
            entries: FxHashMap::default(),
            regions: Vec::new(),
            cycles: 0,
            debt: -FIRST_CREDIT,
            sample: (None, 0),
        }))
    }

    /// The code for `site`, compiled now if it has to be and can be.
    #[inline]
    pub(super) fn code(&mut self, site: Site, guest: &mut Guest) -> Result<Option<Code>, Error> {
        if let Some(label) = self.sample.0.take() {
            self.take_sample(label, guest)?;
        }
        let code = match self.entries.get(&site).map(|entry| entry.code) {
            Some(block) if self.is_ripe(site, guest.profile) => {
                self.compile(site, guest, Stage::Tree)?.or(Some(block))
            }
            None if self.is_hot(site, guest.profile) => {
                let as_block = site.thread().is_none() && guest.profile.pace.has_blocks();
                self.compile(
                    site,
                    guest,
                    if as_block { Stage::Block } else { Stage::Tree },
                )?
            }
            code => code,
        };
        if code.is_some() {
            self.host.link(site, code);
        }
        Ok(code)
    }

    /// Notes that a run of so many cycles has ended.
    #[inline]
    pub(super) fn note_time(&mut self, cycles: u64) {
        self.cycles += cycles;
        let starved = std::mem::take(&mut self.host.context().starved);
        self.sample = (
            (starved != 0).then_some(Site::plain(starved)),
            self.sample.1 + cycles,
        );
    }

    /// Charges the latest cycles to `label`, and compiles it again if it has had many.
    fn take_sample(&mut self, label: Site, guest: &mut Guest) -> Result<(), Error> {
        let (cycles, has_credit) = (std::mem::take(&mut self.sample.1), self.has_credit(guest));
        if let Some(entry) = self.entries.get_mut(&label) {
            entry.cycles += cycles;
            if entry.stage == Stage::Tree && entry.cycles > guest.profile.pace.busy && has_credit {
                entry.stage = Stage::Wide;
                self.compile(label, guest, Stage::Wide)?;
            }
        }
        Ok(())
    }

    fn has_credit(&self, guest: &Guest) -> bool {
        self.debt < (self.cycles / guest.profile.pace.cycles_per_node) as i64
    }

    /// Whether `site` has a block that has run often enough to become a tree.
    #[inline]
    pub(super) fn is_ripe(&mut self, site: Site, profile: &Profile) -> bool {
        self.host.context().counts[site.slot()] >= profile.pace.hot_block
            && self
                .entries
                .get(&site)
                .is_some_and(|entry| entry.stage == Stage::Block)
    }

    fn is_hot(&mut self, site: Site, profile: &Profile) -> bool {
        match site.thread() {
            Some(_) => self.host.context().counts[site.slot()] >= profile.pace.hot_thread,
            None => profile.is_hot(site.pc()),
        }
    }

    /// Makes `site` wait its turn again before it starts a region.
    fn cool(&mut self, site: Site, profile: &mut Profile) {
        let count = &mut self.host.context().counts[site.slot()];
        if site.thread().is_some() {
            *count = (*count).min(profile.pace.warm_thread);
            return;
        }
        profile.cool(site.pc());
        if self.entries.contains_key(&site) {
            profile.add_runs(site.pc(), std::mem::take(count));
        }
    }
}

/// The same addresses, as sorted ranges that do not touch.
fn merged(mut ranges: Vec<Range<u32>>) -> Vec<Range<u32>> {
    ranges.sort_unstable_by_key(|range| range.start);
    ranges.dedup_by(|next, last| {
        let joins = next.start <= last.end;
        if joins {
            last.end = last.end.max(next.end);
        }
        joins
    });
    ranges.shrink_to_fit();
    ranges
}
