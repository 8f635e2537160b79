//! A program as a Macintosh application, laid out as MDS's linker did it.

use std::ops::Range;

use reptil_isa::{Operation, decode_bytes};
use reptil_resources::{Container, Fork, MacFile, Resource};
use reptil_text::mac_roman;

use crate::control::Control;
use crate::error::{Problem, Problems, Result};
use crate::program::Program;
use crate::report::Errors;
use crate::source::Span;

const CODE: [u8; 4] = *b"CODE";
const PURGEABLE: u8 = 0x20;
const PRELOADED: u8 = 0x04;
/// The high byte of the Finder's flags, and its bit for a file with a BNDL.
const FINDER_FLAGS: usize = 8;
const HAS_BUNDLE: u8 = 0x20;
const MAX_NAME_BYTES: usize = 31;

/// The jump table starts this far above A5, and has one entry.
const TABLE_OFFSET: u32 = 32;
const ENTRY_BYTES: u32 = 8;
/// `MOVE.W #1,-(SP)` and `_LoadSeg`.
const LOAD_SEGMENT: [u8; 6] = [0x3F, 0x3C, 0x00, 0x01, 0xA9, 0xF0];
/// The segment's first entry in the table, and the number of its entries.
const SEGMENT_HEADER: [u8; 4] = [0, 0, 0, 1];

impl Program {
    /// The program as an application in MacBinary: CODE 0, its code as CODE 1, and its resources.
    /// With no code it is a plain file of resources. `name` is used if `control` has none.
    ///
    /// ```
    /// let program = reptil_asm::assemble_text(" RTS")?;
    /// let file = program.to_macbinary(&reptil_asm::Control::default(), "Idle")?;
    /// assert_eq!((&file[1..6], &file[65..73]), (&b"\x04Idle"[..], &b"APPL????"[..]));
    /// # Ok::<(), reptil_asm::Errors>(())
    /// ```
    pub fn to_macbinary(
        &self,
        control: &Control,
        name: &str,
    ) -> std::result::Result<Vec<u8>, Errors> {
        let file = self.check_movable().and_then(|()| self.file(control, name));
        file.map_err(|problem| {
            let mut problems = Problems::default();
            problems.add(problem);
            Errors::new(problems, self.source.clone())
        })
    }

    fn file(&self, control: &Control, name: &str) -> Result<Vec<u8>> {
        let name = control.name.as_deref().unwrap_or(name);
        let spelt = mac_roman::encode(name)
            .ok()
            .filter(|bytes| (1..=MAX_NAME_BYTES).contains(&bytes.len()) && !bytes.contains(&b':'));
        let name = spelt.ok_or_else(|| {
            Problem::new(None, format!("a Macintosh file cannot be called `{name}`")).help(format!(
                "a name has up to {MAX_NAME_BYTES} characters of Mac Roman, and no colon"
            ))
        })?;
        let mut fork = Fork::default();
        fork.resources = self.code_resources()?;
        let has_code = !fork.resources.is_empty();
        for own in &self.resources {
            if has_code && matches!((own.kind, own.id), (CODE, 0 | 1)) {
                let message = format!("RESOURCE 'CODE' {} is the linker's to make", own.id);
                return Err(Problem::new(None, message));
            }
            let mut resource =
                Resource::new(own.kind, own.id, self.bytes_at(own.addresses.clone()));
            resource.name = own
                .name
                .as_deref()
                .and_then(|name| mac_roman::encode(name).ok());
            resource.attributes = own.attributes;
            fork.resources.push(resource);
        }
        if fork.resources.is_empty() {
            return Err(Problem::new(
                None,
                "the program has no code and no resource",
            ));
        }
        let kind = if fork.find(CODE, 0).is_some() {
            b"APPL"
        } else {
            b"rsrc"
        };
        let mut file = MacFile::new(
            &name,
            control.kind.unwrap_or(*kind),
            control.creator.unwrap_or(*b"????"),
        );
        if control.has_bundle {
            file.finder_info[FINDER_FLAGS] |= HAS_BUNDLE;
        }
        let packed = fork.to_bytes().and_then(|bytes| {
            file.resource_fork = bytes;
            file.pack(Container::MacBinary)
        });
        packed.map_err(|error| Problem::new(None, error.to_string()))
    }

    /// What comes before the resources.
    fn code(&self) -> Range<u32> {
        let end = self.origin + self.bytes.len() as u32;
        let first = self.resources.first();
        self.origin..first.map_or(end, |first| first.addresses.start.min(end))
    }

    fn code_resources(&self) -> Result<Vec<Resource>> {
        let code = self.code();
        if code.is_empty() {
            return Ok(Vec::new());
        }
        let message = "the entry point must be in the first 32 KB of the code";
        let entry = (i16::try_from(self.entry.wrapping_sub(code.start)).ok())
            .filter(|_| code.contains(&self.entry))
            .ok_or_else(|| Problem::new(None, message))?;
        let sizes = [
            TABLE_OFFSET + ENTRY_BYTES,
            self.globals,
            ENTRY_BYTES,
            TABLE_OFFSET,
        ]
        .map(u32::to_be_bytes);
        let table = [sizes.as_flattened(), &entry.to_be_bytes(), &LOAD_SEGMENT].concat();
        let mut segment = [&SEGMENT_HEADER, self.bytes_at(code)].concat();
        segment.resize(segment.len().next_multiple_of(2), 0);
        let mut both = [
            Resource::new(CODE, 0, &table),
            Resource::new(CODE, 1, &segment),
        ];
        (both[0].attributes, both[1].attributes) = (PURGEABLE, PURGEABLE | PRELOADED);
        Ok(both.into())
    }

    /// The code and each resource are loaded on their own, wherever there is room.
    fn check_movable(&self) -> Result<()> {
        if self.fixed {
            let problem = Problem::new(
                None,
                "an application can be anywhere in memory, so it has no ORG",
            );
            return Err(problem.help("remove the ORG, or write a .bin, .elf or .s28"));
        }
        if let Some(span) = self.first_absolute {
            let problem = Problem::new(
                span,
                "an application can be anywhere in memory, but this is a label's absolute address",
            );
            return Err(problem.help("write label(PC), or store the distance between two labels"));
        }
        let resources = self
            .resources
            .iter()
            .map(|resource| resource.addresses.clone());
        let parts = Vec::from_iter([self.code()].into_iter().chain(resources));
        for (line, number) in self
            .source
            .lines
            .iter()
            .zip(0..)
            .filter(|(line, _)| line.is_code)
        {
            let (address, bytes) = (line.output.start, self.bytes_at(line.output.clone()));
            let target = decode_bytes(bytes)
                .ok()
                .and_then(|code| code.target(address));
            let own = &parts[parts.partition_point(|part| part.start <= address).max(1) - 1];
            // A label may stand just after the last byte, but is then no place to jump to.
            let is_elsewhere = |target: &u32| {
                let is_own = own.contains(target) || *target == own.end && takes_address(bytes);
                !is_own && (self.origin..parts[parts.len() - 1].end).contains(target)
            };
            if target.as_ref().is_some_and(is_elsewhere) {
                let span = Span {
                    line: number,
                    start: 0,
                    end: line.range.len() as u32,
                };
                let problem = Problem::new(
                    span,
                    "this reaches into another resource, which is loaded elsewhere",
                );
                return Err(problem.help("get its handle with _GetResource"));
            }
        }
        Ok(())
    }
}

fn takes_address(instruction: &[u8]) -> bool {
    decode_bytes(instruction)
        .is_ok_and(|code| matches!(code.operation, Operation::Lea | Operation::Pea))
}
