//! Motorola's MC68000 Educational Computer Board of 1981, which many later boards copy.
//!
//! ```text
//! $000000  RAM. At reset its first 8 bytes are the ROM's
//! $008000  ROM: the monitor
//! $00C000  ROM: a second pair of chips, as on the TS2
//! $010040  the terminal's 6850, on even addresses and level 5
//! $010041  the host's 6850, on odd addresses and level 6. Nothing is connected to it
//! ```
//!
//! All else is RAM, as on a board that has been expanded, and so is a ROM that no image fills.

use reptil_cpu::{Access, Cpu, Memory, Policy};
use reptil_image::{Image, LoadError};
use reptil_machine::{Blueprint, Board, power_on};

use crate::serial::{Serial, SerialBoard};

const ROM_BYTES: u32 = 0x4000;

/// The Educational Computer Board.
#[derive(Debug, Clone, Copy, Default)]
pub struct Ecb;

impl Ecb {
    /// Where the monitor is. It starts with the reset SSP and PC.
    pub const ROM: u32 = 0x8000;
    /// The status register of the terminal's 6850.
    pub const TERMINAL: u32 = 0x1_0040;
}

impl Blueprint for Ecb {
    fn build(&self, image: &Image) -> Result<(Cpu, Box<dyn Board>), LoadError> {
        let mut memory = Memory::new();
        for rom in [Self::ROM, Self::ROM + ROM_BYTES].map(|start| start..start + ROM_BYTES) {
            let mut filled = image.segments.iter().filter(|s| !s.bytes.is_empty());
            // A program that starts in RAM and runs on past it was made for a larger RAM.
            if filled.any(|s| s.address >= Self::ROM && s.address < rom.end && s.end > rom.start) {
                memory.set_access(rom, Access::ReadOnly);
            }
        }
        if let Some(vectors) = image.bytes_at(Self::ROM).first_chunk::<8>() {
            memory.poke(0, vectors);
        }
        let mut cpu = power_on(image, memory, Self::ROM, Policy::default());
        let ports = [
            Serial::acia(Self::TERMINAL, 5),
            Serial::acia(Self::TERMINAL + 1, 6),
        ];
        let board = SerialBoard::new(&ports, image, &mut cpu)?;
        Ok((cpu, Box::new(board)))
    }
}
