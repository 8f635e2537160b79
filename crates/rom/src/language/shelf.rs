//! Packs the libraries for the end of the ROM. `asm/reptil/core/shelf.rep` reads them back.
//!
//! ```text
//! | size of it all | entry | entry | ... | 0 | the routines' code |
//! ```

use reptil_asm::Options;
use reptil_symbols::Symbols;

use super::contents::Contents;
use super::headers::{Assembly, Kind};
use super::space::string;
use super::subjects::Subject;
use super::{copy_symbols, fail};
use crate::{Error, Sources};

pub(super) struct Shelf {
    pub(super) bytes: Vec<u8>,
    /// With addresses that count from the start of the shelf.
    pub(super) symbols: Symbols,
}

pub(super) fn build(
    contents: &Contents,
    subjects: &[Subject],
    sources: Sources,
) -> Result<Shelf, Error> {
    let mut modules = Vec::new();
    for path in &contents.routines {
        let mut module = Assembly::new(&[path], &Options::at(0), sources)?;
        if module.program.globals > 256 || module.program.fixed {
            return fail(format!(
                "{path} runs from the ROM, so it can have neither DS nor ORG"
            ));
        }
        module.headers.retain(|header| header.kind == Kind::Routine);
        modules.push(module);
    }
    // The entries say where the code is, and the code comes after the entries.
    let code_start = entries(contents, subjects, &modules, 0)?.len() as u32;
    let mut bytes = entries(contents, subjects, &modules, code_start)?;
    let mut symbols = Symbols::default();
    symbols.add_data(0..code_start);
    for module in &modules {
        let start = bytes.len() as u32;
        for header in &module.headers {
            symbols.add_label(&header.name, start + header.value);
        }
        copy_symbols(&mut symbols, &module.program.symbols, start);
        bytes.extend(even(module.program.bytes.clone()));
    }
    let size = bytes.len() as u32;
    bytes[..4].copy_from_slice(&size.to_be_bytes());
    Ok(Shelf { bytes, symbols })
}

fn entries(
    contents: &Contents,
    subjects: &[Subject],
    modules: &[Assembly],
    mut code: u32,
) -> Result<Vec<u8>, Error> {
    let mut bytes = vec![0; 4];
    for files in contents
        .libraries
        .chunk_by(|a, b| a.library() == b.library())
    {
        let text: String = files.iter().map(|file| &*file.text).chain(["\0"]).collect();
        bytes.extend(entry(&files[0].library(), text.as_bytes())?);
    }
    for module in modules {
        for header in &module.headers {
            bytes.extend(entry(&header.name, &(code + header.value).to_be_bytes())?);
        }
        code += module.program.bytes.len().next_multiple_of(2) as u32;
    }
    for subject in subjects {
        let rows = (subject.verbs.iter()).flat_map(|verb| [&verb.name, &verb.help]);
        let parts = [&subject.name, &subject.title, &subject.library];
        let strings = parts.into_iter().chain(rows).flat_map(|text| string(text));
        bytes.extend(entry("?", &strings.chain([0]).collect::<Vec<_>>())?);
    }
    bytes.extend([0, 0]);
    Ok(bytes)
}

/// `| size | name | contents |`, each part even.
fn entry(name: &str, contents: &[u8]) -> Result<Vec<u8>, Error> {
    let body = even([&even(string(name)), contents].concat());
    let size = u16::try_from(2 + body.len()).or_else(|_| fail(format!("{name} is over 64 KB")))?;
    Ok([&size.to_be_bytes(), &body[..]].concat())
}

fn even(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.resize(bytes.len().next_multiple_of(2), 0);
    bytes
}
