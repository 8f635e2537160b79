//! The trap table as a guest sees it, through `_GetTrapAddress` and `_SetTrapAddress`.

use std::collections::BTreeMap;

use reptil_cpu::Registers;
use reptil_traps::{AUTO_POP_BIT, TOOLBOX_BIT, Trap, without_flags};

use super::{Call, Reply, Served, Toolbox, TrapError};
use crate::layout::ADDRESS_SPACE;

const UNIMPLEMENTED: u16 = 0xA89F;
const RTS: u16 = 0x4E75;

/// In the word of either trap: the number is not of the 64K ROM's one table, and if so, whether it
/// is a Toolbox trap's.
const NEW_NUMBERING: u16 = 0x200;
const NEW_TOOL: u16 = 0x400;

/// Both are keyed by a word without its flags.
#[derive(Clone, Default)]
pub(super) struct Patches {
    /// Subroutines that call our own traps, whatever has been patched.
    originals: BTreeMap<u16, u32>,
    routines: BTreeMap<u16, u32>,
}

impl Patches {
    /// The guest's routine for the trap `word` at `pc`.
    pub(super) fn routine(&self, word: u16, pc: u32) -> Option<u32> {
        let routine = *self.routines.get(&without_flags(word))?;
        (!self.is_original(word, pc)).then_some(routine)
    }

    /// `word` with the flags of the call, which a patch passes on to the original in D1.
    pub(super) fn with_flags(&self, word: u16, registers: &Registers) -> u16 {
        let given = registers.d[1] as u16;
        let is_passed_on = word & TOOLBOX_BIT == 0
            && without_flags(given) == without_flags(word)
            && self.is_original(word, registers.pc);
        if is_passed_on { word | given } else { word }
    }

    fn is_original(&self, word: u16, pc: u32) -> bool {
        self.originals.get(&without_flags(word)) == Some(&(pc % ADDRESS_SPACE))
    }
}

/// All unserved traps share one address, which is how a program tests for them.
pub(super) fn get(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    let word = word_of(call, call.arguments::<1>()[0]);
    let served = toolbox.offered(word).map_or(UNIMPLEMENTED, Trap::word);
    let Patches {
        originals,
        routines,
    } = &mut toolbox.patches;
    if let Some(&known) = routines
        .get(&word)
        .or(originals.get(&without_flags(served)))
    {
        return Ok(Reply::Value(known));
    }
    let address = toolbox.heap.new_fixture(4).ok_or(TrapError::HeapFull)?;
    let auto_pop = if served & TOOLBOX_BIT == 0 {
        0
    } else {
        AUTO_POP_BIT
    };
    call.write(
        address,
        [served | auto_pop, RTS]
            .map(u16::to_be_bytes)
            .as_flattened(),
    )?;
    originals.insert(without_flags(served), address);
    Ok(Reply::Value(address))
}

pub(super) fn set(patches: &mut Patches, call: &mut Call) -> Served {
    let [routine, number] = call.arguments();
    let word = word_of(call, number);
    match patches.is_original(word, routine) {
        true => patches.routines.remove(&word),
        false => patches.routines.insert(word, routine),
    };
    Ok(Reply::Done)
}

fn word_of(call: &Call, number: u32) -> u16 {
    let number = number as u16;
    let is_toolbox = match call.word & NEW_NUMBERING {
        0 => !matches!(number & 0x1FF, ..0x50 | 0x54 | 0x57),
        _ => call.word & NEW_TOOL != 0,
    };
    0xA000
        | if is_toolbox {
            TOOLBOX_BIT | number & 0x3FF
        } else {
            number & 0xFF
        }
}
