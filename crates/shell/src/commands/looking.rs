//! Commands that show the state. None of them changes it.

use std::fmt::Write;

use anyhow::{Context, anyhow};
use reptil_debug::{Debugger, Error, Thread};
use reptil_mac::layout::ADDRESS_SPACE;

use super::request::{Effect, Request, address_and_count};
use crate::listing::{self, Token};
use crate::{Moment, printable, report, state};

const BYTES_PER_ROW: u32 = 16;
const MOST_ROWS: u32 = 1 << 16;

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
    Effect::lines([report::position(request.debugger, 0)])
}

pub(super) fn print(request: Request) -> anyhow::Result<Effect> {
    let debugger = &*request.debugger;
    let value = debugger.parse(request.text)?.value(debugger.cpu())?;
    let mut text = match i32::try_from(value) {
        Ok(long) => format!("${long:X} = {value}"),
        Err(_) => format!("${value:X} = {value}"),
    };
    match value {
        0x8000..=0xFFFF => write!(text, ", or {} as a word", value as i16)?,
        0x8000_0000..=0xFFFF_FFFF => write!(text, ", or {} as a long", value as i32)?,
        _ => {}
    }
    let address = u32::try_from(value)
        .ok()
        .filter(|&value| value < ADDRESS_SPACE);
    if let Some(name) = address.and_then(|address| report::name_near(debugger, address)) {
        write!(text, "  {name}")?;
    }
    Effect::lines([text])
}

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

pub(super) fn list(request: Request) -> anyhow::Result<Effect> {
    let (debugger, pc) = (&*request.debugger, listing::pc(request.debugger));
    let (start, rows) = match request.text {
        "" => (pc, 8),
        text => address_and_count(debugger, text, 8, MOST_ROWS)?,
    };
    let symbols = debugger.symbols();
    Effect::lines(
        listing::rows_from(debugger, start)
            .take(rows as usize)
            .flat_map(|row| {
                let label = symbols
                    .label(row.address)
                    .map(|label| format!("{}:", printable(label)));
                let source = symbols
                    .line(row.address)
                    .map(|at| request.sources.quote(at));
                let marker = if row.address == pc { '▶' } else { ' ' };
                let line = format!(
                    "{marker} {:06X}  {:<29} {}",
                    row.address,
                    row.text,
                    source.unwrap_or_default()
                );
                label.into_iter().chain([line])
            }),
    )
}

pub(super) fn backtrace(request: Request) -> anyhow::Result<Effect> {
    let thread = thread(request.debugger)?;
    let primitive = thread
        .primitive()
        .map(|verb| (listing::pc(request.debugger), Some(verb)));
    let frames = thread
        .frames()
        .into_iter()
        .map(|frame| (frame.ip, frame.verb));
    Effect::lines(primitive.into_iter().chain(frames).enumerate().map(
        |(depth, (address, verb))| {
            let name = verb.map_or("(no verb)".into(), |verb| printable(&verb.name));
            format!("#{depth:<2} ${address:06X}  {name}")
        },
    ))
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
    Effect::lines(
        String::from_utf8_lossy(request.debugger.console())
            .lines()
            .map(printable),
    )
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
    Effect::lines([])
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
