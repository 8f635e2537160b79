//! The Dialog Manager's traps that wait for the user or call the guest.
//!
//! Such a trap runs again after each tick or call, and its [`Errand`] says where it had got to.

use reptil_traps::Trap;

use super::drawing;
use super::items::{self, DEFAULT_ITEM, EDITABLE_TEXT, Item, USER};
use super::typing::{select_text, type_key};
use crate::toolbox::call::Callback;
use crate::toolbox::events::{Event, Kind};
use crate::toolbox::keys::{ENTER, RETURN};
use crate::toolbox::quickdraw::port::Port;
use crate::toolbox::{Call, Toolbox, TrapError, controls};

/// A modal dialog takes all but a disk's insertion.
const MODAL_EVENTS: u32 = 0xFF7F;

/// For a filter: an event record, and then the item.
const EVENT_BYTES: u32 = 16;

#[derive(Clone, Copy)]
pub(crate) struct Errand {
    pub(super) dialog: Port,
    pub(super) step: Step,
}

#[derive(Clone, Copy)]
pub(super) enum Step {
    /// It needs an event.
    Ready,
    /// The guest's filter has the event.
    Filtering,
    /// This many items are drawn, and `port` will be the current one again when all are.
    Drawing {
        done: usize,
        port: u32,
        is_update: bool,
    },
    /// The button is held, and went down on this item.
    Pressing(u16),
}

pub(super) enum Outcome {
    /// The trap must run again.
    Unfinished,
    /// The event is dealt with, and concerns no enabled item.
    Nothing,
    Hit(u16),
}

impl Errand {
    pub(super) fn new(dialog: Port) -> Self {
        Self {
            dialog,
            step: Step::Ready,
        }
    }

    /// Goes on with what is under way, or else takes an event for a modal dialog.
    pub(super) fn converse(
        &mut self,
        toolbox: &mut Toolbox,
        call: &mut Call,
        filter: u32,
    ) -> Result<Outcome, TrapError> {
        let record = toolbox
            .dialogs
            .scratch(&mut toolbox.heap, EVENT_BYTES + 2)?;
        let event = match std::mem::replace(&mut self.step, Step::Ready) {
            Step::Ready => {
                let event = toolbox.next_event(call, MODAL_EVENTS, true)?;
                if filter != 0 {
                    call.write(record, &event.to_record())?;
                    let arguments = [record + EVENT_BYTES, record, self.dialog.0]
                        .map(u32::to_be_bytes)
                        .concat();
                    (call.callback, self.step) = (
                        Some(Callback {
                            routine: filter,
                            arguments,
                        }),
                        Step::Filtering,
                    );
                    return Ok(Outcome::Unfinished);
                }
                if event.kind == Kind::KEY_DOWN && matches!(event.message as u8, RETURN | ENTER) {
                    return Ok(Outcome::Hit(call.word(self.dialog.field(DEFAULT_ITEM))?));
                }
                event
            }
            Step::Filtering if call.answer == Some(true) => {
                return Ok(Outcome::Hit(call.word(record + EVENT_BYTES)?));
            }
            Step::Filtering => Event::from_record(call.read(record)?),
            step => {
                self.step = step;
                return self.go_on(toolbox, call);
            }
        };
        self.take_event(toolbox, call, &event)
    }

    pub(super) fn take_event(
        &mut self,
        toolbox: &mut Toolbox,
        call: &mut Call,
        event: &Event,
    ) -> Result<Outcome, TrapError> {
        let dialog = self.dialog;
        let items = items::of(dialog, &toolbox.heap, call)?;
        match event.kind {
            Kind::UPDATE if event.message == dialog.0 => return self.draw(toolbox, call, true),
            Kind::KEY_DOWN | Kind::AUTO_KEY => {
                return Ok(
                    type_key(toolbox, call, dialog, &items, event)?.map_or(Outcome::Nothing, hit)
                );
            }
            Kind::MOUSE_DOWN => {}
            _ => return Ok(Outcome::Nothing),
        }
        let point = event.point + dialog.origin(call)?;
        match items.iter().find(|item| item.area.contains(point)) {
            Some(item) if item.is_control() && controls::is_active(call, item.handle)? => {
                self.step = Step::Pressing(item.number);
                self.go_on(toolbox, call)
            }
            Some(item) if !item.is_control() => {
                if item.kind == EDITABLE_TEXT {
                    select_text(toolbox, call, dialog, item.number, false)?;
                }
                Ok(hit(item))
            }
            _ => Ok(Outcome::Nothing),
        }
    }

    pub(super) fn draw(
        &mut self,
        toolbox: &mut Toolbox,
        call: &mut Call,
        is_update: bool,
    ) -> Result<Outcome, TrapError> {
        if is_update {
            toolbox.begin_update(call, toolbox.windows.place(self.dialog.0)?)?;
        }
        let port = call.long(toolbox.globals.the_port()?)?;
        self.step = Step::Drawing {
            done: 0,
            port,
            is_update,
        };
        self.go_on(toolbox, call)
    }

    /// Goes on drawing, or following the mouse.
    pub(super) fn go_on(
        &mut self,
        toolbox: &mut Toolbox,
        call: &mut Call,
    ) -> Result<Outcome, TrapError> {
        let (dialog, the_port) = (self.dialog, toolbox.globals.the_port()?);
        let items = items::of(dialog, &toolbox.heap, call)?;
        match std::mem::replace(&mut self.step, Step::Ready) {
            Step::Drawing {
                done,
                port,
                is_update,
            } => {
                for item in items.iter().skip(done) {
                    if item.kind == USER && item.handle != 0 {
                        call.set_long(the_port, dialog.0)?;
                        let arguments =
                            [&item.number.to_be_bytes()[..], &dialog.0.to_be_bytes()].concat();
                        call.callback = Some(Callback {
                            routine: item.handle,
                            arguments,
                        });
                        self.step = Step::Drawing {
                            done: item.number.into(),
                            port,
                            is_update,
                        };
                        return Ok(Outcome::Unfinished);
                    }
                    drawing::draw(toolbox, call, dialog, item)?;
                }
                if let Some(icon) = alert_icon(call.trap) {
                    drawing::adorn(toolbox, call, dialog, &items, icon)?;
                }
                if is_update {
                    toolbox.end_update(call, toolbox.windows.place(dialog.0)?)?;
                }
                call.set_long(the_port, port)?;
            }
            Step::Pressing(number) if usize::from(number) <= items.len() => {
                let item = &items[usize::from(number) - 1];
                let track = toolbox.events.track();
                let is_inside = item.area.contains(track.end + dialog.origin(call)?);
                controls::draw(call, item.handle, is_inside && track.is_held)?;
                if track.is_held {
                    self.step = Step::Pressing(number);
                    return Ok(Outcome::Unfinished);
                } else if is_inside {
                    return Ok(hit(item));
                }
            }
            _ => {}
        }
        Ok(Outcome::Nothing)
    }
}

/// For a trap that shows an alert, the number of its icon if it has one.
pub(super) fn alert_icon(trap: Trap) -> Option<Option<u32>> {
    let place = [
        Trap::Alert,
        Trap::StopAlert,
        Trap::NoteAlert,
        Trap::CautionAlert,
    ]
    .iter()
    .position(|&known| known == trap);
    place.map(|place| (place as u32).checked_sub(1))
}

fn hit(item: &Item) -> Outcome {
    if item.is_enabled {
        Outcome::Hit(item.number)
    } else {
        Outcome::Nothing
    }
}
