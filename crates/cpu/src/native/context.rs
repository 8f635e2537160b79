//! The guest's state in the form that compiled code keeps it.

use crate::registers::{CARRY, EXTEND, NEGATIVE, OVERFLOW, ZERO};

/// Slots in the tables below. Addresses that are 128 KB apart share one.
pub(super) const SLOTS: usize = 1 << 16;
/// More than the values that any path makes.
pub(super) const SPILLS: usize = 4096;

/// A place where compiled code can start: an instruction, and for code that is specialised to a
/// thread, the address of the next token. Compiled code passes it as one number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[repr(transparent)]
pub(super) struct Site(pub(super) u64);

impl Site {
    /// Added to the PC at which compiled code stops, if a guard has failed or a block is ripe.
    pub(super) const REFUSED: u32 = 1;

    /// The site without that mark, and whether it had it.
    pub(super) fn outcome(self) -> (Self, bool) {
        (
            Self(self.0 & !u64::from(Self::REFUSED)),
            self.pc() & Self::REFUSED != 0,
        )
    }

    pub(super) fn plain(pc: u32) -> Self {
        Self(pc.into())
    }

    /// A `thread` of 0 gives the plain site.
    pub(super) fn threaded(pc: u32, thread: u32) -> Self {
        Self(u64::from(thread) << 32 | u64::from(pc))
    }

    pub(super) fn pc(self) -> u32 {
        self.0 as u32
    }

    pub(super) fn thread(self) -> Option<u32> {
        Some((self.0 >> 32) as u32).filter(|&thread| thread != 0)
    }

    pub(super) fn slot(self) -> usize {
        self.thread().unwrap_or(self.pc()) as usize / 2 % SLOTS
    }
}

/// What compiled code reads and writes, apart from the guest's memory.
///
/// The flags are kept as the numbers that they come from, since most are never looked at.
#[repr(C)]
pub(super) struct Context {
    /// D0 to D7, then A0 to A7.
    pub(super) registers: [u32; 16],
    /// N is its sign, and Z is whether its low half is zero. So both can be set.
    pub(super) result: i64,
    /// V and C are those of subtracting the second from the first.
    pub(super) compared: [u32; 2],
    /// X, as 0 or 1.
    pub(super) extend: u8,
    /// The high byte of the status register, which compiled code only reads.
    pub(super) system: u8,
    /// Where compiled code stopped.
    pub(super) site: Site,
    /// The last instruction before control left a region.
    pub(super) from: u32,
    /// The last plain label of a tree that was short of fuel, or 0.
    pub(super) starved: u32,
    /// For values that the host has no register for.
    pub(super) spills: [u64; SPILLS],
    /// How often a block has run at each slot's addresses, or a token been fetched from them.
    pub(super) counts: [u16; SLOTS],
}

impl Context {
    /// `result` for N and for not Z.
    pub(super) const NEGATIVE: i64 = i64::MIN;
    pub(super) const NOT_ZERO: i64 = 1;
    /// `compared` for each value of V and C, the two low bits of the status register.
    pub(super) const COMPARED: [[u32; 2]; 4] = [[0, 0], [0, 1], [1 << 31, 1], [0, 1 << 31]];

    #[inline]
    pub(super) fn set_sr(&mut self, sr: u16) {
        let when = |set: bool, value| if set { value } else { 0 };
        self.result =
            when(sr & NEGATIVE != 0, Self::NEGATIVE) | when(sr & ZERO == 0, Self::NOT_ZERO);
        self.compared = Self::COMPARED[usize::from(sr & (OVERFLOW | CARRY))];
        self.extend = u8::from(sr & EXTEND != 0);
        self.system = (sr >> 8) as u8;
    }

    #[inline]
    pub(super) fn ccr(&self) -> u8 {
        let [left, right] = self.compared;
        let flags = [
            (self.extend != 0, EXTEND),
            (self.result < 0, NEGATIVE),
            (self.result as u32 == 0, ZERO),
            ((left as i32).checked_sub(right as i32).is_none(), OVERFLOW),
            (left < right, CARRY),
        ];
        flags
            .map(|(set, flag)| u8::from(set) * flag as u8)
            .iter()
            .sum()
    }
}

/// The cycles that compiled code may still spend, above a count of instructions that goes down
/// from all ones. One subtraction accounts for both.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Fuel(pub(super) i64);

impl Fuel {
    pub(super) const CYCLE_SHIFT: u32 = 20;
    const COUNT: i64 = (1 << Self::CYCLE_SHIFT) - 1;
    /// No instruction takes less, so a limit on cycles is also one on instructions.
    pub(super) const SHORTEST_INSTRUCTION: u64 = 4;

    /// Fuel for `cycles`, or for as many as keep the count from running out.
    pub(super) fn new(cycles: u64) -> Self {
        let cycles = cycles.min(Self::COUNT as u64 * Self::SHORTEST_INSTRUCTION);
        Self((cycles as i64) << Self::CYCLE_SHIFT | Self::COUNT)
    }

    /// What to subtract for so much work.
    pub(super) fn price(cycles: u32, instructions: u32) -> u64 {
        u64::from(cycles) << Self::CYCLE_SHIFT | u64::from(instructions)
    }

    /// The cycles and instructions that it took to get from `self` to `left`.
    pub(super) fn spent(self, left: Self) -> (u64, u64) {
        let spent = self.0 - left.0;
        (
            (spent >> Self::CYCLE_SHIFT) as u64,
            (spent & Self::COUNT) as u64,
        )
    }
}
