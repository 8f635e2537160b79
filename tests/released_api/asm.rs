//! `reptil-asm`.

use std::fmt::Display;
use std::io;
use std::ops::Range;

use reptil_asm::{
    Disassembly, Errors, MAX_SOURCE_BYTES, Options, Program, assemble, assemble_text,
    disassemble_one, symbols_to_elf,
};
use reptil_symbols::Symbols;

fn signatures<'a>() {
    let _: fn(&[u8], u32, &Symbols) -> (String, u32) = disassemble_one;
    let _: fn(&'a [u8], u32, &'a Symbols) -> Disassembly<'a> = Disassembly::new;
    let _: fn(&mut Disassembly<'a>, Range<u32>, String) = Disassembly::describe;
    let _: fn(&mut Disassembly<'a>, u32, String) = Disassembly::describe_pointer;
    let _: fn(&mut Disassembly<'a>, u32) = Disassembly::set_entry;
    let _: fn(&mut Disassembly<'a>, u32) = Disassembly::set_globals;
    let _: fn(&Symbols, u32, &str) -> Vec<u8> = symbols_to_elf;
    let _: fn(&Program, &str) -> Vec<u8> = Program::to_elf;
    let _: fn(&Errors) -> bool = Errors::is_unreadable;
    let _: fn(&Errors) -> String = Errors::colored;
    let _: fn(
        &[&str],
        &Options,
        &mut dyn FnMut(&str) -> io::Result<Vec<u8>>,
    ) -> Result<Program, Errors> = assemble;
    let _: fn(&str) -> Result<Program, Errors> = assemble_text;
    let _: usize = MAX_SOURCE_BYTES;
    let _: fn(u32) -> Options = Options::at;
    let _: fn(&Program, &str) -> Option<i32> = Program::constant;
}

fn disassembly_listing<'a, 's>(a: &'s Disassembly<'a>) -> impl Display {
    Disassembly::listing(a)
}

fn disassembly_source<'a, 's>(a: &'s Disassembly<'a>) -> impl Display {
    Disassembly::source(a)
}

fn errors_messages<'s>(a: &'s Errors) -> impl ExactSizeIterator<Item = &'s str> {
    Errors::messages(a)
}

fn program_listing<'s>(a: &'s Program) -> impl Display {
    Program::listing(a)
}

fn options_fields(it: Options) {
    let _: &u32 = &it.origin;
    let _: &Option<String> = &it.entry;
}

fn program_fields(it: Program) {
    let _: &u32 = &it.origin;
    let _: &Vec<u8> = &it.bytes;
    let _: &u32 = &it.entry;
    let _: &u32 = &it.globals;
    let _: &Symbols = &it.symbols;
    let _: &bool = &it.fixed;
}
