//! QuickDraw. All its state but the cursor is in the guest's memory, so a program may read and
//! change the fields of a port, or draw in its bits, between any two calls.

pub(super) mod bits;
pub(super) mod cursor;
pub(super) mod fonts;
pub(super) mod geometry;
pub(super) mod outlines;
pub(super) mod port;
pub(super) mod ports;
pub(super) mod recording;
pub(super) mod regions;
pub(super) mod shapes;
pub(super) mod text;
