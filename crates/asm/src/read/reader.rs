//! The state of reading, and the steps that all statements share.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::rc::Rc;

use super::budget::Budget;
use super::frame::{Counts, Frame};
use crate::dialect::Rules;
use crate::error::{Problem, Result};
use crate::files::Files;
use crate::lessons::{Fact, Lessons};
use crate::macros::Macro;
use crate::names::{Expression, Id, Unknown, Value, fit};
use crate::object::{Object, Sections};
use crate::parse::Parser;
use crate::source::{OwnBytes, Source, Span};
use crate::syntax::Piece;

pub(super) struct Reader<'a, 'l> {
    pub(super) object: Object,
    pub(super) files: &'a mut Files<'l>,
    pub(super) lessons: &'a mut Lessons,
    pub(super) include_folders: Vec<String>,
    /// The module, then the includes and expansions that are open within it.
    pub(super) frames: Vec<Frame>,
    pub(super) budget: Budget,
    pub(super) sections: Sections,
    pub(super) module: Module,
    /// Structured control has been refused, which is said once.
    pub(super) has_refused_structure: bool,
}

/// What is forgotten at the end of a module.
#[derive(Default)]
pub(super) struct Module {
    pub(super) first_line: usize,
    /// Labels that wait for the next statement.
    pub(super) loose_labels: Vec<Id>,
    /// Labels that would be statements if they were indented.
    pub(super) doubtful_labels: Vec<(Id, Span)>,
    /// Macros and traps by their names in upper case, each with the place of its definition.
    pub(super) operations: HashMap<String, (Defined, Span)>,
    /// The text of the macros that stand for part of an operand, by their names in upper case.
    pub(super) phrases: HashMap<String, String>,
    pub(super) exports: Vec<(String, Span)>,
    pub(super) variable_bytes: u32,
    pub(super) first_variable: Option<Span>,
    /// Each string that is used as an address, as it will be stored, with its symbol and first use.
    pub(super) literals: HashMap<Vec<u8>, (Id, Span)>,
    /// The two settings of STRING_FORMAT.
    pub(super) literals_end_in_zero: bool,
    pub(super) counted_in_dc: bool,
    /// After OFFSET, labels count on from this and nothing is stored.
    pub(super) offset: Option<i64>,
    /// The next offset that RS gives.
    pub(super) rs: i64,
    /// The last bytes are an instruction.
    pub(super) in_code: bool,
    /// A whole line has been a comment that starts with `*`.
    pub(super) has_star_comments: bool,
    pub(super) unlisted: bool,
}

/// An operation that the source has defined.
#[derive(Clone)]
pub(super) enum Defined {
    Macro(Rc<Macro>),
    Trap(u16),
}

impl Reader<'_, '_> {
    pub(super) fn frame(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("a text is open")
    }

    pub(super) fn counts(&self) -> Counts {
        self.frames
            .last()
            .map_or(Counts::NONE, |frame| frame.counts)
    }

    pub(super) fn report(&mut self, outcome: Result<()>) {
        if let Err(problem) = outcome {
            self.object.problems.add(problem);
        }
    }

    pub(super) fn is_built_in(&self, span: Span) -> bool {
        let source = &self.object.source;
        source.text(source.line(span)).built_in
    }

    /// The value of `*`, and of a label here.
    pub(super) fn here(&self) -> Value {
        match self.module.offset {
            Some(offset) => Value::constant(offset),
            None => Value::label(self.object.memory.address()),
        }
    }

    pub(super) fn parser(&mut self) -> Parser<'_> {
        let (here, counts) = (self.here(), self.counts());
        let rules = &self.object.rules;
        let counters = [
            ("NARG", counts.arguments.into()),
            ("REPTN", counts.round),
            ("__RS", self.module.rs),
        ];
        Parser {
            names: &mut self.object.names,
            problems: &mut self.object.problems,
            rules,
            own_bytes: own_bytes(&self.frames, &self.object.source, rules),
            here,
            counters: rules.has_counters.then_some(counters),
            has_numbered_labels: self.lessons.holds(Fact::HasNumberedLabels),
        }
    }

    /// The bytes of `text`, which came from `piece`.
    pub(super) fn encode(&self, piece: Piece, text: &str) -> Result<Vec<u8>> {
        let Object { source, rules, .. } = &self.object;
        piece.encode(text, own_bytes(&self.frames, source, rules))
    }

    /// With no room for this line there is none for the rest, so one error is enough.
    pub(super) fn stop_if_full(&mut self, outcome: Result<()>) -> Result<()> {
        outcome.inspect_err(|_| self.object.problems.stopped = true)
    }

    /// Pads with zero bytes that belong to no line.
    pub(super) fn align(&mut self, boundary: u32, span: impl Into<Option<Span>>) -> Result<()> {
        let padding = (-self.here().number).rem_euclid(boundary.into());
        if let Some(offset) = &mut self.module.offset {
            *offset += padding;
            return Ok(());
        }
        self.sections.align(boundary);
        let outcome = self.object.memory.pad(padding as u64, span.into());
        self.stop_if_full(outcome)
    }

    /// Adds zero bytes that belong to the line of `span`, and returns their address.
    pub(super) fn reserve(&mut self, count: u64, span: Span) -> Result<u32> {
        if self.module.offset.take().is_some() {
            let problem = Problem::new(span, "after OFFSET nothing can be stored");
            return Err(problem.help("SECTION or `ORG *` goes back to the program"));
        }
        let start = self.object.memory.address();
        let outcome = self.object.memory.grow(count, Some(span));
        self.stop_if_full(outcome)?;
        let line = &mut self.object.source.lines[span.line as usize];
        if line.output.is_empty() {
            line.output.start = start;
        }
        line.output.end = self.object.memory.address();
        self.module.in_code = line.is_code;
        Ok(start)
    }

    pub(super) fn emit(&mut self, bytes: &[u8], span: Span) -> Result<()> {
        let address = self.reserve(bytes.len() as u64, span)?;
        let room = self.object.memory.bytes_at(address, bytes.len());
        room.copy_from_slice(bytes);
        Ok(())
    }

    /// The value of an expression that decides what is assembled, and so cannot wait.
    pub(super) fn value_now(&mut self, text: Piece) -> Result<i64> {
        let expression = self.parser().expression(text)?;
        self.evaluate_now(&expression)
    }

    /// As [`Self::value_now`], for one that must be in `range`. `what` names it in the error.
    pub(super) fn value_in(
        &mut self,
        range: RangeInclusive<i64>,
        what: &str,
        text: Piece,
    ) -> Result<i64> {
        fit(self.value_now(text)?, range, what, text.span())
    }

    pub(super) fn evaluate_now(&self, expression: &Expression) -> Result<i64> {
        let names = &self.object.names;
        match names.evaluate(expression) {
            Ok(value) => Ok(value.number),
            Err(Unknown::Problem(problem)) => Err(problem),
            Err(Unknown::Reported) => Err(Problem::new(
                expression.span,
                "this depends on a faulty definition",
            )),
            Err(Unknown::Symbol(id, span)) => {
                let message = match &*names.symbols[id].name {
                    "" => "a variable's offset is not known before the module's end".into(),
                    name => format!("`{name}` has no value yet"),
                };
                let help = "this line decides what is assembled, so it can use only what is \
                    defined above it in this module";
                Err(Problem::new(span, message).help(help).of_unknown_name())
            }
        }
    }
}

/// A Macintosh shows only Mac Roman. For any other machine, a file's own bytes are meant.
fn own_bytes<'a>(frames: &[Frame], source: &'a Source, rules: &Rules) -> Option<&'a OwnBytes> {
    let frame = frames.last().filter(|_| !rules.macintosh)?;
    source.texts[frame.text as usize].own_bytes.as_deref()
}
