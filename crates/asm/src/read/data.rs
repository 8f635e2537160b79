//! DC, DCB and DS.

use reptil_isa::Size;

use super::literals::counted;
use super::reader::Reader;
use crate::error::{Problem, Result};
use crate::limits::MAX_PROGRAM_BYTES;
use crate::names::{Expression, Unknown, Value, fit};
use crate::object::Gap;
use crate::source::Span;
use crate::syntax::{Fields, Piece};

impl Reader<'_, '_> {
    /// DC.
    pub(super) fn constants(&mut self, size: Size, fields: Fields) -> Result<()> {
        self.begin_data(size, fields)?;
        let start = self.here();
        for item in fields.operands.list() {
            let outcome = self.constant(size, item, start);
            self.report(outcome);
        }
        Ok(())
    }

    fn constant(&mut self, size: Size, item: Piece, start: Value) -> Result<()> {
        let (width, rules) = (size.bytes() as usize, self.object.rules);
        if let Some(text) = self.string_item(item) {
            let mut bytes = self.encode(item, &text)?;
            // To MDS, a string that fits a word or a long is a number.
            if size == Size::Byte || bytes.len() > width || rules.strings_pad_right {
                if self.module.counted_in_dc {
                    bytes = counted(item, bytes)?;
                }
                bytes.resize(bytes.len().next_multiple_of(width), 0);
                return match self.module.offset {
                    Some(_) => self.count_off(bytes.len() as u32, false, item.span()),
                    None => self.emit(&bytes, item.span()),
                };
            }
            if bytes.len() < width && self.object.memory.fixed {
                let message = "this string is taken as a number, so its padding comes first";
                self.object.problems.doubt(item.problem(message));
            }
        }
        let is_later = start != self.here();
        let mut parser = self.parser();
        if !rules.star_moves {
            parser.here = start;
        }
        let value = parser.expression(item)?;
        if is_later && !rules.star_moves && value.holds(start) && self.object.memory.fixed {
            let message = "`*` is taken as the address of the line, not of this item";
            self.object.problems.doubt(item.problem(message));
        }
        self.repeat(size, 1, value)
    }

    /// The text of `item`, if it is a string.
    fn string_item(&mut self, item: Piece) -> Option<String> {
        let (text, rest) = item.string()?.ok()?;
        // A full stop is next to the comma on the keyboard, and MDS did not mind.
        let is_slip = self.object.rules.macintosh && rest.text.starts_with('.');
        if is_slip {
            let problem = rest.problem("what follows the string is ignored, as MDS ignored it");
            self.object
                .problems
                .warn(problem.help("a comma may be meant"));
        }
        (rest.is_empty() || is_slip).then_some(text)
    }

    /// DCB.
    pub(super) fn block(&mut self, size: Size, fields: Fields) -> Result<()> {
        self.begin_data(size, fields)?;
        let mut items = fields.operands.list();
        let count = self.count(items.next().unwrap_or(fields.operands))?;
        match (items.next(), items.next()) {
            (None, _) => self.repeat(size, count, Expression::constant(0, fields.operands.span())),
            (Some(value), None) => {
                let value = self.parser().expression(value)?;
                self.repeat(size, count, value)
            }
            (_, Some(extra)) => Err(extra.problem("DCB takes a count and one value")),
        }
    }

    fn count(&mut self, text: Piece) -> Result<u32> {
        let (number, most) = (self.late_value(text)?, MAX_PROGRAM_BYTES as i64);
        Ok(fit(number, 0..=most, "the count", text.span())? as u32)
    }

    /// The value of a count. If the dialect lets it wait, it is what the last attempt found.
    pub(super) fn late_value(&mut self, text: Piece) -> Result<i64> {
        let count = self.parser().expression(text)?;
        match self.object.names.evaluate(&count) {
            Err(Unknown::Symbol(..)) if self.object.rules.late_counts => {
                self.object.late_counts.push(count);
                Ok(self.lessons.late_count(text.span()))
            }
            _ => self.evaluate_now(&count),
        }
    }

    pub(super) fn boundary_of(&self, size: Size) -> u32 {
        1 + u32::from(size != Size::Byte && self.object.rules.aligns_data)
    }

    fn begin_data(&mut self, size: Size, fields: Fields) -> Result<()> {
        self.align(self.boundary_of(size), fields.operation.span())?;
        self.place_labels();
        match fields.operands.is_empty() {
            true => Err((fields.operation).problem(format!("{} needs a value", fields.operation))),
            false => Ok(()),
        }
    }

    fn repeat(&mut self, size: Size, count: u32, value: Expression) -> Result<()> {
        if self.module.offset.is_some() {
            let is_zero = self
                .object
                .names
                .evaluate(&value)
                .is_ok_and(|value| value.number == 0);
            return self.count_off(count * size.bytes(), is_zero, value.span);
        }
        let address = self.reserve((count * size.bytes()).into(), value.span)?;
        let gap = Gap::Data {
            address,
            size,
            count,
            value,
        };
        if self.object.fill(&gap).is_err() {
            self.object.gaps.push(gap);
        }
        Ok(())
    }

    /// After OFFSET, data is counted like DS.
    fn count_off(&mut self, length: u32, is_zero: bool, span: Span) -> Result<()> {
        if !is_zero {
            let problem = Problem::new(span, "after OFFSET this takes room, but is not stored");
            self.object
                .problems
                .warn(problem.help("SECTION or `ORG *` goes back to the program"));
        }
        self.leave_room(length.into(), span)
    }

    /// DS, which leaves room where it stands.
    pub(super) fn room(&mut self, size: Size, fields: Fields) -> Result<()> {
        self.begin_data(size, fields)?;
        let count = self.count(fields.operands.list().next().unwrap_or(fields.operands))?;
        let (start, span) = (self.object.memory.address(), fields.operands.span());
        if self.module.offset.is_none() {
            self.object.source.lines[span.line as usize].room = Some(start);
        }
        match Vec::from_iter(fields.operands.list())[..] {
            [_] => self.leave_room((count * size.bytes()).into(), span),
            [_, value] => {
                let value = self.parser().expression(value)?;
                self.repeat(size, count, value)
            }
            _ => Err(fields
                .operands
                .problem("DS takes a count and at most one value")),
        }
    }

    /// DS, which takes its bytes below A5.
    pub(super) fn variable(&mut self, size: Size, fields: Fields) -> Result<()> {
        self.module
            .first_variable
            .get_or_insert(fields.operation.span());
        if self.object.memory.fixed {
            self.doubt_variable(fields.operation.span());
        }
        // With no name of its own, it takes the labels just above it.
        if fields.label.is_some() {
            self.place_labels();
        }
        self.label(fields);
        let start = (self.module.variable_bytes).next_multiple_of(size.bytes().min(2));
        self.give_labels(Value::variable(start));
        let end = start + self.count(fields.operands)? * size.bytes();
        if (self.object.globals + end) as usize > MAX_PROGRAM_BYTES {
            let limit = MAX_PROGRAM_BYTES >> 20;
            let message = format!("this makes the variables larger than the limit of {limit} MB");
            return Err(fields.operands.problem(message));
        }
        (self.module.variable_bytes, self.object.has_variables) = (end, true);
        Ok(())
    }

    /// A source with an ORG is seldom for a Macintosh.
    pub(super) fn doubt_variable(&mut self, span: Span) {
        let message = "this DS makes a variable below A5, and reserves nothing here";
        self.object.problems.doubt(Problem::new(span, message));
    }
}
