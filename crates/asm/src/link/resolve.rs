//! Joins the modules and fills the gaps.

use std::collections::HashMap;
use std::ops::Range;

use reptil_text::did_you_mean;

use crate::built_in;
use crate::error::Problem;
use crate::instruction::Unfinished;
use crate::lessons::Lessons;
use crate::names::{Expression, Id, State, Symbol, Term, Unknown, is_local};
use crate::object::{Gap, Object};
use crate::source::Span;

/// Completes the bytes, and returns the addresses that they have. If it adds to the `lessons`, the
/// object is of no use and the source must be read again.
pub(crate) fn resolve(object: &mut Object, lessons: &mut Lessons) -> Vec<Range<u32>> {
    if object.problems.is_incomplete() {
        return Vec::new();
    }
    object.join_modules();
    object.settle_equates();
    for count in std::mem::take(&mut object.late_counts) {
        match object.names.evaluate(&count) {
            Ok(value) => lessons.learn_late_count(count.span, value.number),
            Err(cause) => object.report_unknown(cause),
        }
    }
    if lessons.call_for_another_attempt() {
        return Vec::new();
    }
    if lessons.is_unsettled() {
        let problem = Problem::new(None, "the addresses do not settle");
        let help = "a count or a condition depends on an address that it moves";
        object.problems.add(problem.help(help));
    }
    let parts = object.memory.join(&mut object.problems);
    object.fill_gaps(lessons);
    parts
}

impl Object {
    fn fill_gaps(&mut self, lessons: &mut Lessons) {
        let mut gaps = std::mem::take(&mut self.gaps);
        let mut is_too_small = false;
        for gap in &gaps {
            match self.fill(gap) {
                Ok(()) => {}
                Err(Unfinished::Unknown(cause)) => self.report_unknown(cause),
                Err(Unfinished::NeedsLongAddress(span)) => {
                    is_too_small = true;
                    lessons.learn_long_address(span);
                    if lessons.call_for_another_attempt() {
                        break;
                    }
                    let problem = Problem::new(span, "this needs a long address");
                    self.problems.add(problem.help("add .L to it"));
                }
            }
        }
        for gap in gaps.iter_mut().filter(|_| is_too_small) {
            if let Gap::Instruction(statement) = gap {
                statement.find_long_addresses(&self.names, |span| lessons.learn_long_address(span));
            }
        }
    }

    /// Makes each name of an XREF stand for the XDEF of the same name.
    fn join_modules(&mut self) {
        let mut exported: HashMap<String, (Id, Span)> = HashMap::new();
        for &(id, span) in &self.exports {
            let name = &self.names.symbols[id].name;
            let (first, earlier) = *exported.entry(self.names.key(name)).or_insert((id, span));
            if first != id {
                self.problems.add(Problem::duplicate(span, name, earlier));
            }
        }
        for id in 0..self.names.symbols.len() {
            let symbol = &self.names.symbols[id];
            if symbol.imported
                && symbol.definition.is_none()
                && let Some(&(export, span)) = exported.get(&self.names.key(&symbol.name))
            {
                let alias = Box::new(Expression::of(Term::Symbol(export, span), span));
                (self.names).define(id, State::Waiting(alias), &mut self.problems);
            }
        }
    }

    /// Reports each chain of waiting equates once, where it ends or meets itself.
    fn settle_equates(&mut self) {
        let mut visited = vec![false; self.names.symbols.len()];
        for mut id in 0..visited.len() {
            while let State::Waiting(expression) = &self.names.symbols[id].state {
                visited[id] = true;
                let span = expression.span;
                match self.names.evaluate(expression) {
                    Err(Unknown::Symbol(next, _))
                        if matches!(self.names.symbols[next].state, State::Waiting(_)) =>
                    {
                        if !visited[next] {
                            id = next;
                            continue;
                        }
                        let name = &self.names.symbols[id].name;
                        let message = format!("`{name}` is defined in terms of itself");
                        self.problems.add(Problem::new(span, message));
                    }
                    Err(cause) => self.report_unknown(cause),
                    Ok(_) => {}
                }
                self.names.define(id, State::Failed, &mut self.problems);
            }
        }
    }

    pub(crate) fn report_unknown(&mut self, cause: Unknown) {
        match cause {
            Unknown::Reported => {}
            Unknown::Problem(problem) => self.problems.add(problem),
            Unknown::Symbol(id, span) => self.problems.add(self.undefined(id, span)),
        }
    }

    fn undefined(&self, id: Id, span: Span) -> Problem {
        let Symbol { name, imported, .. } = &self.names.symbols[id];
        let problem = Problem::new(span, format!("undefined symbol `{name}`")).of_unknown_name();
        if !self.problems.deserve_suggestions(name) {
            return problem;
        }
        let defined = (self.names.symbols.iter()).filter(|symbol| symbol.definition.is_some());
        let elsewhere = defined.clone().any(|s| s.name.eq_ignore_ascii_case(name));
        if is_local(name) {
            problem.help("a local label is visible only between two ordinary labels")
        } else if *imported && elsewhere {
            problem.help(format!("the module that defines it needs `XDEF {name}`"))
        } else if *imported {
            problem.help("XREF names it, but none of the modules given exports it with XDEF")
        } else if let Some(file) =
            built_in::file_that_defines(name).filter(|_| self.rules.macintosh)
        {
            problem.help(format!("add `INCLUDE {file}` above it"))
        } else if elsewhere && self.names.case_matters {
            problem.help("letter case matters here, as the source has names that differ only in it")
        } else if elsewhere {
            problem.help("another module defines it: add XDEF there and XREF here")
        } else {
            problem.suggest(did_you_mean(name, defined.map(|symbol| &*symbol.name)))
        }
    }
}
