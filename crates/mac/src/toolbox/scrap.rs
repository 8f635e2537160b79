//! The Scrap Manager. The scrap is a handle to entries, each a type, a length and the bytes, made
//! even. It is always in memory, and lasts for one run.

use reptil_traps::Trap;

use super::codes::NO_TYPE_ERR;
use super::low_memory::SCRAP_INFO;
use super::{Call, Reply, Served, Toolbox, TrapError};

#[derive(Clone, Copy, Default)]
pub(super) struct Scrap {
    handle: Option<u32>,
    /// How many times it has been emptied.
    count: u16,
}

pub(super) fn serve(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    let Toolbox { scrap, heap, .. } = toolbox;
    let handle = match scrap.handle {
        Some(handle) => handle,
        None => *scrap.handle.insert(heap.new_record(call, &[])?),
    };
    let ([first, kind, third], mut entries) = (call.arguments(), heap.record(call, handle)?);
    let mut result = 0;
    match call.trap {
        Trap::InfoScrap => result = SCRAP_INFO,
        Trap::LodeScrap | Trap::UnlodeScrap => {}
        Trap::ZeroScrap => (entries, scrap.count) = (Vec::new(), scrap.count.wrapping_add(1)),
        Trap::PutScrap => {
            entries.extend([kind, first].map(u32::to_be_bytes).as_flattened());
            entries.extend(call.bytes(third, first)?);
            entries.resize(entries.len().next_multiple_of(2), 0);
        }
        Trap::GetScrap => match find(&entries, kind) {
            Some((offset, content)) => {
                call.set_long(third, offset as u32)?;
                if first != 0 {
                    heap.set_record(call, first, content)?;
                }
                result = content.len() as u32;
            }
            None => result = NO_TYPE_ERR as u32,
        },
        _ => return Err(TrapError::Unserved),
    }
    heap.set_record(call, handle, &entries)?;
    let info = [
        entries.len() as u32,
        handle,
        u32::from(scrap.count) << 16 | 1,
    ]
    .map(u32::to_be_bytes);
    call.set_global(SCRAP_INFO, info.as_flattened());
    Ok(Reply::Value(result))
}

/// Where the bytes of the first entry of this type are, and the bytes.
fn find(entries: &[u8], kind: u32) -> Option<(usize, &[u8])> {
    let mut at = 0;
    loop {
        let head = u64::from_be_bytes(*entries.get(at..)?.first_chunk()?);
        let content = entries[at + 8..].get(..head as u32 as usize)?;
        if (head >> 32) as u32 == kind {
            return Some((at + 8, content));
        }
        at += 8 + content.len().next_multiple_of(2);
    }
}
