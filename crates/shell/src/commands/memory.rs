//! Commands that show, search and save memory.

use anyhow::{Context, ensure};
use reptil_mac::layout::ADDRESS_SPACE;

use super::gdb_style::first_word;
use super::request::{Effect, MOST_ROWS, Request, address_and_count};
use crate::report;

const BYTES_PER_ROW: u32 = 16;

/// How many places `find` lists.
const MOST_FINDS: usize = 100;

pub(super) fn memory(request: Request) -> anyhow::Result<Effect> {
    let debugger = &*request.debugger;
    let (usual, most) = (4 * BYTES_PER_ROW, MOST_ROWS * BYTES_PER_ROW);
    let (start, length) = match request.text {
        "" => (
            request.settings.memory_start(debugger) % ADDRESS_SPACE,
            usual,
        ),
        text => address_and_count(debugger, text, usual, most)?,
    };
    if !request.text.is_empty() {
        request.settings.examined = Some(start);
    }
    Effect::lines((0..length).step_by(BYTES_PER_ROW as usize).map(|offset| {
        let address = (start + offset) % ADDRESS_SPACE;
        let (words, text) = report::dump(
            debugger,
            address,
            BYTES_PER_ROW.min(length - offset) as usize,
        );
        format!("{address:06X}  {words:<39}  {text}")
    }))
}

pub(super) fn dump(request: Request) -> anyhow::Result<Effect> {
    let (address, rest) = first_word(request.text);
    let (count, name) = first_word(rest);
    if name.is_empty() {
        return memory(request);
    }
    let (start, length) = address_and_count(
        request.debugger,
        &format!("{address} {count}"),
        0,
        ADDRESS_SPACE,
    )?;
    let mut bytes = vec![0; length as usize];
    request.debugger.cpu().memory().peek(start, &mut bytes);
    let name = unquoted(name).unwrap_or(name).into();
    Ok(Effect::File { name, bytes })
}

pub(super) fn find(request: Request) -> anyhow::Result<Effect> {
    let debugger = &*request.debugger;
    let (sought, range) = match request.text.rsplit_once(" in ") {
        Some((sought, range)) if !range.contains('"') => (sought.trim_end(), Some(range)),
        _ => (request.text, None),
    };
    let sought = pattern(sought)?;
    let (start, length) = range.map_or(Ok((0, ADDRESS_SPACE)), |range| {
        address_and_count(debugger, range, ADDRESS_SPACE, ADDRESS_SPACE)
    })?;
    let bytes = debugger.cpu().memory().bytes(start..start + length);
    let places = memchr::memmem::Finder::new(&sought);
    // Matches may overlap.
    let after = |last: &usize| Some(last + 1 + places.find(&bytes[last + 1..])?);
    let mut found = std::iter::successors(places.find(bytes), after).map(|at| start + at as u32);
    let line = |address| {
        let name = report::name_near(debugger, address).unwrap_or_default();
        format!("${address:06X}  {name}")
    };
    let mut lines: Vec<_> = found.by_ref().take(MOST_FINDS).map(line).collect();
    lines.extend(
        found
            .next()
            .map(|next| format!("There are more, from ${next:06X} on.")),
    );
    Effect::lines_or(lines, "It is not there.")
}

/// The bytes of `"text"`, or of hex digits in pairs.
fn pattern(text: &str) -> anyhow::Result<Vec<u8>> {
    if let Some(text) = unquoted(text) {
        ensure!(!text.is_empty(), "the text to find is empty");
        return Ok(text.into());
    }
    let group = |word: &str| {
        let digits = word.trim_start_matches('$').trim_start_matches("0x");
        let digits: Vec<_> = digits
            .chars()
            .map(|it| it.to_digit(16))
            .collect::<Option<_>>()?;
        let (pairs @ [_, ..], []) = digits.as_chunks() else {
            return None;
        };
        Some(
            pairs
                .iter()
                .map(|[high, low]| (16 * high + low) as u8)
                .collect::<Vec<_>>(),
        )
    };
    let groups = text.split_whitespace().map(|word| {
        group(word).with_context(|| {
            format!("`{word:.40}` is not whole bytes in hex, as 4E75 is; text goes in \"quotes\"")
        })
    });
    Ok(groups.collect::<anyhow::Result<Vec<_>>>()?.concat())
}

fn unquoted(text: &str) -> Option<&str> {
    text.strip_prefix('"')?.strip_suffix('"')
}
