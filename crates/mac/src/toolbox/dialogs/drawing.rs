//! The look of a dialog's items.

use super::items::{
    BUTTON, DEFAULT_ITEM, EDIT_FIELD, EDIT_OPEN, EDITABLE_TEXT, ICON, Item, PICTURE, STATIC_TEXT,
};
use crate::toolbox::graphics::{Ink, Rect, shape};
use crate::toolbox::quickdraw::port::Port;
use crate::toolbox::quickdraw::{bits, text};
use crate::toolbox::{Call, Toolbox, TrapError, controls, pictures};

/// Draws any item but a user item.
pub(super) fn draw(
    toolbox: &mut Toolbox,
    call: &mut Call,
    dialog: Port,
    item: &Item,
) -> Result<(), TrapError> {
    let (heap, area) = (&mut toolbox.heap, item.area);
    match item.kind {
        _ if item.is_control() => controls::draw(call, item.handle, false)?,
        STATIC_TEXT => {
            let text = toolbox
                .dialogs
                .with_parameters(&heap.record(call, item.handle)?);
            text::text_box(dialog, heap, call, &text, area, 0)?;
        }
        EDITABLE_TEXT => {
            let text = heap.record(call, item.handle)?;
            let end = text::text_box(dialog, heap, call, &text, area, 0)?;
            let has_caret = call.word(dialog.field(EDIT_FIELD))? == item.number - 1;
            let is_selected = call.word(dialog.field(EDIT_OPEN))? != 0 && !text.is_empty();
            let left = if is_selected { area.left } else { end.right };
            let mut canvas = dialog.canvas(call)?;
            if has_caret {
                canvas.fill(
                    Rect::new(left, end.top, end.right + 1, end.bottom).intersection(area),
                    Ink::INVERT,
                )?;
            }
            canvas.fill(shape::border(area.inset(-3, -3), 1), Ink::BLACK)?;
        }
        ICON => bits::plot_icon(dialog, heap, call, item.handle, area)?,
        PICTURE => pictures::draw(dialog, heap, call, item.handle, area)?,
        _ => {}
    }
    Ok(())
}

/// What an alert has beside its items: its icon, and a ring round its default button.
pub(super) fn adorn(
    toolbox: &mut Toolbox,
    call: &mut Call,
    dialog: Port,
    items: &[Item],
    icon: Option<u32>,
) -> Result<(), TrapError> {
    const ICON_PLACE: Rect = Rect::new(20, 10, 52, 42);
    if let Some(id) = icon {
        let icon = toolbox.resource(call, *b"ICON", id)?.unwrap_or(0);
        bits::plot_icon(dialog, &mut toolbox.heap, call, icon, ICON_PLACE)?;
    }
    let default = call.word(dialog.field(DEFAULT_ITEM))?;
    if let Some(button) = items
        .iter()
        .find(|item| item.number == default && item.kind == BUTTON)
    {
        controls::draw_ring(&mut dialog.canvas(call)?, button.area)?;
    }
    Ok(())
}
