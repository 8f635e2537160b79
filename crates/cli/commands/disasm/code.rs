//! What can be learned about a file's bytes: where they load, and which are vectors and verbs.

use std::ops::Range;
use std::path::Path;

use anyhow::ensure;
use reptil_asm::Disassembly;
use reptil_cpu::Memory;
use reptil_image::{ADDRESS_SPACE, Format, Image, LoadError, Placement, RomHeader, on_the_bus};
use reptil_mac::layout::PROGRAM;
use reptil_symbols::{Copied, Symbols};
use reptil_verbs::Kernel;

use crate::images::{ImageFile, LoadArgs, entry_of};
use crate::output;

/// The exception vectors that the 68000 itself uses.
const VECTORS: u32 = 64;

/// A listing has no more parts than this. The last takes the rest, with zeros in the gaps.
const MOST_PARTS: usize = 64;

/// Where the kernel keeps the first token that it runs, just after its table.
const RUN_TOKEN: u16 = 12;

/// Bytes in one piece, with what the file tells about them.
#[derive(Default)]
pub(super) struct Code {
    origin: u32,
    bytes: Vec<u8>,
    symbols: Symbols,
    entry: Option<u32>,
    has_reset_vectors: bool,
    below_a5: Option<u32>,
    /// Data, and the comment for it.
    notes: Vec<(Range<u32>, String)>,
}

impl Code {
    /// The parts of the images, in order of address. If `whole`, they are one, with zeros between.
    pub(super) fn read(file: ImageFile, load: &LoadArgs, whole: bool) -> anyhow::Result<Vec<Self>> {
        let is_raw = match Format::of(&file.bytes) {
            _ if !load.more.is_empty() => false,
            Format::SRecords | Format::IntelHex => false,
            _ if !load.origin.is_empty() => true,
            _ => Image::place(&file.bytes, Placement::default())
                .inspect_err(|cause| {
                    if let LoadError::Empty | LoadError::Foreign(_) | LoadError::DamagedElf(_) =
                        cause
                    {
                        let name = file.name.display();
                        output::note(format_args!("{name} is shown as raw bytes: {cause}"));
                    }
                })
                .is_err(),
        };
        let mut parts = match is_raw {
            true => vec![Self::of_bytes(file, load)?],
            false => Self::of_image(load.gather(&file, None)?, whole),
        };
        for code in &mut parts {
            code.read_rom_header()?;
            code.notes = code.describe_verbs();
        }
        Ok(parts)
    }

    pub(super) fn disassembly(&self) -> Disassembly<'_> {
        let mut disassembly = Disassembly::new(&self.bytes, self.origin, &self.symbols);
        for (address, note) in self.vectors() {
            disassembly.describe_pointer(address, note);
        }
        for (addresses, note) in self.notes.iter().cloned() {
            disassembly.describe(addresses, note);
        }
        if let Some(entry) = self.entry {
            disassembly.set_entry(entry);
        }
        if let Some(bytes) = self.below_a5 {
            disassembly.set_globals(bytes);
        }
        disassembly
    }

    fn of_bytes(file: ImageFile, load: &LoadArgs) -> anyhow::Result<Self> {
        let (name, mut symbols) = (file.name.display(), file.symbols());
        ensure!(
            load.origin.len() <= 1,
            "--origin is given more than once for one file"
        );
        let linked = symbols.lines().next().map(|(addresses, _)| addresses.start);
        let origin = load.origin.first().copied().or(linked).unwrap_or(0);
        if linked.is_some_and(|linked| linked != origin) {
            output::note("the symbols are for another origin, so they are not used");
            symbols = Symbols::default();
        }
        ensure!(
            file.bytes.len() <= ADDRESS_SPACE as usize,
            "{name} is larger than the 16 MB that a 68000 can address"
        );
        let entry = load.entry.as_ref().map(|entry| entry_of(entry, &symbols));
        Ok(Self {
            origin,
            entry: entry.transpose()?,
            bytes: file.bytes,
            symbols,
            ..Self::default()
        })
    }

    /// The segments as they lie in memory. Those that touch are one part.
    fn of_image(mut image: Image, whole: bool) -> Vec<Self> {
        image.segments.retain(|segment| !segment.bytes.is_empty());
        image.segments.sort_by_key(|segment| segment.address);
        let most = if whole { 1 } else { MOST_PARTS };
        let mut parts: Vec<Self> = Vec::new();
        for segment in &image.segments {
            let is_apart = |part: &Self| segment.address > part.origin + part.bytes.len() as u32;
            if parts.len() < most && parts.last().is_none_or(is_apart) {
                parts.push(Self {
                    origin: segment.address,
                    entry: Some(on_the_bus(image.entry)),
                    has_reset_vectors: image.vectors == Some(segment.address),
                    below_a5: image.below_a5,
                    symbols: image.symbols.clone(),
                    ..Self::default()
                });
            }
            let part = parts.last_mut().expect("the first segment starts a part");
            let start = (segment.address - part.origin) as usize;
            let end = start + segment.bytes.len();
            part.bytes.resize(end.max(part.bytes.len()), 0);
            part.bytes[start..end].copy_from_slice(&segment.bytes);
        }
        parts
    }

    /// Learns where the program of a ROM with no symbols runs, such as a saved REPTIL system.
    fn read_rom_header(&mut self) -> anyhow::Result<()> {
        let header = RomHeader::parse(&self.bytes).filter(|_| self.symbols == Symbols::default());
        let Some((header, entry)) = header.zip(self.entry) else {
            return Ok(());
        };
        let start = self.origin + header.program_offset as u32;
        let from = start..start.saturating_add(header.program_length as u32);
        self.symbols.add_copy(Copied { from, to: PROGRAM });
        let memory = self.memory();
        if Kernel::language_at(&memory, PROGRAM).is_some() {
            // The language moves a part of itself again, and a saved system does the same.
            self.symbols = Symbols::default();
            for copy in ImageFile::read(Path::new("reptil"))?.symbols().copies() {
                self.symbols.add_copy(copy.clone());
            }
        }
        self.symbols.add_data(self.origin..entry);
        Ok(())
    }

    /// The reset vectors, and the exception vectors that lead into the code.
    fn vectors(&self) -> impl Iterator<Item = (u32, String)> {
        let count = match self.entry.filter(|_| self.has_reset_vectors) {
            Some(entry) if self.origin == 0 => (entry / 4).min(VECTORS),
            Some(_) => 2,
            None => 0,
        };
        (0..count)
            .zip(self.bytes.as_chunks().0)
            .filter_map(|(number, &long)| {
                let handler = u32::from_be_bytes(long);
                let is_set =
                    handler % 2 == 0 && (4 * number..self.bytes.len() as u32).contains(&handler);
                let note = match number {
                    0 => "reset SSP".into(),
                    1 => "reset PC".into(),
                    _ => is_set.then(|| format!("vector {number}"))?,
                };
                Some((self.origin + 4 * number, note))
            })
    }

    /// If the kernel is in the code, names its verbs and returns a note for each of their tokens.
    fn describe_verbs(&mut self) -> Vec<(Range<u32>, String)> {
        let memory = self.memory();
        let Some(kernel) = Kernel::find(&memory, &self.symbols) else {
            return Vec::new();
        };
        let verbs = kernel.verbs(&memory, &self.symbols);
        let word = |address: u32| address..address + 2;
        let first = verbs.step(kernel.address(RUN_TOKEN));
        let mut notes = vec![(word(first.address), verbs.describe(&first))];
        let mut labels = vec![
            ("CodeTable".into(), kernel.code_table()),
            ("Next".into(), kernel.next()),
        ];
        // Zeros where a verb should be mean that its table entry is really something else.
        for verb in verbs.all().filter(|verb| {
            verb.token < RUN_TOKEN
                || memory.peek_u32(verb.code) != 0
                || self.symbols.label(verb.code).is_some()
        }) {
            let entry = format!("token ${:02X}: {}", verb.token, verb.name);
            notes.push((word(kernel.address(verb.token)), entry));
            let kind = if verb.is_primitive() {
                "primitive"
            } else {
                "threaded"
            };
            notes.push((word(verb.code), kind.into()));
            let steps = verbs.steps(&verb).into_iter();
            notes.extend(steps.map(|step| (step.address..step.end, verbs.describe(&step))));
            labels.push((verb.name, verb.code));
        }
        for (name, address) in labels {
            if self.symbols.label(address).is_none() {
                self.symbols.add_label(&name, address);
            }
        }
        notes
    }

    /// Memory as it is once the boot code has made its copies.
    fn memory(&self) -> Memory {
        let mut memory = Memory::new();
        memory.poke(self.origin, &self.bytes);
        for copy in self.symbols.copies() {
            let bytes = memory.bytes(copy.from.clone()).to_vec();
            memory.poke(copy.to, &bytes);
        }
        memory
    }
}
