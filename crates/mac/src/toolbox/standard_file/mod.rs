//! Standard File: the dialogs in which the user picks a file to open, or names one to save.
//!
//! A dialog is drawn over the guest's screen, and takes the mouse and the keys until it is done.

mod buttons;
mod chooser;
mod namer;

use reptil_cpu::BusError;
use reptil_traps::Trap;

use super::events::{Event, Events, Kind};
use super::files::{Files, Stored, guest_name};
use super::graphics::{Canvas, Ink, Point, Rect, signed};
use super::keys::{ENTER, ESCAPE, RETURN};
use super::menus::bar::BAR;
use super::records::pascal_string;
use super::windows::Frame;
use super::{Call, Reply, Served, Toolbox, TrapError};
use crate::{FileError, Host};
use buttons::Button;
use chooser::Chooser;
use namer::Namer;

/// What an SFReply has room for.
const MAX_NAME_BYTES: usize = 63;

#[derive(Clone)]
pub(super) struct Dialog {
    page: Page,
    /// Its top left corner. The pages know only coordinates from there.
    corner: Point,
    /// What the mouse went down on, until it comes up.
    press: Option<Press>,
}

#[derive(Clone)]
enum Page {
    Open(Chooser),
    Save(Namer),
}

#[derive(Clone, Copy)]
struct Press {
    start: Point,
    now: Point,
}

/// How a dialog ends: with a name as the guest should have it, or cancelled.
enum Outcome {
    Name(Vec<u8>),
    Cancelled,
}

pub(super) fn serve(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    let mut dialog = match toolbox.wait.dialog.take() {
        Some(dialog) => dialog,
        None => Dialog::new(&toolbox.files, call)?,
    };
    toolbox.wait.clean_screen(call.memory);
    let Some(outcome) = dialog.take_events(&mut toolbox.events, &toolbox.files, call) else {
        dialog.draw(&mut Canvas::screen(call.memory))?;
        toolbox.wait.dialog = Some(dialog);
        return Ok(toolbox.wait_for_user());
    };
    let reply = call.arguments::<7>()[if is_for_opening(call.trap) { 6 } else { 4 }];
    match outcome {
        // Good, not a copy, the type, the volume and the version.
        Outcome::Name(name) => {
            let kind = find(&toolbox.files, call.host, &name)
                .map_or(*b"TEXT", |stored| stored.file.kind());
            let folder = toolbox.files.volume.default_number().to_be_bytes();
            call.write(
                reply,
                &[&[1, 0], &kind[..], &folder, &[0, 0], &pascal_string(&name)].concat(),
            )
        }
        Outcome::Cancelled => call.write(reply, &[0]),
    }?;
    Ok(Reply::Done)
}

fn is_for_opening(trap: Trap) -> bool {
    matches!(trap, Trap::SFGetFile | Trap::SFPGetFile)
}

/// The file of that name in the default folder.
fn find(files: &Files, host: &mut dyn Host, name: &[u8]) -> Result<Stored, FileError> {
    Stored::load(host, &files.volume.path(name, 0)?, files.depth())
}

/// The files of the types that an application asks for. Any other guest is offered them all.
fn offered(files: &Files, call: &mut Call) -> Result<Vec<String>, TrapError> {
    let [_, _, _, count, list] = call.arguments();
    let mut names = files.volume.list(call.host, 0);
    if files.volume.has_application() {
        let kinds = call.bytes(list, 4 * signed(count).max(0) as u32)?;
        let takes_more_than_text = kinds.chunks(4).any(|kind| kind != b"TEXT");
        names = names.iter().map(|name| name.replace(':', "/")).collect();
        names.retain(|name| {
            let is_wanted = |stored: Stored| {
                takes_more_than_text && stored.has_lost_its_type()
                    || kinds.as_chunks().0.contains(&stored.file.kind())
            };
            kinds.is_empty() || find(files, call.host, &guest_name(name)).is_ok_and(is_wanted)
        });
    }
    Ok(names)
}

impl Dialog {
    fn new(files: &Files, call: &mut Call) -> Result<Self, TrapError> {
        let ([corner, prompt, name], trap) = (call.arguments(), call.trap);
        let page = match is_for_opening(trap) {
            true => Page::Open(Chooser::new(offered(files, call)?)),
            false => Page::Save(Namer::new(
                call.optional_string(prompt)?,
                call.optional_string(name)?,
            )),
        };
        // The whole of it must be within reach.
        let (size, room) = (
            page.size(),
            Rect {
                top: BAR.bottom,
                ..Rect::SCREEN
            }
            .inset(8, 8),
        );
        let corners = Rect::from_corners(room.top_left(), room.bottom_right() - size);
        let (corner, press) = (corners.pin(Point::from_long(corner)), None);
        Ok(Self {
            page,
            corner,
            press,
        })
    }

    fn take_events(
        &mut self,
        events: &mut Events,
        files: &Files,
        call: &mut Call,
    ) -> Option<Outcome> {
        loop {
            let button = if let Some(press) = &mut self.press {
                let track = events.track();
                press.now = track.end - self.corner;
                let press = *press;
                if let Page::Open(chooser) = &mut self.page {
                    chooser.drag(press);
                    if track.is_held {
                        chooser.hold(press, call.ticks());
                    }
                }
                if track.is_held {
                    return None;
                }
                self.press = None;
                self.page
                    .buttons()
                    .into_iter()
                    .find(|button| button.is_pressed(press))
            } else {
                let event = events.take(
                    Kind::MOUSE_DOWN.mask() | Kind::KEY_DOWN.mask(),
                    call.ticks(),
                )?;
                self.take_event(&event)
            };
            let is_free = |name: &[u8]| {
                matches!(
                    find(files, call.host, name),
                    Err(FileError::NotFound | FileError::BadName)
                )
            };
            if let Some(outcome) = button.and_then(|button| self.page.push(button, is_free)) {
                return Some(outcome);
            }
        }
    }

    /// Returns the button that the event stands for, if any.
    fn take_event(&mut self, event: &Event) -> Option<Button> {
        let [accept, decline] = self.page.buttons();
        let usual = if accept.is_default { accept } else { decline };
        let has_command = event.modifiers & Event::COMMAND_KEY != 0;
        let start = event.point - self.corner;
        match (&mut self.page, event.message as u8) {
            (page, _) if event.kind == Kind::MOUSE_DOWN => {
                self.press = Some(Press { start, now: start });
                match page {
                    Page::Open(chooser) => {
                        return chooser.click(start, event.when).then_some(accept);
                    }
                    Page::Save(namer) => namer.click(start),
                }
            }
            (_, RETURN | ENTER) => return Some(usual),
            (_, ESCAPE) => return Some(decline),
            (_, key) if has_command => return (key == b'.').then_some(decline),
            (Page::Open(chooser), key) => chooser.key(key, event.when),
            (Page::Save(namer), key) => namer.key(key),
        }
        None
    }

    fn draw(&self, canvas: &mut Canvas) -> Result<(), BusError> {
        let size = self.page.size();
        let content = Rect::at(self.corner, size.h, size.v);
        Frame::dialog(content).draw(canvas, true)?;
        canvas.fill(content, Ink::WHITE)?;
        canvas.move_origin(self.corner);
        for button in self.page.buttons() {
            button.draw(
                canvas,
                self.press.is_some_and(|press| button.is_pressed(press)),
            )?;
        }
        match &self.page {
            Page::Open(chooser) => chooser.draw(canvas),
            Page::Save(namer) => namer.draw(canvas),
        }
    }
}

impl Page {
    fn size(&self) -> Point {
        match self {
            Self::Open(_) => Chooser::SIZE,
            Self::Save(_) => Namer::SIZE,
        }
    }

    /// The one that goes ahead, and the one that does not.
    fn buttons(&self) -> [Button; 2] {
        match self {
            Self::Open(chooser) => chooser.buttons(),
            Self::Save(namer) => namer.buttons(),
        }
    }

    fn push(&mut self, button: Button, is_free: impl FnOnce(&[u8]) -> bool) -> Option<Outcome> {
        let accepts = button == self.buttons()[0];
        match self {
            _ if !button.is_enabled => None,
            Self::Open(chooser) if accepts => chooser.selected_name().map(Outcome::Name),
            Self::Open(_) => Some(Outcome::Cancelled),
            Self::Save(namer) => namer.answer(accepts, is_free),
        }
    }
}
