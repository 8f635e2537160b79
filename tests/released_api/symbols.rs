//! `reptil-symbols`.

use std::ops::Range;
use std::sync::Arc;

use reptil_symbols::{Copied, ELF_A5_WORLD, ELF_SECTION, ParseError, Place, SourceLine, Symbols};

fn signatures<'s>() {
    let _: fn(&Symbols, Option<&[u8]>) -> String = Symbols::to_text;
    let _: fn(&str, &[u8]) -> Result<Symbols, ParseError> = Symbols::parse;
    let _: &str = ELF_SECTION;
    let _: &str = ELF_A5_WORLD;
    let _: fn(&mut Symbols, &str, u32) = Symbols::add_label;
    let _: fn(&mut Symbols, &str, i32) = Symbols::add_global;
    let _: fn(&mut Symbols, Range<u32>, SourceLine) = Symbols::add_line;
    let _: fn(&mut Symbols, Range<u32>) = Symbols::add_data;
    let _: fn(&Symbols, u32) -> Option<Range<u32>> = Symbols::data;
    let _: fn(&mut Symbols, Copied) = Symbols::add_copy;
    let _: fn(&mut Symbols, &Symbols) = Symbols::merge;
    let _: fn(&Symbols, &str) -> Option<u32> = Symbols::address;
    let _: fn(&'s Symbols, u32) -> Option<&'s str> = Symbols::label;
    let _: fn(&'s Symbols, u32) -> Option<Place<'s>> = Symbols::place;
    let _: fn(&'s Symbols, i32) -> Option<&'s str> = Symbols::global;
    let _: fn(&'s Symbols, u32) -> Option<&'s SourceLine> = Symbols::line;
    let _: fn(&Symbols, u32) -> u32 = Symbols::running_address;
    let _: fn(&'s Symbols) -> &'s [Copied] = Symbols::copies;
}

fn symbols_labels<'s>(a: &'s Symbols) -> impl Iterator<Item = (&'s str, u32)> {
    Symbols::labels(a)
}

fn symbols_globals<'s>(a: &'s Symbols) -> impl Iterator<Item = (&'s str, i32)> {
    Symbols::globals(a)
}

fn symbols_lines<'s>(a: &'s Symbols) -> impl Iterator<Item = (Range<u32>, &'s SourceLine)> {
    Symbols::lines(a)
}

fn parse_error_variants(it: ParseError) {
    match it {
        ParseError::Foreign | ParseError::Stale => {}
        ParseError::Damaged(a) => {
            let _: usize = a;
        }
        _ => {}
    }
}

fn source_line_fields(it: SourceLine) {
    let SourceLine { file, line } = it;
    let _: (Arc<str>, u32) = (file, line);
}

fn copied_fields(it: Copied) {
    let Copied { from, to } = it;
    let _: (Range<u32>, u32) = (from, to);
}

fn place_fields<'a>(it: Place<'a>) {
    let Place { label, offset } = it;
    let _: (&'a str, u32) = (label, offset);
}
