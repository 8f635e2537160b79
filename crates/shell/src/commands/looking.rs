//! Commands that show the state. None of them changes it.

use anyhow::{Context, anyhow};
use reptil_debug::{Debugger, Error, Motion, Thread};
use reptil_text::printable;

use super::request::{Effect, MOST_ROWS, Request, Wait, address_and_count};
use crate::listing::{self, Token};
use crate::{Moment, backtrace, report, state, values};

fn thread(debugger: &Debugger) -> anyhow::Result<Thread<'_>> {
    debugger
        .thread()
        .with_context(|| match debugger.has_kernel() {
            true => anyhow!("{}; `into` runs to the first token", Error::NoVerb),
            false => Error::NoKernel.into(),
        })
}

pub(super) fn registers(request: Request) -> anyhow::Result<Effect> {
    let (cpu, symbols) = (request.debugger.cpu(), request.debugger.symbols());
    let instruction = state::instruction_at(cpu.memory(), cpu.registers().pc, symbols);
    Effect::lines([format!("{} ; {instruction}", state::record(cpu))])
}

pub(super) fn position(request: Request) -> anyhow::Result<Effect> {
    Effect::lines([report::position(request.debugger, request.sources, 0, None)])
}

pub(super) fn print(request: Request) -> anyhow::Result<Effect> {
    let debugger = &*request.debugger;
    if let Some(value) = values::local(debugger, request.text) {
        return Effect::lines([value]);
    }
    Effect::lines([values::printed(debugger, &debugger.parse(request.text)?)?])
}

pub(super) fn list(request: Request) -> anyhow::Result<Effect> {
    let (debugger, pc) = (&*request.debugger, listing::pc(request.debugger));
    let (start, rows) = match request.text {
        "" => (pc, 8),
        text => address_and_count(debugger, text, 8, MOST_ROWS)?,
    };
    let (symbols, mut lines, mut last) = (debugger.symbols(), Vec::new(), None);
    for row in listing::rows_from(debugger, start).take(rows as usize) {
        lines.extend(
            symbols
                .label(row.address)
                .map(|it| format!("{}:", printable(it))),
        );
        let place = symbols.line(row.address);
        let is_new = std::mem::replace(&mut last, place) != place;
        let mut source = place
            .filter(|_| is_new || !symbols.has_statements())
            .map(|at| request.sources.quote(at));
        // A compiler's line is many instructions, so it goes above them.
        lines.extend(source.take_if(|_| symbols.has_statements()));
        let marker = if row.address == pc { '▶' } else { ' ' };
        let source = source.unwrap_or_default();
        lines.push(format!(
            "{marker} {:06X}  {:<29} {source}",
            row.address, row.text
        ));
    }
    Effect::lines(lines)
}

pub(super) fn backtrace(request: Request) -> anyhow::Result<Effect> {
    if !backtrace::needs_calls(request.debugger) {
        return Effect::lines(backtrace::lines(request.debugger));
    }
    let wait = Wait {
        is_backtrace: true,
        ..Wait::default()
    };
    request.start_with(Motion::FollowCalls, wait)
}

pub(super) fn stacks(request: Request) -> anyhow::Result<Effect> {
    let thread = thread(request.debugger)?;
    let title = |name, depth| match depth {
        0 => format!("{name}: empty"),
        _ => format!("{name}, top first:"),
    };
    let mut text = vec![title("P-stack", thread.parameter_stack().len())];
    text.extend(
        thread
            .parameter_stack()
            .map(|cell| format!("  ${cell:04X}  {}", cell as i16)),
    );
    let entries = report::return_stack(&thread);
    text.push(title("R-stack", entries.len()));
    text.extend(
        entries
            .iter()
            .map(|(value, meaning)| format!("  ${value:06X}  {meaning}")),
    );
    Effect::lines(text)
}

pub(super) fn verb(request: Request) -> anyhow::Result<Effect> {
    let thread = thread(request.debugger)?;
    let (name, tokens) = if request.text.is_empty() {
        listing::current_definition(&thread)
    } else {
        let verb = request.debugger.verb(request.text)?;
        let name = printable(&verb.name);
        if verb.is_primitive() {
            return Effect::lines([format!(
                "{name} is a primitive; `list {name}` shows its code."
            )]);
        }
        (name, listing::tokens(&thread, &verb))
    };
    let line = |token: Token| {
        format!(
            "{} {:06X}  {}",
            if token.is_at_ip { '▶' } else { ' ' },
            token.address,
            token.text
        )
    };
    Effect::lines(
        [format!("{name}:")]
            .into_iter()
            .chain(tokens.into_iter().map(line)),
    )
}

pub(super) fn console(request: Request) -> anyhow::Result<Effect> {
    Effect::lines(report::console_lines(request.debugger.console()))
}

pub(super) fn history(request: Request) -> anyhow::Result<Effect> {
    let debugger = &*request.debugger;
    let (oldest, latest) = debugger.history().into_inner();
    let (now, kilobytes) = (
        debugger.cpu().instructions(),
        debugger.history_bytes().div_ceil(1024),
    );
    Effect::lines([format!(
        "Steps {oldest} to {latest} are kept, in {kilobytes} KB. This is step {now}."
    )])
}

pub(super) fn mark(request: Request) -> anyhow::Result<Effect> {
    request.settings.mark = Some(Moment::of(request.debugger.cpu()));
    Effect::nothing()
}

pub(super) fn cycles(request: Request) -> anyhow::Result<Effect> {
    let cpu = request.debugger.cpu();
    let (since, cycles, step) = match request.settings.mark {
        Some(mark) => ("the mark", mark.cycles, mark.step),
        None => ("boot", 0, 0),
    };
    let (cycles, steps) = (
        cpu.cycles().wrapping_sub(cycles) as i64,
        cpu.instructions().wrapping_sub(step) as i64,
    );
    Effect::lines([format!(
        "{cycles} cycles and {steps} instructions since {since}"
    )])
}
