//! Drawing in one bit a pixel, with no knowledge of traps.
//!
//! Every shape and every piece of text first becomes a [`Region`]. A [`Canvas`] then cuts it to the
//! clip and inks it into the guest's memory. QuickDraw, windows, menus and dialogs all draw so.

pub(super) mod artwork;
mod bit_map;
mod canvas;
mod font;
mod geometry;
mod lettering;
mod mapping;
pub(super) mod pack_bits;
mod panel;
mod region;
pub(super) mod shape;

pub(super) use bit_map::{BitMap, Pixels};
pub(super) use canvas::{Canvas, Ink, Mode};
pub(super) use geometry::{Point, Rect, signed};
pub(super) use lettering::{Lettering, mac_text};
pub(super) use mapping::Mapping;
pub use panel::{PANEL_COLUMNS, with_panel};
pub(super) use region::Region;
