//! The GrafPort record, and QuickDraw's globals that lead to the current one.

use super::cursor;
use crate::toolbox::graphics::{BitMap, Canvas, Ink, Mode, Point, Rect, Region};
use crate::toolbox::{Call, Heap, TrapError};

pub(crate) const PORT_BITS: u32 = 2;
pub(crate) const BOUNDS: u32 = 8;
pub(crate) const PORT_RECT: u32 = 16;
pub(crate) const VIS_RGN: u32 = 24;
pub(crate) const CLIP_RGN: u32 = 28;
pub(crate) const BK_PAT: u32 = 32;
pub(crate) const FILL_PAT: u32 = 40;
/// The start of the 18 bytes that make a PenState.
pub(crate) const PN_LOC: u32 = 48;
pub(crate) const PN_SIZE: u32 = 52;
pub(crate) const PN_MODE: u32 = 56;
pub(crate) const PN_PAT: u32 = 58;
const PN_VIS: u32 = 66;
pub(crate) const TX_FONT: u32 = 68;
pub(crate) const TX_FACE: u32 = 70;
pub(crate) const TX_MODE: u32 = 72;
pub(crate) const TX_SIZE: u32 = 74;
pub(crate) const SP_EXTRA: u32 = 76;
pub(crate) const FG_COLOR: u32 = 80;
pub(crate) const BK_COLOR: u32 = 84;
pub(crate) const PIC_SAVE: u32 = 92;
pub(crate) const RGN_SAVE: u32 = 96;
pub(crate) const POLY_SAVE: u32 = 100;
pub(crate) const PORT_BYTES: u32 = 108;

const PAT_COPY: u16 = 8;
pub(crate) const BLACK_COLOR: u32 = 33;
pub(crate) const WHITE_COLOR: u32 = 30;

/// How far below `thePort` the lowest public global lies.
const RAND_SEED: u32 = 126;

/// The address of `thePort`, once the guest has given it. The other globals lie below.
#[derive(Clone, Copy, Default)]
pub(crate) struct Globals(Option<u32>);

/// The address of a GrafPort.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Port(pub(crate) u32);

impl Globals {
    pub(crate) fn init(call: &mut Call, the_port: u32) -> Result<Self, TrapError> {
        let mut globals = 1_u32.to_be_bytes().to_vec();
        globals.extend(BitMap::SCREEN.to_record());
        globals.extend(cursor::arrow());
        let inks = [
            Ink::DARK_GRAY,
            Ink::LIGHT_GRAY,
            Ink::GRAY,
            Ink::BLACK,
            Ink::WHITE,
        ];
        globals.extend(inks.iter().flat_map(|ink| ink.pattern));
        globals.extend([0; 4]);
        call.write(the_port.wrapping_sub(RAND_SEED), &globals)?;
        call.set_long(call.registers.a[5], the_port)?;
        Ok(Self(Some(the_port)))
    }

    pub(crate) fn the_port(self) -> Result<u32, TrapError> {
        self.0
            .ok_or_else(|| TrapError::misuse("_InitGraf must be called first"))
    }

    pub(crate) fn random_seed(self) -> Result<u32, TrapError> {
        Ok(self.the_port()?.wrapping_sub(RAND_SEED))
    }

    pub(crate) fn port_if_any(self, call: &mut Call) -> Result<Option<Port>, TrapError> {
        let address = self.0.map(|the_port| call.pointer(the_port)).transpose()?;
        Ok(address.filter(|&address| address != 0).map(Port))
    }

    pub(crate) fn port(self, call: &mut Call) -> Result<Port, TrapError> {
        self.the_port()?;
        let none =
            TrapError::Nil("there is no current port from _InitWindows, _OpenPort or _SetPort");
        self.port_if_any(call)?.ok_or(none)
    }
}

impl Port {
    pub(crate) fn field(self, offset: u32) -> u32 {
        self.0 + offset
    }

    /// Fills in a port on the whole screen.
    pub(crate) fn open(self, call: &mut Call, heap: &mut Heap) -> Result<(), TrapError> {
        call.write(self.0, &[0; PORT_BYTES as usize])?;
        call.write(self.field(PORT_BITS), &BitMap::SCREEN.to_record())?;
        call.set_rect(self.field(PORT_RECT), Rect::SCREEN)?;
        for (field, rect) in [(VIS_RGN, Rect::SCREEN), (CLIP_RGN, Rect::PLANE)] {
            let region = heap.new_region(call, &rect.into())?;
            call.set_long(self.field(field), region)?;
        }
        self.reset_tools(call)
    }

    /// Gives the patterns, the pen, the text and the colours their first values.
    pub(crate) fn reset_tools(self, call: &mut Call) -> Result<(), TrapError> {
        call.write(self.field(BK_PAT), &Ink::WHITE.pattern)?;
        call.write(self.field(FILL_PAT), &Ink::BLACK.pattern)?;
        call.write(self.field(TX_FONT), &[0; (FG_COLOR - TX_FONT) as usize])?;
        call.set_word(self.field(TX_MODE), Mode::OR.0)?;
        call.set_long(self.field(FG_COLOR), BLACK_COLOR)?;
        call.set_long(self.field(BK_COLOR), WHITE_COLOR)?;
        self.reset_pen(call)
    }

    /// Frees the handles in these fields.
    pub(crate) fn dispose(
        self,
        call: &mut Call,
        heap: &mut Heap,
        fields: &[u32],
    ) -> Result<(), TrapError> {
        for &field in fields {
            heap.dispose_handle(call.pointer(self.field(field))?);
        }
        Ok(())
    }

    pub(crate) fn reset_pen(self, call: &mut Call) -> Result<(), TrapError> {
        call.set_point(self.field(PN_SIZE), Point::new(1, 1))?;
        call.set_word(self.field(PN_MODE), PAT_COPY)?;
        call.write(self.field(PN_PAT), &Ink::BLACK.pattern)
    }

    /// Hidings and showings nest.
    pub(crate) fn show_pen(self, call: &mut Call, shows: bool) -> Result<(), TrapError> {
        let level = call.signed(self.field(PN_VIS))? + if shows { 1 } else { -1 };
        call.set_word(self.field(PN_VIS), level as u16)
    }

    /// The local coordinates of the bit map's first pixel: add it to a global point.
    pub(crate) fn origin(self, call: &mut Call) -> Result<Point, TrapError> {
        call.point(self.field(BOUNDS))
    }

    /// Whether the pen has a pattern mode. In any other it draws no lines.
    pub(crate) fn draws_lines(self, call: &mut Call) -> Result<bool, TrapError> {
        Ok(call.word(self.field(PN_MODE))? & !7 == PAT_COPY)
    }

    pub(crate) fn pen(self, call: &mut Call) -> Result<Ink, TrapError> {
        let pattern = call.read(self.field(PN_PAT))?;
        let mode = Mode(call.word(self.field(PN_MODE))?);
        Ok(Ink { pattern, mode })
    }

    pub(crate) fn background(self, call: &mut Call) -> Result<Ink, TrapError> {
        call.read(self.field(BK_PAT)).map(Ink::solid)
    }

    /// The region whose handle is in `field`.
    pub(crate) fn region(self, call: &mut Call, field: u32) -> Result<Region, TrapError> {
        let handle = call.pointer(self.field(field))?;
        call.region(handle)
    }

    pub(crate) fn set_region(
        self,
        call: &mut Call,
        heap: &mut Heap,
        field: u32,
        region: &Region,
    ) -> Result<(), TrapError> {
        let handle = call.pointer(self.field(field))?;
        heap.set_region(call, handle, region)
    }

    /// Where drawing in this port goes.
    pub(crate) fn canvas<'a>(self, call: &'a mut Call) -> Result<Canvas<'a>, TrapError> {
        let bits = call.bit_map(self.field(PORT_BITS))?;
        let clip = match call.signed(self.field(PN_VIS))? {
            ..0 => Region::default(),
            _ => &self.region(call, VIS_RGN)? & &self.region(call, CLIP_RGN)?,
        };
        let view = clip.bounds().intersection(bits.bounds);
        call.spend(((view.width() / 8).max(32) * view.height().max(32)) as u64)?;
        // A colour's lowest bit says whether it is black on a black and white screen.
        let mut shade = |field| {
            call.long(self.field(field))
                .map(|color| (color & 1) as u8 * 0xFF)
        };
        let shades = (shade(FG_COLOR)?, shade(BK_COLOR)?);
        let mut canvas = Canvas::new(call.memory, bits).within(&clip);
        (canvas.foreground, canvas.background) = shades;
        Ok(canvas)
    }
}
