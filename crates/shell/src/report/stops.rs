//! Breakpoints, and the reasons why a motion ends.

use std::fmt::Write;

use reptil_cpu::{Exception, WatchKind, Watchpoint};
use reptil_debug::{Breakpoint, Cause, Debugger, Halt, Trigger};
use reptil_mac::layout::ADDRESS_SPACE;
use reptil_text::printable;

use super::place;
use crate::{Sources, listing};

/// Why a motion ended, unless it simply arrived.
pub fn halt(debugger: &Debugger, halt: &Halt) -> Option<String> {
    Some(match halt {
        Halt::Breakpoint { id, cause } => {
            format!("Breakpoint {id}: {}", self::cause(debugger, *id, cause))
        }
        Halt::DebuggerCall => "The guest called the debugger.".into(),
        Halt::WantsKeys => "The guest waits for keys; `type TEXT` gives it a line.".into(),
        Halt::Asleep => "The processor is at a STOP; `interrupt LEVEL` can wake it.".into(),
        Halt::Exited(status) => format!("The guest has exited with status {status}."),
        Halt::Fault(fault) => {
            match reptil_boards::hints::after_fault(fault, debugger.cpu().memory()) {
                Some(hint) => format!("The guest cannot go on: {fault}. Note: {hint}."),
                None => format!("The guest cannot go on: {fault}."),
            }
        }
        Halt::Interrupted => "Interrupted.".into(),
        Halt::Oldest if *debugger.history().start() == 0 => "This is the start of the run.".into(),
        Halt::Oldest => {
            "This is the oldest step that is kept; those before it were dropped to save memory."
                .into()
        }
        Halt::NeverWritten => "No instruction or trap has written there.".into(),
        Halt::Edited => "It was last set from the debugger, at this step.".into(),
        Halt::WrittenByMachine => "The machine itself last wrote there, at this step.".into(),
        _ => return None,
    })
}

fn cause(debugger: &Debugger, id: u32, cause: &Cause) -> String {
    match (cause, debugger.breakpoint(id).map(|it| &it.trigger)) {
        (Cause::Access(hit), _) => {
            let verb = if hit.write { "writes" } else { "reads" };
            let by = match hit.by_machine {
                true => "the machine".into(),
                false => place(debugger, hit.pc),
            };
            let variable = debugger
                .symbols()
                .extent(hit.address)
                .filter(|it| !it.is_function);
            let name = variable.map(|_| format!(" ({})", place(debugger, hit.address)));
            let (name, memory) = (name.unwrap_or_default(), debugger.cpu().memory());
            let mut text = format!("{by} {verb} ${:06X}{name}; now it holds $", hit.address);
            // Of a long range, the part that was used.
            let Watchpoint {
                address, length, ..
            } = hit.watchpoint;
            let (start, length) = match length {
                ..=4 => (address, length),
                _ => (
                    hit.address,
                    (address % ADDRESS_SPACE + length)
                        .saturating_sub(hit.address)
                        .min(4),
                ),
            };
            for offset in 0..length {
                let _ = write!(text, "{:02X}", memory.peek_u8(start.wrapping_add(offset)));
            }
            text
        }
        (Cause::Exception(exception), _) => exception.to_string(),
        (_, Some(Trigger::Addresses(_))) => place_and_line(debugger, listing::pc(debugger)),
        (_, Some(waited_for)) => trigger(debugger, waited_for),
        (_, None) => place(debugger, listing::pc(debugger)),
    }
}

pub(crate) fn breakpoint(debugger: &Debugger, breakpoint: &Breakpoint) -> String {
    let mut text = trigger(debugger, &breakpoint.trigger);
    if let Some(condition) = &breakpoint.condition {
        let _ = write!(text, " if {condition}");
    }
    if breakpoint.count > 1 {
        let _ = write!(text, " count {}", breakpoint.count);
    }
    if breakpoint.is_temporary {
        text += " (temporary)";
    }
    if breakpoint.is_pending {
        text += ", once a verb has that name";
    }
    text
}

fn trigger(debugger: &Debugger, trigger: &Trigger) -> String {
    match trigger {
        Trigger::Address(address) => place_and_line(debugger, *address),
        Trigger::Addresses(addresses) => {
            let first = addresses.first().map(|&it| place_and_line(debugger, it));
            format!(
                "{}, one of {} copies",
                first.unwrap_or_default(),
                addresses.len()
            )
        }
        Trigger::UsersCall(name) => format!("{} in your own line and verbs", printable(name)),
        Trigger::Name(name) => printable(name),
        Trigger::Access(watch) => {
            let kind = match watch.kind {
                WatchKind::Read => "a read of",
                WatchKind::Write => "a write to",
                WatchKind::Access => "any use of",
            };
            let last = watch.address.wrapping_add(watch.length).wrapping_sub(1);
            let last = (watch.length > 1).then(|| format!("-${:06X}", last % ADDRESS_SPACE));
            format!(
                "{kind} ${:06X}{}",
                watch.address % ADDRESS_SPACE,
                last.unwrap_or_default()
            )
        }
        Trigger::Trap(Some(trap)) => format!("_{}", trap.name()),
        Trigger::Trap(None) => "any trap".into(),
        Trigger::Exception(Some(vector)) => Exception::name(*vector),
        _ => "any exception".into(),
    }
}

fn place_and_line(debugger: &Debugger, address: u32) -> String {
    let symbols = debugger.symbols();
    match symbols.line(address).filter(|_| symbols.has_statements()) {
        Some(line) => format!("{} ({})", place(debugger, address), Sources::name(line)),
        None => place(debugger, address),
    }
}
