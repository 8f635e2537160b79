//! The look of the menu bar and of a menu pulled down from it.

use reptil_cpu::{BusError, Memory};

use super::menu::{ITEM_HEIGHT, KEY_WIDTH, MARK_WIDTH, Menu};
use crate::toolbox::graphics::{Canvas, Ink, Lettering, Point, Rect, Region, shape};
use crate::toolbox::{Call, Heap, TrapError};

/// The bar, with the line under it.
pub(crate) const BAR: Rect = Rect::new(0, 0, Rect::SCREEN.right, 20);

const FIRST_TITLE: i32 = 10;
const TITLE_MARGIN: i32 = 8;
const COMMAND_MARK: u8 = 0x11;

/// A menu in its place in the bar.
pub(super) struct Title {
    pub(super) handle: u32,
    pub(super) menu: Menu,
    pub(super) area: Rect,
}

pub(super) fn titles(
    handles: &[u32],
    heap: &Heap,
    call: &mut Call,
) -> Result<Vec<Title>, TrapError> {
    let mut left = FIRST_TITLE;
    let place = |&handle: &u32| {
        let menu = Menu::load(heap, call, handle)?;
        let width = Lettering::system().width(&menu.title) + 2 * TITLE_MARGIN;
        let area = Rect::at(Point::new(left, 0), width, BAR.bottom);
        left += width;
        Ok(Title { handle, menu, area })
    };
    handles.iter().map(place).collect()
}

/// The offset of the last entry, the bar's right end and a spare word; then for each menu an entry
/// of its handle and its left end.
pub(super) fn to_record(titles: &[Title]) -> Vec<u8> {
    let right = titles.last().map_or(FIRST_TITLE, |last| last.area.right);
    let mut words = vec![6 * titles.len() as u32, right as u32, 0];
    for title in titles {
        words.extend([title.handle >> 16, title.handle, title.area.left as u32]);
    }
    words
        .iter()
        .flat_map(|&word| (word as u16).to_be_bytes())
        .collect()
}

/// The handles in such a record.
pub(super) fn from_record(record: &[u8]) -> Vec<u32> {
    let entries = record.as_chunks::<6>().0.iter().skip(1);
    entries
        .map(|&[_, a, b, c, ..]| u32::from_be_bytes([0, a, b, c]))
        .collect()
}

/// The screen without its rounded corners.
pub(crate) fn screen_shape() -> Region {
    shape::rounded(Rect::SCREEN, Point::new(16, 16), Rect::SCREEN)
}

pub(crate) fn draw_empty(memory: &mut Memory) -> Result<(), BusError> {
    let mut canvas = Canvas::screen(memory);
    canvas.fill(BAR, Ink::BLACK)?;
    canvas.fill(&screen_shape() & BAR.offset(Point::new(0, -1)), Ink::WHITE)
}

impl Title {
    pub(super) fn draw(&self, memory: &mut Memory, is_lit: bool) -> Result<(), BusError> {
        let face = self.area.inset(0, 1);
        let mut canvas = Canvas::screen(memory).within(&face.into());
        canvas.fill(face, Ink::WHITE)?;
        canvas.label(&self.menu.title, Point::new(face.left + TITLE_MARGIN, 15))?;
        if !self.menu.is_enabled(0) {
            canvas.fill(face, Ink::DIM)?;
        }
        if is_lit {
            canvas.fill(face, Ink::INVERT)?;
        }
        Ok(())
    }

    /// The number of the item at `point`, if it can be chosen.
    pub(super) fn item_at(&self, point: Point) -> Option<usize> {
        let body = self.body();
        let number = body
            .contains(point)
            .then(|| (point.v - body.top) / ITEM_HEIGHT + 1)?;
        self.menu.choice(number as usize).map(|_| number as usize)
    }

    pub(super) fn pull_down(
        &self,
        memory: &mut Memory,
        lit: Option<usize>,
    ) -> Result<(), BusError> {
        self.draw(memory, true)?;
        if self.menu.items.is_empty() {
            return Ok(());
        }
        let (body, mut canvas) = (self.body(), Canvas::screen(memory));
        let frame = body.inset(-1, -1);
        let shadow = Rect::new(
            frame.left + 3,
            frame.top + 3,
            frame.right + 1,
            frame.bottom + 1,
        );
        canvas.fill(&Region::from(frame) | shadow, Ink::BLACK)?;
        canvas.fill(body, Ink::WHITE)?;
        let mut canvas = canvas.within(&body.into());
        for (item, number) in self.menu.items.iter().zip(1..) {
            let top = body.top + (number as i32 - 1) * ITEM_HEIGHT;
            let row = Rect::new(body.left, top, body.right, top + ITEM_HEIGHT);
            if item.is_divider() {
                canvas.fill(Rect::new(row.left, top + 8, row.right, top + 9), Ink::GRAY)?;
                continue;
            }
            let pen = |h| Point::new(h, top + Lettering::system().ascent());
            let lettering = Lettering::system_in(item.style);
            canvas.fill(
                lettering.shape(&item.text, pen(row.left + MARK_WIDTH), row),
                Ink::BLACK,
            )?;
            canvas.label(&[item.mark], pen(row.left + 1))?;
            if item.key != 0 {
                canvas.label(&[COMMAND_MARK, item.key], pen(row.right - KEY_WIDTH + 3))?;
            }
            if !self.menu.is_enabled(number) {
                canvas.fill(row, Ink::DIM)?;
            } else if lit == Some(number) {
                canvas.fill(row, Ink::INVERT)?;
            }
        }
        Ok(())
    }

    /// Where the items are when it is pulled down.
    fn body(&self) -> Rect {
        let size = self.menu.size();
        let left = (self.area.left + 1).min(BAR.right - 8 - size.h).max(1);
        Rect::at(Point::new(left, BAR.bottom), size.h, size.v)
    }
}
