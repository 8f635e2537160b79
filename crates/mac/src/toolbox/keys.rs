//! The characters of the keys that type nothing visible.

pub(super) const ENTER: u8 = 0x03;
pub(super) const BACKSPACE: u8 = 0x08;
pub(super) const TAB: u8 = 0x09;
pub(super) const RETURN: u8 = 0x0D;
pub(super) const ESCAPE: u8 = 0x1B;
pub(super) const LEFT_KEY: u8 = 0x1C;
pub(super) const RIGHT_KEY: u8 = 0x1D;
pub(super) const UP_KEY: u8 = 0x1E;
pub(super) const DOWN_KEY: u8 = 0x1F;
pub(super) const DELETE: u8 = 0x7F;
