//! Reads the binary files of SingleStepTests/m68000.
//!
//! Numbers are little-endian. A block starts with its size and a magic number.

use anyhow::{Context, Result, ensure};
use reptil_cpu::Registers;

use super::bus::Pins;

const FILE: u32 = 0x1A3F_5D71;
const CASE: u32 = 0xABC1_2367;
const NAME: u32 = 0x89AB_CDEF;
const STATE: u32 = 0x0123_4567;
const ACTIVITY: u32 = 0x4567_89AB;

// The kinds of bus activity.
const IDLE: u8 = 0;
const WRITE: u8 = 1;
const ABORTED_READ: u8 = 4;
const ABORTED_WRITE: u8 = 5;

/// One instruction, with the state before and after it.
pub(super) struct Case {
    pub(super) name: String,
    pub(super) before: State,
    pub(super) after: State,
    pub(super) cycles: u32,
    pub(super) bus: Vec<Pins>,
}

pub(super) struct State {
    /// Its PC is the address of the next fetch, which is ahead of the next instruction.
    pub(super) registers: Registers,
    pub(super) prefetch: [u16; 2],
    pub(super) words: Vec<(u32, u16)>,
}

pub(super) fn parse(bytes: &[u8]) -> Result<Vec<Case>> {
    let mut reader = Reader(bytes);
    ensure!(reader.long()? == FILE, "it is not a SingleStepTests file");
    let cases = (0..reader.long()?).map(|n| reader.case().with_context(|| format!("in case {n}")));
    let cases = cases.collect::<Result<_>>()?;
    ensure!(reader.0.is_empty(), "there is more after the last case");
    Ok(cases)
}

struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn case(&mut self) -> Result<Case> {
        self.block(CASE)?;
        self.block(NAME)?;
        let length = self.long()? as usize;
        let name = String::from_utf8_lossy(self.take(length)?).into_owned();
        let (before, after) = (self.state()?, self.state()?);
        self.block(ACTIVITY)?;
        let cycles = self.long()?;
        let bus = self.activity()?;
        Ok(Case {
            name,
            before,
            after,
            cycles,
            bus,
        })
    }

    /// The bus cycles. The idle times between them become their clocks.
    fn activity(&mut self) -> Result<Vec<Pins>> {
        let (mut cycles, mut clock) = (Vec::new(), 0);
        for _ in 0..self.long()? {
            let (kind, length) = (self.take(1)?[0], self.long()?);
            if kind != IDLE {
                cycles.push(Pins {
                    clock,
                    is_write: matches!(kind, WRITE | ABORTED_WRITE),
                    is_aborted: matches!(kind, ABORTED_READ | ABORTED_WRITE),
                    function_code: self.long()? as u8,
                    address: self.long()? & 0xFF_FFFE,
                    // An aborted read moves nothing. The file has a word that is nowhere in the case.
                    data: self.long()? as u16 * u16::from(kind != ABORTED_READ),
                    strobes: (self.long()? != 0, self.long()? != 0),
                });
            }
            clock += u64::from(length);
        }
        Ok(cycles)
    }

    fn state(&mut self) -> Result<State> {
        self.block(STATE)?;
        // The file has USP and then SSP, which is their order in user mode.
        let mut registers = Registers::default();
        let Registers { d, a, other_sp, .. } = &mut registers;
        for register in d.iter_mut().chain(a).chain([other_sp]) {
            *register = self.long()?;
        }
        registers.set_sr(self.long()? as u16);
        registers.pc = self.long()?;
        let prefetch = [self.long()? as u16, self.long()? as u16];
        let words = (0..self.long()?)
            .map(|_| Ok((self.long()?, u16::from_le_bytes(self.take(2)?.try_into()?))))
            .collect::<Result<_>>()?;
        Ok(State {
            registers,
            prefetch,
            words,
        })
    }

    fn block(&mut self, magic: u32) -> Result<()> {
        let (_size, found) = (self.long()?, self.long()?);
        ensure!(
            found == magic,
            "a block starts with {found:08X}, not {magic:08X}"
        );
        Ok(())
    }

    fn long(&mut self) -> Result<u32> {
        Ok(u32::from_le_bytes(self.take(4)?.try_into()?))
    }

    fn take(&mut self, length: usize) -> Result<&[u8]> {
        self.0.split_off(..length).context("the file is cut short")
    }
}
