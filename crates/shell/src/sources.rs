//! The text of the source lines that an image's symbols name.

use std::cell::{RefCell, RefMut};
use std::collections::HashMap;

use reptil_symbols::SourceLine;
use reptil_text::{printable, tidied};

/// A file's text, or why it cannot be read. `None` if there is no such file.
type Text = Option<Result<String, String>>;

/// Source files, each read once, when it is first shown.
pub struct Sources {
    read: Box<dyn Fn(&str) -> Text>,
    /// A file that is not there has no lines.
    files: RefCell<HashMap<String, Result<Vec<String>, String>>>,
}

impl Sources {
    /// `read` gives the text of a file by the name that the symbols have for it, or why it
    /// cannot be read, or `None` if it is not there.
    pub fn new(read: impl Fn(&str) -> Text + 'static) -> Self {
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

    /// The line's name, and its text if the file is there.
    pub(crate) fn quote(&self, place: &SourceLine) -> String {
        let trouble = || Some(format!("({})", self.trouble(place)?));
        match self.text(place).or_else(trouble) {
            Some(text) => format!("{}  {text}", Self::name(place)),
            None => Self::name(place),
        }
    }

    /// Why the line's file is there and cannot be read.
    pub fn trouble(&self, place: &SourceLine) -> Option<String> {
        self.file(place).as_ref().err().map(|why| printable(why))
    }

    fn with_line(&self, place: &SourceLine, show: fn(&str) -> String) -> Option<String> {
        let index = place.line.checked_sub(1)? as usize;
        Some(show(self.file(place).as_ref().ok()?.get(index)?))
    }

    fn file(&self, place: &SourceLine) -> RefMut<'_, Result<Vec<String>, String>> {
        RefMut::map(self.files.borrow_mut(), |files| {
            files.entry(place.file.to_string()).or_insert_with(|| {
                let text = (self.read)(&place.file).transpose()?.unwrap_or_default();
                Ok(text.lines().map(String::from).collect())
            })
        })
    }
}
