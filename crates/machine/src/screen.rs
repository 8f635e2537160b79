//! A picture of the screen.

use std::fmt;

use reptil_cpu::Memory;

/// The 512 x 342 black and white screen at one moment, with the cursor if it is showing.
#[derive(Clone, PartialEq, Eq)]
pub struct Screen {
    rows: Vec<u8>,
    has_own_cursor: bool,
}

impl Screen {
    /// Pixels across.
    pub const WIDTH: usize = 512;
    /// Pixels down.
    pub const HEIGHT: usize = 342;
    /// Bytes in a row.
    pub const ROW_BYTES: usize = Self::WIDTH / 8;

    /// Where its first byte is in the guest's memory.
    pub const ADDRESS: u32 = 0x3F_A700;

    /// What `memory` holds for the screen, with no cursor.
    pub fn of(memory: &Memory) -> Self {
        let end = Self::ADDRESS + (Self::ROW_BYTES * Self::HEIGHT) as u32;
        Self {
            rows: memory.bytes(Self::ADDRESS..end).to_vec(),
            has_own_cursor: false,
        }
    }

    /// Lets a board draw the cursor over the rows, and say whether the guest sees to it.
    pub fn with_cursor(mut self, is_guests_own: bool, draw: impl FnOnce(&mut [u8])) -> Self {
        draw(&mut self.rows);
        self.has_own_cursor = is_guests_own;
        self
    }

    /// The rows from the top. The leftmost pixel is a byte's top bit, and 1 is black.
    pub fn bytes(&self) -> &[u8] {
        &self.rows
    }

    /// Whether the guest sees to the cursor. Until it does, a host should show its own.
    pub fn has_own_cursor(&self) -> bool {
        self.has_own_cursor
    }

    /// Whether the pixel `h` from the left and `v` from the top is on the screen and black.
    pub fn is_black(&self, h: usize, v: usize) -> bool {
        h < Self::WIDTH
            && v < Self::HEIGHT
            && self.rows[v * Self::ROW_BYTES + h / 8] & (0x80 >> (h % 8)) != 0
    }
}

impl fmt::Debug for Screen {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let black: u32 = self.rows.iter().map(|byte| byte.count_ones()).sum();
        write!(f, "Screen({black} black pixels)")
    }
}
