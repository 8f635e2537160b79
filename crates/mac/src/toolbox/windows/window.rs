//! One window, and its record in the guest's memory.
//!
//! Its place and its look are kept here, and copied to the record for the guest to read. So no
//! damage to the records can tangle the list.

use super::frame::{Frame, Style};
use super::plan::Plan;
use crate::toolbox::graphics::{Lettering, Point, Rect, Region};
use crate::toolbox::quickdraw::port::{BOUNDS, CLIP_RGN, PORT_RECT, Port, TX_FONT, VIS_RGN};
use crate::toolbox::records::pascal_string;
use crate::toolbox::{Call, Heap, TrapError};

pub(crate) const WINDOW_KIND: u32 = 108;
/// Then wHilited and wGoAway, a byte each.
const W_VISIBLE: u32 = 110;
const STRUCT_RGN: u32 = 114;
const CONT_RGN: u32 = 118;
pub(super) const UPDATE_RGN: u32 = 122;
const W_TITLE_HANDLE: u32 = 134;
const W_TITLE_WIDTH: u32 = 138;
const NEXT_WINDOW: u32 = 144;
pub(super) const WINDOW_PIC: u32 = 148;
pub(super) const W_REF_CON: u32 = 152;

const USER_KIND: u16 = 8;
const APPLICATION_FONT: u16 = 1;

#[derive(Clone)]
pub(super) struct Window {
    pub(super) port: Port,
    pub(super) frame: Frame,
    pub(super) is_visible: bool,
    /// Whether its frame is drawn as the active window's is.
    pub(super) is_lit: bool,
    /// The part of its interior that is on the screen and not covered.
    pub(super) shown: Region,
    /// Where its content's corner was when `shown` was worked out.
    pub(super) shown_at: Point,
}

impl Window {
    pub(super) fn open(heap: &mut Heap, call: &mut Call, plan: Plan) -> Result<Self, TrapError> {
        let Plan {
            content,
            title,
            is_visible,
            has_close_box,
            constant,
            ..
        } = plan;
        let port = Port(match plan.storage {
            0 => heap
                .new_fixture(plan.record_bytes)
                .ok_or(TrapError::HeapFull)?,
            given => given,
        });
        call.write(port.0, &vec![0; plan.record_bytes as usize])?;
        port.open(call, heap)?;
        call.set_word(port.field(TX_FONT), APPLICATION_FONT)?;
        call.set_word(port.field(WINDOW_KIND), USER_KIND)?;
        call.set_long(port.field(W_REF_CON), constant)?;
        for field in [STRUCT_RGN, CONT_RGN, UPDATE_RGN, W_TITLE_HANDLE] {
            let handle = heap.new_region(call, &Region::default())?;
            call.set_long(port.field(field), handle)?;
        }
        let mut window = Self {
            port,
            frame: Frame {
                style: Style::from_number(plan.style),
                content,
                title: Vec::new(),
                has_close_box,
            },
            is_visible,
            is_lit: false,
            shown: Region::default(),
            shown_at: content.top_left(),
        };
        window.set_title(heap, call, title)?;
        window.place(call, content)?;
        Ok(window)
    }

    pub(super) fn close(&self, heap: &mut Heap, call: &mut Call) -> Result<(), TrapError> {
        let handles = [
            VIS_RGN,
            CLIP_RGN,
            STRUCT_RGN,
            CONT_RGN,
            UPDATE_RGN,
            W_TITLE_HANDLE,
        ];
        self.port.dispose(call, heap, &handles)
    }

    pub(super) fn set_title(
        &mut self,
        heap: &mut Heap,
        call: &mut Call,
        title: Vec<u8>,
    ) -> Result<(), TrapError> {
        let handle = call.pointer(self.port.field(W_TITLE_HANDLE))?;
        heap.set_record(call, handle, &pascal_string(&title))?;
        call.set_word(
            self.port.field(W_TITLE_WIDTH),
            Lettering::system().width(&title) as u16,
        )?;
        self.frame.title = title;
        Ok(())
    }

    /// Moves or sizes it. Its corner keeps its local coordinates.
    pub(super) fn place(&mut self, call: &mut Call, content: Rect) -> Result<(), TrapError> {
        // Kept to 16 bits, as the guest's own copy is.
        let content = Rect::from_bytes(content.to_bytes());
        self.frame.content = content;
        let shift = self.origin(call)?;
        call.set_rect(self.port.field(PORT_RECT), content.offset(shift))?;
        call.set_rect(self.port.field(BOUNDS), Rect::SCREEN.offset(shift))
    }

    /// Copies what the list decides to the record.
    pub(super) fn publish(
        &self,
        heap: &mut Heap,
        call: &mut Call,
        next: u32,
    ) -> Result<(), TrapError> {
        let flags = [self.is_visible, self.is_lit, self.frame.has_close_box].map(u8::from);
        call.write(self.port.field(W_VISIBLE), &flags)?;
        call.set_long(self.port.field(NEXT_WINDOW), next)?;
        self.port
            .set_region(call, heap, STRUCT_RGN, &self.covers())?;
        self.port.set_region(
            call,
            heap,
            CONT_RGN,
            &(&self.covers() & &self.frame.interior()),
        )?;
        self.let_draw(heap, call, &self.shown)
    }

    pub(super) fn covers(&self) -> Region {
        if self.is_visible {
            self.frame.structure()
        } else {
            Region::default()
        }
    }

    /// Sets the visRgn to a region in global coordinates.
    pub(super) fn let_draw(
        &self,
        heap: &mut Heap,
        call: &mut Call,
        area: &Region,
    ) -> Result<(), TrapError> {
        let local = area.offset(self.origin(call)?);
        self.port.set_region(call, heap, VIS_RGN, &local)
    }

    /// Changes the update region, which is global and holds nothing that cannot be seen.
    pub(super) fn change_update(
        &self,
        heap: &mut Heap,
        call: &mut Call,
        change: impl FnOnce(&Region) -> Region,
    ) -> Result<(), TrapError> {
        let changed = change(&self.port.region(call, UPDATE_RGN)?);
        self.port
            .set_region(call, heap, UPDATE_RGN, &(&changed & &self.shown))
    }

    /// What to add to a global point to make it local.
    pub(super) fn origin(&self, call: &mut Call) -> Result<Point, TrapError> {
        Ok(call.point(self.port.field(PORT_RECT))? - self.frame.content.top_left())
    }
}
