//! The Menu Manager.

pub(super) mod bar;
mod items;
mod menu;
mod select;

use reptil_traps::Trap;

use super::graphics::{Canvas, Ink};
use super::low_memory::{MENU_FLASH, MENU_LIST, THE_MENU};
use super::{Call, Heap, Reply, Served, Toolbox, TrapError};
use bar::Title;
use menu::Menu;

const MAX_MENUS: usize = 32;

#[derive(Clone, Default)]
pub(super) struct Menus {
    /// The handles of those in the bar, from the left.
    bar: Vec<u32>,
    /// The handle of the one whose title is lit.
    lit: Option<u32>,
    /// That one's ID, or 0.
    lit_id: u16,
    /// The handle in `MenuList`, to a copy of the bar that the guest can read.
    list: Option<u32>,
}

pub(super) fn serve(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    let reply = perform(toolbox, call)?;
    call.set_global(THE_MENU, &toolbox.menus.lit_id.to_be_bytes());
    Ok(reply)
}

fn perform(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    let Toolbox { menus, heap, .. } = toolbox;
    let [first, second] = call.arguments();
    match call.trap {
        Trap::InitMenus => {
            *menus = Menus::default();
            let list = *menus.list.insert(heap.new_record(call, &[])?);
            call.set_global(MENU_LIST, &list.to_be_bytes());
            bar::draw_empty(call.memory)?;
        }
        Trap::ClearMenuBar => menus.bar.clear(),
        Trap::NewMenu => {
            let menu = Menu::new(first as u16, call.string(second)?);
            return heap.new_record(call, &menu.to_record()).map(Reply::Value);
        }
        Trap::DisposMenu => {
            menus.bar.retain(|&handle| handle != first);
            heap.dispose_handle(first);
            toolbox.resources.forget(first);
        }
        Trap::GetRMenu => {
            return get(toolbox, call, first).map(|menu| Reply::Value(menu.unwrap_or(0)));
        }
        Trap::GetNewMBar => {
            let Some(ids) = toolbox.resource_bytes(call, *b"MBAR", first)? else {
                return Ok(Reply::Value(0));
            };
            let mut handles = Vec::new();
            for &id in ids.as_chunks().0.iter().skip(1).take(MAX_MENUS) {
                handles.extend(get(toolbox, call, u16::from_be_bytes(id).into())?);
            }
            return copy_of(&handles, &mut toolbox.heap, call);
        }
        Trap::GetMenuBar => return copy_of(&menus.bar, heap, call),
        Trap::SetMenuBar => {
            let mut handles = bar::from_record(&heap.record(call, first)?);
            handles.truncate(MAX_MENUS);
            bar::titles(&handles, heap, call)?;
            menus.bar = handles;
        }
        Trap::SetMFlash => call.set_global(MENU_FLASH, &(first as u16).to_be_bytes()),
        Trap::MenuSelect => return select::serve(toolbox, call),
        Trap::InsertMenu
        | Trap::DeleteMenu
        | Trap::GetMHandle
        | Trap::DrawMenuBar
        | Trap::HiliteMenu
        | Trap::FlashMenuBar
        | Trap::MenuKey => return menus.serve_bar(heap, call),
        _ => return items::serve(toolbox, call),
    }
    menus.publish(heap, call)?;
    Ok(Reply::Done)
}

/// The menu in a resource, with its size worked out.
fn get(toolbox: &mut Toolbox, call: &mut Call, id: u32) -> Result<Option<u32>, TrapError> {
    let handle = toolbox.resource(call, *b"MENU", id)?;
    if let Some(handle) = handle {
        let record = Menu::load(&toolbox.heap, call, handle)?.to_record();
        toolbox.heap.set_record(call, handle, &record)?;
    }
    Ok(handle)
}

/// Replies with a new handle to a list of these menus.
fn copy_of(menus: &[u32], heap: &mut Heap, call: &mut Call) -> Served {
    let record = bar::to_record(&bar::titles(menus, heap, call)?);
    heap.new_record(call, &record).map(Reply::Value)
}

impl Menus {
    fn publish(&self, heap: &mut Heap, call: &mut Call) -> Result<(), TrapError> {
        let Some(list) = self.list else {
            return Ok(());
        };
        let record = bar::to_record(&bar::titles(&self.bar, heap, call)?);
        heap.set_record(call, list, &record)
    }

    fn serve_bar(&mut self, heap: &mut Heap, call: &mut Call) -> Served {
        let [first, second] = call.arguments();
        let titles = bar::titles(&self.bar, heap, call)?;
        let place = |id: u32| {
            titles
                .iter()
                .position(|title| u32::from(title.menu.id) == id)
        };
        let handle = |id: u32| place(id).map(|place| titles[place].handle);
        match call.trap {
            Trap::InsertMenu if titles.len() == MAX_MENUS => {
                return Err(TrapError::Misuse(format!(
                    "the bar holds at most {MAX_MENUS} menus"
                )));
            }
            Trap::InsertMenu => {
                if place(Menu::load(heap, call, first)?.id.into()).is_none() {
                    self.bar
                        .insert(place(second).unwrap_or(titles.len()), first);
                }
            }
            Trap::DeleteMenu => self.bar.retain(|&menu| Some(menu) != handle(first)),
            Trap::GetMHandle => return Ok(Reply::Value(handle(first).unwrap_or(0))),
            Trap::DrawMenuBar => {
                bar::draw_empty(call.memory)?;
                for title in &titles {
                    title.draw(call.memory, self.lit == Some(title.handle))?;
                }
            }
            Trap::HiliteMenu => self.light(&titles, handle(first), call)?,
            Trap::FlashMenuBar => {
                let area = place(first).map_or(bar::BAR, |place| titles[place].area);
                Canvas::screen(call.memory)
                    .fill(&bar::screen_shape() & area.inset(0, 1), Ink::INVERT)?;
            }
            Trap::MenuKey => {
                let mut titles_from_right = titles.iter().rev();
                let choice = titles_from_right.find_map(|title| title.menu.key_choice(first as u8));
                let lit = choice.and_then(|choice| handle(choice >> 16));
                self.light(&titles, lit, call)?;
                return Ok(Reply::Value(choice.unwrap_or(0)));
            }
            _ => return Err(TrapError::Unserved),
        }
        self.publish(heap, call)?;
        Ok(Reply::Done)
    }

    fn light(
        &mut self,
        titles: &[Title],
        menu: Option<u32>,
        call: &mut Call,
    ) -> Result<(), TrapError> {
        let old = std::mem::replace(&mut self.lit, menu);
        let lit = titles.iter().find(|title| Some(title.handle) == menu);
        self.lit_id = lit.map_or(0, |title| title.menu.id);
        let changes = |title: &&Title| [old, menu].contains(&Some(title.handle));
        for title in titles.iter().filter(changes) {
            title.draw(call.memory, menu == Some(title.handle))?;
        }
        Ok(())
    }
}
