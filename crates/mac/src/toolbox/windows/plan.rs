//! The description of a window that is yet to be opened.

use crate::toolbox::graphics::Rect;
use crate::toolbox::{Call, TrapError};

const WINDOW_BYTES: u32 = 156;

/// What a new window is to be.
pub(crate) struct Plan {
    /// Where its record goes, or 0 for the heap.
    pub(crate) storage: u32,
    pub(crate) record_bytes: u32,
    pub(crate) content: Rect,
    pub(crate) title: Vec<u8>,
    pub(crate) is_visible: bool,
    pub(crate) style: u32,
    /// A window, 0 for the back or -1 for the front.
    pub(crate) behind: u32,
    pub(crate) has_close_box: bool,
    pub(crate) constant: u32,
}

impl Plan {
    pub(crate) const IN_FRONT: u32 = u32::MAX;

    /// From the arguments of `_NewWindow` or `_NewDialog`.
    pub(crate) fn from_arguments(call: &mut Call) -> Result<Self, TrapError> {
        let [
            storage,
            bounds,
            title,
            is_visible,
            style,
            behind,
            has_close_box,
            constant,
        ] = call.arguments();
        Ok(Self {
            storage,
            record_bytes: WINDOW_BYTES,
            content: call.rect(bounds)?,
            title: call.optional_string(title)?,
            is_visible: is_visible != 0,
            style,
            behind,
            has_close_box: has_close_box != 0,
            constant,
        })
    }

    /// From a `WIND` or a `DLOG`, which differ in where the title is, and the arguments of the trap
    /// that asked for it.
    pub(crate) fn from_resource(
        call: &Call,
        resource: &[u8],
        title_at: usize,
    ) -> Result<Self, TrapError> {
        let [_, storage, behind] = call.arguments();
        let read = || {
            let (&content, rest) = resource.split_first_chunk()?;
            let (&[high, low, is_visible, _, has_close_box, _], rest) = rest.split_first_chunk()?;
            let (&length, title) = resource.get(title_at..)?.split_first().unwrap_or((&0, &[]));
            Some(Self {
                storage,
                record_bytes: WINDOW_BYTES,
                content: Rect::from_bytes(content),
                title: title.get(..length.into())?.into(),
                is_visible: is_visible != 0,
                style: u16::from_be_bytes([high, low]).into(),
                behind,
                has_close_box: has_close_box != 0,
                constant: u32::from_be_bytes(*rest.first_chunk()?),
            })
        };
        read().ok_or_else(|| TrapError::misuse("its resource is cut short"))
    }
}
