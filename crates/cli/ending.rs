//! How a run ended, as a message and an exit status.

use reptil_mac::{Machine, Stop};
use reptil_shell::trouble;
use reptil_symbols::Symbols;

use crate::output;
use crate::status::Status;

/// Says what went wrong, if anything did.
pub(crate) fn report(stop: &Stop, machine: &Machine, symbols: &Symbols) -> Status {
    match stop {
        Stop::Fault(fault) => {
            let cpu = machine.cpu();
            output::error(trouble::fault(fault, cpu, symbols));
            if let Some(hint) = reptil_boards::hints::after_fault(fault, cpu.memory()) {
                output::note(hint);
            }
            Status::Failure
        }
        Stop::Exited(1..) => Status::Failure,
        Stop::Paused => Status::Interrupted,
        _ => Status::Success,
    }
}

/// Why there is no next instruction, to follow "the run".
pub(crate) fn in_words(stop: &Stop) -> String {
    match stop {
        Stop::Fault(fault) => format!("failed ({fault})"),
        Stop::Exited(_) => "exited".into(),
        Stop::Asleep => "came to a STOP that nothing wakes".into(),
        Stop::Paused => "was interrupted".into(),
        _ => "reached its limit".into(),
    }
}
