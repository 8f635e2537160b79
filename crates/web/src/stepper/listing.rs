//! The kernel's 78 bytes as they are in memory, beside their source.

use reptil_builtin::KERNEL_SOURCE;
use reptil_debug::Debugger;
use reptil_mac::layout::PROGRAM;
use reptil_symbols::Symbols;
use reptil_verbs::Kernel;
use serde_json::{Value, json};

/// A row for each line that has bytes.
pub(super) fn rows(debugger: &Debugger, symbols: &Symbols) -> Value {
    let kernel = PROGRAM..PROGRAM + u32::from(Kernel::SIZE);
    let lines = symbols.lines().filter(|(at, _)| kernel.contains(&at.start));
    let rows = lines.map(|(addresses, place)| {
        let text = KERNEL_SOURCE
            .lines()
            .nth(place.line as usize - 1)
            .unwrap_or("");
        let (code, comment) = text.split_once(';').unwrap_or((text, ""));
        let words = addresses.clone().step_by(2);
        let words = words.map(|at| debugger.cpu().memory().peek_u16(at));
        json!({
            "address": addresses.start,
            "words": words.collect::<Value>(),
            "label": symbols.label(addresses.start),
            "code": code.trim(),
            "comment": comment.trim(),
        })
    });
    rows.collect()
}
