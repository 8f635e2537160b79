//! An application: a file with a jump table in `CODE` 0, and its code in the other `CODE`s.

use std::sync::Arc;

use reptil_text::{mac_roman, printable};

use crate::archive;
use crate::bytes::{Fields, number};
use crate::containers::Container;
use crate::error::Error;
use crate::file::MacFile;
use crate::fork::Fork;
use crate::routines::{self, Routine};

const CODE: [u8; 4] = *b"CODE";

/// Where the first segment goes. The others follow it in the order of their numbers.
const FIRST_ADDRESS: u32 = 0x1_0000;
const ALIGNMENT: u32 = 0x100;
const MAX_CODE_BYTES: u32 = 2 << 20;
const MAX_WORLD_BYTES: usize = 512 << 10;

/// A 68000 application that is ready to be launched.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Application {
    /// Its name in Mac Roman. It is empty if its container has none.
    pub name: Vec<u8>,
    /// What held it.
    pub container: Container,
    /// Its resources.
    pub fork: Fork,
    /// Its code. Each segment has one place for the whole run, so that labels stay true.
    pub segments: Vec<CodeSegment>,
    /// The address of its first instruction.
    pub entry: u32,
    /// The bytes that it needs above A5.
    pub above_a5: u32,
    /// The bytes of its globals.
    pub below_a5: u32,
    /// How far above A5 its jump table is.
    pub table_offset: u32,
    /// The jump table, with no segment yet loaded.
    pub jump_table: Vec<u8>,
    /// Where the guest finds its own file, from the guest's folder. The launcher fills this in.
    pub path: String,
    /// The documents that it is to open. The launcher fills these in too.
    pub documents: Vec<Document>,
}

/// A `CODE` resource in its place.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct CodeSegment {
    /// The resource's number.
    pub id: i16,
    /// Where its first byte goes.
    pub address: u32,
    /// Its header, and then its code.
    pub bytes: Arc<[u8]>,
}

/// A file that the Finder hands to an application.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Document {
    /// From the guest's folder, with `/` between its parts.
    pub path: String,
    /// Its type.
    pub kind: [u8; 4],
}

impl Document {
    /// The document at `path`, of type `kind`.
    pub fn new(path: String, kind: [u8; 4]) -> Self {
        Self { path, kind }
    }
}

impl CodeSegment {
    /// The place of its first entry in the jump table, and how many it has.
    pub const HEADER_BYTES: u32 = 4;

    /// The routines in it that carry MacsBug names.
    pub fn routines(&self) -> Vec<Routine> {
        let code = self.bytes.get(Self::HEADER_BYTES as usize..);
        routines::find(code.unwrap_or_default(), self.address + Self::HEADER_BYTES)
    }
}

impl Application {
    /// The types of document that it tells the Finder of, in its `FREF`s.
    pub fn document_kinds(&self) -> impl Iterator<Item = [u8; 4]> {
        let references = self
            .fork
            .resources
            .iter()
            .filter(|found| &found.kind == b"FREF");
        let kinds = references.filter_map(|found| found.data.first_chunk().copied());
        kinds.filter(|kind| !matches!(kind, b"APPL" | b"****" | b"fold" | b"disk"))
    }

    /// The application that `bytes` hold. `None` if they are neither a Macintosh file nor an
    /// archive.
    pub fn parse(bytes: &[u8]) -> Result<Option<Self>, Error> {
        let Some((file, container)) = MacFile::unpack(bytes)? else {
            return archive::refuse_data(bytes).map(|()| None);
        };
        archive::refuse(&file)?;
        let fork = match file.resource_fork.is_empty() {
            true => Fork::default(),
            false => Fork::parse(&file.resource_fork)?,
        };
        let zero = fork.find(CODE, 0).ok_or_else(|| no_code(&file, &fork))?;
        let segments = place(&fork)?;
        let zero = Fields {
            bytes: &zero.data,
            format: "jump table, 'CODE' 0,",
        };
        let header = zero.slice(0, 16, "its header")?;
        let [above, below, length, offset] = [0, 4, 8, 12].map(|at| number(&header[at..at + 4]));
        let jump_table = zero.slice(16, length.max(8), "its entries")?.to_vec();
        let above = above.max(offset.saturating_add(jump_table.len()));
        if above.saturating_add(below) > MAX_WORLD_BYTES || offset % 2 == 1 || offset > 0x7FFF {
            return Err(zero.damaged(format!(
                "it asks for {below} bytes below A5 and {above} above, with the table at {offset}; \
                 the limit is {} KB in all",
                MAX_WORLD_BYTES >> 10
            )));
        }
        let entry =
            first_instruction(&jump_table, &segments).map_err(|cause| zero.damaged(cause))?;
        Ok(Some(Self {
            name: file.name,
            container,
            fork,
            segments,
            entry,
            above_a5: above as u32,
            below_a5: below as u32,
            table_offset: offset as u32,
            jump_table,
            path: String::new(),
            documents: Vec::new(),
        }))
    }
}

fn no_code(file: &MacFile, fork: &Fork) -> Error {
    let kind = printable(&mac_roman::decode(&file.kind()));
    Error::NotLaunchable(if fork.find(*b"cfrg", 0).is_some() {
        "this application is for a PowerPC, and has no 68000 code".into()
    } else if matches!(&file.kind(), b"APPL" | [0, 0, 0, 0]) {
        "this Macintosh file has no 'CODE' 0 resource, so it cannot be launched".into()
    } else {
        format!("this is a Macintosh document of type '{kind}'; name it after its application")
    })
}

fn place(fork: &Fork) -> Result<Vec<CodeSegment>, Error> {
    let mut code: Vec<_> = fork
        .resources
        .iter()
        .filter(|found| found.kind == CODE)
        .collect();
    code.sort_by_key(|resource| resource.id);
    code.dedup_by_key(|resource| resource.id);
    let (mut segments, mut address) = (Vec::new(), FIRST_ADDRESS);
    for resource in code {
        let (id, bytes) = (resource.id, resource.data.clone());
        if resource.is_compressed() {
            return Err(Error::NotLaunchable(format!(
                "{resource} is compressed, which needs System 7"
            )));
        } else if id != 0 {
            let length = (bytes.len() as u32).max(1).next_multiple_of(ALIGNMENT);
            segments.push(CodeSegment { id, address, bytes });
            address += length;
        }
    }
    match address - FIRST_ADDRESS {
        ..=MAX_CODE_BYTES => Ok(segments),
        _ => Err(Error::NoRoom(
            "an application may have at most 2 MB of code",
        )),
    }
}

/// An entry is the routine's offset, and then `MOVE #segment,-(SP)` and `_LoadSeg`.
fn first_instruction(table: &[u8], segments: &[CodeSegment]) -> Result<u32, String> {
    let [_, _, 0x3F, 0x3C, high, low, 0xA9, 0xF0, ..] = *table else {
        return Err("its first entry does not load a segment".into());
    };
    let id = i16::from_be_bytes([high, low]);
    let segment = segments.iter().find(|segment| segment.id == id);
    let segment = segment.ok_or(format!("it starts in 'CODE' {id}, which is missing"))?;
    let offset = CodeSegment::HEADER_BYTES as usize + number(&table[..2]);
    match offset + 2 <= segment.bytes.len() && offset.is_multiple_of(2) {
        true => Ok(segment.address + offset as u32),
        false => Err(format!("it starts at no instruction of 'CODE' {id}")),
    }
}
