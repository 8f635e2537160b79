//! Commands that move through the run.

use reptil_debug::{Motion, Trigger};
use reptil_mac::layout::ADDRESS_SPACE;

use super::breaking;
use super::request::{Effect, Request, WATCHED_BYTES, Wait, address_and_count};

pub(super) fn counted(request: Request, motion: fn(u64) -> Motion) -> anyhow::Result<Effect> {
    let count = request.count()?;
    request.start(motion(count))
}

pub(super) fn until(request: Request) -> anyhow::Result<Effect> {
    let trigger = breaking::place(request.debugger, request.text)?;
    let mut wait = Wait::default();
    if let Trigger::Name(name) = &trigger
        && request.debugger.address(name).is_err()
    {
        wait.unknown_goal = Some(name.clone());
    }
    request.start_with(Motion::Until(trigger), wait)
}

pub(super) fn last_write(request: Request) -> anyhow::Result<Effect> {
    let (address, length) =
        address_and_count(request.debugger, request.text, WATCHED_BYTES, ADDRESS_SPACE)?;
    let now = request.debugger.cpu().instructions();
    let found =
        format!("This instruction was the last to write ${address:06X}; `goto {now}` returns.");
    let wait = Wait {
        on_arrival: Some(found),
        ..Wait::default()
    };
    request.start_with(Motion::LastWrite(address..address + length), wait)
}
