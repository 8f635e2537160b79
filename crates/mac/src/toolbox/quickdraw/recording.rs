//! Adding what is drawn to the picture that is open, in version 1 of the format.
//!
//! The port's `picSave` is a handle to the picture's handle, and to copies of the port and its clip
//! as the picture last described them. Each drawing is preceded by what has changed in those.

use super::port::{
    BK_COLOR, BK_PAT, CLIP_RGN, FG_COLOR, FILL_PAT, PIC_SAVE, PN_MODE, PN_PAT, PN_SIZE, PORT_BYTES,
    PORT_RECT, Port, SP_EXTRA, TX_FACE, TX_FONT, TX_MODE, TX_SIZE,
};
use super::regions;
use crate::toolbox::graphics::{Point, Rect};
use crate::toolbox::{Call, Heap, TrapError};

pub(crate) mod opcode {
    pub(crate) const CLIP: u8 = 0x01;
    pub(crate) const OVAL_SIZE: u8 = 0x0B;
    pub(crate) const ORIGIN: u8 = 0x0C;
    pub(crate) const VERSION: u8 = 0x11;
    pub(crate) const LINE: u8 = 0x20;
    pub(crate) const LONG_TEXT: u8 = 0x28;
    /// Each shape has 16 codes: one for each verb, and from 8 on, for the last such shape again.
    pub(crate) const RECT: u8 = 0x30;
    pub(crate) const ROUND_RECT: u8 = 0x40;
    pub(crate) const OVAL: u8 = 0x50;
    pub(crate) const ARC: u8 = 0x60;
    pub(crate) const POLYGON: u8 = 0x70;
    pub(crate) const REGION: u8 = 0x80;
    /// Add 1 for a mask, and 8 if the rows are packed.
    pub(crate) const BITS: u8 = 0x90;
    pub(crate) const SHORT_COMMENT: u8 = 0xA0;
    pub(crate) const LONG_COMMENT: u8 = 0xA1;
    pub(crate) const END: u8 = 0xFF;
}

/// The opcodes that set a field of the port, with the field and its length.
pub(crate) const SETTINGS: [(u8, u32, u32); 12] = [
    (0x02, BK_PAT, 8),
    (0x03, TX_FONT, 2),
    (0x04, TX_FACE, 1),
    (0x05, TX_MODE, 2),
    (0x06, SP_EXTRA, 4),
    (0x07, PN_SIZE, 4),
    (0x08, PN_MODE, 2),
    (0x09, PN_PAT, 8),
    (0x0A, FILL_PAT, 8),
    (0x0D, TX_SIZE, 2),
    (0x0E, FG_COLOR, 4),
    (0x0F, BK_COLOR, 4),
];

/// Gives the new picture's handle.
pub(crate) fn open(
    port: Port,
    heap: &mut Heap,
    call: &mut Call,
    frame: Rect,
) -> Result<u32, TrapError> {
    let picture = heap.new_record(
        call,
        &[&[0, 0], &frame.to_bytes()[..], &[opcode::VERSION, 1]].concat(),
    )?;
    let fields = call.bytes(port.0, PORT_BYTES)?;
    // Whoever plays the picture starts with a fresh port's tools.
    port.reset_tools(call)?;
    let state = [&picture.to_be_bytes(), &call.bytes(port.0, PORT_BYTES)?[..]].concat();
    call.write(port.0, &fields)?;
    let state = heap.new_record(call, &state)?;
    call.set_long(port.field(PIC_SAVE), state)?;
    port.show_pen(call, false)?;
    Ok(picture)
}

pub(crate) fn close(port: Port, heap: &mut Heap, call: &mut Call) -> Result<(), TrapError> {
    if let state @ 1.. = call.pointer(port.field(PIC_SAVE))? {
        add(port, heap, call, || Ok(vec![opcode::END]))?;
        heap.dispose_handle(state);
        call.set_long(port.field(PIC_SAVE), 0)?;
        port.show_pen(call, true)?;
    }
    Ok(())
}

/// Adds an opcode and its operands, if a picture is open.
pub(crate) fn add(
    port: Port,
    heap: &mut Heap,
    call: &mut Call,
    drawing: impl FnOnce() -> Result<Vec<u8>, TrapError>,
) -> Result<(), TrapError> {
    let state @ 1.. = call.pointer(port.field(PIC_SAVE))? else {
        return Ok(());
    };
    let record = heap.record(call, state)?;
    let parts = record.split_first_chunk().and_then(|(&picture, rest)| {
        Some((
            u32::from_be_bytes(picture),
            rest.split_at_checked(PORT_BYTES as usize)?,
        ))
    });
    let damaged = || TrapError::misuse("the port's picSave is not from _OpenPicture");
    let (picture, (old, old_clip)) = parts.ok_or_else(damaged)?;
    let (new, clip) = (
        call.bytes(port.0, PORT_BYTES)?,
        regions::record(&port.region(call, CLIP_RGN)?)?,
    );
    let field = |port: &[u8], at: u32, length: u32| port[at as usize..][..length as usize].to_vec();
    let corner = |port| {
        Point::from_long(u32::from_be_bytes(
            field(port, PORT_RECT, 4).as_chunks().0[0],
        ))
    };

    let mut codes = Vec::new();
    let shift = corner(&new) - corner(old);
    if shift != Point::default() {
        codes.push(opcode::ORIGIN);
        codes.extend(shift.to_long().rotate_left(16).to_be_bytes());
    }
    if clip != old_clip || !codes.is_empty() {
        codes.push(opcode::CLIP);
        codes.extend(&clip);
    }
    for (code, at, length) in SETTINGS {
        if field(&new, at, length) != field(old, at, length) {
            codes.push(code);
            codes.extend(field(&new, at, length));
        }
    }
    codes.extend(drawing()?);
    heap.set_record(call, state, &[&record[..4], &new, &clip].concat())?;
    let length = heap.append(call, picture, &codes)?;
    let size_field = call.dereference(picture)?;
    call.set_word(size_field, length as u16)
}
