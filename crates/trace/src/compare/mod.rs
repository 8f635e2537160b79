//! Walks two traces side by side until they part.

mod cursor;
mod line_up;
mod outcome;
mod rules;
mod window;

use std::collections::{HashMap, VecDeque};
use std::mem::take;

use crate::{Access, Entry, Field, Fields, ReadError, Source};
use cursor::Cursor;
pub use outcome::{Comparison, CycleGroup, Difference, Pair, Side, Start, Verdict};
pub use rules::Options;
use rules::{common, unequal};

/// Past this many groups of cycle differences, the next new one ends the comparison.
const MOST_CYCLE_GROUPS: usize = 20_000;

/// Compares the fields that both sides have, record by record. Cycles are compared as the cost of
/// each instruction, so the counts may start anywhere.
pub fn compare(
    reference: &mut dyn Source,
    actual: &mut dyn Source,
    options: &Options,
) -> Result<Comparison, ReadError> {
    let mut walk = Walk {
        reference: Cursor::new(reference),
        actual: Cursor::new(actual),
        options,
        start: Start::Together,
        offset: 0,
        history: VecDeque::new(),
        records: 0,
        instructions: 0,
        accesses: 0,
        fields: Fields::default(),
        patchy_fields: Fields::default(),
        groups: HashMap::new(),
        visits: HashMap::new(),
    };
    let verdict = match walk.bring_together()? {
        Some(verdict) => verdict,
        None => walk.run()?,
    };
    let mut cycle_groups: Vec<_> = walk.groups.into_values().collect();
    cycle_groups.sort_by_key(|group| (std::cmp::Reverse(group.count), group.first.actual.index));
    Ok(Comparison {
        verdict,
        start: walk.start,
        records: walk.records,
        instructions: walk.instructions,
        accesses: walk.accesses,
        fields: walk.fields,
        patchy_fields: walk.patchy_fields,
        cycle_groups,
    })
}

struct Walk<'a> {
    reference: Cursor<'a>,
    actual: Cursor<'a>,
    options: &'a Options,
    start: Start,
    /// An index of the actual side, less the reference's for the same instruction.
    offset: i64,
    /// The last few pairs, all of which agreed.
    history: VecDeque<Box<Pair>>,
    records: u64,
    instructions: u64,
    accesses: u64,
    fields: Fields,
    patchy_fields: Fields,
    /// By address and by the size of the difference.
    groups: HashMap<(u32, i64), CycleGroup>,
    /// How often each address has been logged, if either side has a limit to that.
    visits: HashMap<u32, u32>,
}

impl Walk<'_> {
    /// Leaves both cursors at the same instruction, or returns why they cannot be.
    fn bring_together(&mut self) -> Result<Option<Verdict>, ReadError> {
        let (Some(first), Some(own)) = (self.reference.peek(0)?, self.actual.peek(0)?) else {
            return Ok(None);
        };
        let (first_index, own_index) = (first.index, own.index);
        if first.record.pc() != own.record.pc() {
            let not_found = line_up::line_up(&mut self.reference, &mut self.actual, self.options)?;
            if not_found.is_some() {
                return Ok(not_found);
            }
            let start = &self.actual.ahead[0];
            if start.index != own_index {
                self.start = Start::LinedUp(start.index);
            }
        }
        self.offset = self.actual.ahead[0].index as i64 - first_index as i64;
        Ok(None)
    }

    fn run(&mut self) -> Result<Verdict, ReadError> {
        let mut pair = blank_pair();
        while self.records < self.options.record_limit {
            if let Some(verdict) = self.next_pair(&mut pair)? {
                return Ok(verdict);
            }
            self.follow_exception(&mut pair)?;
            self.pass_unlogged_visits(&mut pair)?;
            self.lend_first_registers(&mut pair);
            let Pair { reference, actual } = &*pair;
            let compared = common(reference, actual, self.options.ignore);
            let fields = reference.record.differences(&actual.record, compared);
            let costs = self.unequal_costs(Some(reference), Some(actual), fields.is_empty());
            let accesses = self.unequal_accesses(Some(actual));
            if !fields.is_empty() || costs.is_some() || accesses.is_some() {
                self.fields = self.fields.union(compared);
                return Ok(self.difference(Some(*pair), fields, costs, accesses));
            }
            pair = self.accept(pair, compared);
        }
        Ok(Verdict::Agrees)
    }

    /// Moves on to the next instruction that both sides have a record of, or gives the verdict.
    fn next_pair(
        &mut self,
        Pair { reference, actual }: &mut Pair,
    ) -> Result<Option<Verdict>, ReadError> {
        if !self.reference.take_into(reference, 0)? {
            return self.after_reference().map(Some);
        }
        loop {
            let wanted = reference.index.saturating_add_signed(self.offset);
            if !self.actual.take_into(actual, wanted)? {
                // A machine that sleeps at a STOP has a next instruction only if it is interrupted.
                let level = reference.interrupt.map(|it| it.level);
                match level.and_then(|level| self.actual.source.interrupt(level)) {
                    Some(handler) => *actual = handler,
                    None => return Ok(Some(ended(Side::Actual, take(reference)))),
                }
            }
            if actual.index <= wanted {
                return Ok(None);
            }
            // The other side folds this part away.
            let wanted = actual.index.saturating_add_signed(-self.offset);
            if !self.reference.take_into(reference, wanted)? {
                return Ok(Some(ended(Side::Reference, take(actual))));
            }
            self.actual.ahead.push_front(take(actual));
        }
    }

    fn after_reference(&mut self) -> Result<Verdict, ReadError> {
        let is_live = self.actual.source.is_live();
        let says_more = |last: &Pair| {
            last.reference.record.cost.is_some() || !last.reference.accesses.is_empty()
        };
        if is_live && !self.history.back().is_some_and(|last| says_more(last)) {
            return Ok(Verdict::Agrees);
        }
        let mut next = Entry::default();
        let next = self.actual.take_into(&mut next, 0)?.then_some(next);
        let costs = self.unequal_costs(None, next.as_ref(), true);
        Ok(match (costs, self.unequal_accesses(next.as_ref()), next) {
            (None, None, Some(next)) if !is_live => ended(Side::Reference, next),
            (None, None, _) => Verdict::Agrees,
            (costs, accesses, _) => self.difference(None, Fields::default(), costs, accesses),
        })
    }

    /// A reset leaves most registers undefined, so a machine starts with those of the reference.
    fn lend_first_registers(&mut self, Pair { reference, actual }: &mut Pair) {
        // Hatari logs registers only from its second record on.
        let is_first = self.records == 0 || (self.records == 1 && self.fields == Field::PC.into());
        if !is_first || self.start != Start::Together {
            return;
        }
        let differing = unequal(reference, actual, self.options.ignore);
        if !differing.is_empty()
            && !differing.contains(Field::PC)
            && let Some(adopted) = self
                .actual
                .source
                .adopt(&actual.record.with(differing, &reference.record))
        {
            *actual = adopted;
            self.start = Start::Lent(differing);
        }
    }

    /// Where a log marks an interrupt or an exception, brings the other side to the handler too.
    fn follow_exception(&mut self, Pair { reference, actual }: &mut Pair) -> Result<(), ReadError> {
        if reference.record.pc() == actual.record.pc() {
            return Ok(());
        }
        if let Some(interrupt) = reference.interrupt
            && interrupt.pc == actual.record.pc()
            && self.actual.ahead.is_empty()
            && let Some(handler) = self.actual.source.interrupt(interrupt.level)
        {
            *actual = handler;
        } else if reference.may_follow_gap && catch_up(&mut self.actual, actual, reference)? {
            self.offset += 1;
        } else if actual.may_follow_gap && catch_up(&mut self.reference, reference, actual)? {
            self.offset -= 1;
        }
        Ok(())
    }

    /// Where a log leaves out an address that it has shown often enough, so does the other side.
    fn pass_unlogged_visits(
        &mut self,
        Pair { reference, actual }: &mut Pair,
    ) -> Result<(), ReadError> {
        let (cursor, behind, ahead, most, step) = match (
            self.reference.source.most_visits(),
            self.actual.source.most_visits(),
        ) {
            (Some(most), None) => (&mut self.actual, actual, reference, most, 1),
            (None, Some(most)) => (&mut self.reference, reference, actual, most, -1),
            _ => return Ok(()),
        };
        for _ in 0..self.options.search_limit {
            let is_at_limit = self
                .visits
                .get(&behind.record.pc())
                .is_some_and(|&it| it >= most);
            if !is_at_limit || behind.record.pc() == ahead.record.pc() {
                break;
            }
            if !cursor.take_into(behind, 0)? {
                break;
            }
            self.offset += step;
        }
        *self.visits.entry(ahead.record.pc()).or_default() += 1;
        Ok(())
    }

    /// An access of the last instruction that the reference shows and the other side contradicts.
    fn unequal_accesses(&mut self, next: Option<&Entry>) -> Option<(Access, Option<Access>)> {
        let last = self.history.back()?;
        let logged = &last.reference.accesses;
        // In a log of later states, it is not known to which line the accesses belong.
        if logged.is_empty() || last.reference.is_shifted {
            return None;
        }
        let follows = next.filter(|next| next.index == last.actual.index + 1);
        let made = follows
            .and_then(|next| next.accesses_before.as_ref())
            .unwrap_or(&last.actual.accesses);
        self.accesses += logged
            .iter()
            .filter(|it| it.agrees_with(made).is_some())
            .count() as u64;
        let wrong = *Access::first_contradicted(logged, made)?;
        let alike = made.iter().filter(|it| it.write == wrong.write);
        Some((
            wrong,
            alike
                .min_by_key(|it| it.address.abs_diff(wrong.address))
                .copied(),
        ))
    }

    /// The two costs of the last instruction, if they differ and that ends the comparison.
    fn unequal_costs(
        &mut self,
        reference: Option<&Entry>,
        actual: Option<&Entry>,
        may_go_on: bool,
    ) -> Option<(i64, i64)> {
        let last = self
            .history
            .back()
            .filter(|_| !self.options.ignore.has_cycles())?;
        let costs = (
            last.reference.cost_until(reference)?,
            last.actual.cost_until(actual)?,
        );
        self.fields = self.fields.union(Fields::CYCLES);
        if costs.0 == costs.1 {
            return None;
        }
        let key = (last.actual.record.pc(), costs.1.wrapping_sub(costs.0));
        let has_room = self.groups.len() < MOST_CYCLE_GROUPS || self.groups.contains_key(&key);
        if !(self.options.keep_going && may_go_on && has_room) {
            return Some(costs);
        }
        let new_group = || CycleGroup {
            first: Pair::clone(last),
            costs,
            count: 0,
        };
        self.groups.entry(key).or_insert_with(new_group).count += 1;
        None
    }

    /// Adds `pair` to the history, and gives one to fill next.
    fn accept(&mut self, pair: Box<Pair>, compared: Fields) -> Box<Pair> {
        let last = self.history.back().map(|last| last.actual.index);
        self.instructions += last.map_or(1, |last| pair.actual.index - last);
        if last.is_some() {
            // Which stack pointer is idle changes with the mode, and that is no fault of a log.
            let steady = self.fields.union(compared).without(Fields::CYCLES);
            let steady = steady.without(Field::PC.into());
            let steady = steady.without(Field::USP.into()).without(Field::SSP.into());
            let patchy = steady.without(self.fields.intersection(compared));
            self.patchy_fields = self.patchy_fields.union(patchy);
        }
        self.fields = self.fields.union(compared);
        self.records += 1;
        let is_full = self.history.len() >= self.options.context.max(1);
        let oldest = self.history.pop_front_if(|_| is_full);
        self.history.push_back(pair);
        oldest.unwrap_or_else(blank_pair)
    }

    fn difference(
        &mut self,
        at: Option<Pair>,
        fields: Fields,
        costs: Option<(i64, i64)>,
        accesses: Option<(Access, Option<Access>)>,
    ) -> Verdict {
        let mut gap_in = None;
        if let Some(Pair { reference, actual }) = at.as_ref().filter(|_| fields.contains(Field::PC))
        {
            let ignore = self.options.ignore;
            let comes_next = |cursor: &mut Cursor, entry: &Entry| {
                // Damage further on must not hide the difference that was found.
                matches!(cursor.peek(0), Ok(Some(next)) if unequal(next, entry, ignore).is_empty())
            };
            if comes_next(&mut self.actual, reference) {
                gap_in = Some(Side::Reference);
            } else if comes_next(&mut self.reference, actual) {
                gap_in = Some(Side::Actual);
            }
        }
        Verdict::Differs(Box::new(Difference {
            before: self.history.drain(..).map(|pair| *pair).collect(),
            at,
            fields: fields.with_cycles(costs.is_some()),
            costs,
            accesses,
            gap_in,
        }))
    }
}

fn blank_pair() -> Box<Pair> {
    let (reference, actual) = Default::default();
    Box::new(Pair { reference, actual })
}

fn ended(side: Side, next: Entry) -> Verdict {
    // What follows the last line of a log of states after instructions is no instruction.
    if next.record.get(Field::PC).is_none() {
        return Verdict::Agrees;
    }
    Verdict::Ended {
        side,
        next: Box::new(next),
    }
}

/// Moves `behind` on by one entry if that brings it to the address of `ahead`.
fn catch_up(cursor: &mut Cursor, behind: &mut Entry, ahead: &Entry) -> Result<bool, ReadError> {
    cursor.peek(0)?;
    let next = cursor
        .ahead
        .pop_front_if(|next| next.record.pc() == ahead.record.pc());
    Ok(next.map(|next| *behind = next).is_some())
}
