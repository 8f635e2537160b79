//! The lines that emulators put between records.

use super::line::Line;
use super::numbers::{address, decimal};
use crate::record::BUS;
use crate::{Access, Interrupt};

/// The line as a mark, if it is one.
pub(super) fn read(line: &str) -> Result<Option<Line<'static>>, String> {
    let damaged = || {
        format!(
            "`{}` cannot be read",
            line.chars().take(60).collect::<String>()
        )
    };
    if let Some(rest) = strip_words(line, "(loops for ") {
        let count = rest
            .split_once(' ')
            .and_then(|(count, _)| decimal(count.as_bytes()));
        return Ok(Some(Line::Folded(count.ok_or_else(damaged)?)));
    }
    if let Some(rest) = strip_words(line, "(interrupted at ") {
        let parse = || {
            let (pc, rest) = rest.split_once(',')?;
            let level = strip_words(rest.trim_ascii(), "irq ")?.strip_suffix(')')?;
            Some(Interrupt {
                pc: address(pc)? & BUS,
                // MAME gives level 7 the number of its NMI line, 32 or 64.
                level: level.parse::<u8>().ok()?.min(7),
            })
        };
        return Ok(Some(Line::Interrupt(parse().ok_or_else(damaged)?)));
    }
    if let Some(rest) = strip_words(line, "[omitted: ") {
        let count = rest.strip_suffix(']').and_then(|it| decimal(it.as_bytes()));
        return Ok(Some(Line::Folded(count.ok_or_else(damaged)?)));
    }
    Ok(match strip_words(line, "--- ") {
        Some(rest) if strip_words(rest, "exception").is_some() => Some(Line::Exception),
        Some(_) => Some(Line::Aside),
        None => None,
    })
}

/// `R A10001 A1`, `write.w $2000 = $0002`, or as Gens has it, `** [00:040A] W16 = 0002 [002000]`.
pub(super) fn access(line: &str) -> Option<Line<'static>> {
    let line = match line.strip_prefix("** [") {
        Some(rest) => rest.split_once("] ")?.1,
        None => line,
    };
    let is_gap = |c: char| c.is_ascii_whitespace() || "=:<->,".contains(c);
    let mut words = line.split(is_gap).filter(|word| !word.is_empty());
    let first = words.next()?.to_ascii_lowercase();
    let (kind, size) = first.split_at(first.bytes().take_while(u8::is_ascii_lowercase).count());
    let write = match kind {
        "r" | "rd" | "read" => false,
        "w" | "wr" | "write" => true,
        "fetch" | "iack" | "abort" => return Some(Line::OtherBusCycle),
        _ => return None,
    };
    let bytes = match size {
        "" => None,
        ".b" | "8" | "08" => Some(1),
        ".w" | "16" => Some(2),
        ".l" | "32" => Some(4),
        _ => return None,
    };
    let (mut place, mut value) = (words.next()?, words.next()?);
    if value.starts_with(['[', '@']) {
        std::mem::swap(&mut place, &mut value);
    }
    let number = |word: &str| {
        address(
            word.trim_matches(['[', ']', '@', '$'])
                .trim_start_matches("0x"),
        )
    };
    // `R 1 2 3` is a bank of registers, and `R8=5 ...` one register.
    let is_alone = words.next().is_none_or(|word| number(word).is_none());
    Some(Line::Access(Access {
        write,
        address: number(place).filter(|_| is_alone)? & BUS,
        bytes,
        value: number(value)?,
        line: None,
    }))
}

/// `strip_prefix` in either letter case.
pub(super) fn strip_words<'a>(line: &'a str, words: &str) -> Option<&'a str> {
    let (start, rest) = line.split_at_checked(words.len())?;
    start.eq_ignore_ascii_case(words).then_some(rest)
}
