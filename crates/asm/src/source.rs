//! A record of every line read, from which come diagnostics, line symbols and the listing.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

#[derive(Debug, Clone, Default)]
pub(crate) struct Source {
    pub(crate) texts: Vec<Text>,
    /// In the order of reading.
    pub(crate) lines: Vec<Line>,
}

/// The bytes that characters have in a file, where those are not Mac Roman's.
pub(crate) type OwnBytes = HashMap<char, u8>;

/// A file, or one expansion of a macro.
#[derive(Debug, Clone)]
pub(crate) struct Text {
    /// For an expansion, the file that defines the macro.
    pub(crate) file: Arc<str>,
    pub(crate) content: Arc<str>,
    /// `None` if it is all ASCII.
    pub(crate) own_bytes: Option<Arc<OwnBytes>>,
    pub(crate) built_in: bool,
    /// For an expansion, the macro's name in the line that called it.
    pub(crate) call: Option<Span>,
}

#[derive(Debug, Clone)]
pub(crate) struct Line {
    pub(crate) text: u32,
    /// Where it is in that text.
    pub(crate) range: Range<u32>,
    /// Its number in the file.
    pub(crate) number: u32,
    /// The addresses of the bytes that it made.
    pub(crate) output: Range<u32>,
    /// Where the room starts that it reserved.
    pub(crate) room: Option<u32>,
    pub(crate) is_code: bool,
    pub(crate) listed: bool,
}

/// Some bytes of one of [`Source::lines`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub(crate) line: u32,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Line {
    /// A line that has made nothing yet.
    pub(crate) fn new(text: u32, range: Range<u32>, number: u32) -> Self {
        Self {
            text,
            range,
            number,
            output: 0..0,
            room: None,
            is_code: false,
            listed: true,
        }
    }
}

impl Text {
    pub(crate) fn of_file(file: &str, content: impl Into<Arc<str>>) -> Self {
        Self {
            file: file.into(),
            content: content.into(),
            own_bytes: None,
            built_in: false,
            call: None,
        }
    }
}

impl Source {
    pub(crate) fn line(&self, span: Span) -> &Line {
        &self.lines[span.line as usize]
    }

    pub(crate) fn text(&self, line: &Line) -> &Text {
        &self.texts[line.text as usize]
    }

    pub(crate) fn content(&self, line: &Line) -> &str {
        &self.text(line).content[line.range.start as usize..line.range.end as usize]
    }

    pub(crate) fn spanned(&self, span: Span) -> &str {
        &self.content(self.line(span))[span.start as usize..span.end as usize]
    }

    /// The file and line of `span`, as `file:line`.
    pub(crate) fn place(&self, span: Span) -> String {
        let line = self.written(self.line(span));
        format!("{}:{}", self.text(line).file, line.number)
    }

    /// The macro calls that led to `line`, innermost first.
    pub(crate) fn calls(&self, line: &Line) -> impl Iterator<Item = Span> {
        std::iter::successors(self.text(line).call, |&call| {
            self.text(self.line(call)).call
        })
    }

    /// The line of a file that `line` is, or that it was expanded from.
    pub(crate) fn written<'a>(&'a self, line: &'a Line) -> &'a Line {
        self.calls(line).last().map_or(line, |call| self.line(call))
    }
}
