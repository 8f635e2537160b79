//! Errors and warnings as text, in the manner of rustc.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::error::{MAX_ERRORS, MAX_WARNINGS, Problem, Problems};
use crate::source::{Source, Span};

/// A longer line is named but not shown.
const MAX_SHOWN_LINE: usize = 1000;

/// Of a longer chain of macro calls, only the ends are shown.
const MAX_SHOWN_CALLS: usize = 4;

/// Everything that is wrong with a program. It prints as plain text in the manner of rustc.
///
/// ```
/// let errors = reptil_asm::assemble_text(" BRA Nowhere").unwrap_err();
/// assert_eq!(Vec::from_iter(errors.messages()), ["undefined symbol `Nowhere`"]);
/// assert!(errors.to_string().contains("source.asm:1:6"));
/// ```
pub struct Errors {
    problems: Box<Problems>,
    source: Source,
    /// How the dialect was chosen, if the caller did not.
    pub(crate) note: Option<String>,
}

impl Errors {
    pub(crate) fn new(mut problems: Problems, source: Source) -> Self {
        problems.put_in_order();
        Self {
            problems: Box::new(problems),
            source,
            note: None,
        }
    }

    /// The cause of each error, without its place, in the order of the source.
    pub fn messages(&self) -> impl ExactSizeIterator<Item = &str> {
        self.problems
            .list
            .iter()
            .map(|problem| problem.message.as_str())
    }

    /// The file and line of the first error.
    pub(crate) fn first_place(&self) -> String {
        let first = self.problems.list.first().and_then(|problem| problem.span);
        first.map_or("its end".into(), |span| self.source.place(span))
    }

    /// Whether one of the modules could not be read at all.
    pub fn is_unreadable(&self) -> bool {
        self.problems.unreadable
    }

    /// The text with ANSI colours.
    pub fn colored(&self) -> String {
        self.render(&Renderer::styled())
    }

    fn render(&self, renderer: &Renderer) -> String {
        let Self {
            problems,
            source,
            note,
        } = self;
        let mut reports: Vec<String> = (problems.list.iter())
            .map(|problem| renderer.render(&report(Level::ERROR, problem, source)))
            .collect();
        if problems.stopped && problems.list.len() == MAX_ERRORS {
            reports.push(render_note(
                &format!("stopped after {MAX_ERRORS} errors"),
                renderer,
            ));
        }
        reports.extend(note.iter().map(|note| render_note(note, renderer)));
        reports.join("\n\n")
    }
}

/// What assembles, but may not be meant. It prints as plain text in the manner of rustc.
///
/// ```
/// let mut options = reptil_asm::Options::default();
/// options.dialect = reptil_asm::Dialect::Motorola;
/// let program = reptil_asm::assemble(&["a.s"], &options, &mut |_| Ok(" TST $8240.W".into()))?;
/// assert_eq!(Vec::from_iter(program.warnings().messages()), ["$8240.W is the address $FFFF8240"]);
/// # Ok::<(), reptil_asm::Errors>(())
/// ```
pub struct Warnings<'a> {
    pub(crate) list: &'a [Problem],
    pub(crate) note: Option<&'a str>,
    pub(crate) source: &'a Source,
}

impl Warnings<'_> {
    /// The cause of each warning, without its place, in the order of the source.
    pub fn messages(&self) -> impl ExactSizeIterator<Item = &str> {
        self.list.iter().map(|problem| problem.message.as_str())
    }

    /// Whether there is nothing to print: no warning, and no note on the choice of dialect.
    pub fn is_empty(&self) -> bool {
        self.list.is_empty() && self.note.is_none()
    }

    /// The text with ANSI colours.
    pub fn colored(&self) -> String {
        self.render(&Renderer::styled())
    }

    fn render(&self, renderer: &Renderer) -> String {
        let warning = |problem| renderer.render(&report(Level::WARNING, problem, self.source));
        let mut reports = Vec::from_iter(self.list.iter().map(warning));
        if self.list.len() >= MAX_WARNINGS {
            reports.push(render_note("no more warnings are shown", renderer));
        }
        reports.extend(self.note.map(|note| render_note(note, renderer)));
        reports.join("\n\n")
    }
}

impl fmt::Display for Warnings<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.render(&Renderer::plain()))
    }
}

fn render_note(text: &str, renderer: &Renderer) -> String {
    renderer.render(&[Group::with_title(Level::NOTE.primary_title(text))])
}

fn report<'a>(level: Level<'a>, problem: &'a Problem, source: &'a Source) -> Vec<Group<'a>> {
    let mut main = Group::with_title(level.primary_title(&problem.message));
    let mut notes = Vec::new();
    let mut note = |title: &'a str, span| {
        let group = Group::with_title(Level::NOTE.primary_title(title));
        notes.push(point(group, span, source));
    };
    if let Some(span) = problem.span {
        main = point(main, span, source);
        let mut calls: Vec<Span> = source.calls(source.line(span)).collect();
        if calls.len() > MAX_SHOWN_CALLS {
            calls.drain(1..calls.len() - 1);
        }
        for call in calls {
            note(calling(call, source), call);
        }
    }
    if let Some(earlier) = problem.earlier {
        note("it was first defined here", earlier);
        if let Some(call) = source.calls(source.line(earlier)).last() {
            note(calling(call, source), call);
        }
    }
    let help = problem.help.iter().map(|help| Level::HELP.message(help));
    notes.insert(0, main.elements(help));
    notes
}

fn calling(call: Span, source: &Source) -> &'static str {
    match source.spanned(call).eq_ignore_ascii_case("REPT") {
        true => "in the lines repeated here",
        false => "in the macro called here",
    }
}

/// Adds the line of `span` to `group`, with carets under the span.
fn point<'a>(group: Group<'a>, span: Span, source: &'a Source) -> Group<'a> {
    let line = source.line(span);
    let (path, number) = (&*source.text(line).file, line.number as usize);
    let (content, range) = (source.content(line), span.start as usize..span.end as usize);
    if content.len() > MAX_SHOWN_LINE {
        let column = content[..range.start].chars().count() + 1;
        return group.element(Origin::path(path).line(number).char_column(column));
    }
    let snippet = Snippet::source(content).path(path).line_start(number);
    group.element(snippet.annotation(AnnotationKind::Primary.span(range)))
}

impl fmt::Display for Errors {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.render(&Renderer::plain()))
    }
}

/// The same as `Display`, so that `unwrap` shows the errors.
impl fmt::Debug for Errors {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Errors {}
