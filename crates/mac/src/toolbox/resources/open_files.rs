//! The traps that open, choose, update and close resource files.

use reptil_resources::Fork;
use reptil_traps::Trap;

use super::Outcome;
use super::maps::{MAP_CHANGED, MAP_READ_ONLY};
use crate::FileError;
use crate::toolbox::codes::{DUP_FN_ERR, EOF_ERR, MAP_READ_ERR, RES_F_NOT_FOUND, TMFO_ERR};
use crate::toolbox::files::{Depth, Failure, Part, Stored, code_of, is_same_file};
use crate::toolbox::{Call, Toolbox, TrapError};

const MAX_FILES: usize = 16;
const READ_ONLY: u32 = 1;

pub(super) fn perform(toolbox: &mut Toolbox, call: &mut Call) -> Outcome {
    let number = match call.trap {
        Trap::CurResFile => Ok(toolbox.resources.current),
        Trap::CreateResFile => create(toolbox, call),
        Trap::OpenResFile | Trap::OpenRFPerm => open(toolbox, call),
        _ => return perform_on_open_file(toolbox, call),
    };
    match number {
        Ok(number) => Ok(Ok(number as u32)),
        Err(Failure::Code(code)) => Ok(Err(code)),
        Err(Failure::Trap(error)) => Err(error),
    }
}

fn perform_on_open_file(toolbox: &mut Toolbox, call: &mut Call) -> Outcome {
    let [first, second] = call.arguments();
    let resources = &mut toolbox.resources;
    let Some(index) = resources.index(first as i16) else {
        return Ok(Err(RES_F_NOT_FOUND));
    };
    match call.trap {
        Trap::UseResFile => resources.current = resources.maps[index].number,
        Trap::GetResFileAttrs => return Ok(Ok(resources.maps[index].attributes.into())),
        Trap::SetResFileAttrs => resources.map_mut(index).attributes = second as u16,
        Trap::UpdateResFile => return update(toolbox, call, index),
        // To close the system's file is to close all the others.
        _ if index == 0 => {
            for index in (1..resources.maps.len()).rev() {
                close(toolbox, call, index)?.ok();
            }
        }
        _ => return close(toolbox, call, index),
    }
    Ok(Ok(0))
}

impl Toolbox {
    /// As at a clean end. The File Manager keeps any failure in mind.
    pub(in crate::toolbox) fn update_resource_files(
        &mut self,
        call: &mut Call,
    ) -> Result<(), TrapError> {
        (1..self.resources.maps.len()).try_for_each(|index| update(self, call, index).map(drop))
    }
}

fn path_given(toolbox: &Toolbox, call: &mut Call) -> Result<String, Failure> {
    let [name, folder] = call.arguments();
    Ok(toolbox
        .files
        .volume
        .path(&call.string(name)?, folder as i16)?)
}

fn create(toolbox: &mut Toolbox, call: &mut Call) -> Result<i16, Failure> {
    let path = path_given(toolbox, call)?;
    let mut stored = match Stored::load(call.host, &path, Depth::Container) {
        Err(FileError::NotFound) => Stored::new(toolbox.files.create(call.host, &path)?),
        stored => stored?,
    };
    if !stored.file.resource_fork.is_empty() {
        return Err(Failure::Code(DUP_FN_ERR));
    }
    stored.file.resource_fork = Fork::default().to_bytes().unwrap_or_default();
    stored.save(call.host, Part::Resources)?;
    Ok(0)
}

fn open(toolbox: &mut Toolbox, call: &mut Call) -> Result<i16, Failure> {
    let path = path_given(toolbox, call)?;
    let Stored { path, file, .. } = Stored::load(call.host, &path, Depth::Container)?;
    let resources = &mut toolbox.resources;
    let mut is_it = |known: &String| is_same_file(call.host, known, &path);
    if let Some(map) = resources
        .maps
        .iter()
        .find(|map| map.path.iter().any(&mut is_it))
    {
        resources.current = map.number;
        return Ok(map.number);
    }
    let fork = match Fork::parse(&file.resource_fork) {
        _ if resources.maps.len() > MAX_FILES => Err(TMFO_ERR),
        _ if file.resource_fork.is_empty() => Err(EOF_ERR),
        parsed => parsed.map_err(|cause| {
            log::warn!("{path}: {cause}");
            MAP_READ_ERR
        }),
    };
    // Compilers differ over which byte of the word holds the permission.
    let permission = call.arguments::<3>()[2];
    let is_writable = permission >> 8 != READ_ONLY && permission != READ_ONLY;
    Ok(resources.open(path, fork.map_err(Failure::Code)?, is_writable))
}

fn update(toolbox: &mut Toolbox, call: &mut Call, index: usize) -> Outcome {
    let map = toolbox.resources.map_mut(index);
    let is_wanted =
        map.is_writable && map.attributes & (MAP_CHANGED | MAP_READ_ONLY) == MAP_CHANGED;
    let Some(path) = map.path.clone().filter(|_| is_wanted) else {
        map.attributes &= !MAP_CHANGED;
        return Ok(Ok(0));
    };
    let mut fork = Fork::default();
    fork.attributes = map.attributes & !MAP_CHANGED;
    let fits = map.take_changes(0..map.entries.len(), &toolbox.heap, call)?;
    fork.resources
        .extend(map.entries.iter().map(|entry| entry.resource.clone()));
    let bytes = fork.to_bytes().ok().filter(|_| fits);
    let bytes = bytes.as_deref().ok_or(FileError::TooLarge);
    let saved = toolbox
        .files
        .save(call.host, &path, (Part::Resources, Depth::Container), bytes);
    Ok(saved.map_err(code_of).map(|()| {
        map.attributes &= !MAP_CHANGED;
        0
    }))
}

fn close(toolbox: &mut Toolbox, call: &mut Call, index: usize) -> Outcome {
    let updated = update(toolbox, call, index)?;
    let resources = &mut toolbox.resources;
    let map = resources.maps.remove(index);
    for handle in map.entries.iter().filter_map(|entry| entry.handle) {
        toolbox.heap.dispose_handle(handle);
    }
    if resources.current == map.number {
        resources.current = resources.maps[index - 1].number;
    }
    Ok(updated)
}
