//! The Segment Loader: launching an application, and leading its jump table to its code.
//!
//! All the code is in the heap from the start, and stays where it is. To load a segment is only to
//! change its entries in the table.

use reptil_cpu::Memory;
use reptil_resources::{Application, CodeSegment};
use reptil_traps::Trap;

use super::low_memory::{
    APP_PARM_HANDLE, CUR_AP_NAME, CUR_AP_REF_NUM, CUR_JT_OFFSET, CUR_MAP, CUR_STACK_BASE,
    CURRENT_A5,
};
use super::memory::{LOCKED, RESOURCE};
use super::records::pascal_string;
use super::{Call, Heap, Reply, Served, Toolbox, TrapError};
use crate::layout::{HEAP, PROGRAM, SCREEN};

/// The zone's header lies just below the code. It starts with bkLim, and has zcbFree at 12.
const ZONE_HEADER_BYTES: u32 = 52;

const MAX_NAME_BYTES: usize = 31;
/// From A5: the handle to the list of documents.
const FINDER_INFO: u32 = 16;

/// An entry is a routine's offset, then `MOVE #segment,-(SP)` and `_LoadSeg`. Once loaded, it is
/// the segment's number and a `JMP`.
const ENTRY_BYTES: u32 = 8;
const JMP: u16 = 0x4EF9;
/// In place of a segment's header: its jump table and offsets have 32 bits.
const FAR_MODEL: u16 = 0xFFFF;

/// The registers with which an application starts.
pub(crate) struct World {
    pub(crate) a5: u32,
    pub(crate) stack: u32,
}

impl Toolbox {
    /// Lays out an application's heap and its A5 world. `None` if its code does not fit.
    pub(crate) fn launch(application: &Application, memory: &mut Memory) -> Option<(Self, World)> {
        let zone = PROGRAM - ZONE_HEADER_BYTES..HEAP.end;
        let mut toolbox = Self::new(zone.clone(), 0..0);
        toolbox.heap = Heap::for_application(zone.clone(), ZONE_HEADER_BYTES);
        toolbox.wake(memory, 0);
        let Self {
            heap,
            resources,
            files,
            ..
        } = &mut toolbox;

        let name = match &application.name[..] {
            [] => files.volume.address(&application.path).1,
            name => name.into(),
        };
        let name = &name[..name.len().min(MAX_NAME_BYTES)];
        files.volume.launch(name, &application.path);
        let number = resources.open(application.path.clone(), application.fork.clone(), true);
        for segment in &application.segments {
            let handle = heap.place(memory, Some(segment.address), &segment.bytes)?;
            memory.poke(handle, &[RESOURCE | LOCKED]);
            resources.preload(segment.id, handle);
        }

        // "Open", the count, and for each document its folder, type, version and name.
        let mut documents = (application.documents.len() as u32).to_be_bytes().to_vec();
        for document in &application.documents {
            let (folder, name) = files.volume.address(&document.path);
            documents.extend(
                [
                    &folder.to_be_bytes()[..],
                    &document.kind,
                    &[0, 0],
                    &pascal_string(&name),
                ]
                .concat(),
            );
            documents.resize(documents.len().next_multiple_of(2), 0);
        }
        let documents = heap.place(memory, None, &documents)?;
        let exit = heap.new_fixture(2)?;

        let a5 = SCREEN - application.above_a5.max(32).next_multiple_of(4);
        let stack_base = a5 - application.below_a5.next_multiple_of(4);
        let stack = stack_base - 4;
        memory.poke(a5 + application.table_offset, &application.jump_table);
        memory.poke(CUR_AP_NAME, &pascal_string(name));
        for (address, long) in [
            (zone.start, zone.end),
            (zone.start + 12, heap.free_bytes()),
            (CURRENT_A5, a5),
            (CUR_STACK_BASE, stack_base),
            (APP_PARM_HANDLE, documents),
            (a5 + FINDER_INFO, documents),
            (stack, exit),
        ] {
            memory.poke(address, &long.to_be_bytes());
        }
        for (address, word) in [
            (CUR_AP_REF_NUM, number as u16),
            (CUR_MAP, number as u16),
            (CUR_JT_OFFSET, application.table_offset as u16),
            (exit, Trap::ExitToShell.word()),
        ] {
            memory.poke(address, &word.to_be_bytes());
        }
        let mut segments = application.segments.iter();
        let first = segments.rfind(|segment| segment.address <= application.entry)?;
        link(
            memory,
            first.id as u16,
            first.address,
            a5 + application.table_offset,
        );
        Some((toolbox, World { a5, stack }))
    }
}

pub(super) fn serve(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    let [first, second, third] = call.arguments();
    match call.trap {
        Trap::LoadSeg if !toolbox.files.volume.has_application() => {
            return Err(TrapError::misuse(
                "there are no CODE resources to load; link the program as one segment",
            ));
        }
        Trap::LoadSeg => {
            let missing = || TrapError::Misuse(format!("there is no 'CODE' {}", first as i16));
            let handle = toolbox
                .resource(call, *b"CODE", first)?
                .ok_or_else(missing)?;
            let (address, flags) = (call.dereference(handle)?, call.byte(handle)?);
            if call.word(address)? == FAR_MODEL {
                return Err(TrapError::LeftOut("the loader for 32-bit segments"));
            }
            call.write(handle, &[flags | LOCKED])?;
            let table = call.pointer(CURRENT_A5)? + u32::from(call.word(CUR_JT_OFFSET)?);
            link(call.memory, first as u16, address, table);
            // The entry that called has become a JMP.
            call.registers.pc = call.registers.pc.wrapping_sub(ENTRY_BYTES - 2);
            if call.word(call.registers.pc)? != JMP {
                return Err(TrapError::misuse(
                    "it was not called from an entry of that segment in the jump table",
                ));
            }
        }
        Trap::UnLoadSeg => {}
        Trap::GetAppParms => {
            let name = call.string(CUR_AP_NAME)?;
            call.set_string(first, &name)?;
            call.copy(CUR_AP_REF_NUM, second, 2)?;
            call.copy(APP_PARM_HANDLE, third, 4)?;
        }
        _ => return Err(TrapError::Unserved),
    }
    Ok(Reply::Done)
}

/// Makes the entries of the segment at `address` jump to it.
fn link(memory: &mut Memory, id: u16, address: u32, table: u32) {
    let [offset, count] = [0, 2].map(|at| u32::from(memory.peek_u16(address + at)));
    let entries = (0..count).map(|index| table + offset + index * ENTRY_BYTES);
    for entry in entries.take_while(|entry| entry + ENTRY_BYTES <= SCREEN) {
        if memory.peek_u16(entry + 2) != JMP && memory.peek_u16(entry + 4) == id {
            let routine = address + CodeSegment::HEADER_BYTES + u32::from(memory.peek_u16(entry));
            let jump = u32::from(id) << 16 | u32::from(JMP);
            memory.update(entry, [jump, routine].map(u32::to_be_bytes).as_flattened());
        }
    }
}
