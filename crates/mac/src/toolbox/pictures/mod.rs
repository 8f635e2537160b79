//! QuickDraw's pictures. `quickdraw/recording.rs` makes them, and they are played here.

mod operands;
mod player;

use reptil_traps::Trap;

use super::graphics::signed;
use super::quickdraw::recording::{self, opcode};
use super::{Call, Reply, Served, Toolbox, TrapError};
pub(super) use player::draw;

pub(super) fn serve(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    let ([first, second, third], heap) = (call.arguments(), &mut toolbox.heap);
    if call.trap == Trap::KillPicture {
        heap.dispose_handle(first);
        toolbox.resources.forget(first);
        return Ok(Reply::Done);
    }
    let port = toolbox.globals.port(call)?;
    match call.trap {
        Trap::OpenPicture => {
            let frame = call.rect(first)?;
            return recording::open(port, heap, call, frame).map(Reply::Value);
        }
        Trap::ClosePicture => recording::close(port, heap, call)?,
        Trap::PicComment => {
            let [kind, length] = [first, second].map(|word| (word as u16).to_be_bytes());
            let codes = if signed(second) > 0 {
                let data = call.dereference(third)?;
                [
                    &[opcode::LONG_COMMENT],
                    &kind[..],
                    &length,
                    &call.bytes(data, second)?[..],
                ]
                .concat()
            } else {
                [&[opcode::SHORT_COMMENT], &kind[..]].concat()
            };
            recording::add(port, heap, call, || Ok(codes))?;
        }
        Trap::DrawPicture => {
            let place = call.rect(second)?;
            draw(port, heap, call, first, place)?;
        }
        _ => return Err(TrapError::Unserved),
    }
    Ok(Reply::Done)
}
