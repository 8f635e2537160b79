//! The contents of the panes. Each gives the lines that fit in its room.

use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use reptil_cpu::Registers;
use reptil_debug::{Debugger, Thread};
use reptil_mac::layout::ADDRESS_SPACE;
use reptil_shell::listing::{self, Row};
use reptil_shell::{Sources, report};
use reptil_text::printable;

pub(super) type Lines = Vec<Line<'static>>;

/// The next instruction and the next token.
pub(super) const PRESENT: Style = Style::new().green().bold().reversed();
const CHANGED: Style = Style::new().yellow().bold();

/// What the kernel keeps in A0 to A7.
const ROLES: [&str; 8] = ["CP", "", "", "IP", "RP", "", "", "SP"];

/// More of the console than this cannot be on the screen.
const CONSOLE_BYTES: usize = 1 << 14;

pub(super) fn code(debugger: &Debugger, sources: &Sources, room: Rect) -> Lines {
    let (pc, height) = (listing::pc(debugger), usize::from(room.height));
    let lines_of = |row: Row| {
        let label = debugger
            .symbols()
            .label(row.address)
            .map(|label| printable(label).bold().into());
        label
            .into_iter()
            .chain([code_line(debugger, sources, &row, room.width)])
    };
    let mut lines: Lines = listing::rows_before(debugger, pc)
        .into_iter()
        .flat_map(lines_of)
        .collect();
    let has_label = debugger.symbols().label(pc).is_some();
    let above = (height / 3).saturating_sub(has_label.into());
    lines.drain(..lines.len().saturating_sub(above));
    lines.extend(
        listing::rows_from(debugger, pc)
            .flat_map(lines_of)
            .take(height),
    );
    lines
}

fn code_line(debugger: &Debugger, sources: &Sources, row: &Row, width: u16) -> Line<'static> {
    let mut enabled = debugger.breakpoints().filter(|(_, it)| it.is_enabled);
    let has_breakpoint = enabled.any(|(_, it)| it.addresses().any(|at| at == row.address));
    let source = debugger
        .symbols()
        .line(row.address)
        .filter(|_| !debugger.symbols().has_statements())
        .and_then(|place| sources.text(place));
    let comment = source.and_then(|source| Some(format!(" ; {}", source.split_once("; ")?.1)));
    let is_next = row.address == listing::pc(debugger);
    let column = if width < 70 { 15 } else { 28 };
    let (address, text) = (
        format!("{:06X} ", row.address),
        format!("{:<column$}", row.text),
    );
    let room = usize::from(width).saturating_sub(2 + address.len() + text.chars().count());
    Line::from_iter([
        if has_breakpoint { "●" } else { " " }.red(),
        if is_next { "▶" } else { " " }.green(),
        if is_next {
            Span::styled(address, PRESENT)
        } else {
            address.dark_gray()
        },
        if is_next {
            Span::styled(text, PRESENT)
        } else {
            text.into()
        },
        shorten(comment.unwrap_or_default(), room).dark_gray(),
    ])
}

/// Cuts a comment after its last word that fits.
fn shorten(comment: String, room: usize) -> String {
    if comment.chars().count() <= room {
        return comment;
    }
    let start: String = comment.chars().take(room).collect();
    match start.rsplit_once(' ') {
        Some((words, _)) if words.len() > " ;".len() => format!("{words}…"),
        _ => String::new(),
    }
}

/// A star marks each that differs from `before`, for terminals without colour.
pub(super) fn registers(debugger: &Debugger, before: &Registers) -> Lines {
    let now = debugger.cpu().registers();
    let value = |text: String, is_changed: bool| match is_changed {
        true => Span::styled(text + "*", CHANGED),
        false => Span::raw(text + " "),
    };
    let long = |name: String, now: u32, before: u32| {
        [name.dark_gray(), value(format!("{now:08X}"), now != before)]
    };
    let has_roles = debugger.thread().is_some();
    let mut lines: Lines = (0..8)
        .map(|n| {
            let data = long(format!(" D{n} "), now.d[n], before.d[n]);
            let address = long(format!(" A{n} "), now.a[n], before.a[n]);
            let role = if has_roles { ROLES[n] } else { "" };
            data.into_iter()
                .chain(address)
                .chain([format!(" {role}").cyan()])
                .collect()
        })
        .collect();
    let flag = |(letter, bit): (char, u16)| if now.sr >> bit & 1 == 1 { letter } else { '-' };
    let flags: String = "SXNZVC"
        .chars()
        .zip([13, 4, 3, 2, 1, 0])
        .map(flag)
        .collect();
    let status = [
        " SR ".dark_gray(),
        value(format!("{:04X}", now.sr), now.sr != before.sr),
        format!(" {flags}").into(),
    ];
    lines.push(
        [" PC ".dark_gray(), format!("{:08X} ", now.pc).into()]
            .into_iter()
            .chain(status)
            .collect(),
    );
    let (other, mask) = (
        if now.is_supervisor() { "USP " } else { "SSP " },
        |sr: u16| sr >> 8 & 7,
    );
    let was = match before.is_supervisor() == now.is_supervisor() {
        true => before.other_sp,
        false => before.a[7],
    };
    let mask = value(mask(now.sr).to_string(), mask(now.sr) != mask(before.sr));
    let trace = if now.sr >> 15 == 1 { " trace" } else { "" };
    let rest = [" mask ".dark_gray(), mask, trace.into()];
    lines.push(
        long(other.into(), now.other_sp, was)
            .into_iter()
            .chain(rest)
            .collect(),
    );
    lines
}

/// The pane's title, and the definition that IP is in, wrapped and scrolled to IP.
pub(super) fn verb(thread: Option<&Thread>, width: u16, height: u16) -> (String, Lines) {
    let Some(thread) = thread else {
        return (
            "verb".into(),
            vec![" The kernel is not running.".dark_gray().into()],
        );
    };
    let (name, tokens) = listing::current_definition(thread);
    let mut lines = vec![Line::default()];
    let mut line_at_ip = None;
    for token in tokens {
        let span = match (token.is_at_ip, thread.is_between_tokens()) {
            (true, true) => Span::styled(token.text, PRESENT),
            (true, false) => token.text.green().underlined(),
            (false, _) => token.text.into(),
        };
        if lines
            .last()
            .is_some_and(|line| line.width() > 0 && line.width() + 2 + span.width() > width.into())
        {
            lines.push(Line::default());
        }
        let last = lines.len() - 1;
        line_at_ip = line_at_ip.or(token.is_at_ip.then_some(last));
        lines[last].extend([if token.is_at_ip { " ▶" } else { "  " }.green(), span]);
    }
    let top = line_at_ip
        .unwrap_or(lines.len())
        .saturating_sub(usize::from(height) / 2);
    lines.drain(..top.min(lines.len().saturating_sub(height.into())));
    let running = thread
        .primitive()
        .map(|verb| format!(", running {}", printable(&verb.name)));
    let locals = thread.locals(&thread.frames()[..1]).concat();
    let locals = String::from_iter(locals.iter().map(|it| format!("  {}", report::local(it))));
    (
        format!("verb {name}{}{locals}", running.unwrap_or_default()),
        lines,
    )
}

/// The first of `entries`, and how many more there are.
fn topmost(entries: impl ExactSizeIterator<Item = Line<'static>>, room: Rect) -> Lines {
    let (count, height) = (entries.len(), usize::from(room.height));
    let shown = if count > height {
        height.saturating_sub(1).max(1)
    } else {
        count
    };
    let more = (shown < count).then(|| format!(" {} more", count - shown).dark_gray().into());
    entries.take(shown).chain(more).collect()
}

pub(super) fn parameter_stack(thread: Option<&Thread>, room: Rect) -> Lines {
    let line = |cell: u16| {
        Line::from_iter([
            format!(" {cell:04X}").into(),
            format!("{:>7}", cell as i16).dark_gray(),
        ])
    };
    thread.map_or(Vec::new(), |thread| {
        topmost(thread.parameter_stack().map(line), room)
    })
}

pub(super) fn return_stack(thread: Option<&Thread>, room: Rect) -> Lines {
    let entries = thread.map(report::return_stack).unwrap_or_default();
    let line = |(_, meaning): (u32, String)| {
        let is_long = meaning.chars().count() >= room.width.into();
        let name = meaning.rsplit_once("+$").filter(|_| is_long);
        Line::from(format!(" {}", name.map_or(&*meaning, |(name, _)| name)))
    };
    topmost(entries.into_iter().map(line), room)
}

/// The longs at A7, for a program that has no verbs.
pub(super) fn stack(debugger: &Debugger, room: Rect) -> Lines {
    let (cpu, rows) = (debugger.cpu(), u32::from(room.height));
    let longs = (0..rows).map(|row| {
        cpu.memory()
            .peek_u32(cpu.registers().a[7].wrapping_add(4 * row))
    });
    let name = |long| report::name_of_value(debugger, long).filter(|_| long != 0);
    let line = |long| {
        Line::from_iter([
            format!(" {long:08X} ").into(),
            name(long).unwrap_or_default().dark_gray(),
        ])
    };
    longs.map(line).collect()
}

pub(super) fn memory(debugger: &Debugger, start: u32, room: Rect) -> Lines {
    let line = |row: u32| {
        let address = start.wrapping_add(8 * row) % ADDRESS_SPACE;
        let (words, text) = report::dump(debugger, address, 8);
        let text = if room.width > 36 {
            format!("  {text}")
        } else {
            String::new()
        };
        Line::from_iter([
            format!(" {address:06X} ").dark_gray(),
            words.into(),
            text.dark_gray(),
        ])
    };
    (0..room.height.into()).map(line).collect()
}

pub(super) fn console(debugger: &Debugger, room: Rect) -> Lines {
    let bytes = debugger.console();
    let mut lines = Lines::new();
    for line in report::console_lines(&bytes[bytes.len().saturating_sub(CONSOLE_BYTES)..]) {
        let letters: Vec<_> = line.chars().collect();
        let rows = letters
            .chunks(usize::from(room.width) - 1)
            .chain(letters.is_empty().then_some(&[][..]));
        lines.extend(rows.map(|row| Line::from(format!(" {}", String::from_iter(row)))));
    }
    lines.split_off(lines.len().saturating_sub(room.height.into()))
}
