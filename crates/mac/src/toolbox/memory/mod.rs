//! The Memory Manager.

mod blocks;
mod heap;
mod zone;

use reptil_traps::Trap;

use super::codes::{MEM_FULL_ERR, MEM_PUR_ERR, MEM_WZ_ERR, NIL_HANDLE_ERR};
use super::low_memory::{APPL_LIMIT, MEM_ERR};
use super::{Call, Reply, Served, Toolbox, TrapError};
use crate::layout::ADDRESS_SPACE;
pub(super) use blocks::{LOCKED, PURGEABLE, RESOURCE};
pub(super) use heap::Heap;

/// In the trap word.
const CLEAR: u16 = 0x200;

pub(super) fn serve(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    let [address] = call.arguments().map(|first| first % ADDRESS_SPACE);
    match call.trap {
        Trap::DisposHandle => toolbox.resources.forget(address),
        // The heap ends far below any stack that a program could ask for.
        Trap::SetApplLimit => call.set_global(APPL_LIMIT, &address.to_be_bytes()),
        _ => {}
    }
    let reply = perform(&mut toolbox.heap, call, address)?;
    let code = match reply {
        Reply::Failed(code) => code,
        _ => 0,
    };
    call.set_global(MEM_ERR, &code.to_be_bytes());
    Ok(reply)
}

fn had_room(had_room: bool) -> Reply {
    if had_room {
        Reply::Done
    } else {
        Reply::Failed(MEM_FULL_ERR)
    }
}

fn perform(heap: &mut Heap, call: &mut Call, address: u32) -> Served {
    let [first, second, third] = call.arguments();
    Ok(match call.trap {
        Trap::NewPtr | Trap::NewHandle => {
            let made = match call.trap {
                Trap::NewPtr => heap.new_pointer(first),
                _ => heap.new_handle(call.memory, first),
            };
            if let Some(made) = made.filter(|_| call.word & CLEAR != 0) {
                let data = heap.data(made).map_or(made, |data| data.start);
                call.write(data, &vec![0; first as usize])?;
            }
            made.map_or(Reply::Failed(MEM_FULL_ERR), Reply::Value)
        }
        Trap::NewEmptyHandle => heap
            .new_empty_handle(call.memory)
            .map_or(Reply::Failed(MEM_FULL_ERR), Reply::Value),
        Trap::RecoverHandle => heap
            .recover(address)
            .map_or(Reply::Failed(MEM_WZ_ERR), Reply::Value),
        Trap::GetPtrSize | Trap::SetPtrSize | Trap::DisposPtr => {
            match (heap.pointer_size(address), call.trap) {
                (None, _) => Reply::Failed(MEM_WZ_ERR),
                (Some(size), Trap::GetPtrSize) => Reply::Value(size),
                (Some(size), Trap::SetPtrSize) => {
                    had_room(heap.resize_pointer(call.memory, address..address + size, second))
                }
                _ => {
                    heap.dispose_pointer(address);
                    Reply::Done
                }
            }
        }
        Trap::BlockMove => {
            call.copy(first, second, (third as i32).max(0) as u32)?;
            Reply::Done
        }
        Trap::StripAddress => Reply::Value(address),
        Trap::FreeMem => Reply::Value(heap.free_bytes()),
        Trap::MaxBlock | Trap::CompactMem => Reply::Value(heap.largest_block()),
        Trap::MaxMem => {
            // How much further the heap could grow.
            call.registers.a[0] = 0;
            Reply::Value(heap.largest_block())
        }
        Trap::PurgeSpace => {
            call.registers.a[0] = heap.largest_block();
            Reply::Value(heap.free_bytes())
        }
        Trap::PurgeMem | Trap::ResrvMem => had_room(first <= heap.largest_block()),
        Trap::StackSpace => {
            Reply::Value((call.registers.a[7] % ADDRESS_SPACE).saturating_sub(heap.span.end))
        }
        Trap::GetZone | Trap::HandleZone | Trap::PtrZone => Reply::Value(heap.span.start),
        // There is one zone, with its full size from the start and master pointers as needed.
        Trap::MoreMasters
        | Trap::MaxApplZone
        | Trap::SetApplLimit
        | Trap::SetZone
        | Trap::SetGrowZone => Reply::Done,
        _ => return perform_on_handle(heap, call, address),
    })
}

fn perform_on_handle(heap: &mut Heap, call: &mut Call, handle: u32) -> Served {
    let Some(data) = heap.data(handle) else {
        let code = if handle == 0 {
            NIL_HANDLE_ERR
        } else {
            MEM_WZ_ERR
        };
        return Ok(Reply::Failed(code));
    };
    let ([_, value], flags) = (call.arguments(), call.byte(handle)?);
    let is_locked = flags & LOCKED != 0;
    match call.trap {
        Trap::DisposHandle => heap.dispose_handle(handle),
        Trap::EmptyHandle | Trap::ReAllocHandle if is_locked => {
            return Ok(Reply::Failed(MEM_PUR_ERR));
        }
        Trap::EmptyHandle => heap.empty(call.memory, handle),
        Trap::ReAllocHandle => return Ok(had_room(heap.resize(call.memory, handle, value, false))),
        _ if data.start == 0 => return Ok(Reply::Failed(NIL_HANDLE_ERR)),
        Trap::SetHandleSize => {
            return Ok(had_room(heap.resize(call.memory, handle, value, is_locked)));
        }
        Trap::GetHandleSize => return Ok(Reply::Value(data.len() as u32)),
        Trap::HGetState => return Ok(Reply::Value(flags.into())),
        // The heap is never compacted, so there is nothing to get out of the way of.
        Trap::MoveHHi => {}
        Trap::HSetState => call.write(handle, &[value as u8])?,
        Trap::HLock => call.write(handle, &[flags | LOCKED])?,
        Trap::HUnlock => call.write(handle, &[flags & !LOCKED])?,
        Trap::HPurge => call.write(handle, &[flags | PURGEABLE])?,
        Trap::HNoPurge => call.write(handle, &[flags & !PURGEABLE])?,
        Trap::HSetRBit => call.write(handle, &[flags | RESOURCE])?,
        Trap::HClrRBit => call.write(handle, &[flags & !RESOURCE])?,
        _ => return Err(TrapError::Unserved),
    }
    Ok(Reply::Done)
}
