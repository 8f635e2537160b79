//! GDB's spellings of our commands, for those whose fingers know them.

use anyhow::{Context, bail};

/// `line` in our own words, if it is in GDB's.
pub(super) fn translate(line: &str) -> anyhow::Result<Option<String>> {
    let (command, rest) = first_word(line);
    let command = command.to_lowercase();
    let (name, format) = command.split_once('/').unwrap_or((&command, ""));
    let (subject, operands) = first_word(rest);
    Ok(Some(match name {
        "x" if !format.is_empty() => examine(format, rest)?,
        // `print` shows hex and decimal anyway.
        "p" | "print" if !format.is_empty() => format!("print {rest}"),
        "display" if !format.is_empty() => format!("display {rest}"),
        "dump" if matches!(subject, "binary" | "memory") => dump(rest)?,
        "set" if subject == "var" && !operands.starts_with('=') => format!("set {operands}"),
        // `i` is also `into`, whose count is no word.
        "info" | "i" if name == "info" || subject.starts_with(char::is_alphabetic) => {
            info(subject, operands)?
        }
        _ => return Ok(None),
    }))
}

pub(super) fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

fn info(subject: &str, operands: &str) -> anyhow::Result<String> {
    let is = |whole: &str| !subject.is_empty() && whole.starts_with(&subject.to_lowercase());
    Ok(match operands {
        "" if is("registers") => "registers".into(),
        register if is("registers") => format!("print {register}"),
        _ if is("breakpoints") || is("watchpoints") => "breakpoints".into(),
        _ if is("stack") => "backtrace".into(),
        _ if is("frame") => "where".into(),
        _ if is("display") => "display".into(),
        name if is("functions") || is("variables") || is("address") => format!("symbols {name}"),
        _ => bail!(
            "`info` takes `registers`, `breakpoints`, `stack`, `frame`, `display` or `functions`"
        ),
    })
}

/// `dump binary memory FILE START END`.
fn dump(operands: &str) -> anyhow::Result<String> {
    match operands.split_whitespace().collect::<Vec<_>>()[..] {
        ["binary", "memory", file, start, end] | ["memory", file, start, end] => {
            Ok(format!("dump ({start}) ({end})-({start}) {file}"))
        }
        _ => bail!("GDB's form is `dump binary memory FILE START END`"),
    }
}

/// `x/4xw ADDRESS`: a count, then letters for the form and the size.
fn examine(format: &str, address: &str) -> anyhow::Result<String> {
    let letters = format.trim_start_matches(|c: char| c.is_ascii_digit());
    let count: u32 = match &format[..format.len() - letters.len()] {
        "" => 1,
        digits => digits.parse().context("the count is too large")?,
    };
    if address.is_empty() || !letters.chars().all(|c| "xducsibhwg".contains(c)) {
        bail!("`x` takes a format and an address, as in `x/4xw A7` or `x/3i PC`");
    } else if letters.contains('i') {
        return Ok(format!("list {address} {count}"));
    }
    let sizes = [('b', 1), ('c', 1), ('h', 2), ('g', 8), ('s', 32)];
    let size = sizes.iter().find(|size| letters.contains(size.0));
    let bytes = u64::from(count) * size.map_or(4, |size| size.1);
    Ok(format!("memory {address} {bytes}"))
}
