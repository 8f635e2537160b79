//! `_SFGetFile`'s list of files, with its scroll bar.

use std::sync::Arc;

use reptil_cpu::BusError;

use super::{Button, MAX_NAME_BYTES, Press, guest_name};
use crate::toolbox::graphics::{Canvas, Ink, Lettering, Point, Rect, mac_text, shape};
use crate::toolbox::keys::{DOWN_KEY, UP_KEY};

const ROWS: i32 = 9;
const ROW_HEIGHT: i32 = 16;
const LIST: Rect = Rect::at(Point::new(13, 13), 216, ROWS * ROW_HEIGHT);

const BOX: i32 = 16;
const UP_ARROW: Rect = Rect::at(Point::new(LIST.right, LIST.top - 1), BOX, BOX);
const DOWN_ARROW: Rect = Rect::at(Point::new(LIST.right, LIST.bottom + 1 - BOX), BOX, BOX);
const SHAFT: Rect = Rect::new(LIST.right, UP_ARROW.bottom, UP_ARROW.right, DOWN_ARROW.top);

const DOUBLE_CLICK_TICKS: u32 = 32;
/// Keys this close together spell one name.
const SPELLING_TICKS: u32 = 60;
/// An arrow that is held scrolls again after the first of these, and then after each second.
const REPEAT_TICKS: (u32, u32) = (20, 3);

#[derive(Clone, Default)]
pub(super) struct Chooser {
    names: Arc<[String]>,
    selected: i32,
    /// The index of the name in the top row.
    top: i32,
    /// The name last clicked on, and when.
    clicked: Option<(i32, u32)>,
    spelled: Vec<u8>,
    spelled_at: u32,
    repeat_at: u32,
    /// Where on the scroll box the mouse holds it.
    grip: Option<i32>,
}

impl Chooser {
    pub(super) const SIZE: Point = Point::new(348, LIST.bottom + 13);

    pub(super) fn new(names: Vec<String>) -> Self {
        let names = names.into();
        Self {
            names,
            ..Self::default()
        }
    }

    pub(super) fn buttons(&self) -> [Button; 2] {
        let open = Button::new("Open", 260, 100).as_default(self.selected_name().is_some());
        [open, Button::new("Cancel", 260, 134)]
    }

    pub(super) fn selected_name(&self) -> Option<Vec<u8>> {
        self.reply_name(self.selected)
    }

    /// Tells whether this is the second click of a pair on a name.
    pub(super) fn click(&mut self, point: Point, when: u32) -> bool {
        let thumb = self.thumb();
        self.grip = thumb.contains(point).then_some(point.v - thumb.top);
        self.repeat_at = when.saturating_add(REPEAT_TICKS.0);
        if SHAFT.contains(point) && self.grip.is_none() {
            self.scroll_to(self.top + (point.v - thumb.top).signum() * (ROWS - 1));
        }
        self.scroll_to(self.top + arrow_step(point));
        let index = self
            .index_at(point)
            .filter(|&index| self.reply_name(index).is_some());
        let before = std::mem::replace(&mut self.clicked, index.map(|index| (index, when)));
        self.selected = index.unwrap_or(self.selected);
        before.is_some_and(|(old, then)| {
            Some(old) == index && when.wrapping_sub(then) <= DOUBLE_CLICK_TICKS
        })
    }

    pub(super) fn drag(&mut self, press: Press) {
        if let Some(grip) = self.grip {
            let (moved, travel) = (press.now.v - grip - SHAFT.top, SHAFT.height() - BOX);
            self.scroll_to((moved.saturating_mul(self.last_top()) + travel / 2) / travel);
        } else if LIST.contains(press.start) {
            self.selected = self.index_at(press.now).unwrap_or(self.selected);
        }
    }

    /// Scrolls again if an arrow has been held long enough.
    pub(super) fn hold(&mut self, press: Press, now: u32) {
        if now >= self.repeat_at && arrow_step(press.start) == arrow_step(press.now) {
            self.scroll_to(self.top + arrow_step(press.now));
            self.repeat_at = now.saturating_add(REPEAT_TICKS.1);
        }
    }

    pub(super) fn key(&mut self, key: u8, when: u32) {
        let wanted = match key {
            UP_KEY => self.selected - 1,
            DOWN_KEY => self.selected + 1,
            _ => self.spell(key, when).unwrap_or(self.selected),
        };
        self.selected = wanted.min(self.count() - 1).max(0);
        self.scroll_to(self.top.clamp(self.selected + 1 - ROWS, self.selected));
    }

    pub(super) fn draw(&self, canvas: &mut Canvas) -> Result<(), BusError> {
        let lettering = Lettering::system();
        canvas.fill(shape::border(LIST.inset(-1, -1), 1), Ink::BLACK)?;
        for index in self.top..self.count().min(self.top + ROWS) {
            let corner = LIST.top_left() + Point::new(0, (index - self.top) * ROW_HEIGHT);
            let row = Rect::at(corner, LIST.width(), ROW_HEIGHT);
            let name = lettering.shorten(&mac_text(&self.names[index as usize]), row.width() - 8);
            canvas.label(&name, corner + Point::new(4, lettering.ascent()))?;
            if self.reply_name(index).is_none() {
                canvas.fill(row, Ink::DIM)?;
            } else if index == self.selected {
                canvas.fill(row, Ink::INVERT)?;
            }
        }
        if self.last_top() > 0 {
            canvas.fill(SHAFT, Ink::LIGHT_GRAY)?;
            canvas.fill(self.thumb(), Ink::WHITE)?;
        }
        for part in [UP_ARROW, DOWN_ARROW, SHAFT.inset(0, -1), self.thumb()] {
            canvas.fill(shape::border(part, 1), Ink::BLACK)?;
        }
        for row in 0..5 {
            let bar = |v| Rect::at(Point::new(SHAFT.left + 7 - row, v), 2 + 2 * row, 1);
            canvas.fill(bar(UP_ARROW.top + 5 + row), Ink::BLACK)?;
            canvas.fill(bar(DOWN_ARROW.bottom - 6 - row), Ink::BLACK)?;
        }
        Ok(())
    }

    /// The first name that starts with the keys just typed.
    fn spell(&mut self, key: u8, when: u32) -> Option<i32> {
        if when.wrapping_sub(std::mem::replace(&mut self.spelled_at, when)) > SPELLING_TICKS {
            self.spelled.clear();
        }
        self.spelled.push(key.to_ascii_lowercase());
        let matches = |name: &String| {
            mac_text(name)
                .to_ascii_lowercase()
                .starts_with(&self.spelled)
        };
        self.names
            .iter()
            .position(matches)
            .map(|index| index as i32)
    }

    /// `None` for a name too long for the reply, which cannot be picked.
    fn reply_name(&self, index: i32) -> Option<Vec<u8>> {
        let name = guest_name(self.names.get(index as usize)?);
        (name.len() <= MAX_NAME_BYTES).then_some(name)
    }

    fn index_at(&self, point: Point) -> Option<i32> {
        let index = self.top + (point.v - LIST.top) / ROW_HEIGHT;
        (LIST.contains(point) && index < self.count()).then_some(index)
    }

    fn count(&self) -> i32 {
        self.names.len() as i32
    }

    fn last_top(&self) -> i32 {
        (self.count() - ROWS).max(0)
    }

    fn scroll_to(&mut self, top: i32) {
        self.top = top.clamp(0, self.last_top());
    }

    /// The scroll box. Empty if all the names are in view.
    fn thumb(&self) -> Rect {
        let down = ((SHAFT.height() - BOX) * self.top).checked_div(self.last_top());
        down.map(|down| Rect::at(SHAFT.top_left() + Point::new(0, down), BOX, BOX))
            .unwrap_or_default()
    }
}

/// The rows by which the arrow at `point` scrolls.
fn arrow_step(point: Point) -> i32 {
    i32::from(DOWN_ARROW.contains(point)) - i32::from(UP_ARROW.contains(point))
}
