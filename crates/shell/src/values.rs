//! The values of expressions and variables, in words.

use std::fmt::Write;
use std::ops::Range;

use reptil_debug::{Debugger, Error, Expression};

use crate::report;

/// How much of an array or a structure is shown.
const MOST_BYTES: usize = 16;

/// What `print` shows.
pub(crate) fn printed(debugger: &Debugger, expression: &Expression) -> Result<String, Error> {
    let value = expression.value(debugger.cpu())?;
    let mut text = number(value);
    let address = u32::try_from(value).ok();
    if let Some(bytes) = expression.variable() {
        let _ = write!(
            text,
            "  {expression}, which holds {}",
            contents(debugger, bytes)
        );
    } else if let Some(name) = address.and_then(|it| report::name_of_value(debugger, it)) {
        let _ = write!(text, "  {name}");
    }
    Ok(text)
}

/// The value of the innermost local that has this name.
pub(crate) fn local(debugger: &Debugger, name: &str) -> Option<String> {
    let thread = debugger.thread()?;
    let frames = thread.locals(&thread.frames());
    let mut locals = frames.iter().flat_map(|frame| frame.iter().rev());
    let local = locals.find(|local| local.name.eq_ignore_ascii_case(name))?;
    Some(number(local.value.into()))
}

/// What `display` shows. A variable's address never changes, so that is left out.
pub(crate) fn displayed(debugger: &Debugger, expression: &Expression) -> String {
    match expression.variable() {
        Some(bytes) => contents(debugger, bytes),
        None => printed(debugger, expression).unwrap_or_else(|error| error.to_string()),
    }
}

fn contents(debugger: &Debugger, bytes: Range<u32>) -> String {
    let held = debugger.cpu().memory().bytes(bytes.clone());
    if let 1 | 2 | 4 = held.len() {
        return number(
            held.iter()
                .fold(0, |value, &byte| value << 8 | i64::from(byte)),
        );
    }
    let (words, _) = report::dump(debugger, bytes.start, held.len().min(MOST_BYTES));
    words + if held.len() > MOST_BYTES { " …" } else { "" }
}

fn number(value: i64) -> String {
    let text = match i32::try_from(value) {
        Ok(long) => format!("${long:X} = {value}"),
        Err(_) => format!("${value:X} = {value}"),
    };
    match value {
        0x8000..=0xFFFF => format!("{text}, or {} as a word", value as i16),
        0x8000_0000..=0xFFFF_FFFF => format!("{text}, or {} as a long", value as i32),
        _ => text,
    }
}
