//! The text of the source lines that an image's symbols name.

use std::cell::RefCell;
use std::collections::HashMap;

use reptil_symbols::SourceLine;
use reptil_text::{printable, tidied};

type Reader = dyn Fn(&str) -> Option<String>;

/// Source files, each read once, when it is first shown.
pub struct Sources {
    read: Box<Reader>,
    /// A file that cannot be read has no lines.
    files: RefCell<HashMap<String, Vec<String>>>,
}

impl Sources {
    /// `read` gives the text of a file by the name that the symbols have for it.
    pub fn new(read: impl Fn(&str) -> Option<String> + 'static) -> Self {
        Self {
            read: Box::new(read),
            files: RefCell::default(),
        }
    }

    /// The line's text, with each run of blanks as one.
    pub fn text(&self, place: &SourceLine) -> Option<String> {
        self.with_line(place, tidied)
    }

    /// The line's text as it is laid out, with a tab as four blanks.
    pub fn indented(&self, place: &SourceLine) -> Option<String> {
        self.with_line(place, |line| printable(&line.replace('\t', "    ")))
    }

    /// The line as `kernel.asm:40`, without its folder.
    pub fn name(place: &SourceLine) -> String {
        let file = place.file.rsplit(['/', '\\']).next().unwrap_or_default();
        format!("{}:{}", printable(file), place.line)
    }

    /// The line's name, and its text if that can be read.
    pub fn quote(&self, place: &SourceLine) -> String {
        match self.text(place) {
            Some(text) => format!("{}  {text}", Self::name(place)),
            None => Self::name(place),
        }
    }

    fn with_line(&self, place: &SourceLine, show: fn(&str) -> String) -> Option<String> {
        let mut files = self.files.borrow_mut();
        let lines = files.entry(place.file.to_string()).or_insert_with(|| {
            let text = (self.read)(&place.file).unwrap_or_default();
            text.lines().map(String::from).collect()
        });
        Some(show(lines.get(place.line.checked_sub(1)? as usize)?))
    }
}
