//! The control file of MDS's linker, which lists a program's modules and describes its file.

use std::io;

use crate::error::{Problem, Problems, Result};
use crate::files::{Files, folder_of, local_path, path_in, without_disk};
use crate::report::Errors;
use crate::source::{Line, Source};
use crate::syntax::Piece;

const MAX_LINES: usize = 10_000;

/// What a `.link` file says.
///
/// ```
/// let text = "/OUTPUT Demo\n/TYPE 'APPL' 'DEMO'\n!Start\nMain.Rel\n$";
/// let control = reptil_asm::Control::read("src/demo.link", &mut |_| Ok(text.into()))?;
/// assert_eq!(control.modules, ["src/Main.asm"]);
/// assert_eq!((control.entry.as_deref(), control.creator), (Some("Start"), Some(*b"DEMO")));
/// # Ok::<(), reptil_asm::Errors>(())
/// ```
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Control {
    /// The source of each module, in link order.
    pub modules: Vec<String>,
    /// The label to start at.
    pub entry: Option<String>,
    /// The name of the Macintosh file.
    pub name: Option<String>,
    /// Its type, such as `APPL`.
    pub kind: Option<[u8; 4]>,
    /// Its creator.
    pub creator: Option<[u8; 4]>,
    /// Whether it has a BNDL resource for the Finder to read.
    pub has_bundle: bool,
}

impl Control {
    /// Reads the control file at `path`, which `load` gives.
    pub fn read(
        path: &str,
        load: &mut dyn FnMut(&str) -> io::Result<Vec<u8>>,
    ) -> std::result::Result<Self, Errors> {
        let (mut control, mut problems, mut source) =
            (Self::default(), Problems::default(), Source::default());
        let outcome = control.read_lines(path, &mut Files::new(load), &mut problems, &mut source);
        outcome.unwrap_or_else(|problem| problems.add(problem));
        match problems.is_empty() {
            true => Ok(control),
            false => Err(Errors::new(problems, source)),
        }
    }

    fn read_lines(
        &mut self,
        path: &str,
        files: &mut Files,
        problems: &mut Problems,
        source: &mut Source,
    ) -> Result<()> {
        let text = files.text(path).map_err(|failure| {
            problems.unreadable = true;
            Problem::new(None, failure.message)
        })?;
        source.texts.push(text.clone());
        let mut start = 0;
        for (index, line) in (0..).zip(text.content.split_terminator('\n')) {
            if index as usize == MAX_LINES {
                return Err(Problem::new(
                    None,
                    format!("{path} has over {MAX_LINES} lines"),
                ));
            }
            let end = start + line.len() as u32;
            source.lines.push(Line::new(0, start..end, index + 1));
            start = end + 1;
            let command = Piece::new(line, index).without_comment().trim();
            if command.is("$") || command.is("/END") {
                break;
            }
            self.obey(command, path)
                .unwrap_or_else(|problem| problems.add(problem));
        }
        match self.modules.is_empty() {
            true => Err(Problem::new(None, format!("{path} names no module"))),
            false => Ok(()),
        }
    }

    fn obey(&mut self, command: Piece, path: &str) -> Result<()> {
        let (word, rest) = command.split_while(|c| !c.is_whitespace());
        let rest = rest.trim();
        match &*word.text.to_uppercase() {
            // The first steer the linker's map. The others start a segment, but here all code is
            // in one, and each RESOURCE says for itself what it is.
            "" | "[" | "]" | "(" | ")" | "/VERBOSE" | "/NOVERBOSE" | "/UNDEFOK" | "/NOUNDEF" => {}
            "<" | "/SEGMENT" | "/RESOURCES" => {}
            "/START" => self.entry = Some(rest.whole_name()?.text.into()),
            "/OUTPUT" if rest.is_empty() => return Err(rest.expected("the file's name")),
            "/OUTPUT" => self.name = Some(without_disk(rest.text).into()),
            "/BUNDLE" => self.has_bundle = true,
            "/NOBUNDLE" => self.has_bundle = false,
            "/TYPE" => {
                let (kind, rest) = four_characters(rest)?;
                self.kind = Some(kind);
                if !rest.is_empty() {
                    let (creator, rest) = four_characters(rest)?;
                    self.creator = Some(creator);
                    rest.end()?;
                }
            }
            other if other.starts_with('/') => {
                let help =
                    "there are /OUTPUT, /TYPE, /BUNDLE, /START, /SEGMENT, /RESOURCES and /END";
                return Err(word.problem(format!("{word} is not supported")).help(help));
            }
            _ => match command.after("!") {
                Some(name) => self.entry = Some(name.whole_name()?.text.into()),
                None => self
                    .modules
                    .push(path_in(folder_of(path), &source_of(command.text))),
            },
        }
        Ok(())
    }
}

fn four_characters(text: Piece) -> Result<([u8; 4], Piece)> {
    let wrong = || text.problem("expected four characters in quotes");
    let (code, rest) = text.string().ok_or_else(wrong)??;
    Ok((
        text.encode(&code, None)?.try_into().map_err(|_| wrong())?,
        rest,
    ))
}

/// The source from which MDS made the module `name`.
fn source_of(name: &str) -> String {
    let name = local_path(name);
    let is_known = |(_, end): &(&str, &str)| ["rel", "asm"].contains(&&*end.to_lowercase());
    let stem = name.rsplit_once('.').filter(is_known);
    format!("{}.asm", stem.map_or(&*name, |(stem, _)| stem))
}
