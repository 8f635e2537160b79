//! Learns a log's format and habits from its first lines.

use super::columns::{ColumnNames, Columns, Separator};
use super::format::Format;
use super::layout::Layout;
use super::line::Line;
use super::radix::Radix;
use super::values::Habits;
use crate::{Field, Fields};

/// What the user says of a log.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Fields that are not read, so that they may hold anything.
    pub ignore: Fields,
    /// Names for its values. Columns apply only if the log's rows fit them.
    pub columns: ColumnNames,
}

/// What some lines hold, when read in one layout.
#[derive(Default)]
pub(super) struct Tally {
    pub(super) records: usize,
    /// Lines that are meant as records and cannot be read.
    damaged: usize,
    pub(super) fields: Fields,
    /// The lines with any value.
    used: usize,
    /// The first line with a value has PC.
    pub(super) starts_with_pc: bool,
    vague_cycles: Vec<u64>,
}

impl Tally {
    pub(super) fn of(layout: &mut Layout, lines: &[&str]) -> Self {
        let mut tally = Self::default();
        for line in lines {
            match layout.read(line, false) {
                Ok(Line::Values(part)) => {
                    let has_pc = part.record.get(Field::PC).is_some();
                    tally.starts_with_pc |= has_pc && tally.used == 0;
                    tally.records += usize::from(has_pc);
                    tally.used += 1;
                    tally.fields = tally.fields.union(part.record.fields());
                }
                Err(_) => tally.damaged += 1,
                Ok(_) => {}
            }
            tally.vague_cycles.extend(layout.values.vague_cycles.take());
        }
        tally
    }

    /// A damaged record still shows its format, and gets a better message for it.
    fn votes(&self) -> usize {
        self.records + self.damaged
    }

    /// Whether a value such as `cycles=` is plainly no running total. One wrong digit makes a
    /// total fall only once, and must still be found.
    fn has_false_total(&self) -> bool {
        let falls = self.vague_cycles.windows(2).filter(|two| two[1] <= two[0]);
        falls.count() >= (self.vague_cycles.len() / 4).max(2)
    }
}

/// The layout of a log that has these lines, if they hold a record in any.
pub(super) fn survey(lines: &[&str], options: &ReadOptions) -> Option<Layout> {
    // ModelSim starts each line of its transcript as others start a comment.
    let has_margin = lines.len() > 1 && lines.iter().all(|line| line.starts_with('#'));
    let lines: &Vec<_> = &lines
        .iter()
        .map(|line| &line[usize::from(has_margin)..])
        .collect();
    let blank = |format| {
        let habits = Habits {
            ignore: options.ignore,
            radix: Radix::Open(Default::default()),
            skips_vague_cycles: false,
            has_hex_ccr: false,
        };
        let mut layout = Layout::new(format, habits);
        layout.flag_finder.may_stand_apart = true;
        layout.scanner.renames = options.columns.renames.clone();
        layout
    };
    let tally = |layout: &Layout| Tally::of(&mut layout.clone(), lines);

    let separators = [Separator::Blanks, Separator::Punctuation].into_iter();
    let named = separators
        .filter(|_| !options.columns.places.is_empty())
        .map(|separator| {
            let mut layout = blank(Format::Table);
            layout.columns = Some(Columns::named(&options.columns, separator));
            layout
        });
    let is_ours = lines.iter().any(|line| Format::Reptil.is_marked_by(line));
    let named = named.filter(|layout| !is_ours && tally(layout).records > tally(layout).damaged);
    let is_marked = |format: &Format| lines.iter().any(|line| format.is_marked_by(line));
    let marked = Format::MARKED.into_iter().filter(is_marked).map(blank);
    // A heading may look like one record, so the unmarked formats take a vote. MAME's lines may
    // have a `PC=` too, which is not the one to trust.
    let [addressed, pairs] = [Format::Mame, Format::Pairs].map(|format| tally(&blank(format)));
    let reads_more = !pairs.fields.without(addressed.fields).is_empty();
    let has_addresses = 2 * addressed.votes() > pairs.votes()
        && !(reads_more && pairs.records >= addressed.records);
    let voted = blank(match has_addresses {
        true if is_marked(&Format::Mame) => Format::Mame,
        true => Format::Listing,
        false => Format::Pairs,
    });

    let mut layout = named
        .chain(marked)
        .chain([voted])
        .find(|it| tally(it).votes() > 0)?;
    let mut tried = layout.clone();
    let found = Tally::of(&mut tried, lines);
    layout.values.habits = Habits {
        radix: tried.values.habits.radix.settled(),
        skips_vague_cycles: found.has_false_total(),
        ..tried.values.habits
    };
    layout.has_flag_words &= tried.flag_finder.width.is_some();
    layout.has_register_lines = 2 * found.used >= 3 * found.records;
    layout.margin = has_margin.then_some('#');
    layout.flag_finder = tried.flag_finder;
    layout.flag_finder.may_stand_apart = layout.flag_finder.has_stood_apart;
    Some(layout)
}
