//! Code and threaded definitions around a place, as rows that any face can lay out.

use reptil_debug::{Debugger, Thread};
use reptil_mac::layout::ADDRESS_SPACE;
use reptil_text::printable;
use reptil_verbs::{Inline, Step, Verb, Verbs};

use crate::state::code_at;

/// How far back disassembly may start, to be in step by the time that it reaches its place.
const RUN_UP: u32 = 64;

/// How many tokens are shown of a stretch that belongs to no verb.
const NAMELESS_TOKENS: usize = 8;

/// One instruction, or one word of data.
pub struct Row {
    /// Where it is.
    pub address: u32,
    /// As an assembler would take it.
    pub text: String,
    length: u32,
}

/// The 24 bits of PC that reach the bus.
pub fn pc(debugger: &Debugger) -> u32 {
    debugger.cpu().registers().pc % ADDRESS_SPACE
}

/// The rows from `address` on.
pub fn rows_from(debugger: &Debugger, address: u32) -> impl Iterator<Item = Row> {
    let after = |last: &Row| Some(row(debugger, (last.address + last.length) % ADDRESS_SPACE));
    std::iter::successors(Some(row(debugger, address % ADDRESS_SPACE)), after)
}

/// Some rows that lead up to `address`.
pub fn rows_before(debugger: &Debugger, address: u32) -> Vec<Row> {
    let mut starts = (address.saturating_sub(RUN_UP) & !1..address).step_by(2);
    let run_up = starts.find_map(|start| {
        let rows: Vec<_> = rows_from(debugger, start)
            .take_while(|row| (start..address).contains(&row.address))
            .collect();
        rows.last()
            .is_some_and(|last| last.address + last.length == address)
            .then_some(rows)
    });
    run_up.unwrap_or_default()
}

fn row(debugger: &Debugger, address: u32) -> Row {
    let (memory, symbols) = (debugger.cpu().memory(), debugger.symbols());
    let (text, length) = reptil_asm::disassemble_one(&code_at(memory, address), address, symbols);
    let is_in_verb =
        |verb: Verb| address == verb.code || (!verb.is_primitive() && verb.end() > Some(address));
    let verb = debugger
        .thread()
        .and_then(|thread| thread.verbs().containing(address));
    let is_data = symbols.data(address).is_some()
        || verb.is_some_and(is_in_verb)
        || (address + 1..address + length).any(|inside| symbols.label(inside).is_some());
    // Whatever the symbols say, what is at PC will run.
    match is_data && address != pc(debugger) {
        true => Row {
            address,
            text: format!("DC.W ${:04X}", memory.peek_u16(address)),
            length: 2,
        },
        false => Row {
            address,
            text: printable(&text),
            length,
        },
    }
}

/// One token of a definition.
#[non_exhaustive]
pub struct Token {
    /// Where it is.
    pub address: u32,
    /// Its verb, with any operand.
    pub text: String,
    /// Whether IP points at it, or at its operand.
    pub is_at_ip: bool,
}

/// The tokens of a threaded verb.
pub fn tokens(thread: &Thread, verb: &Verb) -> Vec<Token> {
    let steps = thread.verbs().steps(verb);
    steps.iter().map(|step| token(thread, step)).collect()
}

/// The name of the verb that IP is in, and its tokens.
pub fn current_definition(thread: &Thread) -> (String, Vec<Token>) {
    let verbs = thread.verbs();
    if let Some(verb) = thread.frames().swap_remove(0).verb {
        return (printable(&verb.name), tokens(thread, &verb));
    }
    let is_token = |step: &Step| verbs.get(step.token).is_some();
    let after = |last: &Step| (last.token != 0).then(|| verbs.step(last.end));
    let steps = std::iter::successors(Some(verbs.step(thread.ip())), after).take_while(is_token);
    let tokens = steps.take(NAMELESS_TOKENS).map(|step| token(thread, &step));
    ("(no verb)".into(), tokens.collect())
}

fn token(thread: &Thread, step: &Step) -> Token {
    Token {
        address: step.address,
        text: describe(&thread.verbs(), step),
        is_at_ip: (step.address..step.end).contains(&thread.ip()),
    }
}

/// A token with its operand. A branch shows the distance that it holds, which is short and is the
/// same wherever the program loads.
pub fn describe(verbs: &Verbs, step: &Step) -> String {
    printable(&match (&step.inline, verbs.get(step.token)) {
        (Some(Inline::Branch(target)), Some(verb)) => {
            format!(
                "{} {:+}",
                verb.name,
                target.wrapping_sub(step.address + 2) as i16
            )
        }
        _ => verbs.describe(step),
    })
}
