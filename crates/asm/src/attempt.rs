//! Runs the phases until nothing more is learned, and chooses between the dialects.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use crate::dialect::Dialect;
use crate::error::Problem;
use crate::files::Files;
use crate::lessons::Lessons;
use crate::link::{finish, resolve};
use crate::object::Object;
use crate::program::{Options, Program};
use crate::read::read;
use crate::report::Errors;
use crate::syntax::{Piece, foreign_syntax};

/// What came of reading the source in one dialect.
pub(crate) struct Reading {
    pub(crate) result: Result<Program, Errors>,
    /// The faulty lines before linking, whose errors would say less about the dialect.
    unread: Vec<usize>,
    errors: usize,
    has_org: bool,
    /// It includes a built-in file.
    is_for_macintosh: bool,
}

pub(crate) fn in_one_dialect(modules: &[&str], options: &Options, files: &mut Files) -> Reading {
    let mut lessons = Lessons::default();
    loop {
        lessons.begin_attempt();
        let mut object = read(modules, options, files, &mut lessons);
        let unread = faulty_lines(&object);
        let parts = resolve(&mut object, &mut lessons);
        if lessons.call_for_another_attempt() {
            continue;
        }
        let (errors, has_org) = (object.problems.count(), object.memory.fixed);
        let is_for_macintosh = object.source.texts.iter().any(|text| text.built_in);
        name_foreign_syntax(&mut object);
        let result = finish(object, parts, options);
        return Reading {
            result,
            unread,
            errors,
            has_org,
            is_for_macintosh,
        };
    }
}

/// The lines with errors, each as the count of written lines up to it, which no dialect changes.
fn faulty_lines(object: &Object) -> Vec<usize> {
    let source = &object.source;
    let spans = object.problems.spans();
    let mut faulty = Vec::from_iter(spans.map(|span| span.line as usize));
    faulty.sort_unstable();
    let (mut from, mut written) = (0, 0);
    for line in &mut faulty {
        let passed = source.lines[from..*line + 1].iter();
        written += passed
            .filter(|line| source.text(line).call.is_none())
            .count();
        (from, *line) = (*line + 1, written);
    }
    faulty.dedup();
    faulty
}

/// If a faulty line is in the syntax of another assembler, that is the one thing to say.
fn name_foreign_syntax(object: &mut Object) {
    let source = &object.source;
    let faulty = BTreeSet::from_iter(object.problems.spans().map(|span| span.line));
    let mut foreign = faulty.into_iter().filter_map(|index| {
        let line = Piece::new(source.content(&source.lines[index as usize]), index);
        Some((line.trim().span(), foreign_syntax(line)?))
    });
    // One such line among other errors is more likely a slip.
    if let Some((span, (name, help))) = foreign.next()
        && (object.problems.count() < 4 || foreign.next().is_some())
    {
        let message = format!("this is the syntax of {name}, which is not supported");
        object.problems.list = vec![Problem::new(span, message).help(help)];
    }
}

pub(crate) fn in_any_dialect(
    modules: &[&str],
    options: &Options,
    files: &mut Files,
) -> Result<Program, Errors> {
    let mut options = options.clone();
    let mds_encoding = options.mds_encoding;
    let mut read_as = |dialect| {
        options.dialect = dialect;
        in_one_dialect(modules, &options, files)
    };
    if modules
        .iter()
        .any(|path| path.to_lowercase().ends_with(".x68"))
    {
        return noted(read_as(Dialect::Motorola).result, "as a .x68 file is");
    }
    let mds = read_as(Dialect::Mds);
    let errors = match mds.result {
        result if mds.is_for_macintosh || mds_encoding => return result,
        Ok(mut program) => {
            if !program.doubts.is_empty()
                && let Ok(other) = read_as(Dialect::Motorola).result
                && !is_same(&program, &other)
            {
                let help = "if the source is in Motorola's syntax, give --dialect motorola";
                program
                    .warnings
                    .extend(program.doubts.drain(..).map(|doubt| doubt.help(help)));
                program.warnings.sort_by_key(|warning| warning.span);
            }
            return Ok(program);
        }
        Err(errors) if errors.is_unreadable() => return Err(errors),
        Err(errors) => errors,
    };
    let other = read_as(Dialect::Motorola);
    // If neither reads it all, the errors to tell are those of the one that reads further.
    let ends = |reading: &[usize]| Vec::from_iter(reading.iter().copied().chain([usize::MAX]));
    let is_nearer = match ends(&other.unread).cmp(&ends(&mds.unread)) {
        Ordering::Equal if mds.has_org => other.errors < mds.errors,
        Ordering::Equal => other.errors * 2 < mds.errors,
        order => order == Ordering::Greater,
    };
    match other.result.is_ok() || is_nearer {
        true => noted(
            other.result,
            &format!("since as MDS's it has an error at {}", errors.first_place()),
        ),
        false => Err(errors),
    }
}

fn is_same(a: &Program, b: &Program) -> bool {
    (a.origin, &a.bytes) == (b.origin, &b.bytes) && a.symbols.labels().eq(b.symbols.labels())
}

fn noted(mut result: Result<Program, Errors>, why: &str) -> Result<Program, Errors> {
    let note = Some(format!(
        "read as Motorola's syntax, {why}; --dialect chooses one"
    ));
    match &mut result {
        Ok(program) => program.note = note,
        Err(errors) => errors.note = note,
    }
    result
}
