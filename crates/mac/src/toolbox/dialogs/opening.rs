//! Making dialogs and alerts, and doing away with them.

use super::items::{
    self, BUTTON, DEFAULT_ITEM, DIALOG_BYTES, EDIT_FIELD, EDIT_OPEN, EDITABLE_TEXT, ICON, ITEMS,
    OTHER_CONTROL, PICTURE,
};
use crate::toolbox::graphics::Rect;
use crate::toolbox::low_memory::{A_NUMBER, DLG_FONT};
use crate::toolbox::quickdraw::port::{Port, TX_FONT};
use crate::toolbox::windows::{Plan, WINDOW_KIND};
use crate::toolbox::{Call, Toolbox, TrapError, controls};

pub(super) const DIALOG_KIND: u16 = 2;
const DIALOG_BOX_STYLE: u32 = 1;

/// In a `DLOG`: the number of its `DITL`, and then its title.
const ITEMS_AT: usize = 18;

/// In one of an alert's four stages.
const IS_DRAWN: u16 = 4;
const SECOND_IS_DEFAULT: u16 = 8;

/// Opens a dialog whose items are in the handle `list`.
pub(super) fn open(
    toolbox: &mut Toolbox,
    call: &mut Call,
    plan: Plan,
    list: u32,
) -> Result<Port, TrapError> {
    toolbox.heap.record(call, list)?;
    let dialog = toolbox.open_window(
        call,
        Plan {
            record_bytes: DIALOG_BYTES,
            ..plan
        },
    )?;
    call.set_long(dialog.field(ITEMS), list)?;
    let items = items::of(dialog, &toolbox.heap, call)?;
    let first_text = items.iter().position(|item| item.kind == EDITABLE_TEXT);
    for (field, word) in [
        (WINDOW_KIND, DIALOG_KIND),
        (TX_FONT, call.global(DLG_FONT).unwrap_or(0)),
        (
            EDIT_FIELD,
            first_text.map_or(u16::MAX, |place| place as u16),
        ),
        (EDIT_OPEN, 1),
        (DEFAULT_ITEM, 1),
    ] {
        call.set_word(dialog.field(field), word)?;
    }
    for item in &items {
        let id = item
            .data
            .first_chunk()
            .map_or(0, |&id| u16::from_be_bytes(id).into());
        let handle = match item.kind {
            _ if item.is_control() => controls::new(
                &mut toolbox.heap,
                call,
                dialog,
                item.area,
                item.kind - BUTTON,
                &item.data,
            )?,
            _ if item.is_text() => toolbox.heap.new_record(call, &item.data)?,
            OTHER_CONTROL => return Err(TrapError::LeftOut("the Control Manager")),
            ICON => toolbox.resource(call, *b"ICON", id)?.unwrap_or(0),
            PICTURE => toolbox.resource(call, *b"PICT", id)?.unwrap_or(0),
            _ => continue,
        };
        let address = item.address(dialog, call)?;
        call.set_long(address, handle)?;
    }
    Ok(dialog)
}

/// As [`open`], with a copy of the `DITL` whose number is in `id`. `None` if there is none.
fn open_listed(
    toolbox: &mut Toolbox,
    call: &mut Call,
    plan: Plan,
    id: [u8; 2],
) -> Result<Option<Port>, TrapError> {
    let Some(list) = toolbox.resource_bytes(call, *b"DITL", u16::from_be_bytes(id).into())? else {
        return Ok(None);
    };
    let list = toolbox.heap.new_record(call, &list)?;
    open(toolbox, call, plan, list).map(Some)
}

pub(super) fn open_from_resource(
    toolbox: &mut Toolbox,
    call: &mut Call,
    id: u32,
) -> Result<Option<Port>, TrapError> {
    let Some(template) = toolbox.resource_bytes(call, *b"DLOG", id)? else {
        return Ok(None);
    };
    let plan = Plan::from_resource(call, &template, ITEMS_AT + 2)?;
    open_listed(
        toolbox,
        call,
        plan,
        [template[ITEMS_AT], template[ITEMS_AT + 1]],
    )
}

/// `None` if there is no such alert, or at this stage it would only beep.
pub(super) fn open_alert(
    toolbox: &mut Toolbox,
    call: &mut Call,
    id: u32,
) -> Result<Option<Port>, TrapError> {
    let Some(template) = toolbox.resource_bytes(call, *b"ALRT", id)? else {
        return Ok(None);
    };
    let fields = template
        .split_first_chunk()
        .and_then(|(content, rest)| Some((content, rest.first_chunk()?)));
    let (&content, &[a, b, c, d]) =
        fields.ok_or_else(|| TrapError::misuse("its resource is cut short"))?;
    // The same alert again is at its next stage.
    let [last, count] = [0, 2].map(|at| call.global(A_NUMBER + at).unwrap_or(0));
    let count = if last == id as u16 {
        count.wrapping_add(1).min(3)
    } else {
        0
    };
    call.set_global(
        A_NUMBER,
        [id as u16, count].map(u16::to_be_bytes).as_flattened(),
    );
    let stage = u16::from_be_bytes([c, d]) >> (4 * count);
    if stage & IS_DRAWN == 0 {
        return Ok(None);
    }
    let plan = Plan {
        storage: 0,
        record_bytes: DIALOG_BYTES,
        content: Rect::from_bytes(content),
        title: Vec::new(),
        is_visible: true,
        style: DIALOG_BOX_STYLE,
        behind: Plan::IN_FRONT,
        has_close_box: false,
        constant: 0,
    };
    let alert = open_listed(toolbox, call, plan, [a, b])?;
    if let Some(alert) = alert.filter(|_| stage & SECOND_IS_DEFAULT != 0) {
        call.set_word(alert.field(DEFAULT_ITEM), 2)?;
    }
    Ok(alert)
}

/// If it `frees`, the dialog's record and its list of items go too.
pub(super) fn close(
    toolbox: &mut Toolbox,
    call: &mut Call,
    dialog: Port,
    frees: bool,
) -> Result<(), TrapError> {
    let place = toolbox.windows.place(dialog.0)?;
    for item in items::of(dialog, &toolbox.heap, call)? {
        if item.is_control() || item.is_text() {
            toolbox.heap.dispose_handle(item.handle);
        }
    }
    if frees {
        let list = call.pointer(dialog.field(ITEMS))?;
        toolbox.heap.dispose_handle(list);
        toolbox.resources.forget(list);
    }
    toolbox.close_window(call, place, frees)
}
