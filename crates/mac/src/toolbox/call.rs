//! One call of a trap: its arguments, its result, and checked access to the guest's memory.

use reptil_cpu::{BusError, Memory, Registers};
use reptil_traps::{AUTO_POP_BIT, Slot, TOOLBOX_BIT, Trap};

use super::low_memory::LowMemory;
use crate::Host;
use crate::layout::ADDRESS_SPACE;

/// The most arguments that any trap takes.
const MAX_ARGUMENTS: usize = 9;

/// In an operating system trap's word. Without it the dispatcher restores A0, result or not.
pub(super) const GIVES_A0: u16 = 0x100;

/// What one call may [spend](Call::spend): 49,000 drawings that could each cover the screen.
const MAX_EFFORT: u64 = 1 << 30;

pub(super) type Served = Result<Reply, TrapError>;

/// How a manager ends a call.
#[derive(Debug, Clone, Copy)]
pub(super) enum Reply {
    /// The trap has no result, or no error.
    Done,
    /// The declared result. With no error for an operating system trap.
    Value(u32),
    /// An operating system trap failed with this code. A declared A0 is nil.
    Failed(i16),
    /// Not finished: the same trap word runs again at the next tick, or after the call's callback.
    Wait,
    Exit,
    Debugger,
}

impl Reply {
    pub(super) fn truth(value: bool) -> Self {
        Self::Value(value.into())
    }
}

/// Why a call cannot be served at all.
#[derive(Debug, thiserror::Error)]
pub(super) enum TrapError {
    #[error("it was given a pointer to ${0:06X}, where there is no memory that it may use")]
    BadAddress(u32),
    #[error("{0}")]
    Misuse(String),
    /// A misuse of nil, which is often what a call for a missing resource returned.
    #[error("{0}")]
    Nil(&'static str),
    /// The call needs a part of the system that is left out.
    #[error("it needs {0}, which this machine leaves out")]
    LeftOut(&'static str),
    #[error("the heap is full")]
    HeapFull,
    #[error("it is not served")]
    Unserved,
}

impl TrapError {
    pub(super) fn misuse(cause: impl Into<String>) -> Self {
        Self::Misuse(cause.into())
    }

    pub(super) fn address(&self) -> u32 {
        match self {
            Self::BadAddress(address) => *address,
            _ => 0,
        }
    }
}

impl From<BusError> for TrapError {
    fn from(error: BusError) -> Self {
        Self::BadAddress(error.address)
    }
}

/// A routine of the guest's that a trap calls.
pub(super) struct Callback {
    pub(super) routine: u32,
    /// As they lie on the stack, so the last first.
    pub(super) arguments: Vec<u8>,
}

pub(super) struct Call<'a> {
    /// For a package, the routine that the selector picked.
    pub(super) trap: Trap,
    /// The A-line word with its flags.
    pub(super) word: u16,
    /// As they will be on return. The arguments are already off the stack.
    pub(super) registers: Registers,
    pub(super) now: u64,
    pub(super) memory: &'a mut Memory,
    pub(super) low_memory: LowMemory,
    pub(super) host: &'a mut dyn Host,
    /// To be called before the trap returns, or before it runs again if it waits.
    pub(super) callback: Option<Callback>,
    /// The Boolean that a callback has just returned, if one has.
    pub(super) answer: Option<bool>,
    arguments: [u32; MAX_ARGUMENTS],
    effort: u64,
}

impl<'a> Call<'a> {
    pub(super) fn new(
        trap: Trap,
        word: u16,
        registers: Registers,
        now: u64,
        memory: &'a mut Memory,
        low_memory: LowMemory,
        host: &'a mut dyn Host,
    ) -> Self {
        Self {
            trap,
            word,
            registers,
            now,
            memory,
            low_memory,
            host,
            callback: None,
            answer: None,
            arguments: [0; MAX_ARGUMENTS],
            effort: 0,
        }
    }

    /// The first `N` declared arguments. A word is not sign-extended; a Boolean is 0 or 1; an
    /// Address has 24 bits.
    pub(super) fn arguments<const N: usize>(&self) -> [u32; N] {
        std::array::from_fn(|index| self.arguments[index])
    }

    pub(super) fn ticks(&self) -> u32 {
        super::ticks(self.now)
    }

    /// Counts work that is about to be done, in units of the time that it takes to ink a byte. A
    /// picture or a dialog can ask for hours of drawing in one call, which nothing could interrupt.
    pub(super) fn spend(&mut self, effort: u64) -> Result<(), TrapError> {
        self.effort += effort;
        match self.effort {
            ..=MAX_EFFORT => Ok(()),
            _ => Err(TrapError::misuse("that is too much drawing for one call")),
        }
    }

    pub(super) fn take_arguments(&mut self) -> Result<(), TrapError> {
        let auto_pop = TOOLBOX_BIT | AUTO_POP_BIT;
        self.registers.pc = match self.word & auto_pop == auto_pop {
            true => self.pop(Slot::Long)?,
            false => self.registers.pc.wrapping_add(2),
        };
        if self.trap.is_package() {
            let selector = self.pop(Slot::Word)? as u16;
            let unknown = || TrapError::Misuse(format!("selector {selector} is not served"));
            self.trap = self.trap.routine(selector).ok_or_else(unknown)?;
        }
        for (index, &(_, slot)) in self.trap.arguments().iter().enumerate().rev() {
            self.arguments[index] = match slot {
                Slot::D0 => self.registers.d[0],
                Slot::A0 => self.registers.a[0],
                Slot::A1 => self.registers.a[1],
                _ => self.pop(slot)?,
            };
        }
        Ok(())
    }

    pub(super) fn pop(&mut self, slot: Slot) -> Result<u32, TrapError> {
        let top = self.registers.a[7];
        self.registers.a[7] = top.wrapping_add(slot.stack_bytes());
        Ok(match slot {
            Slot::Boolean => (self.byte(top)? != 0).into(),
            Slot::Char => self.byte(top.wrapping_add(1))?.into(),
            Slot::Word => self.word(top)?.into(),
            Slot::Address => self.pointer(top)?,
            _ => self.long(top)?,
        })
    }

    /// Puts the result where the convention wants it.
    pub(super) fn finish(&mut self, reply: Reply) -> Result<(), TrapError> {
        self.log(reply);
        let (value, code) = match reply {
            Reply::Wait => return Ok(()),
            Reply::Value(value) => (value, 0),
            Reply::Failed(code) => (0, code),
            Reply::Done | Reply::Exit | Reply::Debugger => (0, 0),
        };
        let is_os_trap = self.word & TOOLBOX_BIT == 0;
        // A few of the utilities have a Toolbox trap's word, and the other convention.
        let gives_code = is_os_trap || self.trap.result() == Some(Slot::A0);
        if gives_code {
            self.registers.d[0] = i32::from(code) as u32;
        }
        let top = self.registers.a[7];
        match self.trap.result() {
            Some(Slot::D0) if code == 0 => self.registers.d[0] = value,
            Some(Slot::A0) if !is_os_trap || self.word & GIVES_A0 != 0 => {
                self.registers.a[0] = value
            }
            Some(Slot::Boolean) => self.set_word(top, u16::from(value != 0) << 8)?,
            Some(Slot::Word | Slot::Char) => self.set_word(top, value as u16)?,
            Some(Slot::Long | Slot::Address) => self.set_long(top, value)?,
            _ => {}
        }
        if gives_code {
            test_result(&mut self.registers);
        }
        Ok(())
    }

    fn log(&self, reply: Reply) {
        if !log::log_enabled!(log::Level::Debug) {
            return;
        }
        let arguments: Vec<_> = (self.trap.arguments().iter().zip(self.arguments))
            .map(|((name, _), value)| format!("{name}=${value:X}"))
            .collect();
        let result = match reply {
            Reply::Value(value) => format!(" -> ${value:X}"),
            Reply::Failed(code) => format!(" -> error {code}"),
            Reply::Wait => " waits".into(),
            _ => String::new(),
        };
        let (now, name) = (self.now, self.trap.name());
        log::debug!("CYC={now} _{name}({}){result}", arguments.join(", "));
    }

    pub(super) fn read<const N: usize>(&mut self, address: u32) -> Result<[u8; N], TrapError> {
        let mut bytes = [0; N];
        self.memory.read(address, &mut bytes)?;
        Ok(bytes)
    }

    pub(super) fn bytes(&mut self, address: u32, count: u32) -> Result<Vec<u8>, TrapError> {
        if count > ADDRESS_SPACE {
            return Err(TrapError::Misuse(format!(
                "{count} bytes is more than there is memory"
            )));
        }
        let mut bytes = vec![0; count as usize];
        self.memory.read(address, &mut bytes)?;
        Ok(bytes)
    }

    pub(super) fn byte(&mut self, address: u32) -> Result<u8, TrapError> {
        self.read(address).map(u8::from_be_bytes)
    }

    pub(super) fn word(&mut self, address: u32) -> Result<u16, TrapError> {
        self.read(address).map(u16::from_be_bytes)
    }

    pub(super) fn long(&mut self, address: u32) -> Result<u32, TrapError> {
        self.read(address).map(u32::from_be_bytes)
    }

    /// The characters of the Pascal string at `address`.
    pub(super) fn string(&mut self, address: u32) -> Result<Vec<u8>, TrapError> {
        let length = self.byte(address)?;
        self.bytes(address.wrapping_add(1), length.into())
    }

    pub(super) fn write(&mut self, address: u32, bytes: &[u8]) -> Result<(), TrapError> {
        Ok(self.memory.write(address, bytes)?)
    }

    pub(super) fn set_word(&mut self, address: u32, value: u16) -> Result<(), TrapError> {
        self.write(address, &value.to_be_bytes())
    }

    pub(super) fn set_long(&mut self, address: u32, value: u32) -> Result<(), TrapError> {
        self.write(address, &value.to_be_bytes())
    }
}

/// Sets the condition codes as `TST.W D0` does.
pub(super) fn test_result(registers: &mut Registers) {
    let low = registers.d[0] as i16;
    registers.sr = registers.sr & !0xF | u16::from(low < 0) << 3 | u16::from(low == 0) << 2;
}
