//! What is wrong with a source, or doubtful in it.

use crate::source::Span;

/// After this many errors the assembler gives up.
pub(crate) const MAX_ERRORS: usize = 1000;

/// Warnings after this many are dropped.
pub(crate) const MAX_WARNINGS: usize = 20;

pub(crate) type Result<T> = std::result::Result<T, Problem>;

#[derive(Debug, Clone)]
pub(crate) struct Problem {
    pub(crate) span: Option<Span>,
    pub(crate) message: String,
    pub(crate) help: Option<String>,
    pub(crate) earlier: Option<Span>,
    role: Role,
}

/// How one error bears on the others.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Role {
    Alone,
    /// Some lines are not read because of it, and they may define names.
    LosesLines,
    UnknownName,
}

impl Problem {
    pub(crate) fn new(span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        Self {
            span: span.into(),
            message: message.into(),
            help: None,
            earlier: None,
            role: Role::Alone,
        }
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub(crate) fn of_unknown_name(mut self) -> Self {
        self.role = Role::UnknownName;
        self
    }

    pub(crate) fn losing_lines(mut self) -> Self {
        self.role = Role::LosesLines;
        self
    }

    pub(crate) fn suggest(self, name: Option<&str>) -> Self {
        match name {
            Some(name) => self.help(format!("did you mean `{name}`?")),
            None => self,
        }
    }

    pub(crate) fn duplicate(span: Span, name: &str, earlier: Span) -> Self {
        Self {
            earlier: Some(earlier),
            ..Self::new(span, format!("`{name}` is defined twice"))
        }
    }
}

/// The problems found so far.
#[derive(Debug, Default)]
pub(crate) struct Problems {
    pub(crate) list: Vec<Problem>,
    pub(crate) warnings: Vec<Problem>,
    /// Lines that mean something else in Motorola's syntax, which is more likely what they mean.
    pub(crate) doubts: Vec<Problem>,
    /// Reading was given up, so what seems undefined may only be unread.
    pub(crate) stopped: bool,
    pub(crate) unreadable: bool,
}

impl Problems {
    pub(crate) fn add(&mut self, problem: Problem) {
        if self.list.len() < MAX_ERRORS {
            self.list.push(problem);
        } else {
            self.stopped = true;
        }
    }

    /// Puts the errors in the order of the source. If lines were lost, it leaves out the names
    /// that those may define, unless there is just one and it comes after the cause.
    pub(crate) fn put_in_order(&mut self) {
        let list = &mut self.list;
        list.sort_by_key(|problem| (problem.span.is_none(), problem.span));
        let first = |role| list.iter().position(|problem| problem.role == role);
        let unknown = list
            .iter()
            .filter(|problem| problem.role == Role::UnknownName);
        if let (Some(cause), Some(name)) = (first(Role::LosesLines), first(Role::UnknownName))
            && (name < cause || unknown.count() > 1)
        {
            list.retain(|problem| problem.role != Role::UnknownName);
        }
    }

    pub(crate) fn warn(&mut self, problem: Problem) {
        let is_new = self
            .warnings
            .iter()
            .all(|warning| warning.span != problem.span);
        if is_new && self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(problem);
        }
    }

    /// Notes a doubt, unless there is one in the same words.
    pub(crate) fn doubt(&mut self, problem: Problem) {
        let is_new = self
            .doubts
            .iter()
            .all(|doubt| doubt.message != problem.message);
        if is_new && self.doubts.len() < MAX_WARNINGS {
            self.doubts.push(problem);
        }
    }

    /// The places of the errors that have one.
    pub(crate) fn spans(&self) -> impl Iterator<Item = Span> + Clone {
        self.list.iter().filter_map(|problem| problem.span)
    }

    pub(crate) fn count(&self) -> usize {
        self.list.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// Whether some of the source has not been read.
    pub(crate) fn is_incomplete(&self) -> bool {
        self.stopped || self.unreadable
    }

    /// A suggestion searches every name, which is too slow for a flood of errors or a huge `name`.
    pub(crate) fn deserve_suggestions(&self, name: &str) -> bool {
        self.list.len() < 20 && name.len() < 100
    }
}
