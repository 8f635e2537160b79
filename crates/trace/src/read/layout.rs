//! Reads one line of a log in a known format.

use super::address::{is_dump, split_at_address};
use super::code::leading_code;
use super::columns::Columns;
use super::cursor::{sign_after, word};
use super::flags::FlagFinder;
use super::format::Format;
use super::line::{Line, Names, Part};
use super::marks::{self, strip_words};
use super::names::{Meaning, bank};
use super::numbers::{address, decimal};
use super::pairs::Scanner;
use super::values::{Habits, Setting, Values};
use crate::{Field, Fields};

#[derive(Clone)]
pub(super) struct Layout {
    pub(super) format: Format,
    pub(super) values: Values,
    pub(super) scanner: Scanner,
    pub(super) columns: Option<Columns>,
    pub(super) flag_finder: FlagFinder,
    /// Whether lines may have a word of flags. To look for one in every line would be slow.
    pub(super) has_flag_words: bool,
    /// Whether registers have lines of their own beside those with an address. If that is rare,
    /// such a line is a message.
    pub(super) has_register_lines: bool,
    /// What stands before every line.
    pub(super) margin: Option<char>,
    last_start: Option<u64>,
}

/// A line's instruction in the log's words, or `None` if the line is known to be no record.
type Text<'a> = Result<Option<&'a str>, String>;

impl Layout {
    pub(super) fn new(format: Format, habits: Habits) -> Self {
        let mut scanner = Scanner::default();
        scanner.is_json = format == Format::Json;
        Self {
            format,
            values: Values::new(habits),
            scanner,
            columns: None,
            flag_finder: FlagFinder::default(),
            has_flag_words: !matches!(format, Format::Reptil | Format::Qemu | Format::Hatari),
            has_register_lines: true,
            margin: None,
            last_start: None,
        }
    }

    /// The error names what is wrong with a line that is meant as a record.
    pub(super) fn read<'a>(
        &'a mut self,
        line: &'a str,
        may_be_cut: bool,
    ) -> Result<Line<'a>, String> {
        let inner = self.margin.and_then(|margin| line.strip_prefix(margin));
        let line = inner.unwrap_or(line).trim_ascii();
        self.values.begin_line(may_be_cut);
        match line.as_bytes() {
            // A comment, or MAME's `logerror` text after its device's tag.
            [b'#' | b';', ..] | [b'/', b'/', ..] | [b'[', b':', ..] => return Ok(Line::Aside),
            [b'(' | b'-' | b'[', ..] if let Some(mark) = marks::read(line)? => return Ok(mark),
            [b'1'..=b'9', ..] if let Some(folded) = self.repeats(line)? => return Ok(folded),
            [b'R' | b'W' | b'r' | b'w' | b'*', ..]
            | [b'f' | b'i', b'e' | b'a', ..]
            | [b'a', b'b', ..]
                if let Some(access) = marks::access(line) =>
            {
                return Ok(if may_be_cut { Line::Aside } else { access });
            }
            _ => {}
        }
        let text = match self.format {
            Format::Reptil | Format::Pairs | Format::Json => self.pairs(line)?,
            Format::Qemu => self.pairs(without_float(line))?.map(|_| ""),
            Format::Columns | Format::Table => self.row(line)?,
            Format::Hatari => self.hatari(line)?,
            Format::Musashi => self.musashi(line),
            Format::Mame | Format::Listing | Format::BizHawk | Format::Gens => {
                self.addressed(line)?
            }
        };
        Ok(text.map_or(Line::Aside, |text| self.part(line, text)))
    }

    /// Adds the flags and the machine code to the line's other values.
    fn part<'a>(&'a mut self, line: &str, text: &'a str) -> Line<'a> {
        let Values {
            record,
            flags,
            code,
            habits,
            last_cycles,
            ..
        } = &mut self.values;
        let numbers = record.fields();
        let known = numbers.sr_bits() | flags.known;
        let stands_alone = matches!(self.format, Format::Pairs | Format::Hatari);
        if known != u16::MAX
            && self.columns.is_none()
            && (stands_alone || !numbers.is_empty())
            && (self.has_flag_words || memchr::memchr2(b'Z', b'z', line.as_bytes()).is_some())
            && !Fields::CCR.without(habits.ignore).is_empty()
        {
            flags.add(self.flag_finder.find(line, known, !numbers.is_empty()));
        }
        record.set_sr_bits(flags.value.into(), flags.known);
        // Only MAME's SP is in doubt.
        record.a7_may_be_ssp &= self.format == Format::Mame;
        if code.is_empty() && self.format != Format::Reptil {
            *code = leading_code(text).0;
        }
        let names = Names {
            numbers,
            flags: flags.known,
        };
        if names.is_empty() {
            return Line::Nothing;
        }
        Line::Values(Part {
            record,
            names,
            code: *code,
            text,
            last_cycles: last_cycles.take(),
            last_start: self.last_start.take(),
        })
    }

    fn pairs<'a>(&mut self, line: &'a str) -> Text<'a> {
        // Some logs put semicolons between their pairs, with no blank in front.
        let starts_comment = |&at: &usize| match self.format {
            Format::Reptil => true,
            Format::Json => false,
            _ => line[..at].ends_with(' '),
        };
        let comment = memchr::memchr_iter(b';', line.as_bytes()).find(starts_comment);
        let pairs = &line[..comment.unwrap_or(line.len())];
        let words = self
            .scanner
            .pairs(pairs, comment.is_none(), &mut self.values)?;
        Ok(Some(comment.map_or(words, |at| &line[at + 1..])))
    }

    /// `[pairs] ADDRESS: instruction [pairs]`.
    fn addressed<'a>(&mut self, line: &'a str) -> Text<'a> {
        let Some((before, pc, after)) = split_at_address(line) else {
            if self.has_register_lines && starts_with_name(line) {
                self.scanner.pairs(line, true, &mut self.values)?;
            }
            if self.values.record.get(Field::PC).is_some() {
                self.values.begin_line(false);
            }
            return Ok(Some(""));
        };
        if before.is_empty() && is_dump(after) {
            return Ok(None);
        }
        // Operands hold no `=` and no `:`.
        let first_pair =
            memchr::memchr2(b'=', b':', after.as_bytes()).map_or(after.len(), |sign| {
                after[..sign]
                    .trim_ascii_end()
                    .rfind([' ', '\t'])
                    .unwrap_or(0)
            });
        let (text, pairs) = after.split_at(first_pair);
        self.scanner.pairs(pairs, true, &mut self.values)?;
        // MAME's own `pc` runs ahead of the address; a PC after a line's number does not.
        self.values.record.set_if_unknown(Field::PC, pc);
        self.scanner.pairs(before, false, &mut self.values)?;
        Ok(Some(text))
    }

    /// `E 400: 7005 : moveq #$5, D0`. The example's listing has no `E`, and is no part of a run.
    fn musashi<'a>(&mut self, line: &'a str) -> Option<&'a str> {
        let rest = line.strip_prefix(['E', 'e'])?.strip_prefix([' ', '\t'])?;
        let (digits, rest) = rest.split_once(':')?;
        self.values
            .record
            .set(Field::PC, address(digits.trim_ascii())?);
        let (code, text) = leading_code(rest);
        self.values.code = code;
        Some(text)
    }

    fn hatari<'a>(&mut self, mut line: &'a str) -> Text<'a> {
        if let Some(rest) = strip_words(line, "cpu video_cyc=") {
            let (clocks, rest) = rest.split_once(':').unwrap_or_default();
            line = rest.trim_ascii_start();
            // After the `@` come the video line and, since 2021, the running clock.
            let after_beam = clocks.rsplit('@').next().unwrap_or_default();
            if let Some(clock) = after_beam.split_ascii_whitespace().nth(1) {
                self.values
                    .take(Meaning::TotalCycles, clock, Setting::default())?;
            }
            // The fast CPU prints the clock, runs the instruction, and only then the registers.
            if starts_with_name(line) {
                self.last_start = self.values.record.cycles.take();
            }
        }
        let (first, rest) = line.split_once([' ', '\t']).unwrap_or_default();
        let first = first.trim_start_matches('$').trim_end_matches(':');
        if let Some(pc) = address(first).filter(|_| first.len() >= 6) {
            self.values.record.set(Field::PC, pc);
            return Ok(Some(rest).filter(|rest| !is_dump(rest)));
        }
        // Not `Next PC:` or `cpu exception`, which hold other addresses.
        if starts_with_name(line) {
            self.scanner.pairs(line, true, &mut self.values)?;
        }
        Ok(Some(""))
    }

    /// Hatari's `N repeats of: LINE`, if that line is an instruction which loops on itself.
    fn repeats(&mut self, line: &str) -> Result<Option<Line<'static>>, String> {
        let parts = line.split_once(' ').and_then(|(count, rest)| {
            decimal(count.as_bytes()).zip(strip_words(rest, "repeats of: "))
        });
        let Some((count, repeated)) = parts else {
            return Ok(None);
        };
        self.hatari(repeated)?;
        Ok(Some(match self.values.record.get(Field::PC) {
            Some(_) => Line::Folded(count),
            None => Line::Aside,
        }))
    }

    fn row<'a>(&mut self, line: &'a str) -> Text<'a> {
        if !self.columns.as_ref().is_some_and(Columns::is_loose)
            && let Some(header) = Columns::from_header(line, &self.scanner.renames)
        {
            self.columns = Some(header);
            return Ok(None);
        } else if self.columns.is_none() {
            self.columns = Columns::from_snow_row(line);
        }
        let columns = self.columns.as_ref();
        columns
            .map(|columns| columns.read(line, &mut self.values))
            .transpose()
    }
}

/// Whether a line starts with the name of a register, or of a list of them.
fn starts_with_name(line: &str) -> bool {
    let name = word(line.as_bytes());
    let is_list = || bank(name).and(sign_after(line.as_bytes(), name.len()));
    Meaning::of(name).is_some_and(|it| it.fields().iter().next().is_some()) || is_list().is_some()
}

/// A line of QEMU's without the floating-point register that is half of its length.
fn without_float(line: &str) -> &str {
    const START: usize = "D0 = 00000000   A0 = 00000000   ".len();
    match line.as_bytes().get(START - 1..) {
        Some([b' ', b'F', b'0'..=b'7', b' ', ..]) => &line[..START],
        _ => line,
    }
}
