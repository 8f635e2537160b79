//! Typing in a dialog. With no TextEdit, text is added and rubbed out only at its end.

use super::drawing;
use super::items::{self, EDIT_FIELD, EDIT_OPEN, EDITABLE_TEXT, Item};
use crate::toolbox::events::Event;
use crate::toolbox::keys::{BACKSPACE, RETURN, TAB};
use crate::toolbox::quickdraw::port::Port;
use crate::toolbox::{Call, Toolbox, TrapError};

const MAX_TYPED: usize = 255;

/// Sends typing to the end of an item's text, or in place of all of it.
pub(super) fn select_text(
    toolbox: &mut Toolbox,
    call: &mut Call,
    dialog: Port,
    number: u16,
    is_all: bool,
) -> Result<(), TrapError> {
    call.set_word(dialog.field(EDIT_FIELD), number.wrapping_sub(1))?;
    call.set_word(dialog.field(EDIT_OPEN), is_all.into())?;
    let items = items::of(dialog, &toolbox.heap, call)?;
    let mut texts = items.iter().filter(|item| item.kind == EDITABLE_TEXT);
    texts.try_for_each(|item| drawing::draw(toolbox, call, dialog, item))
}

/// Gives the item that took the key, if one did.
pub(super) fn type_key<'a>(
    toolbox: &mut Toolbox,
    call: &mut Call,
    dialog: Port,
    items: &'a [Item],
    event: &Event,
) -> Result<Option<&'a Item>, TrapError> {
    let place = usize::from(call.word(dialog.field(EDIT_FIELD))?);
    let is_typed = event.modifiers & Event::COMMAND_KEY == 0;
    let Some(item) = items
        .get(place)
        .filter(|item| is_typed && item.kind == EDITABLE_TEXT)
    else {
        return Ok(None);
    };
    let mut text = match call.word(dialog.field(EDIT_OPEN))? {
        0 => toolbox.heap.record(call, item.handle)?,
        _ => Vec::new(),
    };
    match event.message as u8 {
        TAB => {
            let mut later = items.iter().cycle().skip(place + 1);
            let next = later
                .find(|item| item.kind == EDITABLE_TEXT)
                .unwrap_or(item);
            return select_text(toolbox, call, dialog, next.number, true).map(|()| Some(item));
        }
        BACKSPACE => text.truncate(text.len().saturating_sub(1)),
        key @ (RETURN | b' '..) if text.len() < MAX_TYPED => text.push(key),
        _ => return Ok(None),
    }
    toolbox.heap.set_record(call, item.handle, &text)?;
    select_text(toolbox, call, dialog, item.number, false).map(|()| Some(item))
}
