//! Gathers a log's lines into entries. A record may span lines, and marks fall between records.

use super::format::Format;
use super::line::{Line, Names, Part};
use super::marks::strip_words;
use crate::{Access, Entry, Field, Record};

const D0: Field = Field::register(0);

/// A folded run longer than this could not be caught up with in any reasonable time.
const MOST_INSTRUCTIONS: u64 = 1 << 40;

/// How much of a log's own words for an instruction is kept.
const MOST_TEXT_BYTES: usize = 80;

/// No instruction makes this many accesses, so any more are a device's.
const MOST_ACCESSES: usize = 64;

pub(super) struct Gatherer {
    format: Format,
    /// Whether a record's registers stand on lines after its address, and not before.
    pub(super) registers_trail: bool,
    /// The newest entry, which later lines may still add to.
    held: Option<Entry>,
    held_names: Names,
    /// Whether both of Hatari's lines for `held` have been seen.
    held_is_merged: bool,
    /// What is known of the entry that comes next.
    coming: Entry,
    coming_names: Names,
    /// The entry before `held`, until it is collected.
    closed: Option<Entry>,
    has_records: bool,
}

impl Gatherer {
    pub(super) fn new(format: Format) -> Self {
        Self {
            format,
            registers_trail: false,
            held: None,
            held_names: Names::default(),
            held_is_merged: false,
            coming: Entry::default(),
            coming_names: Names::default(),
            closed: None,
            has_records: false,
        }
    }

    /// Takes the line with this number, and tells whether it closes an entry.
    pub(super) fn take(&mut self, line: Line, number: u64) -> Result<bool, String> {
        match line {
            Line::Nothing | Line::Aside | Line::OtherBusCycle => {}
            Line::Folded(_) if self.is_asleep() => {}
            Line::Folded(count) => {
                self.coming.index = self.coming.index.saturating_add(count);
                if self.coming.index > MOST_INSTRUCTIONS {
                    return Err(format!(
                        "it passes the limit of {MOST_INSTRUCTIONS} instructions"
                    ));
                }
            }
            Line::Interrupt(interrupt) => self.coming.interrupt = Some(interrupt),
            Line::Exception => {
                self.coming.may_follow_gap = true;
                self.set_held_cost(None);
            }
            Line::Access(access) => {
                let held = self.held.as_mut();
                if let Some(held) = held.filter(|held| held.accesses.len() < MOST_ACCESSES) {
                    let line = Some(number);
                    held.accesses.push(Access { line, ..access });
                }
            }
            Line::Values(part) => return self.values(&part, number),
        }
        Ok(false)
    }

    /// Closes the last entry, and tells whether part of a record was left over.
    pub(super) fn finish(&mut self) -> bool {
        self.close();
        !std::mem::take(&mut self.coming_names).is_empty()
    }

    pub(super) fn has_records(&self) -> bool {
        self.has_records
    }

    /// The entry that was last closed, once.
    #[inline]
    pub(super) fn collect(&mut self) -> Option<Entry> {
        self.closed.take()
    }

    fn close(&mut self) -> bool {
        if let Some(held) = &mut self.held {
            held.record.settle_stack_pointers();
        }
        self.closed = self.held.take();
        self.closed.is_some()
    }

    fn set_held_cost(&mut self, cost: Option<u64>) {
        if let Some(held) = &mut self.held {
            held.record.cost = cost;
        }
    }

    /// Whether MAME's last instruction was STOP, and no interrupt has been marked since.
    fn is_asleep(&self) -> bool {
        let is_stop = |held: &Entry| strip_words(&held.text, "stop ").is_some();
        self.format == Format::Mame
            && self.coming.interrupt.is_none()
            && self.held.as_ref().is_some_and(is_stop)
    }

    fn values(&mut self, part: &Part, number: u64) -> Result<bool, String> {
        let record = part.record;
        if part.last_cycles.is_some() {
            // Across a fold it is the cost of an instruction that has no record.
            let follows = |held: &Entry| held.index + 1 == self.coming.index;
            let follows = self.held.as_ref().is_some_and(follows);
            self.set_held_cost(part.last_cycles.filter(|_| follows));
        }
        if let Some(held) = self.held.as_mut().filter(|_| part.last_start.is_some()) {
            held.record.cycles = part.last_start;
        }
        let has_pc = record.get(Field::PC).is_some();
        let may_join_held = self.coming_names.is_empty() && !self.held_names.overlaps(part.names);
        let repeats_coming = self.coming_names.overlaps(part.names);
        match (self.format, &mut self.held) {
            (Format::Reptil, _) if !has_pc => return Err("it has no PC".into()),
            // A block starts with D0. What came before is the tail of a block that was cut.
            (Format::Qemu | Format::Hatari, _) if record.get(D0).is_some() => self.drop_coming(),
            (Format::Qemu | Format::Hatari, _) => {}
            // With no known shape, a record lasts until a name comes again.
            (format, Some(held))
                if may_join_held && (format == Format::Pairs || self.registers_trail) =>
            {
                held.record.absorb(record);
                self.held_names.add(part.names);
                return Ok(false);
            }
            (Format::Pairs | Format::Json, Some(_)) if repeats_coming => {
                return Err("the record before it has no PC".into());
            }
            _ if repeats_coming => self.drop_coming(),
            _ => {}
        }
        if self.coming_names.is_empty() {
            self.coming.record = *record;
            self.coming.first_line = Some(number);
        } else {
            self.coming.record.absorb(record);
        }
        self.coming_names.add(part.names);
        Ok(has_pc && !self.merge_with_twin() && !self.pass_idle() && self.hold(part, number))
    }

    /// Makes the coming entry the held one, and tells whether that closes another.
    fn hold(&mut self, part: &Part, number: u64) -> bool {
        let closes_one = self.close();
        let next = Entry::new(Record::default(), self.coming.index + 1);
        let entry = self.held.insert(std::mem::replace(&mut self.coming, next));
        self.held_names = std::mem::take(&mut self.coming_names);
        let text = part.text.trim_ascii();
        entry.text = text[..text.floor_char_boundary(MOST_TEXT_BYTES)].into();
        (entry.line, entry.code) = (Some(number), part.code);
        if entry.may_follow_gap {
            // It is not known on which side of the mark the exception's cycles were counted.
            entry.record.cost = None;
        }
        (self.held_is_merged, self.has_records) = (false, true);
        closes_one
    }

    fn drop_coming(&mut self) {
        self.coming.record = Record::default();
        self.coming_names = Names::default();
    }

    /// MAME's microcoded core logs the address after a STOP over and over while it waits.
    fn pass_idle(&mut self) -> bool {
        let is_next = |held: &Entry| held.record.pc() + 4 == self.coming.record.pc();
        let is_idle = self.is_asleep() && self.held.as_ref().is_some_and(is_next);
        if is_idle {
            self.drop_coming();
        }
        is_idle
    }

    /// With two trace flags on, Hatari logs each instruction once with registers and once without.
    fn merge_with_twin(&mut self) -> bool {
        let record = &self.coming.record;
        let twin = self.held.as_mut().filter(|held| {
            self.format == Format::Hatari
                && !self.held_is_merged
                && held.record.pc() == record.pc()
                && held.record.get(D0).is_some() != record.get(D0).is_some()
        });
        let Some(twin) = twin else {
            return false;
        };
        twin.record.absorb(record);
        self.held_is_merged = true;
        self.drop_coming();
        true
    }
}
