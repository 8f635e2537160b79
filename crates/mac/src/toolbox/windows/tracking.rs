//! Following the mouse as it drags, grows or closes a window.

use reptil_traps::Trap;

use super::list::desktop;
use crate::toolbox::graphics::{Canvas, Ink, Mode, Point, Rect, Region};
use crate::toolbox::{Call, Reply, Served, Toolbox};

const OUTLINE: Ink = Ink::GRAY.in_mode(Mode::XOR);

pub(super) fn serve(toolbox: &mut Toolbox, call: &mut Call, place: usize) -> Served {
    let [_, start, limits] = call.arguments();
    let limits = if call.trap == Trap::TrackGoAway {
        Rect::default()
    } else {
        call.rect(limits)?
    };
    toolbox.wait.clean_screen(call.memory);
    let track = toolbox.events.track();
    let shift = track.end - Point::from_long(start);
    let mut frame = toolbox.windows.list[place].frame.clone();
    let old = frame.content;
    // Whether letting go here would count.
    let counts = match call.trap {
        Trap::DragWindow => {
            frame.content = old.offset(shift);
            limits.contains(track.end) && desktop().contains(track.end)
        }
        Trap::GrowWindow => {
            let size = limits.pin(old.size() + shift);
            frame.content = Rect::at(old.top_left(), size.h, size.v);
            true
        }
        _ => frame.close_box().contains(track.end),
    };
    if track.is_held {
        let (feedback, ink) = match call.trap {
            _ if !counts => (Region::default(), OUTLINE),
            Trap::TrackGoAway => (frame.close_box().inset(2, 2).into(), Ink::INVERT),
            _ => (
                &frame.structure() - &frame.structure().inset(Point::new(1, 1)),
                OUTLINE,
            ),
        };
        Canvas::screen(call.memory)
            .within(&desktop())
            .fill(feedback, ink)?;
        return Ok(toolbox.wait_for_user());
    }
    Ok(match call.trap {
        Trap::DragWindow => {
            if counts {
                toolbox.windows.list[place].place(call, frame.content)?;
                toolbox.windows.select(place);
                toolbox.redraw_windows(call)?;
            }
            Reply::Done
        }
        Trap::GrowWindow if frame.content == old => Reply::Value(0),
        Trap::GrowWindow => Reply::Value(frame.content.size().to_long()),
        _ => Reply::truth(counts),
    })
}
