//! `reptil-text`.

use std::borrow::Cow;
use std::io;
use std::io::Read;
use std::path::Path;

use reptil_text::{
    Error, Line, Lines, MAX_LINE_BYTES, decode, did_you_mean, looks_like_text, mac_roman,
    read_bytes, read_text,
};

fn signatures<'a: 's, 's>() {
    let _: fn(&Path, usize) -> io::Result<Vec<u8>> = read_bytes;
    let _: fn(&Path, usize) -> io::Result<String> = read_text;
    let _: fn(&[u8]) -> Result<String, Error> = decode;
    let _: fn(&[u8]) -> bool = looks_like_text;
    let _: usize = MAX_LINE_BYTES;
    let _: fn(&'s mut Lines<'a>) -> Result<Option<Line<'s>>, Error> = Lines::next_line;
    let _: fn(&[u8]) -> Cow<'_, str> = mac_roman::decode;
    let _: fn(char) -> Option<u8> = mac_roman::byte;
    let _: fn(&str) -> Result<Vec<u8>, char> = mac_roman::encode;
}

fn lines_new<'a>(a: impl Read + Send + 'a) -> io::Result<Lines<'a>> {
    Lines::new(a)
}

fn call_did_you_mean<'a>(a: &str, b: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    did_you_mean(a, b)
}

fn error_variants(it: Error) {
    match it {
        Error::Io(a) => {
            let _: io::Error = a;
        }
        Error::Binary(a) => {
            let _: u64 = a;
        }
        Error::LineTooLong(a) => {
            let _: u64 = a;
        }
        Error::Damaged(a, b) => {
            let _: u64 = a;
            let _: &'static str = b;
        }
        _ => {}
    }
}

fn line_fields<'a>(it: Line<'a>) {
    let _: &u64 = &it.number;
    let _: &Cow<'a, str> = &it.text;
    let _: &bool = &it.ended;
}
