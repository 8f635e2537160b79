//! A 68000 and 16 MB of RAM.

use reptil_cpu::{Access, Cpu, Memory, Policy};
use reptil_image::{ADDRESS_SPACE, Image, LoadError, Segment};
use reptil_machine::{Blueprint, Board, power_on};

/// The stack of an image that has no reset vectors. It is where a Macintosh has it.
const STACK: u32 = 0x3F_A000;

/// ROM comes in multiples of this.
const ROM_CHIP: u32 = 0x1_0000;

/// A plain 68000 with 16 MB of RAM, no traps and no devices. A Macintosh's ROM is read-only.
#[derive(Debug, Clone, Copy, Default)]
pub struct Bare;

impl Bare {
    pub(crate) fn cpu(image: &Image) -> Cpu {
        let mut memory = Memory::new();
        if let Some(rom) = image.segments.first().filter(|_| image.is_rom) {
            fit_rom(&mut memory, rom);
        }
        power_on(image, memory, STACK, Policy::default())
    }
}

impl Blueprint for Bare {
    fn build(&self, image: &Image) -> Result<(Cpu, Box<dyn Board>), LoadError> {
        Ok((Self::cpu(image), self.duplicate()))
    }
}

impl Board for Bare {
    fn duplicate(&self) -> Box<dyn Board> {
        Box::new(Self)
    }
}

/// Makes the place of `segment` read-only, to the end of a 64 KB chip.
pub fn fit_rom(memory: &mut Memory, segment: &Segment) {
    // A chip has no ragged end, and the processor reads a little ahead.
    let end = (segment.end + 4).next_multiple_of(ROM_CHIP);
    memory.set_access(segment.address..end.min(ADDRESS_SPACE), Access::ReadOnly);
}
