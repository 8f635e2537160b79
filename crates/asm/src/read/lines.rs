//! Takes each line from the innermost open text.

use std::sync::Arc;

use super::budget::Budget;
use super::frame::{Branch, Counts, Frame, Origin};
use super::reader::{Module, Reader};
use crate::error::{Problem, Result};
use crate::files::Files;
use crate::lessons::{Fact, Lessons};
use crate::object::{Class, Object, Sections};
use crate::program::Options;
use crate::source::{Line, Span, Text};
use crate::syntax::Piece;

/// How deep includes and macro calls may nest, together.
const MAX_DEPTH: usize = 100;

/// Makes one attempt at reading `modules`.
pub(crate) fn read(
    modules: &[&str],
    options: &Options,
    files: &mut Files,
    lessons: &mut Lessons,
) -> Object {
    let mut rules = options.dialect.rules();
    rules.encoding.branches_as_mds = options.mds_encoding;
    let has_org = lessons.holds(Fact::HasOrg);
    let origin = if has_org { 0 } else { options.origin };
    let mut object = Object::new(rules, origin);
    object.memory.fixed = has_org;
    object.names.wraps = rules.wraps;
    object.names.case_matters = lessons.holds(Fact::CaseMatters);
    let mut reader = Reader {
        object,
        files,
        lessons,
        include_folders: options.include_folders.clone(),
        frames: Vec::new(),
        budget: Budget::default(),
        sections: Sections::new(origin),
        module: Module::default(),
        has_refused_structure: false,
    };
    for path in modules {
        reader.read_module(path);
    }
    let mut object = reader.object;
    let places = reader.sections.lay_out(&object.memory, reader.lessons);
    for (resource, addresses) in object.resources.iter_mut().zip(places) {
        resource.addresses = addresses;
    }
    object
}

impl Reader<'_, '_> {
    fn read_module(&mut self, path: &str) {
        self.module = Module {
            first_line: self.object.source.lines.len(),
            ..Module::default()
        };
        self.object.names.begin_module();
        self.enter_section(Sections::FIRST, Class::Code, None);
        if let Err(problem) = self.open_module(path) {
            self.object.problems.add(problem);
            self.object.problems.unreadable = true;
        }
        while !self.object.problems.stopped && !self.frames.is_empty() {
            let outcome = self.read_line();
            self.report(outcome);
        }
        self.frames.clear();
        if !self.object.problems.stopped {
            self.finish_module();
        }
    }

    fn read_line(&mut self) -> Result<()> {
        let listed = !self.module.unlisted;
        let frame = self.frame();
        let (content, start) = (Arc::clone(&frame.content), frame.position);
        let Some(length) = content[start..].find('\n') else {
            return self.close();
        };
        let line = Line {
            listed,
            ..Line::new(
                frame.text,
                start as u32..(start + length) as u32,
                frame.next_number,
            )
        };
        frame.position += length + 1;
        frame.next_number += 1;
        let is_written = matches!(frame.origin, Origin::File);
        let lines = &mut self.object.source.lines;
        let text = Piece::new(&content[start..][..length], lines.len() as u32);
        lines.push(line);
        let within = Budget::check_lines(lines.len());
        self.stop_if_over(within, Some(text.span()))?;
        if self.frame().draft.is_some() {
            return self.collect(text);
        }
        self.module.has_star_comments |= text.text.starts_with('*');
        // An expansion has no comments, and an argument may have put a `;` between two strings.
        let code = if is_written {
            text.without_comment()
        } else {
            text.trim_end()
        };
        match self.frame().unfinished_call.take() {
            Some(start) => self.continue_call(start, code),
            None => self.statement(code),
        }
    }

    /// Starts to read `text`, whose first line has the number `first` in its file.
    pub(super) fn open(
        &mut self,
        text: Text,
        first: u32,
        origin: Origin,
        counts: Counts,
        from: Option<Span>,
    ) -> Result<()> {
        if self.frames.len() > MAX_DEPTH {
            // Leaving the whole nest at once gives one error, however it branches.
            self.frames.truncate(1);
            let message = format!("macros and includes nest more than {MAX_DEPTH} deep");
            let help = "a recursive macro needs an IF that ends the recursion";
            return Err(Problem::new(from, message).help(help));
        }
        self.frames.push(Frame {
            text: self.object.source.texts.len() as u32,
            content: Arc::clone(&text.content),
            position: 0,
            next_number: first,
            conditionals: Vec::new(),
            draft: None,
            unfinished_call: None,
            origin,
            counts,
        });
        self.object.source.texts.push(text);
        Ok(())
    }

    pub(super) fn stop_if_over(
        &mut self,
        limit: std::result::Result<(), String>,
        span: Option<Span>,
    ) -> Result<()> {
        self.object.problems.stopped |= limit.is_err();
        limit.map_err(|message| Problem::new(span, message))
    }

    fn close(&mut self) -> Result<()> {
        let frame = self.frames.pop().expect("a text is open");
        let is_skipping = frame.is_skipping();
        if let Some(draft) = frame.draft {
            return Err(draft.unfinished().losing_lines());
        }
        let mut conditionals = frame.conditionals.iter();
        if let Some(open) = conditionals.rfind(|open| open.branch != Branch::Structured) {
            let problem = Problem::new(open.start, "this IF has no ENDIF");
            return Err(if is_skipping {
                problem.losing_lines()
            } else {
                problem
            });
        }
        if frame.unfinished_call.is_some() {
            let last = Piece::new("", self.object.source.lines.len() as u32 - 1);
            return Err(last.problem("no line follows this `&`"));
        }
        match frame.origin {
            Origin::Repeat(repetition) => self.repeat_lines(repetition, frame.counts.round + 1),
            _ => Ok(()),
        }
    }

    fn finish_module(&mut self) {
        self.place_labels();
        let outcome = self.store_literals();
        self.report(outcome);
        let Object {
            names,
            problems,
            globals,
            exports,
            rules,
            ..
        } = &mut self.object;
        *globals += self.module.variable_bytes.next_multiple_of(2);
        names.place_variables(-i64::from(*globals), problems);

        for (name, span) in std::mem::take(&mut self.module.exports) {
            let id = names.intern(&name);
            let symbol = &mut names.symbols[id];
            symbol.used = true;
            if symbol.definition.is_some() {
                exports.push((id, span));
            } else if !(symbol.imported && rules.encoding.lenient) {
                let message = format!("`{name}` is exported, but this module does not define it");
                problems.add(Problem::new(span, message).of_unknown_name());
            }
        }
        for &(id, span) in &self.module.doubtful_labels {
            let symbol = &names.symbols[id];
            let message = format!("`{}` in column 1 is a label, and unused", symbol.name);
            let help = "indent it to make it a statement, or add a colon to keep the label";
            match (symbol.used, rules.column_one_is_label) {
                (true, _) => {}
                (false, true) => problems.warn(Problem::new(span, message).help(help)),
                (false, false) => problems.add(Problem::new(span, message).help(help)),
            }
        }
    }
}
