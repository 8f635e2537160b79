//! A running machine as one side of a comparison.

use std::collections::VecDeque;
use std::io;

use reptil_cpu::{AccessKind, BusCycle, Registers};
use reptil_image::{Segment, on_the_bus};
use reptil_mac::{Limit, Machine, Stop};
use reptil_shell::state;
use reptil_symbols::Symbols;
use reptil_trace::{Access, Entry, Field, ReadError, Record, Source};

use super::Args;
use crate::host::Desk;
use crate::host::console::Plain;
use crate::images::ImageFile;

/// More interrupts than this make a command line too long to be of use.
const MOST_CHANGES: usize = 50;

/// A value that was read this many instructions ago may still be why a branch differs.
const RECENT: usize = 16;

pub(super) struct Live {
    machine: Machine,
    desk: Desk<Plain>,
    symbols: Symbols,
    segments: Vec<Segment>,
    has_started: bool,
    /// Whether entries tell of reads and writes, which costs time.
    pub(super) keeps_accesses: bool,
    /// The last few entries, as their indexes and registers.
    recent: VecDeque<(u64, Registers)>,
    /// Why there are no more instructions.
    pub(super) end: Option<Stop>,
    /// The debugger's commands for what the reference made the machine do, by instruction count.
    changes: Vec<(u64, String)>,
}

impl Live {
    pub(super) fn boot(file: &ImageFile, args: &Args) -> anyhow::Result<Self> {
        let image = args.machine.load(file)?;
        let mut console = Plain::writing_to(io::sink(), io::sink());
        if args.reference == *"-" {
            console = console.without_input();
        }
        let mut desk = Desk::new(console, &args.input)?;
        desk.has_limit = true;
        Ok(Self {
            machine: args.machine.boot_at(&mut desk.disk, &image, &file.name)?,
            desk,
            symbols: image.symbols,
            segments: image.segments,
            has_started: false,
            keeps_accesses: false,
            recent: VecDeque::new(),
            end: None,
            changes: Vec::new(),
        })
    }

    /// Returns any error that the host met.
    pub(super) fn finish(&mut self) -> anyhow::Result<()> {
        self.desk.finish(&self.machine)
    }

    pub(super) fn loaded(&self) -> Vec<(u32, &[u8])> {
        self.segments
            .iter()
            .map(|it| (it.address, &*it.bytes))
            .collect()
    }

    pub(super) fn last_index(&self) -> u64 {
        self.recent.back().map_or(0, |last| last.0)
    }

    /// The address and the PC of the latest read of memory that nothing has loaded or written, by
    /// the instruction with this index or, unless `is_exact`, by one shortly before it.
    pub(super) fn unloaded_read(&self, index: u64, is_exact: bool) -> Option<(u32, u32)> {
        let memory = self.machine.cpu().memory();
        let recent = self.recent.iter().rev();
        let mut recent = recent.filter(|(at, _)| *at == index || *at < index && !is_exact);
        recent.find_map(|(_, registers)| {
            let instruction =
                reptil_isa::decode_bytes(&state::code_at(memory, registers.pc)).ok()?;
            let mut reads = reptil_check::addresses_read(&instruction, registers).into_iter();
            Some((
                reads.find(|&address| memory.is_untouched(address))?,
                on_the_bus(registers.pc),
            ))
        })
    }

    pub(super) fn instruction_at(&self, pc: u32) -> String {
        state::instruction_at(self.machine.cpu().memory(), pc, &self.symbols)
    }

    /// The debugger's commands that bring a fresh machine to where this was after `index` steps.
    pub(super) fn commands_to_reach(&self, index: u64) -> Option<Vec<String>> {
        let changes = self.changes.iter().filter(|(at, _)| *at <= index);
        let stops = changes
            .map(|(at, change)| (*at, Some(change)))
            .chain([(index, None)]);
        let (mut commands, mut done) = (Vec::new(), 0);
        for (at, change) in stops {
            commands.extend((at > done).then(|| format!("step {}", at - done)));
            commands.extend(change.cloned());
            done = at;
        }
        (self.changes.len() <= MOST_CHANGES).then_some(commands)
    }

    fn entry(&self) -> Entry {
        let cpu = self.machine.cpu();
        Entry::new(state::record(cpu), cpu.instructions())
    }

    fn changed(&mut self, command: String) -> Option<Entry> {
        if self.changes.len() <= MOST_CHANGES {
            self.changes
                .push((self.machine.cpu().instructions(), command));
        }
        Some(self.entry())
    }
}

impl Source for Live {
    fn next(&mut self, wanted: u64) -> Result<Option<Entry>, ReadError> {
        let is_first = !std::mem::replace(&mut self.has_started, true);
        let done = self.machine.cpu().instructions();
        let instructions = wanted.max(done + u64::from(!is_first));
        if self.end.is_none() {
            // The cycles of a folded run would fill the memory.
            let logs_bus = self.keeps_accesses && instructions <= done + 1;
            self.machine.cpu_mut().set_bus_log(logs_bus);
            let stop = self.desk.run(
                &mut self.machine,
                Limit {
                    instructions,
                    ..Limit::NONE
                },
            );
            self.end = Some(stop).filter(|stop| *stop != Stop::Limit);
        }
        if self.end.is_some() {
            return Ok(None);
        }
        if self.recent.len() == RECENT {
            self.recent.pop_front();
        }
        let cpu = self.machine.cpu();
        self.recent.push_back((cpu.instructions(), cpu.registers()));
        let mut entry = self.entry();
        if self.keeps_accesses {
            let cycles = self.machine.cpu_mut().take_bus_cycles();
            let data = cycles.filter(|it| it.kind != AccessKind::Fetch && !it.is_aborted);
            let access = |it: BusCycle| {
                Access::new(
                    it.kind == AccessKind::Write,
                    it.address,
                    it.bytes,
                    it.data.into(),
                )
            };
            entry.accesses_before = Some(data.map(access).collect());
        }
        Ok(Some(entry))
    }

    fn is_live(&self) -> bool {
        true
    }

    fn adopt(&mut self, first: &Record) -> Option<Entry> {
        let old = self.entry().record;
        let mut registers = self.machine.cpu().registers();
        let idle_stack = Field::idle_stack(registers.sr);
        let mut command = String::from("set");
        let mut lend = |field: Field| {
            let value = first.get(field).unwrap_or_default();
            if old.get(field) != Some(value) {
                command += &format!(" {}=${value:X}", field.name());
            }
            value
        };
        registers.sr = lend(Field::SR) as u16;
        registers.other_sp = lend(idle_stack);
        for (register, field) in registers
            .d
            .iter_mut()
            .chain(&mut registers.a)
            .zip(Field::registers())
        {
            *register = lend(field);
        }
        self.machine.cpu_mut().set_registers(registers);
        self.changed(command)
    }

    fn interrupt(&mut self, level: u8) -> Option<Entry> {
        let cpu = self.machine.cpu();
        let mask = (cpu.registers().sr >> 8) as u8 & 7;
        let can_run = self.end.as_ref().is_none_or(|end| *end == Stop::Asleep);
        if !can_run || level > 7 || (level <= mask && level != 7) {
            return None;
        }
        self.end = None;
        self.machine.cpu_mut().interrupt(level);
        self.changed(format!("interrupt {level}"))
    }
}
