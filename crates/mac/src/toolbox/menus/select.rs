//! `_MenuSelect`. A menu is down while the button is held, as in 1986. As people now expect, a
//! click on its title also leaves it down, until the next click or key.

use super::bar::{self, BAR, Title};
use crate::toolbox::events::{Events, Kind};
use crate::toolbox::graphics::Point;
use crate::toolbox::keys::ESCAPE;
use crate::toolbox::wait::Wait;
use crate::toolbox::{Call, Reply, Served, Toolbox};

enum Progress {
    /// The mouse is here, and the user has not finished.
    Open(Point),
    /// The button came up here for the last time.
    Released(Point),
    Cancelled,
}

pub(super) fn serve(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    let Toolbox {
        menus,
        heap,
        events,
        wait,
        ..
    } = toolbox;
    let titles = bar::titles(&menus.bar, heap, call)?;
    menus.light(&titles, None, call)?;
    wait.clean_screen(call.memory);
    let [start] = call.arguments().map(Point::from_long);
    let progress = follow(&titles, events, wait, start, call.ticks());
    let open = wait.menu.and_then(|place| titles.get(place));
    let choice = match (progress, open) {
        (Progress::Open(point), _) => {
            open.map(|title| title.pull_down(call.memory, title.item_at(point)))
                .transpose()?;
            return Ok(toolbox.wait_for_user());
        }
        (Progress::Released(point), Some(title)) => title
            .item_at(point)
            .and_then(|item| title.menu.choice(item)),
        _ => None,
    };
    menus.light(&titles, choice.and(open).map(|title| title.handle), call)?;
    Ok(Reply::Value(choice.unwrap_or(0)))
}

/// Takes in all that the user has done so far.
fn follow(
    titles: &[Title],
    events: &mut Events,
    wait: &mut Wait,
    start: Point,
    now: u32,
) -> Progress {
    const WANTED: u32 = Kind::MOUSE_DOWN.mask() | Kind::KEY_DOWN.mask();
    let title_at = |point| titles.iter().position(|title| title.area.contains(point));
    let mut pressed = wait.menu.is_none().then_some(start);
    loop {
        if wait.is_between_clicks {
            let Some(event) = events.next(WANTED, now, false) else {
                wait.menu = title_at(events.mouse.point).or(wait.menu);
                return Progress::Open(events.mouse.point);
            };
            // Any key but Escape is left for the program.
            let is_key = event.kind == Kind::KEY_DOWN;
            events.next(WANTED, now, !is_key || event.message as u8 == ESCAPE);
            if is_key {
                return Progress::Cancelled;
            }
            (wait.is_between_clicks, pressed) = (false, Some(event.point));
        }
        let track = events.track();
        if let Some(point) = pressed {
            // A second click on the same title closes its menu.
            wait.clicked_menu = title_at(point).filter(|&place| wait.clicked_menu != Some(place));
        }
        for point in pressed.take().into_iter().chain(track.path) {
            wait.clicked_menu
                .take_if(|place| title_at(point) != Some(*place));
            // Past the last title, no menu is open.
            if BAR.contains(point) {
                wait.menu = title_at(point).or(Some(titles.len()));
            }
        }
        match (track.is_held, wait.clicked_menu) {
            (true, _) => return Progress::Open(track.end),
            (false, None) => return Progress::Released(track.end),
            (false, Some(_)) => wait.is_between_clicks = true,
        }
    }
}
