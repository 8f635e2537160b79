//! The sizes that more than one phase must know.

/// The most text that a program may have, counting every include and macro expansion.
pub const MAX_SOURCE_BYTES: usize = 128 << 20;

/// The most bytes that a program may span.
pub(crate) const MAX_PROGRAM_BYTES: usize = 16 << 20;

/// The bytes just below A5 that MDS leaves for QuickDraw.
pub(crate) const QUICKDRAW_GLOBALS: u32 = 256;
