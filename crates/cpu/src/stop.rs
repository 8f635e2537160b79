//! Why a run ended.

use std::fmt;

use crate::WatchHit;

/// Why [`Cpu::run`](crate::Cpu::run) returned. PC is always the next instruction to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The limit was reached, or the step is done.
    Limit,
    /// The processor has run STOP and waits for an interrupt.
    Stopped,
    /// PC is at an A-line word, which has not been counted. The host answers with
    /// [`finish_line_a`](crate::Cpu::finish_line_a) or [`take_line_a`](crate::Cpu::take_line_a).
    LineA {
        /// The word.
        word: u16,
    },
    /// PC is at one of [`Policy::serve_words`](crate::Policy::serve_words), which has not been
    /// counted. The host answers with [`finish_line_a`](crate::Cpu::finish_line_a).
    Call {
        /// The word.
        word: u16,
    },
    /// The instruction just finished used a device. Any other reason to stop is given instead.
    /// [`Memory::take_device_access`](crate::Memory::take_device_access) says what it did.
    Device,
    /// PC is at a breakpoint. [`Cpu::step`](crate::Cpu::step) gets past it.
    Breakpoint,
    /// The instruction just finished used watched memory.
    Watchpoint(WatchHit),
    /// A watched exception has been taken, and PC is at its handler.
    Exception(Exception),
    /// The guest cannot go on. What it was doing has been undone, so that it can be inspected.
    Fault(Fault),
}

/// An exception, and what caused it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exception {
    /// The vector's number. The handler's address is stored at four times this.
    pub vector: u8,
    /// The instruction that caused it, or for an interrupt the one that had to wait.
    pub pc: u32,
    /// For a bus or address error, the access that failed.
    pub access: Option<FailedAccess>,
    /// For an interrupt, its level.
    pub level: Option<u8>,
}

/// The access behind a bus or address error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FailedAccess {
    /// The address, with all 32 bits.
    pub address: u32,
    /// What the processor wanted there.
    pub kind: AccessKind,
}

/// The purpose of a bus cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AccessKind {
    /// Reading data.
    Read,
    /// Writing data.
    Write,
    /// Fetching an instruction.
    Fetch,
}

/// A state from which the guest cannot go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// An exception could not be taken, and neither could the bus or address error that followed.
    /// A 68000 halts.
    #[error("double fault: {exception}, then {}", second_fault(access))]
    Double {
        /// The exception that was being taken.
        exception: Exception,
        /// The access that failed in taking it.
        access: FailedAccess,
    },
    /// An exception's vector holds 0.
    #[error("{0}, and no handler is set (vector {vector} is 0)", vector = .0.vector)]
    UnsetVector(Exception),
    /// PC is in memory that holds only zeros.
    #[error("ran into empty memory at ${pc:06X}{}", origin(*from))]
    EmptyMemory {
        /// The first empty word.
        pc: u32,
        /// The instruction that led there, if one has run.
        from: Option<u32>,
    },
}

impl Fault {
    /// The address of the instruction at fault.
    pub fn pc(&self) -> u32 {
        match *self {
            Self::Double { exception, .. } | Self::UnsetVector(exception) => exception.pc,
            Self::EmptyMemory { pc, from } => from.unwrap_or(pc),
        }
    }
}

fn second_fault(access: &FailedAccess) -> String {
    let what = match access.kind {
        AccessKind::Write => "the supervisor stack cannot be written",
        AccessKind::Read => "the vector cannot be read",
        AccessKind::Fetch => "the handler cannot be fetched",
    };
    let odd = if access.address % 2 == 1 {
        "odd address "
    } else {
        ""
    };
    format!("{what} at {odd}${:06X}", access.address)
}

fn origin(from: Option<u32>) -> String {
    from.map_or(String::new(), |from| format!(", coming from ${from:06X}"))
}

/// Vector numbers.
pub(crate) mod vector {
    pub(crate) const BUS_ERROR: u8 = 2;
    pub(crate) const ADDRESS_ERROR: u8 = 3;
    pub(crate) const ILLEGAL: u8 = 4;
    pub(crate) const ZERO_DIVIDE: u8 = 5;
    pub(crate) const CHK: u8 = 6;
    pub(crate) const TRAPV: u8 = 7;
    pub(crate) const PRIVILEGE: u8 = 8;
    pub(crate) const TRACE: u8 = 9;
    pub(crate) const LINE_A: u8 = 10;
    pub(crate) const LINE_F: u8 = 11;
    /// Add the interrupt's level.
    pub(crate) const AUTOVECTOR: u8 = 24;
    /// Add the trap's number.
    pub(crate) const TRAP: u8 = 32;
}

impl Exception {
    pub(crate) fn new(vector: u8, pc: u32) -> Self {
        Self {
            vector,
            pc,
            access: None,
            level: None,
        }
    }

    /// What the exception with this vector is called, such as `address error` or `TRAP #3`.
    pub fn name(vector: u8) -> String {
        match vector {
            vector::BUS_ERROR => "bus error".into(),
            vector::ADDRESS_ERROR => "address error".into(),
            vector::ILLEGAL => "illegal instruction".into(),
            vector::ZERO_DIVIDE => "division by zero".into(),
            vector::CHK => "CHK out of bounds".into(),
            vector::TRAPV => "TRAPV overflow".into(),
            vector::PRIVILEGE => "privilege violation".into(),
            vector::TRACE => "trace exception".into(),
            vector::LINE_A => "A-line instruction".into(),
            vector::LINE_F => "F-line instruction".into(),
            25..=31 => format!("level {} interrupt", vector - vector::AUTOVECTOR),
            32..=47 => format!("TRAP #{}", vector - vector::TRAP),
            _ => format!("exception {vector}"),
        }
    }
}

impl fmt::Display for Exception {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at ${:06X}", Self::name(self.vector), self.pc)?;
        let Some(FailedAccess { address, kind }) = self.access else {
            return Ok(());
        };
        let doing = match kind {
            AccessKind::Read => "reading",
            AccessKind::Write => "writing",
            AccessKind::Fetch => "fetching an instruction from",
        };
        write!(f, " {doing} ${address:06X}")
    }
}
