//! Makes `docs/glossary.md` from the same lines of source that HELP shows.

use std::collections::HashSet;
use std::fmt::Write;

use super::contents::{Contents, fail_at};
use super::headers::Assembly;
use super::help::{self, Entry};
use super::subjects;
use crate::{Error, Sources};

const INTRODUCTION: &str = "\
# Glossary

Every verb of REPTIL. The everyday ones come first, by subject, as `HELP loops` lists them at the
prompt. The [inner verbs](#inner-verbs) follow. `cargo xtask roms` makes this page from the source.

An effect shows the P-stack before and after `--`, with the top on the right; `|` parts two
outcomes. `n` is a signed cell, `u` an unsigned one, `b` a byte, `T/F` a truth value, `addr` an
address, `s` a string's address and `'name` a quoted name. `d`, `ud` and `far` take two cells, with
the high one on top; `far` is a 68000 address. `f` is a float, of four. A structure's effect is the
one it has when it runs. Numbers are in hex unless they are limits.

| subject | what it covers | needs |
|---|---|---|
";

const INNER: &str = "
## Inner verbs

The system and its libraries are made of these. A program can call any of them, and can define a
verb of the same name with no harm. Each is under its file, in the order in which they are built.
";

/// The text of the glossary, in Markdown.
pub fn glossary(sources: Sources) -> Result<String, Error> {
    let contents = Contents::read(sources)?;
    let entries = help::entries(&contents, &Assembly::of_system(&contents.system, sources)?);
    let subjects = subjects::read(&entries, sources)?;
    let mut page = String::from(INTRODUCTION);
    for subject in &subjects {
        let (name, title) = (&subject.name, &subject.title);
        let needs = match subject.library.is_empty() {
            true => String::new(),
            false => format!("`\" {name}\" USE` "),
        };
        let _ = writeln!(page, "| [{name}](#{name}) | {title} | {needs}|");
    }
    for subject in &subjects {
        let _ = writeln!(page, "\n## {}", subject.name);
        write_table(&mut page, &subject.verbs)?;
    }

    page.push_str(INNER);
    let listed = subjects.iter().flat_map(|subject| &subject.verbs);
    let everyday: HashSet<_> = listed.map(|verb| &verb.name).collect();
    let mut inner = entries;
    inner.retain(|verb| !everyday.contains(&verb.name));
    for group in inner.chunk_by(|a, b| a.place.file == b.place.file) {
        let path = &group[0].place.file;
        let title = path.trim_start_matches("asm/reptil/");
        let _ = writeln!(page, "\n### [{title}](../{path})");
        write_table(&mut page, group)?;
    }
    Ok(page)
}

fn write_table(page: &mut String, verbs: &[Entry]) -> Result<(), Error> {
    page.push_str("\n| verb | effect | what it does |\n|---|---|---|\n");
    for verb in verbs {
        let parts = (verb.help.strip_prefix("( ")).and_then(|help| help.split_once(" ) "));
        let Some((effect, meaning)) = parts else {
            let rule = "help is a stack effect in parentheses, and then a sentence";
            return fail_at(&verb.place, rule);
        };
        let (name, effect, meaning) = (code(&verb.name), code(effect), prose(meaning));
        let _ = writeln!(page, "| {name} | {effect} | {meaning} |");
    }
    Ok(())
}

fn code(text: &str) -> String {
    format!("`{}`", text.replace('|', "\\|"))
}

fn prose(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        if "\\`*_[]<>|$".contains(character) {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}
