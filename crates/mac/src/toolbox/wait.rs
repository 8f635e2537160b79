//! What a trap remembers while it waits, and runs again at each tick.

use std::sync::Arc;

use reptil_cpu::Memory;
use reptil_traps::Trap;

use super::SCREEN_BYTES;
use super::dialogs::Errand;
use super::standard_file::Dialog;

#[derive(Clone, Default)]
pub(super) struct Wait {
    /// The trap that waits, and its address.
    caller: Option<(Trap, u32)>,
    /// The screen as it was before a menu, an outline or a dialog was drawn over it.
    backdrop: Option<Arc<[u8]>>,
    /// The tick at which `_Delay` ends.
    pub(super) deadline: Option<u32>,
    /// The place in the bar of the menu that is pulled down.
    pub(super) menu: Option<usize>,
    /// The place of the title that the last press began on, unless it has strayed from there.
    pub(super) clicked_menu: Option<usize>,
    /// Whether that menu is waiting for the next press.
    pub(super) is_between_clicks: bool,
    pub(super) dialog: Option<Dialog>,
    /// How far the Dialog Manager has got.
    pub(super) errand: Option<Errand>,
}

impl Wait {
    /// Notes that `trap` is running. If another was waiting, an interrupt took the guest away from
    /// it, and it is given up.
    pub(super) fn enter(&mut self, trap: Trap, pc: u32, memory: &mut Memory) {
        if self.caller.is_some_and(|caller| caller != (trap, pc)) {
            self.give_up(memory);
        }
        self.caller = Some((trap, pc));
    }

    pub(super) fn give_up(&mut self, memory: &mut Memory) {
        if let Some(backdrop) = std::mem::take(self).backdrop {
            memory.update(SCREEN_BYTES.start, &backdrop);
        }
    }

    /// Takes off the screen all that the trap has drawn since it first called this.
    pub(super) fn clean_screen(&mut self, memory: &mut Memory) {
        match &self.backdrop {
            Some(backdrop) => memory.update(SCREEN_BYTES.start, backdrop),
            None => self.backdrop = Some(memory.bytes(SCREEN_BYTES).into()),
        }
    }

    pub(super) fn held_bytes(&self) -> usize {
        self.backdrop.as_ref().map_or(0, |backdrop| backdrop.len())
    }
}
