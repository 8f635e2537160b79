//! The state of a run, and the reasons why it stops, in words.

mod stops;

use std::collections::HashMap;
use std::fmt::Write;

use reptil_debug::{Debugger, InputLine, Local, Thread};
use reptil_mac::layout::ADDRESS_SPACE;
use reptil_text::printable;

use crate::state::instruction_at;
use crate::{Sources, listing};
pub(crate) use stops::breakpoint;
pub use stops::halt;

/// How many cells of the P-stack fit in a line.
const MOST_CELLS: usize = 8;

/// How many tokens a line shows on each side of IP.
const TOKENS_AROUND: usize = 3;

/// How many characters of the language's line are shown on each side of its word.
const LETTERS_AROUND: usize = 60;

/// The P-stack as a stack comment has it, with the top on the right.
pub fn cells(thread: &Thread) -> String {
    let stack = thread.parameter_stack();
    let mut text = String::from(if stack.len() > MOST_CELLS {
        "( … "
    } else {
        "( "
    });
    for cell in stack.take(MOST_CELLS).rev() {
        let _ = write!(text, "{} ", short_hex(cell));
    }
    text + ")"
}

/// A local with its value, as `X=$2A`.
pub fn local(local: &Local) -> String {
    format!("{}={}", printable(&local.name), short_hex(local.value))
}

fn short_hex(cell: u16) -> String {
    format!("{}{cell:X}", if cell > 9 { "$" } else { "" })
}

/// An address as `Next+$6` if a verb or a label is near, and else in hex.
pub(crate) fn place(debugger: &Debugger, address: u32) -> String {
    name_near(debugger, address).unwrap_or_else(|| format!("${:06X}", address % ADDRESS_SPACE))
}

/// An address as `Next+$6`, if a verb or a label is near.
pub(crate) fn name_near(debugger: &Debugger, address: u32) -> Option<String> {
    let address = address % ADDRESS_SPACE;
    let verb = debugger
        .thread()
        .and_then(|thread| thread.verbs().containing(address));
    let label = debugger.symbols().place(address);
    // A verb that was defined after boot has no label.
    let is_nearer = |code| label.is_none_or(|label| address - code <= label.offset);
    Some(printable(
        &match verb.filter(|verb| verb.end() > Some(address) && is_nearer(verb.code)) {
            Some(verb) if verb.code == address => verb.name,
            Some(verb) => format!("{}+${:X}", verb.name, address - verb.code),
            None => label?.to_string(),
        },
    ))
}

/// What a number points at, if it may be an address that has a name.
pub fn name_of_value(debugger: &Debugger, value: u32) -> Option<String> {
    // With a high byte it is more likely no address, unless it leads right into something.
    let is_address =
        value < ADDRESS_SPACE || debugger.symbols().extent(value % ADDRESS_SPACE).is_some();
    name_near(debugger, value).filter(|_| is_address)
}

/// The step and the next instruction; then a compiled program's source line, or the next token and
/// the language's line. `cost` is that of the last motion, and `seen` is a line not to show again.
pub(crate) fn position(
    debugger: &Debugger,
    sources: &Sources,
    cost: i64,
    seen: Option<&InputLine>,
) -> String {
    let (cpu, pc) = (debugger.cpu(), listing::pc(debugger));
    let cost = if cost == 0 {
        String::new()
    } else {
        format!(" ({cost:+})")
    };
    let instruction = printable(&instruction_at(cpu.memory(), pc, debugger.symbols()));
    let mut text = format!(
        "step {}, cycle {}{cost}  ${pc:06X}  {instruction}",
        cpu.instructions(),
        cpu.cycles()
    );
    let symbols = debugger.symbols();
    if let Some(line) = symbols.line(pc).filter(|_| symbols.has_statements()) {
        let _ = write!(text, "\n  {}", sources.quote(line));
    }
    let Some(thread) = debugger.thread() else {
        return text;
    };
    if thread.is_between_tokens() {
        let _ = write!(text, "\n  {}   {}", tokens_at_ip(&thread), cells(&thread));
    }
    if let Some(line) = thread.line().filter(|line| seen != Some(line)) {
        let [before, word, after] = line_parts(&line, LETTERS_AROUND);
        let _ = write!(text, "\n  line: {before}{word}{}", after.trim_end());
        if !thread.is_between_tokens() {
            let _ = write!(text, "   {}", cells(&thread));
        }
    }
    text
}

/// The language's line before its word, the word in «», and the rest, with `most` characters a side.
pub fn line_parts(line: &InputLine, most: usize) -> [String; 3] {
    let (before, after) = (&line.text[..line.word.start], &line.text[line.word.end..]);
    let before = match before.char_indices().nth_back(most) {
        Some((cut, _)) => format!("…{}", &before[cut..]),
        None => before.into(),
    };
    let after = match after.char_indices().nth(most) {
        Some((cut, _)) => format!("{}…", &after[..cut]),
        None => after.into(),
    };
    let word = format!("«{}»", &line.text[line.word.clone()]);
    [before, word, after].map(|it| printable(&it.replace('\t', " ")))
}

fn tokens_at_ip(thread: &Thread) -> String {
    let (name, tokens) = listing::current_definition(thread);
    let at_ip = tokens
        .iter()
        .position(|token| token.is_at_ip)
        .unwrap_or(tokens.len());
    // A lone token is shown rather than dots in its place.
    let left_out =
        |count: usize| Some(count.saturating_sub(TOKENS_AROUND)).filter(|&count| count > 1);
    let after = tokens.len().saturating_sub(at_ip + 1);
    let shown = left_out(at_ip).unwrap_or(0)..tokens.len() - left_out(after).unwrap_or(0);
    let mut words = vec![format!("{name}:")];
    words.extend((shown.start > 0).then(|| "…".into()));
    for token in &tokens[shown.clone()] {
        words.push(format!(
            "{}{}",
            if token.is_at_ip { "▶" } else { "" },
            token.text
        ));
    }
    words.extend((shown.end < tokens.len()).then(|| "…".into()));
    words.join(" ")
}

/// The lines of the guest's console in `bytes`.
pub fn console_lines(bytes: &[u8]) -> Vec<String> {
    // ACCEPT asks for a line with this character, which no console shows.
    let text = String::from_utf8_lossy(bytes).replace('\x05', "");
    let lines = text.lines().map(|line| printable(&line.replace('\t', " ")));
    lines.collect()
}

/// The words of some memory, and its bytes as text.
pub fn dump(debugger: &Debugger, address: u32, length: usize) -> (String, String) {
    let mut bytes = vec![0; length];
    debugger.cpu().memory().peek(address, &mut bytes);
    let words = bytes.chunks(2).map(|word| {
        word.iter()
            .map(|byte| format!("{byte:02X}"))
            .collect::<String>()
    });
    let letter = |&byte: &u8| {
        if (b' '..=b'~').contains(&byte) {
            char::from(byte)
        } else {
            '.'
        }
    };
    (
        words.collect::<Vec<_>>().join(" "),
        bytes.iter().map(letter).collect(),
    )
}

/// The R-stack's entries from the top, each with the place that it returns to or the cell it holds.
pub fn return_stack(thread: &Thread) -> Vec<(u32, String)> {
    let frames = thread.frames();
    let locals = thread.locals(&frames);
    let locals: HashMap<_, _> = locals.iter().flatten().map(|it| (it.slot, it)).collect();
    let callers: HashMap<_, _> = frames.iter().map(|it| (it.slot, &it.verb)).collect();
    let bottom = thread.return_stack().last().map(|(slot, _)| slot);
    let entries = thread.return_stack().map(|(slot, value)| {
        let meaning = match callers.get(&Some(slot)) {
            None if let Some(it) = locals.get(&slot) => local(it),
            Some(None) => format!("${value:06X}"),
            Some(Some(verb)) => format!("{}+${:X}", printable(&verb.name), value - verb.code),
            // Run was called from the one-token program that starts the kernel.
            None if Some(slot) == bottom => "(start)".into(),
            None => format!("cell ${:04X}", thread.cell(value)),
        };
        (value, meaning)
    });
    entries.collect()
}
