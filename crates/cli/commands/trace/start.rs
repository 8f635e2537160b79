//! Brings a run to the place that `--from` names.

use reptil_cpu::{WatchKind, Watchpoint};
use reptil_mac::{Limit, Machine, Stop};
use reptil_verbs::Kernel;

use crate::host::Desk;
use crate::host::console::Plain;

/// Runs at full speed until PC is `address` or Next has found the verb there, or gives the reason
/// why neither happens.
pub(super) fn run_to(
    address: u32,
    machine: &mut Machine,
    desk: &mut Desk<Plain>,
    limit: Limit,
) -> Result<(), Stop> {
    machine.cpu_mut().set_breakpoints([address]);
    machine.cpu_mut().set_watchpoints([Watchpoint {
        address,
        length: 1,
        kind: WatchKind::Read,
    }]);
    loop {
        match desk.run(machine, limit) {
            Stop::Watched(reptil_cpu::Stop::Watchpoint(read))
                if Kernel::dispatching_at(machine.cpu().memory(), read.pc).is_none() => {}
            Stop::Watched(_) => break,
            other => return Err(other),
        }
    }
    machine.cpu_mut().set_breakpoints([]);
    machine.cpu_mut().set_watchpoints([]);
    Ok(())
}
