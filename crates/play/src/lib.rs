//! The Life ROM in its machine, for any face.
//!
//! The guest does all the work. A face only sets its globals before it starts, and reads them
//! later. They go by the names that `asm/life/life.asm` gives them.
//!
//! ```
//! use reptil_mac::{Limit, MemoryHost};
//!
//! let mut life = reptil_play::Life::boot()?;
//! life.load("block.cells", b"OO\nO.\n")?;
//! life.run_to_generation(1)?;
//! life.machine.run(&mut MemoryHost::default(), Limit::NONE);
//! assert_eq!(life.last_board()?.population(), 4);
//! # anyhow::Ok(())
//! ```

use anyhow::{Context, ensure};
use reptil_life::Board;
use reptil_mac::layout::A5;
use reptil_mac::{Image, Input, Key, Limit, Machine, Model};
use reptil_symbols::Symbols;
use reptil_text::mac_roman;

/// The name under which a host should let the guest read its first pattern, for the comments.
pub const FIRST_PATTERN: &str = "(first pattern)";

/// The room that the guest has for a pattern's name.
const MAX_NAME_BYTES: usize = 63;

/// The input that tells Life that a person is there, to be asked before a drawing is lost.
pub fn greeting() -> Input {
    Input::Key(Key::new(0x05, false))
}

/// The Life ROM in its machine.
#[non_exhaustive]
pub struct Life {
    /// The machine, to be run with any host.
    pub machine: Machine,
    /// The ROM's symbols.
    pub symbols: Symbols,
}

impl Life {
    /// Stops when the boot code has cleared the globals, and before Life has looked at them.
    pub fn boot() -> anyhow::Result<Self> {
        let file = |name| reptil_builtin::rom(name).context("the Life ROM is not built in");
        let (rom, symbols) = (file("life.rom")?, reptil_text::decode(file("life.sym")?)?);
        let mut life = Self {
            machine: Machine::boot(&Image::parse(rom)?, Model::Macintosh)?,
            symbols: Symbols::parse(&symbols, rom)?,
        };
        let start = life.label("Start")?;
        let cpu = life.machine.cpu_mut();
        while cpu.registers().pc != start {
            ensure!(
                cpu.step() == reptil_cpu::Stop::Limit,
                "the Life ROM does not boot"
            );
        }
        Ok(life)
    }

    /// Puts the pattern in `file` on the board, with `name` in the window's title.
    pub fn load(&mut self, name: &str, file: &[u8]) -> anyhow::Result<()> {
        let board = Board::parse(file)?;
        let name = name.chars().map(|c| mac_roman::byte(c).unwrap_or(b'_'));
        let name: Vec<_> = name.take(MAX_NAME_BYTES).collect();
        self.set_string("Name", &name)?;
        self.set_string("Source", FIRST_PATTERN.as_bytes())?;
        self.set("Board", &board.to_bytes())?;
        self.set_wrapping(board.wraps)
    }

    /// Chooses whether each edge is next to the opposite one.
    pub fn set_wrapping(&mut self, wraps: bool) -> anyhow::Result<()> {
        self.set_flag("WrapFlag", wraps)
    }

    /// Tells Life whether the host keeps the last board, so that Quit need not ask.
    pub fn set_kept(&mut self, is_kept: bool) -> anyhow::Result<()> {
        self.set_flag("KeptFlag", is_kept)
    }

    /// Makes Life start by itself, and exit at generation `last`.
    pub fn run_to_generation(&mut self, last: u32) -> anyhow::Result<()> {
        self.set("LastGeneration", &last.to_be_bytes())?;
        self.set_flag("LimitFlag", true)?;
        self.set_flag("GoFlag", true)
    }

    /// The name of the file that the board came from. It is empty if there is none.
    pub fn source(&self) -> anyhow::Result<String> {
        let [length, name @ ..] = self.get::<{ MAX_NAME_BYTES + 1 }>("Source")?;
        let name = &name[..MAX_NAME_BYTES.min(length.into())];
        Ok(str::from_utf8(name).map_or_else(|_| mac_roman::decode(name).into(), String::from))
    }

    /// The board of a guest that has exited.
    pub fn last_board(&mut self) -> anyhow::Result<Board> {
        // Switched off, Life may be half way through a generation. At any trap it is not.
        if self.machine.cpu().registers().pc != self.label("Quit")? + 2 {
            self.machine.cpu_mut().run(Limit::NONE);
        }
        let mut board = Board::from_bytes(&self.get::<{ Board::BYTES }>("Board")?);
        board.wraps = self.get("WrapFlag")? != [0];
        Ok(board)
    }

    /// The number of the generation on the board.
    pub fn generation(&self) -> anyhow::Result<u32> {
        self.get("Generation").map(u32::from_be_bytes)
    }

    /// The address of a byte that is set while the board has a drawing that is not saved.
    pub fn drawn_flag(&self) -> anyhow::Result<u32> {
        self.address("DrawnFlag")
    }

    fn label(&self, name: &str) -> anyhow::Result<u32> {
        (self.symbols.address(name)).with_context(|| format!("the Life ROM has no label {name}"))
    }

    fn address(&self, global: &str) -> anyhow::Result<u32> {
        let found = self.symbols.globals().find(|&(name, _)| name == global);
        let (_, offset) = found.with_context(|| format!("the Life ROM has no global {global}"))?;
        Ok(A5.wrapping_add_signed(offset))
    }

    fn get<const N: usize>(&self, global: &str) -> anyhow::Result<[u8; N]> {
        let mut bytes = [0; N];
        self.machine
            .cpu()
            .memory()
            .peek(self.address(global)?, &mut bytes);
        Ok(bytes)
    }

    fn set(&mut self, global: &str, bytes: &[u8]) -> anyhow::Result<()> {
        let address = self.address(global)?;
        self.machine.cpu_mut().memory_mut().poke(address, bytes);
        Ok(())
    }

    fn set_string(&mut self, global: &str, text: &[u8]) -> anyhow::Result<()> {
        self.set(global, &[&[text.len() as u8], text].concat())
    }

    fn set_flag(&mut self, global: &str, is_set: bool) -> anyhow::Result<()> {
        self.set(global, &[if is_set { 0xFF } else { 0 }])
    }
}
