//! Finding and opening modules and includes.

use std::io::ErrorKind;
use std::path::PathBuf;

use reptil_text::did_you_mean;

use super::frame::Origin;
use super::reader::Reader;
use crate::built_in;
use crate::error::{Problem, Result};
use crate::files::{Failure, Files, folder_of, local_path, path_in, without_disk};
use crate::source::{Span, Text};
use crate::syntax::Piece;

const MAX_INCLUDE_FOLDERS: usize = 64;

impl<'l> Reader<'_, 'l> {
    pub(super) fn open_module(&mut self, path: &str) -> Result<()> {
        let text =
            (self.files.text(path)).map_err(|failure| Problem::new(None, failure.message))?;
        self.open_file(text, None)?;
        // Every module starts at an even address.
        self.align(2, None)
    }

    fn open_file(&mut self, text: Text, from: Option<Span>) -> Result<()> {
        let spent = self.budget.spend_on_file(&text.content);
        self.stop_if_over(spent, from)?;
        self.open(text, 1, Origin::File, self.counts(), from)
    }

    pub(super) fn include(&mut self, operand: Piece) -> Result<()> {
        let text = self.find_include(operand).map_err(Problem::losing_lines)?;
        let texts = &self.object.source.texts;
        let open = self.frames.iter().map(|frame| &texts[frame.text as usize]);
        let copies = open.filter(|open| open.call.is_none() && open.file == text.file);
        // Files that guard themselves with IFND may include each other.
        if copies.count() > usize::from(self.object.rules.encoding.lenient) {
            let message = format!("recursive include: {} is already being read", text.file);
            return Err(operand.problem(message));
        }
        self.open_file(text, Some(operand.span()))
    }

    fn find_include(&mut self, operand: Piece) -> Result<Text> {
        let name = file_name(operand)?;
        let built_in = built_in::file(without_disk(&name));
        let failure = match self.find(&name, operand, Files::text) {
            Ok(text) => return Ok(text),
            Err(failure) => failure,
        };
        // Apple's own .D files are packed tables.
        let is_missing = failure.kind == ErrorKind::NotFound;
        match built_in.filter(|_| is_missing || failure.kind == ErrorKind::InvalidData) {
            Some((file, content)) if self.object.rules.macintosh => Ok(Text {
                built_in: true,
                ..Text::of_file(&format!("<built-in>/{file}"), content)
            }),
            Some(_) => Err((operand.problem(failure.message))
                .help("the built-in files are for the mds dialect")),
            None if is_missing => {
                let problem = operand
                    .problem(failure.message)
                    .help("-I names a folder to search");
                let similar = did_you_mean(without_disk(&name), built_in::names());
                Err(problem.suggest(similar.filter(|_| self.object.rules.macintosh)))
            }
            None => Err(operand.problem(failure.message)),
        }
    }

    /// `INCBIN file[,start[,length]]`
    pub(super) fn include_bytes(&mut self, operands: Piece) -> Result<()> {
        self.place_labels();
        let mut parts = operands.list();
        let file = parts.next().unwrap_or(operands);
        let bytes = self.find(&file_name(file)?, file, Files::binary);
        let whole = bytes.map_err(|failure| file.problem(failure.message))?;
        let mut bytes = &whole[..];
        if let Some(text) = parts.next() {
            let start = self.value_in(0..=bytes.len() as i64, "the start", text)?;
            bytes = &bytes[start as usize..];
        }
        if let Some(text) = parts.next() {
            let most = self.value_in(0..=i32::MAX.into(), "the length", text)?;
            bytes = &bytes[..bytes.len().min(most as usize)];
        }
        parts.next().map_or(Ok(()), Piece::end)?;
        self.emit(bytes, file.span())
    }

    /// INCDIR
    pub(super) fn add_include_folders(&mut self, operands: Piece) -> Result<()> {
        for operand in operands.list() {
            let name = operand.whole_string().unwrap_or(operand.text.into());
            let name = local_path(&name);
            for folder in self.near_folders(operand) {
                let folder = path_in(folder, &name);
                if !self.include_folders.contains(&folder) {
                    self.include_folders.push(folder);
                }
            }
            if self.include_folders.len() > MAX_INCLUDE_FOLDERS {
                self.include_folders.truncate(MAX_INCLUDE_FOLDERS);
                return Err(operand.problem(format!(
                    "at most {MAX_INCLUDE_FOLDERS} folders can be searched"
                )));
            }
        }
        Ok(())
    }

    /// That of the file that holds `operand`, the current one, and that of the module.
    fn near_folders(&self, operand: Piece) -> [PathBuf; 3] {
        let source = &self.object.source;
        let includer = &source.text(source.line(operand.span())).file;
        let module = &source.texts[self.frames[0].text as usize].file;
        [includer, "", module].map(|file| folder_of(file).into())
    }

    /// Reads the first file that `name` may mean.
    fn find<T>(
        &mut self,
        name: &str,
        operand: Piece,
        read: fn(&mut Files<'l>, &str) -> std::result::Result<T, Failure>,
    ) -> std::result::Result<T, Failure> {
        let mut folders = self.near_folders(operand).to_vec();
        folders.extend(self.include_folders.iter().map(PathBuf::from));
        // A path from another machine, such as `MDS2:Equates:SysEqu.D`, `df0:gfx/logo` or
        // `C:\SRC\IO.S`, starts on a disk that is not here. Its end may still be.
        let path = local_path(name);
        let is_elsewhere = name.contains(':');
        let tails = path.match_indices('/').map(|(at, _)| &path[at + 1..]);
        let names = [name, &path]
            .into_iter()
            .chain(tails.filter(|_| is_elsewhere).take(8));
        for name in names {
            for folder in &folders {
                match read(self.files, &path_in(folder, name)) {
                    Err(failure) if failure.kind == ErrorKind::NotFound => {}
                    outcome => return outcome,
                }
            }
        }
        Err(Failure {
            kind: ErrorKind::NotFound,
            message: format!("cannot find the file {name}"),
        })
    }
}

fn file_name(operand: Piece) -> Result<String> {
    let name = operand.whole_string().unwrap_or(operand.text.into());
    match name.is_empty() {
        true => Err(operand.expected("a file name")),
        false => Ok(name),
    }
}
