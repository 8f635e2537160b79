//! The assembler and disassembler through their public interface.

mod built_in;
mod dialects;
mod disassembly;
mod fixture;
mod limits;
mod macintosh;
mod outputs;

use std::io::ErrorKind;

use reptil_asm::{Dialect, Errors, Options, Program};

/// Links those of `files` whose names end in `.asm`. The others are there to be included.
fn link(files: &[(&str, &[u8])], options: &Options) -> Result<Program, Errors> {
    let names = files.iter().map(|(name, _)| *name);
    let modules: Vec<&str> = names.filter(|name| name.ends_with(".asm")).collect();
    reptil_asm::assemble(&modules, options, &mut |path| {
        let found = files.iter().find(|(name, _)| *name == path);
        Ok(found.ok_or(ErrorKind::NotFound)?.1.to_vec())
    })
}

fn options_for(dialect: Dialect) -> Options {
    let mut options = Options::default();
    options.dialect = dialect;
    options
}

fn motorola(source: &str) -> Result<Program, Errors> {
    link(
        &[("a.asm", source.as_bytes())],
        &options_for(Dialect::Motorola),
    )
}
