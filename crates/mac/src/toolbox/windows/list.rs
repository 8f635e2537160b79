//! The windows from front to back, and keeping the screen true to them.

use super::window::{UPDATE_RGN, WINDOW_PIC, Window};
use crate::toolbox::graphics::{BitMap, Canvas, Ink, Mode, Rect, Region};
use crate::toolbox::low_memory::WINDOW_LIST;
use crate::toolbox::menus::bar::{BAR, screen_shape};
use crate::toolbox::quickdraw::port::Port;
use crate::toolbox::{Call, Toolbox, TrapError, pictures};

#[derive(Clone, Default)]
pub(crate) struct Windows {
    pub(super) list: Vec<Window>,
    /// The Window Manager's own port, on the whole screen.
    pub(super) port: Option<Port>,
    /// The part of the desktop that windows cover.
    covered: Region,
    active: Option<Port>,
    /// The window that the guest was last told is active.
    announced: Option<Port>,
}

/// All that windows may cover.
pub(super) fn desktop() -> Region {
    &screen_shape() - BAR
}

impl Windows {
    /// The first that is visible.
    pub(crate) fn front(&self) -> Option<Port> {
        self.list
            .iter()
            .find(|window| window.is_visible)
            .map(|window| window.port)
    }

    pub(crate) fn ports(&self) -> Vec<Port> {
        self.list.iter().map(|window| window.port).collect()
    }

    /// The place in the list of the window at `address`.
    pub(crate) fn place(&self, address: u32) -> Result<usize, TrapError> {
        let place = self.list.iter().position(|window| window.port.0 == address);
        place.ok_or_else(|| match address {
            0 => TrapError::Nil("it was given a nil window"),
            _ => TrapError::Misuse(format!("${address:06X} is not an open window")),
        })
    }

    pub(super) fn bring_to_front(&mut self, place: usize) {
        self.list[..=place].rotate_right(1);
    }

    pub(super) fn select(&mut self, place: usize) {
        self.bring_to_front(place);
        self.activate(Some(self.list[0].port));
    }

    /// Lights the frame of one window and no other. The guest will be told.
    pub(super) fn activate(&mut self, port: Option<Port>) {
        self.active = port;
        for window in &mut self.list {
            window.is_lit = Some(window.port) == port;
        }
    }

    /// Follows a change with [`Self::activate`], if that has put another window in front.
    pub(super) fn change<T>(&mut self, change: impl FnOnce(&mut Self) -> T) -> T {
        let (old_front, result) = (self.front(), change(self));
        if self.front() != old_front {
            self.activate(self.front());
        }
        result
    }

    pub(super) fn hide(&mut self, place: usize) {
        let was_front = self.front() == Some(self.list[place].port);
        self.change(|windows| windows.list[place].is_visible = false);
        // The next is selected, so this one does not come back in front of it.
        if let Some(next) = self
            .list
            .iter()
            .position(|window| was_front && window.is_visible)
        {
            self.bring_to_front(next);
        }
    }

    pub(super) fn remove(&mut self, place: usize) -> Window {
        let window = self.change(|windows| windows.list.remove(place));
        self.announced.take_if(|port| *port == window.port);
        if self.active == Some(window.port) {
            self.activate(self.front());
        }
        window
    }

    /// The next window that the guest must be told of, and whether it has become active.
    pub(crate) fn activation(&mut self, takes: bool) -> Option<(u32, bool)> {
        let (window, is_active) = match (self.announced, self.active) {
            (old, new) if old == new => return None,
            (Some(old), _) => (old, false),
            (None, new) => (new?, true),
        };
        if takes {
            self.announced = is_active.then_some(window);
        }
        Some((window.0, is_active))
    }
}

impl Toolbox {
    /// The first window that the guest must update. Any before it that has a picture is updated
    /// here.
    pub(in crate::toolbox) fn needing_update(
        &mut self,
        call: &mut Call,
    ) -> Result<Option<u32>, TrapError> {
        for place in 0..self.windows.list.len() {
            let port = self.windows.list[place].port;
            if port.region(call, UPDATE_RGN)?.is_empty() {
                continue;
            }
            let picture @ 1.. = call.pointer(port.field(WINDOW_PIC))? else {
                return Ok(Some(port.0));
            };
            let frame = call.dereference(picture)? + 2;
            let frame = call.rect(frame)?;
            self.begin_update(call, place)?;
            pictures::draw(port, &mut self.heap, call, picture, frame)?;
            self.end_update(call, place)?;
        }
        Ok(None)
    }

    pub(in crate::toolbox) fn begin_update(
        &mut self,
        call: &mut Call,
        place: usize,
    ) -> Result<(), TrapError> {
        let window = &self.windows.list[place];
        let stale = &window.port.region(call, UPDATE_RGN)? & &window.shown;
        window.let_draw(&mut self.heap, call, &stale)?;
        window.change_update(&mut self.heap, call, |_| Region::default())
    }

    pub(in crate::toolbox) fn end_update(
        &mut self,
        call: &mut Call,
        place: usize,
    ) -> Result<(), TrapError> {
        let window = &self.windows.list[place];
        window.let_draw(&mut self.heap, call, &window.shown)
    }

    /// Brings the screen and the records up to date after any change to the list or a window.
    ///
    /// What a window showed before and still shows goes with it. The rest of what it now shows is
    /// erased, and added to its update region.
    pub(super) fn redraw_windows(&mut self, call: &mut Call) -> Result<(), TrapError> {
        let Self { windows, heap, .. } = self;
        let before = BitMap::SCREEN.copy(Rect::SCREEN, call.memory)?;
        let addresses: Vec<_> = windows
            .list
            .iter()
            .map(|window| window.port.0)
            .chain([0])
            .collect();
        let mut open = desktop();
        for (window, &next) in windows.list.iter_mut().zip(&addresses[1..]) {
            let seen = &open & &window.covers();
            open = &open - &seen;
            let corner = window.frame.content.top_left();
            let shift = corner - std::mem::replace(&mut window.shown_at, corner);
            let shown = &seen & &window.frame.interior();
            let exposed = &shown - &window.shown.offset(shift);
            window.shown = shown;
            window.publish(heap, call, next)?;
            window.change_update(heap, call, |update| &update.offset(shift) | &exposed)?;

            let background = window.port.background(call)?;
            let mut canvas = Canvas::screen(call.memory).within(&seen);
            canvas.transfer(&window.shown, Mode::COPY, |at| before.eight(at - shift))?;
            canvas.fill(exposed, background)?;
            window.frame.draw(&mut canvas, window.is_lit)?;
        }
        Canvas::screen(call.memory).fill(&open & &windows.covered, Ink::GRAY)?;
        windows.covered = &desktop() - &open;
        call.set_global(WINDOW_LIST, &addresses[0].to_be_bytes());
        Ok(())
    }
}
