//! The traps that read and change the items of one menu.

use reptil_traps::Trap;

use super::menu::{Item, Menu};
use crate::toolbox::{Call, Reply, Served, Toolbox, TrapError};

const CHECK_MARK: u8 = 0x12;

pub(super) fn serve(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    let [handle, number, value] = call.arguments();
    let mut menu = Menu::load(&toolbox.heap, call, handle)?;
    // As on a Macintosh, an item that is not there reads as blank and ignores changes.
    let mut blank = Item::default();
    let item = menu.item(number).unwrap_or(&mut blank);
    let give = |call: &mut Call, byte: u8| call.set_word(value, byte.into()).map(|()| Reply::Done);
    match call.trap {
        Trap::CountMItems => return Ok(Reply::Value(menu.items.len() as u32)),
        Trap::GetItem => return call.set_string(value, &item.text).map(|()| Reply::Done),
        Trap::GetItmMark => return give(call, item.mark),
        Trap::GetItmIcon => return give(call, item.icon),
        // A set of styles takes one byte.
        Trap::GetItmStyle => return call.write(value, &[item.style]).map(|()| Reply::Done),
        Trap::AppendMenu => menu.describe(&call.string(number)?, usize::MAX)?,
        Trap::InsMenuItem => menu.describe(&call.string(number)?, value as usize)?,
        Trap::DelMenuItem => menu.remove(number as usize),
        Trap::AddResMenu | Trap::InsertResMenu => {
            let mut names = toolbox.resources.names(number.to_be_bytes());
            names.retain(|name| !matches!(name.first(), None | Some(b'.' | b'%')));
            names.sort_by_key(|name| name.to_ascii_uppercase());
            let after = if call.trap == Trap::AddResMenu {
                menu.items.len()
            } else {
                value as usize
            };
            for (text, after) in names.into_iter().zip(after..) {
                menu.insert(
                    Item {
                        text,
                        ..Item::default()
                    },
                    true,
                    after,
                )?;
            }
        }
        // Storing the record works its size out.
        Trap::CalcMenuSize => {}
        Trap::EnableItem => menu.enable(number as usize, true),
        Trap::DisableItem => menu.enable(number as usize, false),
        Trap::CheckItem => item.mark = if value == 0 { 0 } else { CHECK_MARK },
        Trap::SetItmMark => item.mark = value as u8,
        Trap::SetItmIcon => item.icon = value as u8,
        Trap::SetItmStyle => item.style = value as u8,
        Trap::SetItem => item.text = call.string(value)?,
        _ => return Err(TrapError::Unserved),
    }
    toolbox.heap.set_record(call, handle, &menu.to_record())?;
    Ok(Reply::Done)
}
