//! The calls that are under way, as lines: the 68000's, and then the verbs.

use reptil_debug::{Activation, Debugger, Thread};
use reptil_text::printable;

use crate::{Sources, listing, report};

/// Of a longer backtrace only the two ends are shown.
const MOST_INNER: usize = 990;
const MOST_OUTER: usize = 10;

const TRACE_VECTOR: u8 = 9;

/// Whether there may be 68000 calls, so that they must be followed before [`lines`] is right.
pub(crate) fn needs_calls(debugger: &Debugger) -> bool {
    !debugger.thread().is_some_and(|it| it.is_between_tokens())
}

pub(crate) fn lines(debugger: &Debugger) -> Vec<String> {
    let thread = debugger.thread();
    let calls = debugger.call_stack().into_iter().flat_map(|it| it.iter());
    let calls: Vec<_> = calls.collect();
    let verbs = thread
        .as_ref()
        .map_or(Vec::new(), |it| verbs(debugger, it, &calls));
    // Under the kernel, the code that made the outermost call is a primitive.
    let code = calls.len() + usize::from(thread.is_none());
    let row = |depth: usize| match depth.checked_sub(code) {
        Some(index) => format!("#{depth:<2} {}", verbs[index]),
        None => {
            let inner = depth.checked_sub(1).map(|inner| calls[inner]);
            format!(
                "#{depth:<2} {}",
                routine(debugger, inner, calls.get(depth).copied())
            )
        }
    };
    let all = code + verbs.len();
    let mut lines: Vec<_> = (0..all.min(MOST_INNER)).map(row).collect();
    let outer = all.saturating_sub(MOST_OUTER).max(MOST_INNER);
    lines.extend((outer > MOST_INNER).then(|| format!("… {} more", outer - MOST_INNER)));
    lines.extend((outer..all).map(row));
    let oldest = *debugger.history().start();
    if oldest > 0 && thread.is_none() {
        lines.push(format!(
            "Calls from before step {oldest} are no longer known."
        ));
    }
    lines
}

/// The place in the routine `own` at which `inner` was entered, or else PC.
fn routine(debugger: &Debugger, inner: Option<&Activation>, own: Option<&Activation>) -> String {
    let (address, from) = resumes_at(debugger, inner);
    let symbols = debugger.symbols();
    // A call may be its routine's last instruction, so the call tells the name and the line.
    let name = match (symbols.place(from), own) {
        (Some(_), _) if address == from => report::place(debugger, address),
        (Some(near), _) => {
            let offset = near.offset.wrapping_add(address.wrapping_sub(from));
            format!("{}+${offset:X}", printable(near.label))
        }
        (None, Some(own)) => format!("in {}", report::place(debugger, own.routine)),
        (None, None) => "(start)".into(),
    };
    let source = symbols
        .line(from)
        .map(|at| format!("  {}", Sources::name(at)));
    format!(
        "${address:06X}  {name}{}{}",
        source.unwrap_or_default(),
        cause(inner)
    )
}

/// Where the caller of `inner` goes on, and the instruction that it is in.
fn resumes_at(debugger: &Debugger, inner: Option<&Activation>) -> (u32, u32) {
    match inner {
        None => (listing::pc(debugger), listing::pc(debugger)),
        Some(inner) => match inner.exception.map(|it| it.vector) {
            None => (inner.returns, inner.from),
            // It comes after its instruction, which may have been a call.
            Some(TRACE_VECTOR) => (inner.returns, inner.returns),
            Some(_) => (inner.from, inner.from),
        },
    }
}

fn cause(inner: Option<&Activation>) -> String {
    let exception = inner.and_then(|inner| inner.exception);
    exception.map_or(String::new(), |it| {
        format!("  ({})", reptil_cpu::Exception::name(it.vector))
    })
}

fn verbs(debugger: &Debugger, thread: &Thread, calls: &[&Activation]) -> Vec<String> {
    let outermost = calls.last().copied();
    let (address, from) = resumes_at(debugger, outermost);
    let primitive = match (thread.primitive_at(from), outermost) {
        (Some(verb), _) => Some(format!(
            "${address:06X}  {}{}",
            printable(&verb.name),
            cause(outermost)
        )),
        (None, Some(_)) => Some(routine(debugger, outermost, None)),
        (None, None) => None,
    };
    let frames = thread.frames();
    let locals = thread.locals(&frames);
    let frames = frames.into_iter().zip(locals).map(|(frame, locals)| {
        let name = (frame.verb).map_or("(no verb)".into(), |verb| printable(&verb.name));
        let locals = locals.iter().map(|it| format!("  {}", report::local(it)));
        format!("${:06X}  {name}{}", frame.ip, String::from_iter(locals))
    });
    primitive.into_iter().chain(frames).collect()
}
