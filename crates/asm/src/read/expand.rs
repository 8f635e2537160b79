//! Defines macros and opens their expansions, and those of REPT.

use std::rc::Rc;
use std::sync::Arc;

use super::frame::{Counts, Origin, Repetition};
use super::reader::{Defined, Reader};
use crate::dialect::{Directive, MacroStyle};
use crate::error::Result;
use crate::instruction::mnemonic;
use crate::macros::{Call, Draft, Macro, Purpose, arguments};
use crate::names::{State, Symbol};
use crate::source::{Span, Text};
use crate::syntax::{Fields, Piece, Shape, is_name_part};

impl Reader<'_, '_> {
    pub(super) fn begin_macro(&mut self, style: MacroStyle, fields: Fields) -> Result<()> {
        let mut draft = Draft::new(Purpose::Macro(None), style, fields.operation.span());
        let rest = draft.read_heading(fields);
        // The body starts on this line, after the `=`, where no word is in column 1.
        let indent = rest.as_ref().map_or(0, |rest| rest.span().start);
        let first = rest.as_ref().map_or("", |rest| rest.text);
        let first = format!("{}{first}", " ".repeat(indent as usize));
        self.frame().draft = Some(draft);
        self.collect(Piece::new(&first, fields.operation.span().line))?;
        rest.map(drop)
    }

    /// REPT and REM.
    pub(super) fn begin_block(&mut self, directive: Directive, fields: Fields) -> Result<()> {
        self.place_labels();
        let (purpose, outcome) = match directive {
            Directive::Remark => (Purpose::Remark, Ok(())),
            _ => match self.value_now(fields.operands) {
                Ok(rounds) => (Purpose::Repeat((rounds as i32).max(0) as u32), Ok(())),
                Err(problem) => (Purpose::Repeat(0), Err(problem)),
            },
        };
        let start = fields.operation.span();
        self.frame().draft = Some(Draft::new(purpose, MacroStyle::Backslash, start));
        outcome
    }

    /// Adds a line to the open draft, and puts the draft to use if that was its last.
    pub(super) fn collect(&mut self, line: Piece) -> Result<()> {
        let rules = self.object.rules;
        let Some(draft) = self.frame().draft.take_if(|draft| draft.add(line, &rules)) else {
            return Ok(());
        };
        let mut body = draft.finish(&self.object.source);
        match draft.purpose {
            Purpose::Macro(Some(name)) => {
                if let Some(phrase) = body.phrase().filter(|line| !self.is_statement(line)) {
                    self.module
                        .phrases
                        .insert(name.to_uppercase(), phrase.into());
                }
                self.define_operation(&name, draft.start, Defined::Macro(Rc::new(body)))
            }
            Purpose::Repeat(rounds) => {
                body.first_line += 1;
                let repetition = Repetition {
                    body: Rc::new(body),
                    start: draft.start,
                    rounds,
                    errors: self.object.problems.count(),
                };
                self.repeat_lines(repetition, 0)
            }
            Purpose::Macro(None) | Purpose::Remark => Ok(()),
        }
    }

    /// Whether `line` starts with an operation, or has one after a label.
    fn is_statement(&self, line: &str) -> bool {
        let is_operation = |word: &str| {
            let key = Piece::new(word, 0).split_size().0.text.to_uppercase();
            mnemonic(&key).is_some()
                || self.object.rules.directives.named(&key).is_some()
                || self.module.operations.contains_key(&key)
                    && !self.module.phrases.contains_key(&key)
        };
        let mut words = line.split(|c| !is_name_part(c));
        line.contains(':') || words.next().is_some_and(is_operation)
    }

    pub(super) fn call(&mut self, called: &Macro, fields: Fields, line: Piece) -> Result<()> {
        let fields = fields.shaped(Shape::Arguments, &self.object.rules);
        if self.object.rules.macros_come_first {
            // asm68k marks the line that is continued, and Motorola the one that continues it.
            let marked = fields
                .operands
                .before("&")
                .filter(|list| list.text.ends_with(','));
            let goes_on =
                fields.operands.text.ends_with(',') && self.frame().rest().starts_with('&');
            if let Some(list) = marked.or(goes_on.then_some(fields.operands)) {
                let start = &line.text[..list.span().end as usize];
                self.frame().unfinished_call = Some(start.into());
                return Ok(());
            }
        }
        self.label(fields);
        let (name, most) = (fields.operation, called.most_arguments);
        let arguments = arguments(fields.operands);
        if let Some(extra) = arguments.get(most) {
            return Err(extra.problem(format!("too many arguments: `{name}` takes {most}")));
        }
        let counts = Counts {
            arguments: arguments.len() as u8,
            given: arguments
                .iter()
                .rfold(0, |bits, text| bits << 1 | u64::from(!text.is_empty())),
            ..self.counts()
        };
        let size = name
            .split_size()
            .1
            .map_or("W", |_| &name.text[name.text.len() - 1..]);
        let text = self.expansion(called, &arguments, size, name.span())?;
        self.open(
            text,
            called.first_line,
            Origin::Macro,
            counts,
            Some(name.span()),
        )
    }

    /// Joins `line` to the `start` of a call, and reads them as one once the call is whole.
    pub(super) fn continue_call(&mut self, mut start: String, line: Piece) -> Result<()> {
        let more = line.after("&").unwrap_or(line.trim());
        let marked = more.before("&");
        let goes_on = more.text.ends_with(',') && self.frame().rest().starts_with('&');
        start.push_str(marked.unwrap_or(more).text);
        if marked.is_some() || goes_on {
            self.frame().unfinished_call = Some(start);
            return Ok(());
        }
        self.reread(start, more.span())
    }

    /// Opens the round of a REPT that has this number, if there is one.
    pub(super) fn repeat_lines(&mut self, repetition: Repetition, round: i64) -> Result<()> {
        let Repetition {
            ref body,
            start,
            rounds,
            errors,
        } = repetition;
        if round >= rounds.into() || self.object.problems.count() > errors || body.is_empty() {
            return Ok(());
        }
        let (text, first) = (self.expansion(body, &[], "W", start)?, body.first_line);
        let counts = Counts {
            round,
            ..self.counts()
        };
        self.open(text, first, Origin::Repeat(repetition), counts, Some(start))
    }

    fn expansion(
        &mut self,
        body: &Macro,
        arguments: &[Piece],
        size: &str,
        at: Span,
    ) -> Result<Text> {
        let names = &self.object.names;
        let value_of = |name: &str| match names.symbol(name)?.state {
            State::Known(value) => Some(value.number),
            _ => None,
        };
        let number = self.object.source.texts.len();
        let call = Call {
            arguments,
            size,
            number,
            value_of: &value_of,
        };
        let spent = body
            .pieces(&call)
            .try_for_each(|piece| self.budget.spend_on_expansion(&piece));
        let content: String = spent.iter().flat_map(|()| body.pieces(&call)).collect();
        self.stop_if_over(spent, Some(at))?;
        let source = &self.object.source;
        let caller = source.text(source.line(at));
        Ok(Text {
            file: Arc::clone(&body.text.file),
            own_bytes: (caller.own_bytes.clone())
                .filter(|_| arguments.iter().any(|given| !given.text.is_ascii()))
                .or(body.text.own_bytes.clone()),
            content: content.into(),
            built_in: false,
            call: Some(at),
        })
    }

    pub(super) fn exit_macro(&mut self, word: Piece) -> Result<()> {
        let innermost = self
            .frames
            .iter()
            .rposition(|frame| matches!(frame.origin, Origin::Macro));
        self.frames
            .truncate(innermost.ok_or_else(|| word.problem("there is no macro to leave"))?);
        Ok(())
    }

    /// If the operands name macros that stand for a phrase, reads the line with those put in.
    pub(super) fn put_in_phrases(&mut self, line: Piece, operands: Piece) -> Option<Result<()>> {
        if self.module.phrases.is_empty() {
            return None;
        }
        let (mut text, mut copied, mut first) = (String::new(), 0, None);
        let is_start = |&(at, ..): &(usize, u8, i32)| {
            operands.text.is_char_boundary(at) && !operands.text[..at].ends_with(is_name_part)
        };
        for (at, ..) in operands.unquoted().filter(is_start) {
            let (word, _) = operands.split_at(at).1.split_while(is_name_part);
            let (name, _) = word.split_size();
            let is_own = || (self.object.names.symbol(name.text)).is_some_and(Symbol::is_own);
            if let Some(phrase) = self.module.phrases.get(&name.text.to_uppercase())
                && !is_own()
            {
                let spent = self.budget.spend_on_expansion(phrase);
                text.extend([&line.text[copied..name.span().start as usize], phrase]);
                (copied, first) = (name.span().end as usize, first.or(Some(name.span())));
                if spent.is_err() {
                    return Some(self.stop_if_over(spent, first));
                }
            }
        }
        Some(self.reread(text + &line.text[copied..], first?))
    }

    /// Reads `text` in place of the line of `cause`.
    fn reread(&mut self, text: String, cause: Span) -> Result<()> {
        let spent = self.budget.spend_on_expansion(&text);
        self.stop_if_over(spent, Some(cause))?;
        let source = &self.object.source;
        let line = source.line(cause);
        let text = Text {
            content: (text + "\n").into(),
            call: Some(cause),
            ..source.text(line).clone()
        };
        self.open(text, line.number, Origin::Line, self.counts(), Some(cause))
    }
}
