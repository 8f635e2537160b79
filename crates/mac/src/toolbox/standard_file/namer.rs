//! `_SFPutFile`'s field for a name, and its question before a file is replaced.

use reptil_cpu::BusError;
use reptil_text::mac_roman;

use super::{Button, MAX_NAME_BYTES, Outcome, guest_name};
use crate::toolbox::files::host_name;
use crate::toolbox::graphics::{Canvas, Ink, Lettering, Point, Rect, mac_text, shape};
use crate::toolbox::keys::{BACKSPACE, DELETE, LEFT_KEY, RIGHT_KEY};

const FIELD: Rect = Rect::new(15, 35, 289, 51);

#[derive(Clone)]
pub(super) struct Namer {
    prompt: Vec<u8>,
    /// In Mac Roman.
    name: Vec<u8>,
    /// Where typing goes. With none, the whole name is selected and typing replaces it.
    caret: Option<usize>,
    is_asking_to_replace: bool,
}

impl Namer {
    pub(super) const SIZE: Point = Point::new(304, 104);

    pub(super) fn new(prompt: Vec<u8>, name: Vec<u8>) -> Self {
        let mut name = mac_text(&host_name(&name));
        name.truncate(MAX_NAME_BYTES);
        Self {
            prompt,
            caret: name.is_empty().then_some(0),
            name,
            is_asking_to_replace: false,
        }
    }

    pub(super) fn buttons(&self) -> [Button; 2] {
        let [left, right] = [
            |label| Button::new(label, 16, 70),
            |label| Button::new(label, 212, 70),
        ];
        if self.is_asking_to_replace {
            [left("Replace"), right("Cancel").as_default(true)]
        } else {
            let is_usable = (1..=MAX_NAME_BYTES).contains(&self.reply_name().len());
            [right("Save").as_default(is_usable), left("Cancel")]
        }
    }

    /// Acts on the first of the buttons, or the second.
    pub(super) fn answer(
        &mut self,
        accepts: bool,
        is_free: impl FnOnce(&[u8]) -> bool,
    ) -> Option<Outcome> {
        let was_asking = std::mem::take(&mut self.is_asking_to_replace);
        if !accepts {
            self.caret = None;
            return (!was_asking).then_some(Outcome::Cancelled);
        }
        let name = self.reply_name();
        self.is_asking_to_replace = !was_asking && !is_free(&name);
        (!self.is_asking_to_replace).then_some(Outcome::Name(name))
    }

    pub(super) fn click(&mut self, point: Point) {
        if FIELD.contains(point) && !self.is_asking_to_replace {
            let distance = |&place: &usize| self.left_of(place).abs_diff(point.h);
            self.caret = (0..=self.name.len()).min_by_key(distance);
        }
    }

    pub(super) fn key(&mut self, key: u8) {
        let length = self.name.len();
        let (start, end) = self.caret.map_or((0, length), |caret| (caret, caret));
        let step = usize::from(self.caret.is_some());
        self.caret = Some(match key {
            _ if self.is_asking_to_replace => return,
            LEFT_KEY => start.saturating_sub(step),
            RIGHT_KEY => (end + step).min(length),
            BACKSPACE => {
                self.name.drain(start.saturating_sub(step)..end);
                start.saturating_sub(step)
            }
            DELETE => {
                self.name.drain(start..(end + step).min(length));
                start
            }
            b' '.. if length - (end - start) < MAX_NAME_BYTES => {
                self.name.splice(start..end, [key]);
                start + 1
            }
            _ => return,
        });
    }

    pub(super) fn draw(&self, canvas: &mut Canvas) -> Result<(), BusError> {
        let lettering = Lettering::system();
        let mut line = |text: &[u8], v| {
            canvas.label(
                &lettering.shorten(text, FIELD.width()),
                Point::new(FIELD.left - 2, v),
            )
        };
        if self.is_asking_to_replace {
            line(b"Replace the existing file?", 24)?;
            return line(&self.name, 46);
        }
        line(&self.prompt, 24)?;
        canvas.fill(shape::border(FIELD.inset(-3, -3), 1), Ink::BLACK)?;
        let pen = Point::new(self.left_of(0), FIELD.top + lettering.ascent());
        canvas.fill(&lettering.shape(&self.name, pen, FIELD) & FIELD, Ink::BLACK)?;
        let (left, right) = match self.caret {
            Some(caret) => (self.left_of(caret) - 1, self.left_of(caret)),
            None => (FIELD.left, self.left_of(self.name.len())),
        };
        canvas.fill(
            Rect {
                left,
                right,
                ..FIELD
            }
            .intersection(FIELD),
            Ink::INVERT,
        )
    }

    fn reply_name(&self) -> Vec<u8> {
        guest_name(mac_roman::decode(&self.name).trim())
    }

    /// Where character `place` starts. A long name slides left to keep the caret in view.
    fn left_of(&self, place: usize) -> i32 {
        let width = |count: usize| Lettering::system().width(&self.name[..count]);
        let slide = (width(self.caret.unwrap_or(0)) + 2 - FIELD.width()).max(0);
        FIELD.left + 1 + width(place) - slide
    }
}
