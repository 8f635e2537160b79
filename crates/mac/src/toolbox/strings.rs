//! Copying, joining and comparing text and handles.

use std::sync::LazyLock;

use reptil_text::mac_roman;
use reptil_traps::Trap;

use super::codes::{MEM_FULL_ERR, NIL_HANDLE_ERR};
use super::records::pascal_string;
use super::{Call, Heap, Reply, Served, TrapError};
use crate::layout::ADDRESS_SPACE;

/// In the trap word: ignore accents, and heed the case.
const MARKS: u16 = 0x200;
const CASE: u16 = 0x400;

const ACCENTED: &str = "ÄÅÀÃÂÁÇÉÊËÈÍÎÏÌÑÖÕÓÔÒØÜÚÛÙŸäåàãâáçéêëèíîïìñöõóôòøüúûùÿ";
const BARE: &[u8] = b"AAAAAACEEEEIIIINOOOOOOUUUUYaaaaaaceeeeiiiinoooooouuuuy";

pub(super) fn serve(heap: &mut Heap, call: &mut Call) -> Served {
    let [a, b, c] = call.arguments();
    match call.trap {
        Trap::NewString => {
            let text = pascal_string(&call.string(a)?);
            return heap.new_record(call, &text).map(Reply::Value);
        }
        Trap::SetString => {
            let text = pascal_string(&call.string(b)?);
            heap.set_record(call, a, &text)?;
        }
        Trap::UprString => {
            let text = folded(&call.bytes(a, b & 0xFFFF)?, call.word & MARKS);
            call.write(a, &text)?;
        }
        Trap::CmpString | Trap::RelString => {
            let (first, second) = (call.bytes(a, c >> 16)?, call.bytes(b, c & 0xFFFF)?);
            // An accented letter sorts with the plain one.
            let order = |flags| folded(&first, flags).cmp(&folded(&second, flags));
            let order = order(MARKS).then(order(call.word));
            return Ok(match call.trap {
                Trap::CmpString => Reply::truth(order.is_ne()),
                _ => Reply::Value(order as i32 as u32),
            });
        }
        Trap::Munger => return munge(heap, call),
        _ => return join(heap, call),
    }
    Ok(Reply::Done)
}

/// Whether two names are the same but for their case, as files and resources are told apart.
pub(super) fn same_name(a: &[u8], b: &[u8]) -> bool {
    folded(a, 0) == folded(b, 0)
}

fn folded(text: &[u8], flags: u16) -> Vec<u8> {
    static TABLES: LazyLock<[[u8; 256]; 4]> = LazyLock::new(|| {
        [0, MARKS, CASE, MARKS | CASE].map(|flags| std::array::from_fn(|it| fold(it as u8, flags)))
    });
    let table = &TABLES[usize::from((flags & (MARKS | CASE)) / MARKS)];
    text.iter().map(|&byte| table[usize::from(byte)]).collect()
}

fn fold(byte: u8, flags: u16) -> u8 {
    let character = mac_roman::decode(&[byte])
        .chars()
        .next()
        .unwrap_or_default();
    let bare = ACCENTED.chars().position(|known| known == character);
    let character = bare
        .filter(|_| flags & MARKS != 0)
        .map_or(character, |at| BARE[at].into());
    let mut capital = character.to_uppercase();
    let is_changed = flags & CASE == 0 && capital.len() == 1;
    let character = capital.next().filter(|_| is_changed).unwrap_or(character);
    mac_roman::byte(character).unwrap_or(byte)
}

/// The five traps that copy or append to a handle.
fn join(heap: &mut Heap, call: &mut Call) -> Served {
    let [source, second, third] = call.arguments();
    let target = second % ADDRESS_SPACE;
    let filled = |handle| heap.data(handle).filter(|data| data.start != 0);
    let added = match call.trap {
        Trap::HandToHand | Trap::HandAndHand => match filled(source % ADDRESS_SPACE) {
            Some(data) => call.bytes(data.start, data.len() as u32)?,
            None => return Ok(Reply::Failed(NIL_HANDLE_ERR)),
        },
        Trap::PtrToHand => call.bytes(source, second)?,
        _ => call.bytes(source, third)?,
    };
    let made = match call.trap {
        Trap::HandToHand | Trap::PtrToHand => heap.new_record(call, &added),
        Trap::PtrToXHand if heap.data(target).is_some() => {
            heap.set_record(call, target, &added).map(|()| target)
        }
        _ if filled(target).is_some() => heap.append(call, target, &added).map(|_| target),
        _ => return Ok(Reply::Failed(NIL_HANDLE_ERR)),
    };
    match made {
        Err(TrapError::HeapFull) => Ok(Reply::Failed(MEM_FULL_ERR)),
        made => made.map(Reply::Value),
    }
}

/// Finds bytes in a handle, and replaces them if there is something to put in their place.
fn munge(heap: &mut Heap, call: &mut Call) -> Served {
    const NOT_FOUND: Reply = Reply::Value(u32::MAX);
    let [handle, offset, target, length, replacement, new_length] = call.arguments();
    let mut text = heap.record(call, handle)?;
    let Some(rest) = text.get(offset as usize..) else {
        return Ok(NOT_FOUND);
    };
    let (skipped, length) = if target == 0 || length as i32 <= 0 {
        (0, rest.len().min(length as usize))
    } else {
        let target = call.bytes(target, length)?;
        match memchr::memmem::find(rest, &target) {
            Some(skipped) => (skipped, target.len()),
            // The start of the target counts, if it is all that is left.
            None if !rest.is_empty() && target.starts_with(rest) => (0, rest.len()),
            None => return Ok(NOT_FOUND),
        }
    };
    let start = offset as usize + skipped;
    if replacement == 0 && target != 0 {
        return Ok(Reply::Value(start as u32));
    }
    let new = call.bytes(replacement, (new_length as i32).max(0) as u32)?;
    let end = start + new.len();
    text.splice(start..start + length, new);
    heap.set_record(call, handle, &text)?;
    Ok(Reply::Value(end as u32))
}
