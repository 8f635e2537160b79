//! Commands that list, switch and remove breakpoints and displays.

use anyhow::{Context, ensure};
use reptil_debug::Debugger;

use super::request::{Effect, Request};
use crate::report;

/// More than these would bury the place at which a motion ends.
const MOST_DISPLAYS: usize = 32;

pub(super) fn breakpoints(request: Request) -> anyhow::Result<Effect> {
    let debugger = &*request.debugger;
    let lines = debugger.breakpoints().map(|(id, breakpoint)| {
        let state = if breakpoint.is_enabled {
            ""
        } else {
            "; disabled"
        };
        let text = report::breakpoint(debugger, breakpoint);
        format!("{id:>2}  {text}; hits: {}{state}", breakpoint.hits)
    });
    Effect::lines_or(lines, "No breakpoint is set.")
}

pub(super) fn delete(request: Request) -> anyhow::Result<Effect> {
    for id in chosen_breakpoints(request.debugger, request.text)? {
        request.debugger.remove(id);
    }
    Effect::nothing()
}

pub(super) fn switch(request: Request, is_enabled: bool) -> anyhow::Result<Effect> {
    for id in chosen_breakpoints(request.debugger, request.text)? {
        request.debugger.set_enabled(id, is_enabled);
    }
    Effect::nothing()
}

pub(super) fn display(request: Request) -> anyhow::Result<Effect> {
    let settings = request.settings;
    if request.text.is_empty() {
        return Effect::lines_or(
            settings.displayed(request.debugger),
            "Nothing is displayed.",
        );
    }
    ensure!(
        settings.displays.len() < MOST_DISPLAYS,
        "at most {MOST_DISPLAYS} values can be displayed; `undisplay` removes some"
    );
    let expression = request.debugger.parse(request.text)?;
    settings.last_display += 1;
    settings.displays.push((settings.last_display, expression));
    Effect::lines(settings.displayed(request.debugger).pop())
}

pub(super) fn undisplay(request: Request) -> anyhow::Result<Effect> {
    let displays = &mut request.settings.displays;
    let all = displays.iter().map(|(id, _)| *id).collect();
    let chosen = chosen(all, request.text, "display", "display")?;
    displays.retain(|(id, _)| !chosen.contains(id));
    Effect::nothing()
}

fn chosen_breakpoints(debugger: &Debugger, text: &str) -> anyhow::Result<Vec<u32>> {
    let all = debugger.breakpoints().map(|(id, _)| id).collect();
    chosen(all, text, "breakpoint", "breakpoints")
}

/// The numbers in `text`, or `all` if it has none. `lister` is the command that shows them.
fn chosen(all: Vec<u32>, text: &str, kind: &str, lister: &str) -> anyhow::Result<Vec<u32>> {
    if text.is_empty() {
        return Ok(all);
    }
    let known = |word: &str| {
        let id = word.parse().ok().filter(|id| all.contains(id));
        id.with_context(|| format!("no {kind} has the number `{word:.40}`; `{lister}` lists them"))
    };
    text.split_whitespace().map(known).collect()
}
