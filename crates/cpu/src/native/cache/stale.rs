//! Dropping the regions that can no longer be trusted.

use std::ops::Range;

use super::{Cache, Region, merged};
use crate::native::context::Site;
use crate::native::profile::Profile;

impl Cache {
    /// Drops every region that relies on anything in `ranges`.
    pub(in crate::native) fn invalidate(&mut self, ranges: Vec<Range<u32>>, profile: &mut Profile) {
        let ranges = merged(ranges);
        let overlaps = |own: &Range<u32>| {
            let first = ranges.partition_point(|range| range.end <= own.start);
            ranges.get(first).is_some_and(|range| range.start < own.end)
        };
        self.drop_regions(|region| region.reach.iter().any(overlaps), profile);
    }

    /// Drops every region that has bet on an open range that overlaps `range`.
    pub(in crate::native) fn close(&mut self, range: &Range<u32>, profile: &mut Profile) {
        let overlaps = |open: &Range<u32>| open.start < range.end && range.start < open.end;
        self.drop_regions(|region| region.open.iter().any(overlaps), profile);
    }

    /// Notes a failed guard at `pc`. If that is common, drops the regions that make bets there.
    #[cold]
    pub(in crate::native) fn note_failure(&mut self, pc: u32, profile: &mut Profile) {
        if let Some(wary) = profile.note_failure(pc) {
            log::debug!("guards keep failing at {pc:X}");
            let is_near = |own: &Range<u32>| own.start < wary.end && wary.start < own.end;
            self.drop_regions(
                |region| region.open.is_some() && region.reach.iter().any(is_near),
                profile,
            );
        }
    }

    fn drop_regions(&mut self, is_stale: impl Fn(&Region) -> bool, profile: &mut Profile) {
        let stale: Vec<_> = self
            .regions
            .extract_if(.., |region| is_stale(region))
            .collect();
        for (site, code) in stale.into_iter().flat_map(|region| region.labels) {
            // A later region may have taken the label over.
            if self.entries.get(&site).map(|entry| entry.code) == Some(code) {
                self.remove_entry(site, profile);
            }
        }
    }

    fn remove_entry(&mut self, site: Site, profile: &mut Profile) {
        self.entries.remove(&site);
        self.host.link(site, None);
        self.cool(site, profile);
        if site.thread().is_none() {
            profile.set_entry(site.pc(), false);
        }
    }
}
