//! Why a machine stopped running.

use reptil_traps::Trap;

/// Why [`Machine::run`](crate::Machine::run) returned.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The limit was reached, or the step was taken.
    Limit,
    /// The host answered [`Answer::Pause`](crate::Answer::Pause).
    Paused,
    /// The guest ended with this status, as by `_ExitToShell`, or was switched off.
    Exited(u8),
    /// The processor is at a STOP, and the host has nothing to wake it.
    Asleep,
    /// The guest has just called `_Debugger` or `_DebugStr`. It can go on.
    DebuggerCall,
    /// A breakpoint, watchpoint or exception that was set on the processor was met.
    Watched(reptil_cpu::Stop),
    /// The guest cannot go on.
    Fault(Fault),
}

impl Stop {
    /// `None` if the machine goes on after `stop`.
    pub fn from_processor(stop: reptil_cpu::Stop) -> Option<Self> {
        match stop {
            reptil_cpu::Stop::Limit | reptil_cpu::Stop::Stopped | reptil_cpu::Stop::Device => None,
            reptil_cpu::Stop::Fault(fault) => Some(Self::Fault(Fault::Processor(fault))),
            watched => Some(Self::Watched(watched)),
        }
    }
}

/// What a guest did that it cannot recover from.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// The processor halted, or has no code to run.
    #[error(transparent)]
    Processor(reptil_cpu::Fault),
    /// An A-line word is not one of the traps served.
    #[error("unknown trap {} at ${pc:06X}: this machine does not serve it", describe(*word))]
    UnknownTrap {
        /// The A-line word.
        word: u16,
        /// Its address.
        pc: u32,
    },
    /// A trap was called wrongly.
    #[error("_{} at ${pc:06X}: {cause}", trap.name())]
    BadCall {
        /// The trap.
        trap: Trap,
        /// The address of its word.
        pc: u32,
        /// What was wrong.
        cause: String,
    },
    /// A simulator's service was asked for what it does not do.
    #[error("{what} at ${pc:06X}: {cause}")]
    Unserved {
        /// What was called.
        what: String,
        /// The address of the call.
        pc: u32,
        /// Why it cannot be done.
        cause: String,
    },
}

impl Fault {
    /// The address of the instruction at fault.
    pub fn pc(&self) -> u32 {
        match self {
            Self::Processor(fault) => fault.pc(),
            Self::UnknownTrap { pc, .. } | Self::BadCall { pc, .. } | Self::Unserved { pc, .. } => {
                *pc
            }
        }
    }
}

fn describe(word: u16) -> String {
    let part = reptil_traps::left_out(word).map(|part| format!(", for {part},"));
    let part = part.unwrap_or_default();
    match reptil_traps::name_of(word) {
        Some(name) => format!("_{name} (${word:04X}){part}"),
        None => format!("${word:04X}{part}"),
    }
}
