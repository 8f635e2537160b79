//! Sections, each of which goes on where it left off.
//!
//! What no ORG places is laid out after the rest of the program, by class. Until an attempt has
//! shown how long each is, a section starts where the last left off, which is often right.

use std::collections::HashMap;
use std::ops::Range;

use super::memory::Memory;
use crate::lessons::Lessons;
use crate::source::Span;

/// In the order of their addresses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Class {
    Code,
    Data,
    Bss,
    Resource,
}

pub(crate) struct Sections {
    /// The first is where each module starts, and stays at the origin.
    all: Vec<Section>,
    by_name: HashMap<String, usize>,
    current: usize,
    /// The end of the highest bytes that are not for this to place.
    top: Option<u32>,
}

struct Section {
    name: String,
    class: Class,
    /// What it had before any ORG.
    floating: Range<u32>,
    has_org: bool,
    next: u32,
    alignment: u32,
}

impl Sections {
    /// The name of the first section, which is Motorola's number for it.
    pub(crate) const FIRST: &str = "0";

    pub(crate) fn new(origin: u32) -> Self {
        let (all, by_name) = (Vec::new(), HashMap::new());
        let mut sections = Self {
            all,
            by_name,
            current: 0,
            top: None,
        };
        sections.add(Self::FIRST, Class::Code, origin);
        sections
    }

    fn add(&mut self, name: &str, class: Class, start: u32) -> usize {
        self.by_name.insert(name.into(), self.all.len());
        self.all.push(Section {
            name: name.into(),
            class,
            floating: start..start,
            has_org: false,
            next: start,
            alignment: 2,
        });
        self.all.len() - 1
    }

    pub(crate) fn class(&self) -> Class {
        self.all[self.current].class
    }

    pub(crate) fn is_single(&self) -> bool {
        self.all.len() == 1
    }

    /// Notes how far the present section has come.
    fn leave(&mut self, memory: &Memory) {
        let section = &mut self.all[self.current];
        section.next = memory.address();
        if !section.has_org {
            section.floating.end = section.next;
        }
        if section.has_org || self.current == 0 {
            self.top = self.top.max(memory.end_of_bytes());
        }
    }

    pub(crate) fn switch(
        &mut self,
        name: &str,
        class: Class,
        cause: Option<Span>,
        memory: &mut Memory,
        lessons: &Lessons,
    ) {
        let known = self.by_name.get(name).copied();
        if known == Some(self.current) {
            return;
        }
        self.leave(memory);
        self.current = known.unwrap_or_else(|| {
            let guess = memory.address().saturating_add(1) & !1;
            self.add(name, class, lessons.section_start(name).unwrap_or(guess))
        });
        memory.start(self.all[self.current].next, cause);
    }

    pub(crate) fn org(&mut self, address: u32, cause: Span, memory: &mut Memory) {
        self.leave(memory);
        self.all[self.current].has_org = true;
        memory.fixed = true;
        memory.start(address, Some(cause));
    }

    /// The present section must start at a multiple of `boundary`, a power of two.
    pub(crate) fn align(&mut self, boundary: u32) {
        let section = &mut self.all[self.current];
        if !section.has_org {
            section.alignment = section.alignment.max(boundary);
        }
    }

    /// Finds where each section should start, and returns the addresses of the resources.
    pub(crate) fn lay_out(mut self, memory: &Memory, lessons: &mut Lessons) -> Vec<Range<u32>> {
        self.leave(memory);
        let first = self.all.remove(0);
        let mut next = match self.top {
            Some(top) if first.has_org => top,
            top => top.unwrap_or(0).max(first.next),
        };
        self.all.sort_by_key(|section| section.class);
        for Section {
            name,
            floating,
            alignment,
            ..
        } in &self.all
        {
            let start = next.checked_next_multiple_of(*alignment).unwrap_or(next);
            lessons.learn_section_start(name, floating.start, start);
            next = start.saturating_add(floating.len() as u32);
        }
        let resources = (self.all.into_iter()).filter(|section| section.class == Class::Resource);
        resources.map(|section| section.floating).collect()
    }
}
