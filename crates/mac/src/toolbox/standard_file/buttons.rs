//! A dialog's push buttons.

use reptil_cpu::BusError;

use super::Press;
use crate::toolbox::controls::{draw_button, draw_ring};
use crate::toolbox::graphics::{Canvas, Point, Rect};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Button {
    label: &'static str,
    area: Rect,
    pub(super) is_enabled: bool,
    /// Return pushes it.
    pub(super) is_default: bool,
}

impl Button {
    pub(super) fn new(label: &'static str, left: i32, top: i32) -> Self {
        Self {
            label,
            area: Rect::at(Point::new(left, top), 76, 20),
            is_enabled: true,
            is_default: false,
        }
    }

    pub(super) fn as_default(self, is_enabled: bool) -> Self {
        let is_default = true;
        Self {
            is_enabled,
            is_default,
            ..self
        }
    }

    pub(super) fn is_pressed(self, press: Press) -> bool {
        self.is_enabled && self.area.contains(press.start) && self.area.contains(press.now)
    }

    pub(super) fn draw(self, canvas: &mut Canvas, is_lit: bool) -> Result<(), BusError> {
        if self.is_enabled && self.is_default {
            draw_ring(canvas, self.area)?;
        }
        draw_button(
            canvas,
            self.area,
            self.label.as_bytes(),
            self.is_enabled,
            is_lit,
        )
    }
}
