//! The traps that are given a resource's handle.

use std::ops::Range;

use reptil_resources::Resource;
use reptil_traps::Trap;

use super::Outcome;
use super::maps::{CHANGED, Entry, MAP_CHANGED, Map};
use crate::MAX_FILE_BYTES;
use crate::toolbox::codes::{
    ADD_RES_FAILED, DSK_FUL_ERR, RES_ATTR_ERR, RES_NOT_FOUND, RMV_RES_FAILED, WR_PERM_ERR,
};
use crate::toolbox::low_memory::SYSTEM_FILE;
use crate::toolbox::memory::RESOURCE;
use crate::toolbox::records::pascal_string;
use crate::toolbox::{Call, Heap, Toolbox, TrapError};

const PROTECTED: u8 = 0x08;

/// About all that a map's 16-bit offsets can reach.
const MAX_RESOURCES: usize = 5000;

pub(super) fn perform(toolbox: &mut Toolbox, call: &mut Call) -> Outcome {
    let Toolbox {
        resources, heap, ..
    } = toolbox;
    let [handle, second, third, fourth] = call.arguments();
    let Some(place) = resources.place_of(handle) else {
        return Ok(Err(if call.trap == Trap::RmveResource {
            RMV_RES_FAILED
        } else {
            RES_NOT_FOUND
        }));
    };
    if call.trap == Trap::LoadResource {
        return resources.load(heap, call, place, true);
    }
    let is_current = place.0 == resources.current_index();
    let map = resources.map_mut(place.0);
    let entry = &mut map.entries[place.1];
    let resource = &mut entry.resource;
    let (is_changed, is_protected) = (
        resource.attributes & CHANGED != 0,
        resource.attributes & PROTECTED != 0,
    );
    match call.trap {
        Trap::HomeResFile if map.number == SYSTEM_FILE => {}
        Trap::HomeResFile => return Ok(Ok(map.number as u32)),
        Trap::SizeRsrc | Trap::MaxSizeRsrc => {
            let loaded = heap.data(handle).filter(|data| data.start != 0);
            return Ok(Ok(
                loaded.map_or(resource.data.len(), |data| data.len()) as u32
            ));
        }
        Trap::GetResAttrs => return Ok(Ok(resource.attributes.into())),
        Trap::GetResInfo => {
            let name = pascal_string(resource.name.as_deref().unwrap_or_default());
            let fields = [
                (second, &resource.id.to_be_bytes()[..]),
                (third, &resource.kind),
                (fourth, &name),
            ];
            for (address, field) in fields.into_iter().filter(|field| field.0 != 0) {
                call.write(address, field)?;
            }
        }
        Trap::SetResAttrs => resource.attributes = second as u8,
        Trap::ReleaseResource | Trap::DetachResource if is_changed => return Ok(Err(RES_ATTR_ERR)),
        Trap::ReleaseResource => {
            entry.handle = None;
            heap.dispose_handle(handle);
        }
        Trap::DetachResource => {
            entry.handle = None;
            mark(call, handle, false)?;
        }
        Trap::WriteResource => {
            if !map.take_changes(place.1..place.1 + 1, heap, call)? {
                return Ok(Err(DSK_FUL_ERR));
            }
        }
        Trap::RmveResource if is_protected || !is_current => return Ok(Err(RMV_RES_FAILED)),
        _ if is_protected => return Ok(Err(RES_ATTR_ERR)),
        Trap::ChangedResource if !map.is_writable => return Ok(Err(WR_PERM_ERR)),
        Trap::ChangedResource => {
            resource.attributes |= CHANGED;
            map.attributes |= MAP_CHANGED;
        }
        Trap::SetResInfo => {
            resource.id = second as i16;
            if third != 0 {
                resource.name = name_at(call, third)?;
            }
        }
        Trap::RmveResource => {
            map.entries.remove(place.1);
            map.attributes |= MAP_CHANGED;
            mark(call, handle, false)?;
        }
        _ => return Err(TrapError::Unserved),
    }
    Ok(Ok(0))
}

pub(super) fn add(toolbox: &mut Toolbox, call: &mut Call) -> Outcome {
    let Toolbox {
        resources, heap, ..
    } = toolbox;
    let [handle, kind, id, name] = call.arguments();
    let is_free = heap.data(handle).is_some() && resources.place_of(handle).is_none();
    let map = resources.map_mut(resources.current_index());
    if !is_free || map.entries.len() >= MAX_RESOURCES {
        return Ok(Err(ADD_RES_FAILED));
    } else if !map.is_writable {
        return Ok(Err(WR_PERM_ERR));
    }
    let mut resource = Resource::new(kind.to_be_bytes(), id as i16, &[]);
    (resource.name, resource.attributes) = (name_at(call, name)?, CHANGED);
    mark(call, handle, true)?;
    map.entries.push(Entry {
        resource,
        handle: Some(handle),
    });
    map.attributes |= MAP_CHANGED;
    Ok(Ok(0))
}

impl Map {
    /// Copies those of these resources that have changed from the heap, ready for the file to be
    /// written. Tells whether a file could hold them; the host keeps no more than that.
    pub(super) fn take_changes(
        &mut self,
        which: Range<usize>,
        heap: &Heap,
        call: &mut Call,
    ) -> Result<bool, TrapError> {
        let mut total: usize = self
            .entries
            .iter()
            .map(|entry| entry.resource.data.len())
            .sum();
        for Entry { resource, handle } in &mut self.entries[which] {
            let is_changed = resource.attributes & CHANGED != 0;
            let data = handle.and_then(|handle| heap.data(handle));
            if let Some(data) = data.filter(|data| is_changed && data.start != 0) {
                total = total - resource.data.len() + data.len();
                if total > MAX_FILE_BYTES {
                    return Ok(false);
                }
                resource.data = call.bytes(data.start, data.len() as u32)?.into();
            }
            resource.attributes &= !CHANGED;
        }
        Ok(true)
    }
}

fn name_at(call: &mut Call, address: u32) -> Result<Option<Vec<u8>>, TrapError> {
    Ok(Some(call.optional_string(address)?).filter(|name| !name.is_empty()))
}

fn mark(call: &mut Call, handle: u32, is_resource: bool) -> Result<(), TrapError> {
    let flags = call.byte(handle)? & !RESOURCE;
    let is_loaded = call.pointer(handle)? != 0;
    call.write(
        handle,
        &[if is_resource && is_loaded {
            flags | RESOURCE
        } else {
            flags
        }],
    )
}
