//! `reptil-rom`.

use reptil_asm::Program;
use reptil_rom::{Error, Rom, Sources, language, link, wrap};
use reptil_symbols::Symbols;

fn signatures() {
    let _: fn(Sources) -> Result<String, Error> = language::glossary;
    let _: fn(Sources) -> Result<Rom, Error> = language::build;
    let _: fn(&[&str], &str, Sources) -> Result<Rom, Error> = link;
    let _: fn(&Program, Sources) -> Result<Rom, Error> = wrap;
}

fn rom_fields(it: Rom) {
    let _: &Vec<u8> = &it.bytes;
    let _: &Symbols = &it.symbols;
}

fn error_variants(it: Error) {
    match it {
        Error::NoCode => {}
        Error::Assembly(a) => {
            let _: reptil_asm::Errors = a;
        }
        Error::Origin(a) => {
            let _: u32 = a;
        }
        Error::TooLarge(a) => {
            let _: usize = a;
        }
        Error::Language(a) => {
            let _: String = a;
        }
        _ => {}
    }
}
