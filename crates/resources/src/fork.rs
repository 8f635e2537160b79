//! A resource fork.
//!
//! ```text
//! header     where the data and the map are, and their lengths; then 240 spare bytes
//! data       for each resource, its length and its bytes
//! map        the header again, 6 spare bytes, attributes, where the next two lists are
//!   types    their count less 1; for each, its count less 1 and where its references are
//!   references  ID, where its name is, attributes, where its data is, 4 spare bytes
//!   names    Pascal strings
//! ```

use std::fmt;
use std::sync::Arc;

use reptil_text::{mac_roman, printable};

use crate::bytes::{Fields, long, number, word};
use crate::error::Error;
use crate::file::MAX_FORK_BYTES;

const FORMAT: &str = "resource fork";
const DATA_START: usize = 256;
const MAP_HEADER: usize = 28;
const TYPE_BYTES: usize = 8;
const REFERENCE_BYTES: usize = 12;
const NO_NAME: usize = 0xFFFF;

/// The resources of one file.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fork {
    /// In the order of the map.
    pub resources: Vec<Resource>,
    /// The map's own attributes.
    pub attributes: u16,
}

/// One resource. It prints as `'CODE' 1`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Resource {
    /// Its type.
    pub kind: [u8; 4],
    /// Its number.
    pub id: i16,
    /// In Mac Roman, of at most 255 bytes.
    pub name: Option<Vec<u8>>,
    /// $20 purgeable, $10 locked, $08 protected, $04 preloaded, $01 compressed.
    pub attributes: u8,
    /// Its bytes.
    pub data: Arc<[u8]>,
}

impl Resource {
    /// One with no name and no attributes.
    pub fn new(kind: [u8; 4], id: i16, data: &[u8]) -> Self {
        Self {
            kind,
            id,
            name: None,
            attributes: 0,
            data: data.into(),
        }
    }

    /// Whether it is packed in System 7's way, which is not undone here.
    pub fn is_compressed(&self) -> bool {
        self.attributes & 1 != 0 && self.data.starts_with(b"\xA8\x9Fer")
    }
}

impl fmt::Display for Resource {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let kind = printable(&mac_roman::decode(&self.kind));
        write!(f, "'{kind}' {}", self.id)
    }
}

impl Fork {
    /// Takes a resource fork apart.
    pub fn parse(bytes: &[u8]) -> Result<Self, Error> {
        let fork = Fields {
            bytes,
            format: FORMAT,
        };
        let header = fork.slice(0, 16, "its header")?;
        let field = |index: usize| number(&header[4 * index..][..4]);
        let data = fork.slice(field(0), field(2), "its data")?;
        let map = fork.slice(field(1), field(3), "its map")?;
        let in_map = |at: usize, length: usize, what: &str| {
            let outside = || fork.damaged(format!("{what} lies outside its map"));
            map.get(at..at + length).ok_or_else(outside)
        };
        let head = in_map(0, MAP_HEADER, "the list of types")?;
        let [attributes, types, names] = [22, 24, 26].map(|at| number(&head[at..at + 2]));
        let count = |bytes| (number(bytes) + 1) % 0x1_0000;
        let type_count = count(in_map(types, 2, "the list of types")?);
        let (mut resources, mut total) = (Vec::new(), 0);
        for kind in
            in_map(types + 2, type_count * TYPE_BYTES, "the list of types")?.chunks(TYPE_BYTES)
        {
            let length = count(&kind[4..6]) * REFERENCE_BYTES;
            let references = in_map(types + number(&kind[6..]), length, "a list of resources")?;
            for reference in references.chunks(REFERENCE_BYTES) {
                let mut resource =
                    Resource::new(kind.as_chunks().0[0], number(&reference[..2]) as i16, &[]);
                resource.attributes = reference[4];
                if let name @ ..NO_NAME = number(&reference[2..4]) {
                    let what = format!("the name of {resource}");
                    let length = number(in_map(names + name, 1, &what)?);
                    resource.name = Some(in_map(names + name + 1, length, &what)?.into());
                }
                let found = data.get(number(&reference[5..8])..).and_then(|rest| {
                    let (length, rest) = rest.split_at_checked(4)?;
                    rest.get(..number(length))
                });
                let found = found
                    .ok_or_else(|| fork.damaged(format!("{resource} lies outside its data")))?;
                // References that share their data or their list could ask for any amount of memory.
                total += found.len();
                if total > MAX_FORK_BYTES || resources.len() > map.len() / REFERENCE_BYTES {
                    return Err(fork.damaged("its resources overlap"));
                }
                resource.data = found.into();
                resources.push(resource);
            }
        }
        Ok(Self {
            resources,
            attributes: attributes as u16,
        })
    }

    /// Whether `bytes` start as a fork does that the Resource Manager has written, whole or not.
    pub(crate) fn has_usual_header(bytes: &[u8]) -> bool {
        let Some(header) = bytes.first_chunk::<16>() else {
            return false;
        };
        let [data, map, data_length, map_length] =
            [0, 4, 8, 12].map(|at| number(&header[at..at + 4]));
        data == DATA_START
            && map.checked_sub(data) == Some(data_length)
            && (MAP_HEADER..MAX_FORK_BYTES).contains(&map_length)
    }

    /// The resource with this type and number.
    pub fn find(&self, kind: [u8; 4], id: i16) -> Option<&Resource> {
        self.resources
            .iter()
            .find(|found| (found.kind, found.id) == (kind, id))
    }

    /// The fork as a file holds it. Resources of one type come together, and keep their order.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        let mut kinds = Vec::new();
        for resource in &self.resources {
            if !kinds.contains(&resource.kind) {
                kinds.push(resource.kind);
            }
        }
        let mut types = word(kinds.len().wrapping_sub(1)).to_vec();
        let (mut data, mut references, mut names) = (Vec::new(), Vec::new(), Vec::new());
        for &kind in &kinds {
            let of_kind = self.resources.iter().filter(|found| found.kind == kind);
            types.extend(kind);
            types.extend(word(of_kind.clone().count() - 1));
            types.extend(word(2 + kinds.len() * TYPE_BYTES + references.len()));
            for resource in of_kind {
                references.extend(resource.id.to_be_bytes());
                references.extend(word(
                    resource.name.as_ref().map_or(NO_NAME, |_| names.len()),
                ));
                references.extend(long(usize::from(resource.attributes) << 24 | data.len()));
                references.extend([0; 4]);
                if let Some(name) = &resource.name {
                    let too_long = Error::NoRoom("a resource's name has at most 255 characters");
                    names.push(u8::try_from(name.len()).map_err(|_| too_long)?);
                    names.extend(name);
                }
                data.extend(long(resource.data.len()));
                data.extend(&*resource.data);
            }
        }
        let names_at = MAP_HEADER + types.len() + references.len();
        let (map_at, map_length) = (DATA_START + data.len(), names_at + names.len());
        if names_at.max(names.len()) >= NO_NAME || map_at + map_length > MAX_FORK_BYTES {
            return Err(Error::NoRoom(
                "a resource fork holds at most 16 MB, and 64 KB each of map and names",
            ));
        }
        let header = [DATA_START, map_at, data.len(), map_length]
            .map(long)
            .concat();
        let lists = [self.attributes.into(), MAP_HEADER, names_at]
            .map(word)
            .concat();
        let spare = [0; DATA_START - 16];
        let map = [&header, &spare[..6], &lists, &types, &references, &names].concat();
        Ok([&header, &spare[..], &data, &map].concat())
    }
}
