//! What a host can tell of the language from its memory.

use reptil_mac::layout::{PROGRAM, ROM};
use reptil_mac::{Machine, RomHeader};
use reptil_symbols::Symbols;
use reptil_verbs::{Kernel, Verb, Verbs};

/// The level of the interrupt that Ctrl-C gives: the programmer's switch.
pub const BREAK_LEVEL: u8 = 7;

/// A guest that needs [`rescue`] this many times is not going to get better.
pub const MOST_RESCUES: usize = 100;

/// Enough of a ROM to hold its header.
const HEADER_BYTES: u32 = 64;

/// Whether the program in the ROM is the language.
pub fn boots_language(machine: &Machine) -> bool {
    let memory = machine.cpu().memory();
    let header = RomHeader::parse(memory.bytes(ROM..ROM + HEADER_BYTES));
    header.is_some_and(|it| Kernel::language_at(memory, ROM + it.program_offset as u32).is_some())
}

/// Sends a guest that cannot go on back to its prompt, and tells whether it still has one. Wild
/// code can reach a state that no exception reports, such as empty memory.
pub fn rescue(machine: &mut Machine) -> bool {
    let is_intact = Kernel::language_at(machine.cpu().memory(), PROGRAM).is_some();
    if is_intact {
        machine.cpu_mut().interrupt(BREAK_LEVEL);
    }
    is_intact
}

/// Every verb in the live dictionary, the oldest first.
pub(crate) fn verbs(machine: &Machine) -> Vec<Verb> {
    with_verbs(machine, |verbs| verbs.all().collect()).unwrap_or_default()
}

pub(crate) fn with_verbs<T>(machine: &Machine, look: impl FnOnce(Verbs) -> T) -> Option<T> {
    let (memory, no_symbols) = (machine.cpu().memory(), Symbols::default());
    Some(look(
        Kernel::language_at(memory, PROGRAM)?.verbs(memory, &no_symbols),
    ))
}
