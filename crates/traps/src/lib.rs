//! Names, numbers and calling conventions of the Macintosh traps.
//!
//! The assembler's `Traps.D`, the disassembler, the dispatcher, its log and the table in the docs
//! all come from the one declaration in `table.rs`.
//!
//! ```
//! use reptil_traps::Trap;
//!
//! assert_eq!(Trap::MoveTo.word(), 0xA893);
//! assert_eq!(Trap::from_word(0xA31E), Some(Trap::NewPtr)); // _NewPtr,CLEAR
//! ```

mod table;

use std::sync::LazyLock;

pub use table::{Manager, Trap};

/// Set in the word of a Toolbox trap, clear in that of an operating system trap.
pub const TOOLBOX_BIT: u16 = 0x0800;

/// Set in a Toolbox trap word that was reached by JSR, and returns to the address on the stack.
pub const AUTO_POP_BIT: u16 = 0x0400;

/// The flags that may follow the name of the trap `word` after a comma, with the bits that they set.
///
/// ```
/// assert!(reptil_traps::flags_of(0xA11E).contains(&("CLEAR", 0x200)));
/// ```
pub fn flags_of(word: u16) -> &'static [(&'static str, u16)] {
    match word & TOOLBOX_BIT {
        0 => &[
            ("ASYNC", 0x400),
            ("SYS", 0x400),
            ("IMMED", 0x200),
            ("CLEAR", 0x200),
        ],
        _ => &[("AUTOPOP", AUTO_POP_BIT)],
    }
}

/// How an argument or a result travels.
///
/// Values on the stack follow Pascal: the caller reserves the result and pushes the arguments
/// from first to last, and the trap removes the arguments.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Slot {
    /// A word on the stack.
    Word,
    /// A word on the stack, with the truth value in its high byte.
    Boolean,
    /// A word on the stack, with a character or style in its low byte.
    Char,
    /// A long on the stack: a number, type code or Point, or any long result.
    Long,
    /// A long on the stack that holds a pointer or a handle, of which 24 bits count.
    Address,
    /// Register D0.
    D0,
    /// Register A0.
    A0,
    /// Register A1.
    A1,
}

impl Slot {
    /// The bytes that it takes on the stack.
    pub fn stack_bytes(self) -> u32 {
        match self {
            Self::Word | Self::Boolean | Self::Char => 2,
            Self::Long | Self::Address => 4,
            Self::D0 | Self::A0 | Self::A1 => 0,
        }
    }
}

/// The word and the assembler's name of each trap of the Macintosh Plus that is not served.
pub fn unserved() -> impl Iterator<Item = (u16, &'static str)> {
    let entries = include_str!("unserved.txt").split_whitespace();
    entries.filter_map(|entry| {
        let (word, name) = entry.split_once(':')?;
        Some((u16::from_str_radix(word, 16).ok()?, name))
    })
}

/// The assembler's name for an A-line word, whether or not its trap is served.
///
/// ```
/// assert_eq!(reptil_traps::name_of(0xA9D2), Some("TENew"));
/// ```
pub fn name_of(word: u16) -> Option<&'static str> {
    let other = || unserved().find(|&(known, _)| without_flags(known) == without_flags(word));
    (Trap::from_word(word).map(Trap::name)).or_else(|| other().map(|(_, name)| name))
}

/// The part of the system that a word calls, if it is one that is left out as a whole.
///
/// ```
/// assert_eq!(reptil_traps::left_out(0xA9D2), Some("TextEdit"));
/// ```
pub fn left_out(word: u16) -> Option<&'static str> {
    Some(match without_flags(word) {
        _ if Trap::from_word(word).is_some() => return None,
        0xA811..=0xA813 | 0xA83C | 0xA83D | 0xA9CB..=0xA9DF => "TextEdit",
        0xA953..=0xA96D | 0xA9BE => "the Control Manager",
        0xAA00..=0xAA51 | 0xAA60..=0xAA65 | 0xAA90..=0xAAA2 | 0xAB1D => "colour",
        0xA800..=0xA807 => "sound",
        0xA8FD => "printing",
        0xA9E7 => "the List Manager",
        0xA816 => "Apple events",
        _ => return None,
    })
}

/// A word without its flag bits.
pub fn without_flags(word: u16) -> u16 {
    match word & TOOLBOX_BIT {
        0 => word & 0xF8FF,
        _ => word & !AUTO_POP_BIT,
    }
}

/// A trap's word without its flags, and its selector.
type Key = (u16, Option<u16>);

/// One row of the table.
struct Declaration {
    name: &'static str,
    aliases: &'static [&'static str],
    word: u16,
    selector: Option<u16>,
    manager: Manager,
    arguments: &'static [(&'static str, Slot)],
    result: Option<Slot>,
}

impl Trap {
    /// The trap that an A-line word calls, whatever its flag bits.
    ///
    /// For a package this is the package itself; see [`Trap::routine`].
    pub fn from_word(word: u16) -> Option<Self> {
        Self::find(word, None)
    }

    /// Whether it takes a selector that picks one of several routines.
    pub fn is_package(self) -> bool {
        self.manager() == Manager::Packages && self.selector().is_none()
    }

    /// The routine of this package that `selector` picks.
    pub fn routine(self, selector: u16) -> Option<Self> {
        Self::find(self.word(), Some(selector))
    }

    fn find(word: u16, selector: Option<u16>) -> Option<Self> {
        static SORTED: LazyLock<Vec<(Key, Trap)>> = LazyLock::new(|| {
            let keyed = |&trap: &Trap| ((without_flags(trap.word()), trap.selector()), trap);
            let mut traps: Vec<_> = Trap::ALL.iter().map(keyed).collect();
            traps.sort_by_key(|&(key, _)| key);
            traps
        });
        let found = SORTED.binary_search_by_key(&(without_flags(word), selector), |&(key, _)| key);
        found.ok().map(|index| SORTED[index].1)
    }

    /// The assembler's name for it, without the leading underscore.
    pub fn name(self) -> &'static str {
        self.declaration().name
    }

    /// Its name and then any other spellings, such as the Pascal name where the assembler's is
    /// shortened.
    pub fn spellings(self) -> impl Iterator<Item = &'static str> {
        std::iter::once(self.name()).chain(self.declaration().aliases.iter().copied())
    }

    /// The A-line word, with no optional flag set.
    pub fn word(self) -> u16 {
        self.declaration().word
    }

    /// For a package's routine, the word that the caller pushes last.
    pub fn selector(self) -> Option<u16> {
        self.declaration().selector
    }

    /// The part of the system that serves it.
    pub fn manager(self) -> Manager {
        self.declaration().manager
    }

    /// Its arguments by name, the first pushed first.
    pub fn arguments(self) -> &'static [(&'static str, Slot)] {
        self.declaration().arguments
    }

    /// Its result. An operating system trap also leaves an error code in D0, unless D0 is this.
    pub fn result(self) -> Option<Slot> {
        self.declaration().result
    }
}

#[test]
fn no_two_traps_share_a_number() {
    for &trap in Trap::ALL {
        assert_eq!(Trap::find(trap.word(), trap.selector()), Some(trap));
    }
    for (word, name) in unserved() {
        assert_eq!(name_of(word), Some(name));
    }
}
