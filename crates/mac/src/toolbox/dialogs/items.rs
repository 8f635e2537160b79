//! A dialog's record and its list of items, which are in the guest's memory.

use crate::toolbox::graphics::Rect;
use crate::toolbox::quickdraw::port::Port;
use crate::toolbox::{Call, Heap, TrapError};

const MAX_ITEMS: usize = 1000;

/// After the window's record.
pub(super) const ITEMS: u32 = 156;
/// The number of the text that typing goes to, less 1.
pub(super) const EDIT_FIELD: u32 = 164;
/// Here: whether all that text is selected, so that typing replaces it.
pub(super) const EDIT_OPEN: u32 = 166;
pub(super) const DEFAULT_ITEM: u32 = 168;
pub(super) const DIALOG_BYTES: u32 = 170;

/// Item types.
pub(super) const USER: u8 = 0;
pub(super) const BUTTON: u8 = 4;
pub(super) const RADIO_BUTTON: u8 = 6;
pub(super) const OTHER_CONTROL: u8 = 7;
pub(super) const STATIC_TEXT: u8 = 8;
pub(super) const EDITABLE_TEXT: u8 = 16;
pub(super) const ICON: u8 = 32;
pub(super) const PICTURE: u8 = 64;
/// Added to a type: a click on it is not reported.
pub(super) const DISABLED: u8 = 128;

/// Where an item's fields are. The length of its data and the data follow.
pub(super) const AREA: u32 = 4;
pub(super) const KIND: u32 = 12;

#[derive(Clone)]
pub(super) struct Item {
    /// Counted from 1.
    pub(super) number: u16,
    /// Where it is in the list.
    pub(super) offset: u32,
    /// Or a user item's routine.
    pub(super) handle: u32,
    pub(super) area: Rect,
    pub(super) kind: u8,
    pub(super) is_enabled: bool,
    /// Its text, or a resource's number.
    pub(super) data: Vec<u8>,
}

impl Item {
    pub(super) fn is_control(&self) -> bool {
        (BUTTON..=RADIO_BUTTON).contains(&self.kind)
    }

    pub(super) fn is_text(&self) -> bool {
        matches!(self.kind, STATIC_TEXT | EDITABLE_TEXT)
    }

    /// Where it is now.
    pub(super) fn address(&self, dialog: Port, call: &mut Call) -> Result<u32, TrapError> {
        let list = call.pointer(dialog.field(ITEMS))?;
        Ok(call.dereference(list)? + self.offset)
    }
}

pub(super) fn of(dialog: Port, heap: &Heap, call: &mut Call) -> Result<Vec<Item>, TrapError> {
    let list = call.pointer(dialog.field(ITEMS))?;
    let items = parse(&heap.record(call, list)?)
        .ok_or_else(|| TrapError::misuse("the dialog's list of items is cut short"))?;
    match items.len() {
        ..=MAX_ITEMS => Ok(items),
        _ => Err(TrapError::Misuse(format!(
            "a dialog holds at most {MAX_ITEMS} items"
        ))),
    }
}

pub(super) fn numbered(
    dialog: Port,
    heap: &Heap,
    call: &mut Call,
    number: u16,
) -> Result<Option<Item>, TrapError> {
    Ok(of(dialog, heap, call)?
        .into_iter()
        .find(|item| item.number == number))
}

fn parse(list: &[u8]) -> Option<Vec<Item>> {
    let (count, mut offset) = (u16::from_be_bytes(*list.first_chunk()?).wrapping_add(1), 2);
    let next = |number| {
        let (&[_, a, b, c], rest) = list.get(offset..)?.split_first_chunk()?;
        let (&area, rest) = rest.split_first_chunk()?;
        let (&[kind, length], rest) = rest.split_first_chunk()?;
        let item = Item {
            number,
            offset: offset as u32,
            handle: u32::from_be_bytes([0, a, b, c]),
            area: Rect::from_bytes(area),
            kind: kind & !DISABLED,
            is_enabled: kind & DISABLED == 0,
            data: rest.get(..length.into())?.into(),
        };
        offset += KIND as usize + 2 + item.data.len().next_multiple_of(2);
        Some(item)
    };
    (1..=count).map(next).collect()
}
