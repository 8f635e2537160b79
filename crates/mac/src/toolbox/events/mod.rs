//! The Event Manager: the queue, the mouse, the keyboard and the tick count.

mod keyboard;
mod mouse;
mod queue;

use reptil_cpu::Memory;
use reptil_traps::Trap;

use super::codes::EVT_NOT_ENB;
use super::low_memory::{KEY_MAP, LowMemory, MB_STATE, MOUSE_POINTS};
use super::{Call, Reply, Served, Toolbox, TrapError};
use crate::{Appetite, Input};
use keyboard::Keyboard;
use mouse::{Mouse, Track};
use queue::Queue;
pub(super) use queue::{Event, Kind};

const BUTTON_IS_UP: u16 = 0x80;
const CONTROL_D: u8 = 4;

/// A guest may post events while fewer than this wait.
const MAX_POSTED: usize = 4096;

#[derive(Clone, Default)]
pub(super) struct Events {
    queue: Queue,
    pub(super) mouse: Mouse,
    keyboard: Keyboard,
}

pub(super) fn serve(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    let [argument] = call.arguments();
    let (events, now) = (&mut toolbox.events, call.ticks());
    let reply = match call.trap {
        Trap::GetNextEvent | Trap::WaitNextEvent | Trap::EventAvail => {
            let event = toolbox.next_event(call, argument, call.trap != Trap::EventAvail)?;
            call.write(call.arguments::<2>()[1], &event.to_record())?;
            return Ok(Reply::truth(event.kind != Kind::NULL));
        }
        Trap::GetOSEvent | Trap::OSEventAvail => {
            let event = events.next(argument, now, call.trap == Trap::GetOSEvent);
            let record = event
                .unwrap_or(events.event(Kind::NULL, 0, now))
                .to_record();
            call.write(call.arguments::<2>()[1], &record)?;
            Reply::Value(if event.is_some() { 0 } else { u32::MAX })
        }
        Trap::PostEvent => {
            let kind = Kind(argument as u16);
            if !(1..Kind::COUNT).contains(&kind.0.into()) || events.queue.len() >= MAX_POSTED {
                return Ok(Reply::Failed(EVT_NOT_ENB));
            }
            events
                .queue
                .push(events.event(kind, call.arguments::<2>()[1], now));
            return Ok(Reply::Done);
        }
        Trap::TickCount => return Ok(Reply::Value(now)),
        Trap::FlushEvents => return Ok(Reply::Value(events.queue.flush(argument, argument >> 16))),
        Trap::Delay => {
            let end = now.saturating_add((argument as i32).max(0) as u32);
            let is_over = now >= *toolbox.wait.deadline.get_or_insert(end);
            return Ok(if is_over {
                Reply::Value(now)
            } else {
                Reply::Wait
            });
        }
        Trap::GetKeys => {
            call.write(argument, &events.keyboard.map(now))?;
            Reply::Done
        }
        Trap::GetMouse => {
            call.set_point(argument, events.mouse.read(now))?;
            if let Some(port) = toolbox.globals.port_if_any(call)? {
                let origin = port.origin(call)?;
                call.move_point(argument, origin)?;
            }
            Reply::Done
        }
        Trap::Button => Reply::truth(events.mouse.follow(now).unwrap_or(events.mouse.is_down)),
        Trap::StillDown | Trap::WaitMouseUp => {
            let press = events.mouse.press();
            let undisturbed = events.mouse.is_down && events.queue.first(Kind::MOUSE).is_none();
            let is_down = events.mouse.follow(now).unwrap_or(undisturbed);
            if !is_down && call.trap == Trap::WaitMouseUp {
                events.queue.remove_release(press);
            }
            Reply::truth(is_down)
        }
        _ => return Err(TrapError::Unserved),
    };
    toolbox.want_events();
    Ok(reply)
}

impl Toolbox {
    /// A window's activation comes before the user's events, and its updating after them.
    pub(super) fn next_event(
        &mut self,
        call: &mut Call,
        mask: u32,
        takes: bool,
    ) -> Result<Event, TrapError> {
        let (now, wants) = (call.ticks(), |kind: Kind| mask & kind.mask() != 0);
        let event = if wants(Kind::ACTIVATE)
            && let Some((window, is_active)) = self.windows.activation(takes)
        {
            let mut event = self.events.event(Kind::ACTIVATE, window, now);
            event.modifiers |= u16::from(is_active);
            event
        } else if let Some(event) = self.events.next(mask, now, takes) {
            event
        } else if wants(Kind::UPDATE)
            && let Some(window) = self.needing_update(call)?
        {
            self.events.event(Kind::UPDATE, window, now)
        } else {
            self.events.event(Kind::NULL, 0, now)
        };
        // A guest that never updates its window is as idle as one with no event at all.
        if matches!(event.kind, Kind::NULL | Kind::UPDATE) {
            self.want_events();
        }
        Ok(event)
    }

    fn want_events(&mut self) {
        self.appetite = self.appetite.max(Appetite::Events);
    }

    /// The reply of a trap that cannot finish until the user does something.
    pub(super) fn wait_for_user(&mut self) -> Reply {
        self.want_events();
        Reply::Wait
    }
}

impl Events {
    pub(super) fn post(&mut self, input: &Input, now: u32) {
        match *input {
            Input::MouseMove { h, v } => self.mouse.move_to(h, v, now),
            Input::MouseDown | Input::MouseUp => {
                let is_down = *input == Input::MouseDown;
                if self.mouse.set_button(is_down) {
                    let kind = if is_down {
                        Kind::MOUSE_DOWN
                    } else {
                        Kind::MOUSE_UP
                    };
                    self.queue.push(self.event(kind, 0, now));
                }
            }
            Input::Key(key) => {
                let (message, modifiers) = self.keyboard.press(key, now);
                let mut event = self.event(Kind::KEY_DOWN, message, now);
                event.modifiers |= modifiers;
                self.queue.push(event);
            }
            Input::Text(ref text) => self.post_text(text.replace('\n', "\r").as_bytes(), now),
            Input::EndOfText => self.post_text(&[CONTROL_D], now),
            _ => {}
        }
    }

    /// The oldest event that `mask` allows, which stays in the queue unless `takes`.
    pub(super) fn next(&mut self, mask: u32, now: u32, takes: bool) -> Option<Event> {
        if takes {
            self.take(mask, now)
        } else {
            self.queue.first(mask)
        }
    }

    /// Removes the oldest event that `mask` allows.
    pub(super) fn take(&mut self, mask: u32, now: u32) -> Option<Event> {
        let event = self.queue.take(mask);
        if mask & Kind::MOUSE != 0 {
            self.mouse.stop_following();
        }
        if let Some(down) = event.filter(|event| event.kind == Kind::MOUSE_DOWN) {
            self.mouse.start_following(&down, now);
        }
        event
    }

    /// Follows the mouse as far as it has gone with the button down, and takes its release.
    pub(super) fn track(&mut self) -> Track {
        let press = self.mouse.press();
        let track = self.mouse.track();
        if !track.is_held {
            self.queue.remove_release(press);
        }
        track
    }

    /// Shows the mouse and the keys in low memory.
    pub(super) fn publish(&self, low_memory: &LowMemory, memory: &mut Memory, now: u32) {
        let point = self.mouse.point.to_long().to_be_bytes();
        low_memory.set(memory, MOUSE_POINTS, [point; 3].as_flattened());
        low_memory.set(
            memory,
            MB_STATE,
            &[if self.mouse.is_down { 0 } else { 0x80 }],
        );
        low_memory.set(memory, KEY_MAP, &self.keyboard.map(now));
    }

    pub(super) fn has_key(&self) -> bool {
        self.queue.first(Kind::KEY_DOWN.mask()).is_some()
    }

    pub(super) fn held_bytes(&self) -> usize {
        self.queue.held_bytes() + self.mouse.held_bytes()
    }

    fn post_text(&mut self, bytes: &[u8], now: u32) {
        if let [first, rest @ ..] = bytes {
            let event = self.event(Kind::KEY_DOWN, (*first).into(), now);
            self.queue.push_keys(event, rest);
        }
    }

    fn event(&self, kind: Kind, message: u32, when: u32) -> Event {
        Event {
            kind,
            message,
            when,
            point: self.mouse.point,
            modifiers: if self.mouse.is_down { 0 } else { BUTTON_IS_UP },
            press: self.mouse.presses,
        }
    }
}
