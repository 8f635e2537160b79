//! The open resource files, and which of their resources are in the heap.

use std::sync::Arc;

use reptil_resources::{Fork, Resource};
use reptil_traps::Trap;

use super::{Outcome, system_file};
use crate::toolbox::codes::MEM_FULL_ERR;
use crate::toolbox::low_memory::SYSTEM_FILE;
use crate::toolbox::memory::{LOCKED, PURGEABLE, RESOURCE};
use crate::toolbox::{Call, Heap, TrapError};

/// Among a resource's attributes.
pub(super) const CHANGED: u8 = 0x02;
const PURGEABLE_ATTRIBUTE: u8 = 0x20;
const LOCKED_ATTRIBUTE: u8 = 0x10;

/// Among a map's attributes.
pub(super) const MAP_READ_ONLY: u16 = 0x80;
pub(super) const MAP_CHANGED: u16 = 0x20;

/// Above the File Manager's numbers.
const FIRST_NUMBER: i16 = 96;

#[derive(Clone)]
pub(crate) struct Resources {
    /// The system's, and then the others as they were opened. Shared with snapshots until changed.
    pub(super) maps: Vec<Arc<Map>>,
    /// The number of the file at which a search starts.
    pub(super) current: i16,
    /// The last trap that found no resource, and the resource.
    pub(super) missed: Option<(Trap, String)>,
}

#[derive(Clone)]
pub(super) struct Map {
    pub(super) number: i16,
    /// The system's has none.
    pub(super) path: Option<String>,
    pub(super) is_writable: bool,
    pub(super) attributes: u16,
    pub(super) entries: Vec<Entry>,
}

#[derive(Clone)]
pub(super) struct Entry {
    pub(super) resource: Resource,
    pub(super) handle: Option<u32>,
}

/// The index of a map, and of an entry in it.
pub(super) type Place = (usize, usize);

impl Map {
    fn new(number: i16, path: Option<String>, fork: Fork, is_writable: bool) -> Arc<Self> {
        let entry = |mut resource: Resource| {
            resource.attributes &= !CHANGED;
            Entry {
                resource,
                handle: None,
            }
        };
        let entries = fork.resources.into_iter().map(entry).collect();
        let attributes = fork.attributes & !MAP_CHANGED;
        Arc::new(Self {
            number,
            path,
            is_writable,
            attributes,
            entries,
        })
    }
}

impl Default for Resources {
    fn default() -> Self {
        let maps = vec![Map::new(SYSTEM_FILE, None, system_file::fork(), false)];
        Self {
            maps,
            current: SYSTEM_FILE,
            missed: None,
        }
    }
}

impl Resources {
    /// Makes a file the current one, and gives its number.
    pub(crate) fn open(&mut self, path: String, fork: Fork, is_writable: bool) -> i16 {
        let free = (FIRST_NUMBER..)
            .step_by(2)
            .find(|&number| self.index(number).is_none());
        self.current = free.unwrap_or(FIRST_NUMBER);
        self.maps
            .push(Map::new(self.current, Some(path), fork, is_writable));
        self.current
    }

    /// Notes that a `CODE` of the last file opened is already in the heap.
    pub(crate) fn preload(&mut self, id: i16, handle: u32) {
        if let Some(place) = self.find(Trap::LoadSeg, *b"CODE", id, true) {
            self.entry_mut(place).handle = Some(handle);
        }
    }

    /// The index of the map with this reference number. 0 stands for the system's.
    pub(super) fn index(&self, number: i16) -> Option<usize> {
        let number = if number == 0 { SYSTEM_FILE } else { number };
        self.maps.iter().position(|map| map.number == number)
    }

    pub(super) fn current_index(&self) -> usize {
        self.index(self.current).unwrap_or(0)
    }

    /// The resources of these maps, from the last map to the first.
    pub(super) fn among(
        &self,
        maps: std::ops::RangeInclusive<usize>,
    ) -> impl Iterator<Item = (Place, &Resource)> {
        maps.rev().flat_map(|map| {
            let entries = self.maps[map].entries.iter().enumerate();
            entries.map(move |(index, entry)| ((map, index), &entry.resource))
        })
    }

    /// The resources that a search passes: the current file's, and unless `is_shallow`, those of
    /// the files opened before it.
    pub(super) fn chain(&self, is_shallow: bool) -> impl Iterator<Item = (Place, &Resource)> {
        let current = self.current_index();
        self.among(if is_shallow { current } else { 0 }..=current)
    }

    pub(super) fn find(
        &mut self,
        trap: Trap,
        kind: [u8; 4],
        id: i16,
        is_shallow: bool,
    ) -> Option<Place> {
        let found = self
            .chain(is_shallow)
            .find(|(_, known)| (known.kind, known.id) == (kind, id));
        let place = found.map(|(place, _)| place);
        if place.is_none() {
            self.missed = Some((trap, Resource::new(kind, id, &[]).to_string()));
        }
        place
    }

    /// The names of the resources of one type, in all the open files.
    pub(crate) fn names(&self, kind: [u8; 4]) -> Vec<Vec<u8>> {
        let all = self.among(0..=self.maps.len() - 1);
        all.filter(|(_, found)| found.kind == kind)
            .filter_map(|(_, found)| found.name.clone())
            .collect()
    }

    pub(super) fn place_of(&self, handle: u32) -> Option<Place> {
        let mut maps = self.maps.iter().enumerate();
        maps.find_map(|(index, map)| {
            Some((
                index,
                map.entries
                    .iter()
                    .position(|entry| entry.handle == Some(handle))?,
            ))
        })
    }

    pub(super) fn map_mut(&mut self, index: usize) -> &mut Map {
        Arc::make_mut(&mut self.maps[index])
    }

    pub(super) fn entry_mut(&mut self, (map, index): Place) -> &mut Entry {
        &mut self.map_mut(map).entries[index]
    }

    /// Gives a resource's handle, which stays empty if it is so and `fills` is false.
    pub(super) fn load(
        &mut self,
        heap: &mut Heap,
        call: &mut Call,
        place: Place,
        fills: bool,
    ) -> Outcome {
        let entry = self.maps[place.0].entries[place.1].clone();
        let known = entry.handle.filter(|&handle| heap.data(handle).is_some());
        let Some(handle) = known.or_else(|| heap.new_empty_handle(call.memory)) else {
            return Ok(Err(MEM_FULL_ERR));
        };
        if known.is_none() {
            self.entry_mut(place).handle = Some(handle);
        }
        let resource = entry.resource;
        if fills && heap.data(handle).is_some_and(|data| data.start == 0) {
            if resource.is_compressed() {
                return Err(TrapError::Misuse(format!(
                    "{resource} is compressed, which needs System 7"
                )));
            }
            match heap.set_record(call, handle, &resource.data) {
                Err(TrapError::HeapFull) => return Ok(Err(MEM_FULL_ERR)),
                filled => filled?,
            }
            let flag = |attribute, flag| {
                if resource.attributes & attribute == 0 {
                    0
                } else {
                    flag
                }
            };
            let flags = flag(LOCKED_ATTRIBUTE, LOCKED) | flag(PURGEABLE_ATTRIBUTE, PURGEABLE);
            call.write(handle, &[RESOURCE | flags])?;
        }
        Ok(Ok(handle))
    }

    /// Notes that a handle is no longer a resource's, if it was.
    pub(crate) fn forget(&mut self, handle: u32) {
        if let Some(place) = self.place_of(handle) {
            self.entry_mut(place).handle = None;
        }
    }

    /// Drops all changes, and gives the paths of the files that had some.
    pub(crate) fn give_up(&mut self) -> Vec<String> {
        let closed = self.maps.split_off(1).into_iter();
        let changed = closed.filter(|map| map.attributes & MAP_CHANGED != 0);
        changed.filter_map(|map| map.path.clone()).collect()
    }

    /// The words for `error`, with its likely cause if the guest has used a resource that it never
    /// got.
    pub(crate) fn explain(&self, error: &TrapError) -> String {
        let (TrapError::Nil(_), Some((trap, resource))) = (error, &self.missed) else {
            return error.to_string();
        };
        let cause = match self.maps.len() {
            1 => "a program that is not an application has no resources".into(),
            _ => format!("there is no {resource}"),
        };
        format!(
            "{error}; _{} returned nil before it, because {cause}",
            trap.name()
        )
    }

    pub(crate) fn held_bytes(&self) -> usize {
        self.maps
            .iter()
            .map(|map| map.entries.len() * size_of::<Entry>())
            .sum()
    }
}
