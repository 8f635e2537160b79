//! A comparison's result, for people.

use std::fmt::{self, Formatter};

use anstyle::{AnsiColor, Style};
use reptil_text::tidied;
use reptil_trace::{
    Comparison, Difference, Entry, Field, Fields, Format, Pair, Record, Side, Start, Verdict,
};

use super::live::Live;
use super::{Actual, Args};
use crate::ending;
use crate::logs::{Log, name_of};

const GOOD: Style = AnsiColor::Green.on_default().bold();
pub(super) const BAD: Style = AnsiColor::Red.on_default().bold();
pub(super) const STRONG: Style = Style::new().bold();

/// The rest of the groups are left to `--json`.
const GROUPS_SHOWN: usize = 20;

pub(super) struct Report<'a> {
    pub(super) args: &'a Args,
    pub(super) comparison: &'a Comparison,
    pub(super) reference: &'a Log,
    pub(super) actual: &'a Actual,
    /// A log has values that were not read, and the user has not waived them.
    pub(super) has_unread: bool,
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let Comparison {
            verdict,
            records,
            cycle_groups,
            ..
        } = self.comparison;
        match verdict {
            Verdict::Agrees if cycle_groups.is_empty() && self.has_unread => writeln!(
                f,
                "{BAD}incomplete:{BAD:#} {records} records agree in what was read, but some values were not"
            )?,
            Verdict::Agrees if cycle_groups.is_empty() => writeln!(
                f,
                "{GOOD}match:{GOOD:#} {records} {}",
                if *records == 1 {
                    "record agrees"
                } else {
                    "records agree"
                }
            )?,
            Verdict::Differs(difference) => self.difference(f, difference)?,
            Verdict::Ended { side, next } => self.ended(f, *side, next)?,
            Verdict::NotFound {
                first,
                searched,
                closest,
            } => self.not_found(f, first, *searched, *closest)?,
            _ => writeln!(
                f,
                "{BAD}cycles differ:{BAD:#} all else agrees in {records} records"
            )?,
        }
        if let Some((address, pc, live)) = self.unloaded_read() {
            let (log, image) = (self.name(Side::Reference), self.name(Side::Actual));
            writeln!(
                f,
                "\n{STRONG}cause:{STRONG:#} {} at ${pc:06X} reads ${address:06X}, which was never loaded or written.\n  \
                 The log's machine may have a device or other memory there. `reptil check {log} {image}`\n  \
                 needs no model of the machine.",
                live.instruction_at(pc)
            )?;
        }
        self.cycle_groups(f)?;
        if !self.comparison.is_match() {
            writeln!(f)?;
        }
        self.summary(f)
    }
}

impl Report<'_> {
    pub(super) fn name(&self, side: Side) -> String {
        name_of(match side {
            Side::Reference => &self.args.reference,
            Side::Actual => &self.args.actual,
        })
    }

    /// The instruction of a pair, in our words where there is a machine to read it from.
    pub(super) fn instruction(&self, pair: &Pair) -> String {
        match self.actual {
            Actual::Log(_) if pair.actual.text.is_empty() => tidied(&pair.reference.text),
            _ => self.text_of(Side::Actual, &pair.actual),
        }
    }

    pub(super) fn text_of(&self, side: Side, entry: &Entry) -> String {
        match self.actual {
            Actual::Run(live) if side == Side::Actual => live.instruction_at(entry.record.pc()),
            _ => tidied(&entry.text),
        }
    }

    /// The address and the instruction of a read of memory that nothing loaded or wrote, if the
    /// run parts from the reference there or so soon after that the log could not have shown it.
    pub(super) fn unloaded_read(&self) -> Option<(u32, u32, &Live)> {
        let Actual::Run(live) = self.actual else {
            return None;
        };
        let shows_all = Fields::REGISTERS
            .union(Fields::CCR)
            .without(self.comparison.fields)
            .is_empty();
        let last = match &self.comparison.verdict {
            Verdict::Differs(found) if found.fields != Fields::CYCLES => {
                found.before.last()?.actual.index
            }
            Verdict::Ended {
                side: Side::Actual, ..
            } => live.last_index(),
            _ => return None,
        };
        let (address, pc) = live.unloaded_read(last, shows_all)?;
        Some((address, pc, live))
    }

    /// The command line that stops before the instruction at fault.
    pub(super) fn debug_command(&self) -> Option<String> {
        let Actual::Run(live) = self.actual else {
            return None;
        };
        let pair = match &self.comparison.verdict {
            Verdict::Differs(difference) => difference.before.last().or(difference.at.as_ref())?,
            _ => &self.comparison.cycle_groups.first()?.first,
        };
        let Args {
            actual,
            machine,
            input,
            ..
        } = self.args;
        let mut words = vec![
            "reptil".into(),
            "debug".into(),
            actual.display().to_string(),
        ];
        words.extend(machine.words());
        for (option, path) in [("--disk", &input.disk), ("--events", &input.events)] {
            words.extend(
                path.iter()
                    .flat_map(|path| [option.into(), path.display().to_string()]),
            );
        }
        let commands = live
            .commands_to_reach(pair.actual.index)?
            .into_iter()
            .chain(["registers".into()]);
        words.extend(commands.flat_map(|command| ["-x".into(), command]));
        shlex::try_join(words.iter().map(String::as_str)).ok()
    }

    fn ended(&self, f: &mut Formatter, side: Side, next: &Entry) -> fmt::Result {
        let (name, records) = (self.name(side), self.comparison.records);
        let other = self.name(if side == Side::Reference {
            Side::Actual
        } else {
            Side::Reference
        });
        write!(
            f,
            "{BAD}differ:{BAD:#} {name} ended after {records} records, which agree"
        )?;
        if let Actual::Run(live) = self.actual
            && let Some(stop) = &live.end
        {
            write!(f, "; the run {}", ending::in_words(stop))?;
        }
        writeln!(
            f,
            "\n  {other} goes on at {} with PC={:06X}",
            position_of(next),
            next.record.pc()
        )
    }

    fn not_found(
        &self,
        f: &mut Formatter,
        first: &Entry,
        searched: u64,
        closest: Option<Fields>,
    ) -> fmt::Result {
        let (reference, actual) = (self.name(Side::Reference), self.name(Side::Actual));
        let (line, pc) = (position_of(first), first.record.pc());
        writeln!(
            f,
            "{BAD}differ:{BAD:#} record 1 ({line} of {reference}, PC={pc:06X}) is not among the \
             first {searched} instructions of {actual}"
        )?;
        if let Some(fields) = closest {
            let list = fields.names().join(",").to_lowercase();
            writeln!(
                f,
                "  The closest at that PC differs in {fields}; `--ignore {list}` accepts it."
            )?;
        }
        match searched >= self.args.search {
            true => writeln!(f, "  That is the search limit; `--search N` raises it."),
            false => writeln!(f, "  That is all of {actual}."),
        }?;
        match self.actual {
            Actual::Log(_) => writeln!(
                f,
                "  If {actual} is the one that starts later, give it first."
            ),
            Actual::Run(_) => Ok(()),
        }
    }

    fn cycle_groups(&self, f: &mut Formatter) -> fmt::Result {
        let groups = &self.comparison.cycle_groups;
        if !groups.is_empty() {
            writeln!(
                f,
                "\n{STRONG}     times  reference  actual  first at line  instruction{STRONG:#}"
            )?;
        }
        for group in groups.iter().take(GROUPS_SHOWN) {
            let (count, (reference, actual), first) = (group.count, group.costs, &group.first);
            let (line, pc) = (first.reference.line.unwrap_or(0), first.actual.record.pc());
            let text = self.instruction(first);
            writeln!(
                f,
                "{count:10} {reference:10} {actual:7} {line:14}  ${pc:06X}  {text}"
            )?;
        }
        match groups.len().saturating_sub(GROUPS_SHOWN) {
            0 => Ok(()),
            more => writeln!(f, "  and {more} more instructions, which --json lists"),
        }
    }

    fn summary(&self, f: &mut Formatter) -> fmt::Result {
        let Comparison {
            start,
            records,
            instructions,
            fields,
            patchy_fields,
            ..
        } = self.comparison;
        if !fields.is_empty() {
            write!(f, "  compared   {fields}")?;
            if !patchy_fields.is_empty() {
                write!(f, " (some records lack {patchy_fields})")?;
            }
            writeln!(f)?;
        }
        if self.comparison.accesses > 0 {
            writeln!(
                f,
                "  accesses   {} reads and writes compared",
                self.comparison.accesses
            )?;
        }
        if instructions > records {
            let folded = instructions - records;
            let how = match self.reference.format() {
                Format::Gens => "the log has a gap (Gens logs an address 64 times at most) for",
                _ => "the log folds away",
            };
            writeln!(
                f,
                "  covered    {instructions} instructions, of which {how} {folded}"
            )?;
        }
        writeln!(f, "  reference  {}", self.reference)?;
        match self.actual {
            Actual::Log(log) => writeln!(f, "  against    {log}")?,
            Actual::Run(_) => writeln!(f, "  against    {}: a live run", self.name(Side::Actual))?,
        }
        match start {
            Start::Lent(fields) => writeln!(
                f,
                "  start      the run took {fields} from the reference's first registers"
            )?,
            Start::LinedUp(index) => {
                let limit = self.args.search;
                writeln!(
                    f,
                    "  start      lined up after {index} instructions (the search limit is {limit})"
                )?;
            }
            _ => {}
        }
        self.debug_command()
            .map_or(Ok(()), |command| writeln!(f, "  stop there {command}"))
    }
}

/// The line of a record that differs: that of its PC, unless its registers are an earlier line's.
pub(super) fn line(entry: &Entry, difference: &Difference) -> Option<u64> {
    match entry.is_shifted() {
        true => entry.line_of(difference.fields),
        false => entry.line,
    }
}

pub(super) fn position_of(entry: &Entry) -> String {
    entry.line.or(entry.first_line).map_or_else(
        || format!("step {}", entry.index),
        |line| format!("line {line}"),
    )
}

pub(super) fn hex(field: Field, record: &Record) -> String {
    let digits = if field == Field::SR { 4 } else { 8 };
    record
        .get(field)
        .map_or("?".repeat(digits), |value| format!("{value:0digits$X}"))
}
