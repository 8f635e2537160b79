//! Lays an image out in memory and sets the registers as a reset does.

use std::ops::Range;

use reptil_boards::{Bare, fit_rom};
use reptil_cpu::{Access, Cpu, Memory, Policy};
use reptil_image::{Image, LoadError};
use reptil_machine::{Blueprint, Board, Boots, Machine, power_on};
use reptil_resources::Application;
use reptil_traps::Trap;

use crate::layout::{A5, ADDRESS_SPACE, HEAP, LOW_MEMORY, ROM};
use crate::toolbox::{CUR_STACK_BASE, CURRENT_A5, Toolbox};

/// The first entry of a Macintosh program's jump table, which our programs do not use.
const EXIT_STUB: u32 = A5 + 32;

/// RAM that is added for an ELF comes in multiples of this.
const RAM_CHIP: u32 = 0x1_0000;

const PLUS_ROM_VERSION: u16 = 0x0075;
/// Where programs find the serial chip, the disk's and the VIA.
const PLUS_CHIPS: [Range<u32>; 4] = [
    0x9F_FF00..0xA0_0000,
    0xBF_FF00..0xC0_0000,
    0xDF_E000..0xE0_0000,
    0xEF_E000..0xF0_0000,
];

/// Which machine to build around the processor.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// 4 MB of RAM, a ROM, a screen and the traps.
    #[default]
    Macintosh,
    /// A plain 68000 with 16 MB of RAM and no traps.
    Bare,
}

impl Boots<Model> for Machine {}

impl Blueprint for Model {
    fn build(&self, image: &Image) -> Result<(Cpu, Box<dyn Board>), LoadError> {
        let (mut cpu, board) = match self {
            Self::Macintosh => macintosh(image)?,
            Self::Bare => Bare.build(image)?,
        };
        if let Some(below_a5) = image.below_a5 {
            let mut registers = cpu.registers();
            registers.a[5] = A5;
            registers.a[7] = build_a5_world(cpu.memory_mut(), below_a5)?;
            cpu.set_registers(registers);
        }
        Ok((cpu, board))
    }
}

fn macintosh(image: &Image) -> Result<(Cpu, Box<dyn Board>), LoadError> {
    let mut policy = Policy::default();
    policy.serve_line_a = true;
    let mut cpu = power_on(image, memory_map(image)?, A5, policy);
    if let Some(application) = &image.application {
        let toolbox = launch(application, &mut cpu)?;
        return Ok((cpu, Box::new(toolbox)));
    }
    let mut toolbox = Toolbox::new(free_heap(image), own_low_memory(cpu.memory()));
    // Any other image may be no Macintosh program, so it is left alone until it calls a trap.
    if image.is_rom || image.below_a5.is_some() {
        toolbox.wake(cpu.memory_mut(), 0);
    }
    Ok((cpu, Box::new(toolbox)))
}

/// Starts an application, with interrupts on and a ROM that holds only its version.
fn launch(application: &Application, cpu: &mut Cpu) -> Result<Toolbox, LoadError> {
    let memory = cpu.memory_mut();
    memory.poke(ROM + 8, &PLUS_ROM_VERSION.to_be_bytes());
    // A Plus has no bus errors, so programs get away with stray reads. Only its chips are missed.
    memory.set_access(ROM..ADDRESS_SPACE, Access::ReadOnly);
    for chip in PLUS_CHIPS {
        memory.set_access(chip, Access::None);
    }
    let no_room = reptil_resources::Error::NoRoom("the application does not fit in the heap");
    let (toolbox, world) = Toolbox::launch(application, memory).ok_or(no_room)?;
    let mut registers = cpu.registers();
    (registers.a[5], registers.a[7], registers.sr) = (world.a5, world.stack, 0x2000);
    cpu.set_registers(registers);
    Ok(toolbox)
}

fn memory_map(image: &Image) -> Result<Memory, LoadError> {
    let mut memory = Memory::new();
    memory.set_access(ROM..ADDRESS_SPACE, Access::None);
    for segment in &image.segments {
        if segment.address >= ROM {
            fit_rom(&mut memory, segment);
        } else if segment.end > ROM {
            let memory = "the 4 MB of RAM (a bare machine has 16 MB)";
            let end = segment.end.into();
            return Err(LoadError::TooLarge { end, memory });
        }
    }
    // An ELF that was linked for another machine brings its own RAM.
    for span in image.variables.iter().filter(|span| span.start >= ROM) {
        let chips = span.start / RAM_CHIP * RAM_CHIP..span.end.next_multiple_of(RAM_CHIP);
        memory.set_access(chips, Access::ReadWrite);
    }
    Ok(memory)
}

/// Does for an ELF what `asm/boot.asm` does for a ROM. Returns the stack pointer.
fn build_a5_world(memory: &mut Memory, below_a5: u32) -> Result<u32, LoadError> {
    if below_a5 > A5 - HEAP.end {
        let end = u64::from(HEAP.end) + u64::from(below_a5);
        let memory = "the room for globals";
        return Err(LoadError::TooLarge { end, memory });
    }
    let stack_base = A5 - below_a5.next_multiple_of(4);
    memory.poke(CURRENT_A5, &A5.to_be_bytes());
    memory.poke(CUR_STACK_BASE, &stack_base.to_be_bytes());
    memory.poke(EXIT_STUB, &Trap::ExitToShell.word().to_be_bytes());
    memory.poke(stack_base - 4, &EXIT_STUB.to_be_bytes());
    Ok(stack_base - 4)
}

fn free_heap(image: &Image) -> Range<u32> {
    let taken = (image.segments.iter())
        .map(|segment| segment.address..segment.end)
        .chain(image.variables.iter().cloned())
        .filter(|span| span.start < HEAP.end)
        .map(|span| span.end.next_multiple_of(4));
    taken.fold(HEAP.start, u32::max).min(HEAP.end)..HEAP.end
}

/// The part of low memory that holds the image's own code or data.
fn own_low_memory(memory: &Memory) -> Range<u32> {
    let mut used = LOW_MEMORY.filter(|&address| memory.peek_u8(address) != 0);
    let first = used.next();
    let last = used.next_back().or(first);
    // An instruction may start or end with zeros.
    first
        .zip(last)
        .map_or(0..0, |(first, last)| first - 8..last + 8)
}
