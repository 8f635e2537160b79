//! Commands that change the machine or give it input.

use anyhow::{anyhow, ensure};
use reptil_debug::Edit;
use reptil_mac::Input;
use reptil_mac::script::Script;

use super::request::{Effect, Request};

pub(super) fn set(request: Request) -> anyhow::Result<Effect> {
    let edits = request.debugger.assignments(request.text)?;
    Ok(Effect::Edits(edits))
}

pub(super) fn interrupt(request: Request) -> anyhow::Result<Effect> {
    let level = request.count()?;
    ensure!(
        (1..=7).contains(&level),
        "an interrupt's level is from 1 to 7, not {level}"
    );
    Ok(Effect::Edits(vec![Edit::Interrupt(level as u8)]))
}

pub(super) fn type_line(request: Request) -> anyhow::Result<Effect> {
    request
        .debugger
        .type_ahead(Input::Text(format!("{}\n", request.text)));
    Effect::nothing()
}

pub(super) fn end_input(request: Request) -> anyhow::Result<Effect> {
    request.debugger.type_ahead(Input::EndOfText);
    Effect::nothing()
}

pub(super) fn event(request: Request) -> anyhow::Result<Effect> {
    let mut script = Script::parse(request.text).map_err(|error| anyhow!(error.cause))?;
    let now = request.debugger.cpu().cycles();
    while let Some(due) = script.due()
        && let Some(input) = script.take_due(due)
    {
        request.debugger.schedule(input, now + due);
    }
    Effect::nothing()
}
