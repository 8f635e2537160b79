//! Collects the lines of a macro or of a REPT.

use std::collections::HashSet;

use super::definition::Macro;
use super::template::Template;
use crate::dialect::{Directive, MacroStyle, Rules};
use crate::error::{Problem, Result};
use crate::names::is_local;
use crate::source::{Source, Span};
use crate::syntax::{Fields, Piece, directive_of, is_name_part};

const MAX_PARAMETERS: usize = 64;

/// Lines whose end has not been reached.
pub(crate) struct Draft {
    pub(crate) purpose: Purpose,
    pub(crate) start: Span,
    style: MacroStyle,
    /// In upper case.
    parameters: Vec<String>,
    /// The list of parameters goes on in the next line.
    has_more_parameters: bool,
    body: String,
    local_labels: HashSet<String>,
    /// Blocks of its own kind that are open within the body.
    inner: u32,
}

pub(crate) enum Purpose {
    /// With no name if the first line has an error.
    Macro(Option<String>),
    Repeat(u32),
    /// Lines to pass over.
    Remark,
}

impl Draft {
    pub(crate) fn new(purpose: Purpose, style: MacroStyle, start: Span) -> Self {
        Self {
            purpose,
            start,
            style,
            parameters: Vec::new(),
            has_more_parameters: false,
            body: String::new(),
            local_labels: HashSet::new(),
            inner: 0,
        }
    }

    pub(crate) fn unfinished(&self) -> Problem {
        let (what, end) = match (&self.purpose, self.style) {
            (Purpose::Repeat(_), _) => ("REPT", "an indented ENDR"),
            (Purpose::Remark, _) => ("REM", "an indented EREM"),
            (_, MacroStyle::Lisa) => ("macro", ".ENDM"),
            (_, MacroStyle::Braces) => ("macro", "`|`"),
            (_, MacroStyle::Backslash) => ("macro", "an indented ENDM"),
        };
        Problem::new(self.start, format!("this {what} has no end"))
            .help(format!("end it with {end}"))
    }

    /// Reads a macro's name and parameters, and returns what is left for the body.
    pub(crate) fn read_heading<'a>(&mut self, fields: Fields<'a>) -> Result<Piece<'a>> {
        let heading = fields.operands;
        let labelled = fields.label.map(|name| (name, heading));
        let named = match self.style {
            MacroStyle::Backslash => labelled.or(heading.name()),
            _ => heading.name().or(labelled),
        };
        let (name, mut rest) = named.ok_or_else(|| heading.expected("the macro's name"))?;
        self.start = name.span();
        match self.style {
            MacroStyle::Lisa => rest.end()?,
            MacroStyle::Braces => {
                let list;
                (list, rest) = rest.split_while(|c| c != '=');
                list.trim()
                    .list()
                    .try_for_each(|name| self.add_parameter(name))?;
                rest = rest.after("=").ok_or_else(|| rest.expected("`=`"))?;
            }
            MacroStyle::Backslash => {
                // Words that are more than a list of names are a comment.
                if fields.rest.text.len() == heading.text.len() {
                    self.add_possible_parameters(rest);
                }
                rest = rest.slice(0..0);
            }
        }
        self.purpose = Purpose::Macro(Some(name.text.into()));
        Ok(rest)
    }

    fn add_parameter(&mut self, name: Piece) -> Result<()> {
        let key = name.whole_name()?.text.to_uppercase();
        if self.parameters.contains(&key) {
            return Err(name.problem("two parameters have this name"));
        }
        if self.parameters.len() == MAX_PARAMETERS {
            let message = format!("a macro may have at most {MAX_PARAMETERS} parameters");
            return Err(name.problem(message));
        }
        self.parameters.push(key);
        Ok(())
    }

    /// Takes `list` as the names of parameters, and tells whether it can be that.
    fn add_possible_parameters(&mut self, list: Piece) -> bool {
        let list = list.before("&").unwrap_or(list);
        let (names, count) = (list.before(","), self.parameters.len());
        let is_list = (names.unwrap_or(list).list()).all(|name| self.add_parameter(name).is_ok());
        self.has_more_parameters = is_list && names.is_some();
        if !is_list {
            self.parameters.truncate(count);
        }
        is_list
    }

    /// Adds a line to the body, and tells whether it was the last.
    pub(crate) fn add(&mut self, line: Piece, rules: &Rules) -> bool {
        let code = line.without_comment();
        if self.has_more_parameters && !code.is_empty() && self.add_possible_parameters(code.trim())
        {
            self.body.push('\n');
            return false;
        }
        if self.style != MacroStyle::Backslash {
            self.note_local_label(code, rules);
        }
        let fields = Fields::of(code, rules).ok();
        let (opens, closes) = match (&self.purpose, fields.and_then(|fields| fields.directive)) {
            (Purpose::Macro(_), Some(Directive::Macro(style))) => {
                (style != MacroStyle::Braces, false)
            }
            (Purpose::Repeat(_), Some(Directive::Repeat)) => (true, false),
            (Purpose::Macro(_), Some(Directive::EndMacro))
            | (Purpose::Repeat(_), Some(Directive::EndRepeat))
            | (Purpose::Remark, Some(Directive::EndRemark)) => (false, true),
            _ => (false, false),
        };
        if closes && self.inner == 0 {
            // A label on the last line belongs to the body.
            let label = fields.and_then(|fields| fields.label);
            self.body.extend(label.map(|label| format!("{label}:\n")));
            return true;
        }
        // Such a label may hold a `\@`, which is not yet a name.
        if let Some(label) = self.label_before_end(code).filter(|_| fields.is_none()) {
            self.body.extend([label, "\n"]);
            return true;
        }
        self.inner = self.inner + u32::from(opens) - u32::from(closes);
        let bar = (code.text.strip_suffix('|')).filter(|_| self.style == MacroStyle::Braces);
        self.body.extend([bar.unwrap_or(code.text), "\n"]);
        bar.is_some()
    }

    fn label_before_end<'a>(&self, code: Piece<'a>) -> Option<&'a str> {
        let is_macro = matches!(self.purpose, Purpose::Macro(_));
        let (label, rest) = code.split_while(|c| !c.is_whitespace());
        let is_end = rest.trim().name().is_some_and(|(word, _)| word.is("ENDM"));
        (is_macro && is_end && self.inner == 0 && label.text.contains('\\')).then_some(label.text)
    }

    fn note_local_label(&mut self, code: Piece, rules: &Rules) {
        let first = code.trim().name().map(|(word, _)| word);
        let is_label = code.text.starts_with(is_name_part) || code.text.contains(':');
        if let Some(word) = first.filter(|word| is_label && is_local(word.text))
            && directive_of(word, rules).is_none()
        {
            self.local_labels.insert(word.text.to_uppercase());
        }
    }

    pub(crate) fn finish(&self, source: &Source) -> Macro {
        let heading = source.line(self.start);
        let template = Template {
            style: self.style,
            has_arguments: matches!(self.purpose, Purpose::Macro(_)),
            parameters: &self.parameters,
            local_labels: &self.local_labels,
        };
        Macro {
            parts: template.cut(&self.body),
            most_arguments: match self.style {
                MacroStyle::Lisa => 9,
                MacroStyle::Braces => self.parameters.len(),
                MacroStyle::Backslash => MAX_PARAMETERS,
            },
            text: source.text(heading).clone(),
            first_line: heading.number,
        }
    }
}
