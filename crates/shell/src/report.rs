//! The state of a run, and the reasons why it stops, in words.

use std::fmt::Write;

use reptil_cpu::{Exception, WatchKind, Watchpoint};
use reptil_debug::{Breakpoint, Cause, Debugger, Halt, InputLine, Thread, Trigger};
use reptil_mac::layout::ADDRESS_SPACE;
use reptil_text::printable;

use crate::state::instruction_at;
use crate::{Sources, listing};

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
        let mark = if cell > 9 { "$" } else { "" };
        let _ = write!(text, "{mark}{cell:X} ");
    }
    text + ")"
}

/// An address as `Next+$6` if a verb or a label is near, and else in hex.
pub fn place(debugger: &Debugger, address: u32) -> String {
    name_near(debugger, address).unwrap_or_else(|| format!("${:06X}", address % ADDRESS_SPACE))
}

/// An address as `Next+$6`, if a verb or a label is near.
pub fn name_near(debugger: &Debugger, address: u32) -> Option<String> {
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

/// Why a motion ended, unless it simply arrived.
pub fn halt(debugger: &Debugger, halt: &Halt) -> Option<String> {
    Some(match halt {
        Halt::Breakpoint { id, cause } => {
            format!("Breakpoint {id}: {}", self::cause(debugger, *id, cause))
        }
        Halt::DebuggerCall => "The guest called the debugger.".into(),
        Halt::WantsKeys => "The guest waits for keys; `type TEXT` gives it a line.".into(),
        Halt::Asleep => "The processor is at a STOP; `interrupt LEVEL` can wake it.".into(),
        Halt::Exited(status) => format!("The guest has exited with status {status}."),
        Halt::Fault(fault) => {
            match reptil_boards::hints::after_fault(fault, debugger.cpu().memory()) {
                Some(hint) => format!("The guest cannot go on: {fault}. Note: {hint}."),
                None => format!("The guest cannot go on: {fault}."),
            }
        }
        Halt::Interrupted => "Interrupted.".into(),
        Halt::Oldest if *debugger.history().start() == 0 => "This is the start of the run.".into(),
        Halt::Oldest => {
            "This is the oldest step that is kept; those before it were dropped to save memory."
                .into()
        }
        Halt::NeverWritten => "No instruction or trap has written there.".into(),
        Halt::Edited => "It was last set from the debugger, at this step.".into(),
        Halt::WrittenByMachine => "The machine itself last wrote there, at this step.".into(),
        _ => return None,
    })
}

fn cause(debugger: &Debugger, id: u32, cause: &Cause) -> String {
    match (cause, debugger.breakpoint(id).map(|it| &it.trigger)) {
        (Cause::Access(hit), _) => {
            let verb = if hit.write { "writes" } else { "reads" };
            let by = match hit.by_machine {
                true => "the machine".into(),
                false => place(debugger, hit.pc),
            };
            let variable = debugger
                .symbols()
                .extent(hit.address)
                .filter(|it| !it.is_function);
            let name = variable.map(|_| format!(" ({})", place(debugger, hit.address)));
            let (name, memory) = (name.unwrap_or_default(), debugger.cpu().memory());
            let mut text = format!("{by} {verb} ${:06X}{name}; now it holds $", hit.address);
            // Of a long range, the part that was used.
            let Watchpoint {
                address, length, ..
            } = hit.watchpoint;
            let (start, length) = match length {
                ..=4 => (address, length),
                _ => (
                    hit.address,
                    (address % ADDRESS_SPACE + length)
                        .saturating_sub(hit.address)
                        .min(4),
                ),
            };
            for offset in 0..length {
                let _ = write!(text, "{:02X}", memory.peek_u8(start.wrapping_add(offset)));
            }
            text
        }
        (Cause::Exception(exception), _) => exception.to_string(),
        (_, Some(Trigger::Addresses(_))) => place_and_line(debugger, listing::pc(debugger)),
        (_, Some(waited_for)) => trigger(debugger, waited_for),
        (_, None) => place(debugger, listing::pc(debugger)),
    }
}

pub(crate) fn breakpoint(debugger: &Debugger, breakpoint: &Breakpoint) -> String {
    let mut text = trigger(debugger, &breakpoint.trigger);
    if let Some(condition) = &breakpoint.condition {
        let _ = write!(text, " if {condition}");
    }
    if breakpoint.count > 1 {
        let _ = write!(text, " count {}", breakpoint.count);
    }
    if breakpoint.is_temporary {
        text += " (temporary)";
    }
    if breakpoint.is_pending {
        text += ", once a verb has that name";
    }
    text
}

fn trigger(debugger: &Debugger, trigger: &Trigger) -> String {
    match trigger {
        Trigger::Address(address) => place_and_line(debugger, *address),
        Trigger::Addresses(addresses) => {
            let first = addresses.first().map(|&it| place_and_line(debugger, it));
            format!(
                "{}, one of {} copies",
                first.unwrap_or_default(),
                addresses.len()
            )
        }
        Trigger::UsersCall(name) => format!("{} in your own line and verbs", printable(name)),
        Trigger::Name(name) => printable(name),
        Trigger::Access(watch) => {
            let kind = match watch.kind {
                WatchKind::Read => "a read of",
                WatchKind::Write => "a write to",
                WatchKind::Access => "any use of",
            };
            let last =
                (watch.length > 1).then(|| format!("-${:06X}", watch.address + watch.length - 1));
            format!("{kind} ${:06X}{}", watch.address, last.unwrap_or_default())
        }
        Trigger::Trap(Some(trap)) => format!("_{}", trap.name()),
        Trigger::Trap(None) => "any trap".into(),
        Trigger::Exception(Some(vector)) => Exception::name(*vector),
        _ => "any exception".into(),
    }
}

fn place_and_line(debugger: &Debugger, address: u32) -> String {
    let symbols = debugger.symbols();
    match symbols.line(address).filter(|_| symbols.has_statements()) {
        Some(line) => format!("{} ({})", place(debugger, address), Sources::name(line)),
        None => place(debugger, address),
    }
}

/// The step and the next instruction; then a compiled program's source line, or the next token and
/// the language's line. `cost` is that of the last motion, and `seen` is a line not to show again.
pub fn position(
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
    let bottom = thread.return_stack().last().map(|(slot, _)| slot);
    let entries = thread.return_stack().map(|(slot, value)| {
        let caller = frames.iter().find(|frame| frame.slot == Some(slot));
        let meaning = match caller.map(|frame| &frame.verb) {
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
