//! The rows that show what the user wrote: a compiled program's source, and the language's line.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use reptil_debug::{Debugger, InputLine};
use reptil_shell::{Sources, listing, report};
use reptil_symbols::SourceLine;

use super::panes::{Lines, PRESENT};

/// The pane's title, and the lines around the one at PC.
pub(super) fn around_pc(debugger: &Debugger, sources: &Sources, room: Rect) -> (String, Lines) {
    let symbols = debugger.symbols();
    let remark = |text: String| vec![text.dark_gray().into()];
    let Some(here) = symbols.line(listing::pc(debugger)) else {
        return (
            "source".into(),
            remark(" This code has no source lines.".into()),
        );
    };
    let title = Sources::name(here);
    if sources.indented(here).is_none() {
        let file = reptil_text::printable(&here.file);
        let why = sources
            .trouble(here)
            .unwrap_or(format!("Cannot read {file}"));
        return (title, remark(format!(" {why}")));
    }
    let enabled = debugger.breakpoints().filter(|(_, it)| it.is_enabled);
    let stops = enabled.flat_map(|(_, it)| it.addresses());
    let stops: Vec<_> = stops.filter_map(|address| symbols.line(address)).collect();
    let first = here.line.saturating_sub(u32::from(room.height) / 2).max(1);
    let lines = (first..=u32::MAX)
        .take(room.height.into())
        .map_while(|line| {
            let file = here.file.clone();
            let place = SourceLine { file, line };
            let (number, text) = (format!("{line:>4} "), sources.indented(&place)?);
            let stop = if stops.contains(&&place) { "●" } else { " " }.red();
            Some(Line::from_iter(match place == *here {
                true => [
                    stop,
                    "▶".green(),
                    Span::styled(number, PRESENT),
                    Span::styled(text, PRESENT),
                ],
                false => [stop, " ".into(), number.dark_gray(), text.into()],
            }))
        });
    (title, lines.collect())
}

/// The line that is being interpreted, with its word marked, in about `width` columns.
pub(super) fn typed(line: &InputLine, width: u16) -> Line<'static> {
    let [before, word, after] = report::line_parts(line, usize::from(width / 2));
    Line::from_iter([
        "line: ".cyan().bold(),
        before.into(),
        Span::styled(word, PRESENT),
        after.into(),
    ])
}
