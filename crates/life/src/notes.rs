//! What a file says about its pattern in words.

use crate::board::Board;
use crate::cells::centred;
use crate::line::{after, point, remark};
use crate::rule;

const NAME: &str = "Name:";
const AUTHOR: &str = "Author:";
/// Our own, for the formats that do not say where on the board the cells are.
const PLACE: &str = "Place:";

/// A pattern's name and comments.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notes {
    /// From `#N` or `!Name:`.
    pub name: Option<String>,
    /// A line each, without its mark. RLE's `#O` is one that starts with `Author:`.
    pub comments: Vec<String>,
}

/// The corner that a comment gives to the box around the live cells.
pub(crate) fn place(line: &str) -> Option<(i64, i64)> {
    point(after(remark(line)?, PLACE)?)
}

impl Notes {
    /// Keeps what a line that holds no cells says, unless it is about the cells or the rule.
    pub(crate) fn take(&mut self, line: &str) {
        let line = line.trim();
        let field = |mark| {
            let rest = after(line, mark).filter(|rest| rest.starts_with(char::is_whitespace));
            rest.map(str::trim)
        };
        let words = remark(line).or((!line.starts_with('#')).then_some(line));
        let name = field("#N").or(words.and_then(|words| after(words, NAME)));
        if let Some(name) = name.filter(|_| self.name.is_none()) {
            self.name = Some(name.trim().into());
        } else if let Some(author) = field("#O") {
            self.comments.push(format!("{AUTHOR} {author}"));
        } else if !line.is_empty() && place(line).is_none() && rule::stated_in(line).is_none() {
            self.comments.extend(words.or(name).map(String::from));
        }
    }

    pub(crate) fn to_rle(&self) -> String {
        let name = self.name.iter().map(|name| marked("#N ", name));
        let comments = self.comments.iter().map(|text| match after(text, AUTHOR) {
            Some(author) => marked("#O ", author.trim()),
            None => marked("#C ", text),
        });
        name.chain(comments).collect()
    }

    /// For the other formats, in which all is comments that start with `mark`.
    pub(crate) fn to_comments(&self, mark: &str, board: &Board) -> String {
        let name = self.name.iter().map(|name| format!("{NAME} {name}"));
        let mut lines: Vec<_> = name.chain(self.comments.iter().cloned()).collect();
        if board.wraps || lines.iter().any(|line| rule::mentioned_in(line).is_some()) {
            lines.push(format!("Rule: {}", rule::name(board.wraps)));
        }
        let [across, down] = board.extent();
        let corner = (across.start as i64, down.start as i64);
        if !across.is_empty() && corner != centred(across.len() as i64, down.len() as i64) {
            lines.push(format!("{PLACE} {} {}", corner.0, corner.1));
        }
        lines.iter().map(|line| marked(mark, line)).collect()
    }
}

/// Whatever line ends `text` has, none of it can be taken for cells.
fn marked(mark: &str, text: &str) -> String {
    let line = |line| format!("{mark}{line}").trim_end().to_owned() + "\n";
    text.split(['\r', '\n']).map(line).collect()
}
