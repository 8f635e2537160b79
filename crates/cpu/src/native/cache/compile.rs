//! Making a region, and entering it in the cache.

use rustc_hash::FxHashMap;

use super::{Cache, Entry, Guest, Region, Stage, merged};
use crate::memory::SIZE;
use crate::native::Error;
use crate::native::context::Site;
use crate::native::host::Code;
use crate::native::source::{Dependencies, Source};
use crate::native::translate::{self, Shape};

impl Cache {
    /// Compiles the instruction at `pc` alone, for one use.
    pub(in crate::native) fn single(
        &mut self,
        pc: u32,
        guest: &mut Guest,
    ) -> Result<Option<Code>, Error> {
        let built = self.build(Site::plain(pc), guest, Stage::Single)?;
        Ok(built.map(|(region, _)| region.labels[0].1))
    }

    #[cold]
    pub(super) fn compile(
        &mut self,
        head: Site,
        guest: &mut Guest,
        stage: Stage,
    ) -> Result<Option<Code>, Error> {
        let built = match head.thread().is_none() || self.has_credit(guest) {
            true => self.build(head, guest, stage)?,
            false => None,
        };
        self.cool(head, guest.profile);
        let Some((region, passed)) = built else {
            return Ok(None);
        };
        for site in passed {
            if site.thread().is_none() || !self.entries.contains_key(&site) {
                self.cool(site, guest.profile);
            }
        }
        for &(site, code) in &region.labels {
            self.entries.insert(
                site,
                Entry {
                    code,
                    stage,
                    cycles: 0,
                },
            );
            self.host.link(site, Some(code));
            match site.thread() {
                Some(_) => self.host.context().counts[site.slot()] = guest.profile.pace.hot_thread,
                None => guest.profile.set_entry(site.pc(), true),
            }
        }
        for range in &region.reach {
            guest.memory.note_reach(range.clone());
        }
        if let Some(open) = region.open.clone() {
            guest.memory.note_open_range(open);
        }
        let code = region.labels[0].1;
        self.regions.push(region);
        Ok(Some(code))
    }

    /// Translates and installs a region, and tells which sites it runs through.
    fn build(
        &mut self,
        head: Site,
        guest: &mut Guest,
        stage: Stage,
    ) -> Result<Option<(Region, Vec<Site>)>, Error> {
        // Guests keep their data near their code or their stack, so those had better be together.
        let stack = self.host.context().registers[15].wrapping_sub(2) % SIZE;
        let open = (stage >= Stage::Tree).then(|| guest.memory.open_range(head.pc()));
        let mut source = Source {
            open: open.filter(|open| {
                open.contains(&stack) && open.len() >= guest.profile.pace.smallest_open_range
            }),
            memory: guest.memory,
            profile: guest.profile,
            counts: &self.host.context().counts,
            breakpoints: guest.breakpoints,
            entries: &|site| {
                self.entries
                    .get(&site)
                    .is_some_and(|entry| entry.stage >= stage)
            },
            decoded: FxHashMap::default(),
            dependencies: Dependencies::default(),
        };
        let shape = match stage {
            Stage::Single => Shape::Instruction,
            // Code that has been compiled is interpreted only around the limits of runs.
            Stage::Block if source.memory.is_code(head.pc() % SIZE) => Shape::Step,
            Stage::Block => Shape::Block,
            Stage::Tree | Stage::Wide => Shape::Tree,
        };
        let Some(trees) = translate::region(&mut source, head, shape) else {
            return Ok(None);
        };
        let Dependencies {
            contents,
            reach,
            open,
            passed,
        } = source.dependencies;
        let size: usize = trees.iter().map(|tree| tree.nodes.len()).sum();
        if stage == Stage::Wide || head.thread().is_some() {
            self.debt += size as i64;
        }
        let codes = self.host.install(&trees)?;
        log::debug!(
            "{stage:?} from {head:X?}: {} labels, {size} nodes",
            trees.len()
        );
        for range in merged(contents) {
            guest.memory.note_code(range);
        }
        let labels = trees.iter().map(|tree| tree.site).zip(codes).collect();
        let reach = merged(reach);
        Ok(Some((
            Region {
                labels,
                reach,
                open,
            },
            passed,
        )))
    }
}
