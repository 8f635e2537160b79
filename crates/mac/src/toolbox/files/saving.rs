//! When what a guest has written reaches the disk, and what is said if it does not.

use super::Files;
use super::store::{Depth, Part, Stored};
use crate::{FileError, Host, Stream};

impl Files {
    /// Replaces one fork of a file. A failure is kept in mind until the same file is written.
    pub(crate) fn save(
        &mut self,
        host: &mut dyn Host,
        path: &str,
        (part, depth): (Part, Depth),
        bytes: Result<&[u8], FileError>,
    ) -> Result<(), FileError> {
        let saved = bytes.and_then(|bytes| replace(host, path, part, depth, bytes));
        let old = self
            .failures
            .extract_if(.., |(known, _)| known == path)
            .count();
        if let Err(cause) = saved {
            // An application may run for long, and say nothing itself.
            let is_told = self.volume.has_application();
            if is_told && old == 0 {
                name_failure(host, path, cause);
            }
            self.failures
                .push((path.into(), (!is_told).then_some(cause)));
        } else {
            self.unwritten.retain(|known| known != path);
        }
        saved
    }

    pub(super) fn flush(&mut self, host: &mut dyn Host, number: i16) -> Result<(), FileError> {
        if let Some(file) = self.open.get(&number).filter(|file| file.changed).cloned() {
            self.save(host, &file.path, (file.part, file.depth), Ok(&file.bytes))?;
            self.open
                .entry(number)
                .and_modify(|file| file.changed = false);
        }
        Ok(())
    }

    /// Tries every file, and gives the first error.
    pub(super) fn flush_all(&mut self, host: &mut dyn Host) -> Result<(), FileError> {
        let numbers: Vec<_> = self.open.keys().copied().collect();
        let results: Vec<_> = numbers
            .iter()
            .map(|&number| self.flush(host, number))
            .collect();
        results.into_iter().collect()
    }

    /// Closes every file. `unsaved` are the paths of changed resource files. Tells whether no
    /// write has failed.
    pub(crate) fn end(
        &mut self,
        host: &mut dyn Host,
        is_clean: bool,
        mut unsaved: Vec<String>,
    ) -> bool {
        let flushed = if is_clean {
            self.flush_all(host)
        } else {
            Ok(())
        };
        let open = std::mem::take(&mut self.open).into_values();
        unsaved.extend(open.filter(|file| file.changed).map(|file| file.path));
        unsaved.retain(|path| self.failures.iter().all(|(failed, _)| failed != path));
        for path in unsaved {
            let fate = match self.take_back(host, &path) {
                true => "is not saved",
                false => "keeps its old content",
            };
            say(host, &format!("note: {path} was still open, and {fate}"));
        }
        let failures = std::mem::take(&mut self.failures);
        for (path, cause) in &failures {
            self.take_back(host, path);
            if let Some(cause) = *cause {
                name_failure(host, path, cause);
            }
        }
        flushed.is_ok() && failures.is_empty()
    }
}

fn replace(
    host: &mut dyn Host,
    path: &str,
    part: Part,
    depth: Depth,
    bytes: &[u8],
) -> Result<(), FileError> {
    if depth == Depth::Plain {
        return host.write_file(path, bytes);
    }
    let mut stored = Stored::load(host, path, depth)?;
    match part {
        Part::Data => stored.file.data_fork = bytes.into(),
        _ => stored.file.resource_fork = bytes.into(),
    }
    stored.save(host, part)
}

fn name_failure(host: &mut dyn Host, path: &str, cause: FileError) {
    say(host, &format!("error: cannot write {path}: {cause}"));
}

fn say(host: &mut dyn Host, line: &str) {
    let line = reptil_text::printable(line) + "\n";
    host.write_console(Stream::Error, line.as_bytes());
}
