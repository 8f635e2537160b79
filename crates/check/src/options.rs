//! What the user knows beside the log.

use std::ops::Range;

use reptil_trace::Fields;

/// How to check.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options<'a> {
    /// What memory holds: the address and the bytes of each part of an image.
    pub image: Vec<(u32, &'a [u8])>,
    /// Memory that only the processor changes, and that has no mirror in use. A value that reads
    /// back differently from there is a fault.
    pub ram: Vec<Range<u32>>,
    /// Fields to leave out.
    pub ignore: Fields,
}
