//! The directives that say where the next byte goes.

use super::reader::Reader;
use crate::dialect::Directive;
use crate::error::Result;
use crate::lessons::Fact;
use crate::names::State;
use crate::object::Class;
use crate::source::Span;
use crate::syntax::{Fields, Piece};

const MAX_ALIGNMENT: i64 = 0x10000;
const NOP: [u8; 2] = [0x4E, 0x71];

impl Reader<'_, '_> {
    /// A label above the first ORG names the first byte.
    pub(super) fn is_before_first_org(&self) -> bool {
        let memory = &self.object.memory;
        memory.is_untouched() && !memory.fixed
    }

    pub(super) fn place(&mut self, directive: Directive, fields: Fields) -> Result<()> {
        use Directive::*;
        if !self.object.rules.labels_follow_padding && matches!(directive, AlignBits | Cnop | Even)
        {
            self.place_labels();
        }
        let (text, span) = (fields.operands, fields.operands.span());
        let outcome = match directive {
            Org => self.org(text),
            Offset => self.offset(text),
            Section => self.section(text),
            SectionByName => self.section(fields.operation),
            Even => text.end().and_then(|()| self.align(2, span)),
            _ if text.is_empty() => self.align(2, span),
            Align => self
                .boundary(text)
                .and_then(|boundary| self.align(boundary, span)),
            _ => self.cnop(directive, text),
        };
        self.place_labels();
        outcome
    }

    fn offset(&mut self, text: Piece) -> Result<()> {
        let start = if text.is_empty() {
            0
        } else {
            self.value_now(text)?
        };
        self.module.offset = Some(signed(start));
        Ok(())
    }

    fn boundary(&mut self, text: Piece) -> Result<u32> {
        match self.value_in(1..=MAX_ALIGNMENT, "the alignment", text)? as u32 {
            boundary if boundary.is_power_of_two() => Ok(boundary),
            _ => Err(text.problem("the alignment must be a power of two")),
        }
    }

    /// `CNOP offset,boundary`, which may be spelt ALIGN, and `ALIGN bits`.
    fn cnop(&mut self, directive: Directive, text: Piece) -> Result<()> {
        let span = text.span();
        let (offset, boundary) = match Vec::from_iter(text.list())[..] {
            [offset, boundary] => {
                let offset = self.value_in(0..=MAX_ALIGNMENT, "the offset", offset)?;
                (offset, self.boundary(boundary)?)
            }
            [only] if directive == Directive::AlignBits => match self.value_now(only)? {
                bits @ 0..=16 => (0, 1 << bits),
                _ => (0, self.boundary(only)?),
            },
            _ => return Err(text.problem("CNOP takes an offset and an alignment, as in CNOP 0,4")),
        };
        let count = (-self.here().number).rem_euclid(boundary.into()) + offset;
        if self.module.in_code && self.module.offset.is_none() && count % 2 == 0 {
            // Control may run through the padding.
            self.sections.align(boundary);
            self.object.source.lines[span.line as usize].is_code = true;
            return self.emit(&NOP.repeat(count as usize / 2), span);
        }
        self.align(boundary, span)?;
        self.leave_room(offset as u64, span)
    }

    fn org(&mut self, operand: Piece) -> Result<()> {
        if self.sections.class() == Class::Resource {
            return Err(operand.problem("a resource can be anywhere in memory, so it has no ORG"));
        }
        self.module.offset = None;
        let address = self.value_now(operand)? as u32;
        if let Some(span) = self.module.first_variable {
            self.doubt_variable(span);
        }
        let is_first = !self.object.memory.fixed;
        let is_late = !(self.is_before_first_org() && self.sections.is_single());
        if is_first && is_late && self.object.rules.encoding.absolute_labels {
            self.lessons.learn(Fact::HasOrg);
        }
        (self.sections).org(address, operand.span(), &mut self.object.memory);
        self.module.in_code = false;
        Ok(())
    }

    /// `SECTION name,kind`, or Motorola's `SECTION number`.
    fn section(&mut self, operands: Piece) -> Result<()> {
        let mut parts = operands.list();
        let name = parts
            .next()
            .ok_or_else(|| operands.expected("the section's name"))?;
        let kind = parts.next().unwrap_or(name).text.to_uppercase();
        let class = match kind.trim_start_matches(['.', '"', '\'']) {
            kind if kind.starts_with("BSS") => Class::Bss,
            kind if kind.starts_with("DATA") || kind == "DSEG" => Class::Data,
            _ => Class::Code,
        };
        let symbol = self
            .object
            .names
            .symbol(name.text)
            .map(|symbol| &symbol.state);
        let key = match symbol {
            Some(State::Known(value)) if (0..16).contains(&value.number) && value.is_constant() => {
                value.number.to_string()
            }
            _ if name.text.parse::<u8>().is_ok() => name.text.into(),
            _ => {
                let name = name.whole_string().unwrap_or(name.text.into());
                format!("{} {}", name.to_uppercase(), class as u8)
            }
        };
        self.enter_section(&key, class, Some(operands.span()));
        Ok(())
    }

    pub(super) fn enter_section(&mut self, key: &str, class: Class, cause: Option<Span>) {
        (self.module.offset, self.module.in_code) = (None, false);
        (self.sections).switch(key, class, cause, &mut self.object.memory, self.lessons);
    }

    /// Moves on by `count` bytes, and stores nothing.
    pub(super) fn leave_room(&mut self, count: u64, span: Span) -> Result<()> {
        self.module.in_code &= count == 0;
        if let Some(offset) = &mut self.module.offset {
            *offset = signed(*offset + count as i64);
            return Ok(());
        }
        let outcome = self.object.memory.skip(count, Some(span));
        self.stop_if_full(outcome)
    }
}

fn signed(number: i64) -> i64 {
    (number as i32).into()
}
