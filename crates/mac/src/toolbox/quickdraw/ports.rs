//! The traps that make, choose and set up a port and its pen.

use reptil_traps::Trap;

use super::port::{
    BK_COLOR, BK_PAT, BOUNDS, CLIP_RGN, FG_COLOR, Globals, PN_LOC, PN_MODE, PN_PAT, PN_SIZE,
    PORT_BITS, PORT_RECT, Port, VIS_RGN,
};
use crate::toolbox::graphics::{Point, Rect};
use crate::toolbox::{Call, Heap, Reply, Served, Toolbox, TrapError};

const PEN_STATE_BYTES: u32 = 18;
const BIT_MAP_BYTES: u32 = 14;

pub(crate) fn serve(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    let Toolbox { globals, heap, .. } = toolbox;
    let [address] = call.arguments();
    match call.trap {
        Trap::InitGraf => *globals = Globals::init(call, address)?,
        Trap::OpenPort | Trap::InitPort => {
            if call.trap == Trap::InitPort {
                Port(address).dispose(call, heap, &[VIS_RGN, CLIP_RGN])?;
            }
            call.set_long(globals.the_port()?, address)?;
            Port(address).open(call, heap)?;
        }
        Trap::ClosePort => Port(address).dispose(call, heap, &[VIS_RGN, CLIP_RGN])?,
        Trap::SetPort => call.set_long(globals.the_port()?, address)?,
        Trap::GetPort => call.copy(globals.the_port()?, address, 4)?,
        _ => change(globals.port(call)?, heap, call)?,
    }
    Ok(Reply::Done)
}

fn change(port: Port, heap: &mut Heap, call: &mut Call) -> Result<(), TrapError> {
    let [first, second] = call.arguments();
    let point = Point::from_words(first, second);
    match call.trap {
        Trap::SetPBits => call.copy(first, port.field(PORT_BITS), BIT_MAP_BYTES),
        Trap::PortSize => {
            let corner = call.point(port.field(PORT_RECT))?;
            call.set_rect(port.field(PORT_RECT), Rect::at(corner, point.h, point.v))
        }
        Trap::MovePortTo => {
            let shift = call.point(port.field(PORT_RECT))? - point - port.origin(call)?;
            let bounds = call.rect(port.field(BOUNDS))?;
            call.set_rect(port.field(BOUNDS), bounds.offset(shift))
        }
        Trap::SetOrigin => {
            let shift = point - call.point(port.field(PORT_RECT))?;
            for field in [BOUNDS, PORT_RECT] {
                let rect = call.rect(port.field(field))?;
                call.set_rect(port.field(field), rect.offset(shift))?;
            }
            let visible = port.region(call, VIS_RGN)?.offset(shift);
            port.set_region(call, heap, VIS_RGN, &visible)
        }
        Trap::ClipRect | Trap::SetClip => {
            let clip = match call.trap {
                Trap::ClipRect => call.rect(first)?.into(),
                _ => call.region(first)?,
            };
            port.set_region(call, heap, CLIP_RGN, &clip)
        }
        Trap::GetClip => {
            let clip = port.region(call, CLIP_RGN)?;
            heap.set_region(call, first, &clip)
        }
        Trap::GlobalToLocal | Trap::LocalToGlobal => {
            let origin = port.origin(call)?;
            call.move_point(
                first,
                if call.trap == Trap::GlobalToLocal {
                    origin
                } else {
                    -origin
                },
            )
        }
        Trap::BackPat => call.copy(first, port.field(BK_PAT), 8),
        Trap::ForeColor => call.set_long(port.field(FG_COLOR), first),
        Trap::BackColor => call.set_long(port.field(BK_COLOR), first),
        Trap::MoveTo => call.set_point(port.field(PN_LOC), point),
        Trap::Move => call.move_point(port.field(PN_LOC), point),
        Trap::GetPen => call.copy(port.field(PN_LOC), first, 4),
        Trap::HidePen => port.show_pen(call, false),
        Trap::ShowPen => port.show_pen(call, true),
        Trap::PenSize => call.set_point(port.field(PN_SIZE), point),
        Trap::PenMode => call.set_word(port.field(PN_MODE), first as u16),
        Trap::PenPat => call.copy(first, port.field(PN_PAT), 8),
        Trap::PenNormal => port.reset_pen(call),
        Trap::GetPenState => call.copy(port.field(PN_LOC), first, PEN_STATE_BYTES),
        Trap::SetPenState => call.copy(first, port.field(PN_LOC), PEN_STATE_BYTES),
        _ => Err(TrapError::Unserved),
    }
}
