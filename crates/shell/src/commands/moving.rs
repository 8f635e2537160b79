//! Commands that move through the run.

use reptil_debug::Motion;

use super::breaking;
use super::request::{Effect, Request, Wait, watched_bytes};

pub(super) fn counted(request: Request, motion: fn(u64) -> Motion) -> anyhow::Result<Effect> {
    let count = request.count()?;
    request.start(motion(count))
}

pub(super) fn until(request: Request) -> anyhow::Result<Effect> {
    let trigger = breaking::place(
        request.debugger,
        request.text,
        request.settings.prefers_users_calls,
    )?;
    let mut wait = Wait::default();
    if let Some(name) = trigger.name()
        && request.debugger.address(name).is_err()
    {
        wait.unknown_goal = Some(name.into());
    }
    request.start_with(Motion::Until(trigger), wait)
}

pub(super) fn last_write(request: Request) -> anyhow::Result<Effect> {
    let (address, length) = watched_bytes(request.debugger, request.text)?;
    let now = request.debugger.cpu().instructions();
    let found =
        format!("This instruction was the last to write ${address:06X}; `goto {now}` returns.");
    let wait = Wait {
        on_arrival: Some(found),
        ..Wait::default()
    };
    request.start_with(Motion::LastWrite(address..address + length), wait)
}
