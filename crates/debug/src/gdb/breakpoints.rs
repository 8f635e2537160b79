//! GDB's breakpoints and watchpoints. None of them changes the guest's memory.

use gdbstub::target::TargetResult;
use gdbstub::target::ext::breakpoints::{
    Breakpoints, HwBreakpoint, HwBreakpointOps, HwWatchpoint, HwWatchpointOps, SwBreakpoint,
    SwBreakpointOps, WatchKind as GdbKind,
};
use reptil_cpu::{Registers, WatchKind, Watchpoint};
use reptil_image::on_the_bus;

use super::target::{Reason, Target};
use crate::{Breakpoint, Cause, Trigger};

impl Target<'_> {
    /// What to tell GDB of a breakpoint, if it is one of GDB's.
    pub(super) fn own_reason(&mut self, id: u32, cause: Cause) -> Option<Reason> {
        let (_, trigger) = self.own.iter().find(|own| own.0 == id)?;
        if let &Trigger::Address(address) = trigger {
            let is_exact = |(_, own): &(u32, Trigger)| {
                *own == Trigger::Address(self.debugger.cpu().registers().pc)
            };
            let step = self.debugger.cpu().instructions();
            self.alias = (!self.own.iter().any(is_exact)).then_some((step, address));
        }
        let (Trigger::Access(watch), Cause::Access(hit)) = (trigger, cause) else {
            return Some(Reason::SwBreak(()));
        };
        let kind = match watch.kind {
            WatchKind::Read => GdbKind::Read,
            WatchKind::Write => GdbKind::Write,
            WatchKind::Access => GdbKind::ReadWrite,
        };
        // GDB knows a watchpoint only by an address inside it, with the high byte that it gave.
        let addr = watch.address - on_the_bus(watch.address) + hit.address;
        Some(Reason::Watch {
            tid: (),
            kind,
            addr,
        })
    }

    /// The registers as GDB sees them. It knows a breakpoint only by all 32 bits of PC, so at one
    /// PC has the high byte that GDB gave, which means nothing to the processor.
    pub(super) fn registers(&self) -> Registers {
        let mut registers = self.debugger.cpu().registers();
        let (step, pc) = (self.debugger.cpu().instructions(), registers.pc);
        if let Some((_, alias)) = self
            .alias
            .filter(|&(at, it)| at == step && on_the_bus(it) == on_the_bus(pc))
        {
            registers.pc = alias;
        }
        registers
    }

    fn add(&mut self, trigger: Trigger) -> TargetResult<bool, Self> {
        let id = self.debugger.add(Breakpoint::new(trigger.clone()));
        self.own.push((id, trigger));
        Ok(true)
    }

    fn remove(&mut self, trigger: Trigger) -> TargetResult<bool, Self> {
        let index = self.own.iter().position(|own| own.1 == trigger);
        Ok(index
            .and_then(|index| self.debugger.remove(self.own.remove(index).0))
            .is_some())
    }
}

fn access(address: u32, length: u32, kind: GdbKind) -> Trigger {
    let kind = match kind {
        GdbKind::Read => WatchKind::Read,
        GdbKind::Write => WatchKind::Write,
        GdbKind::ReadWrite => WatchKind::Access,
    };
    Trigger::Access(Watchpoint {
        address,
        length,
        kind,
    })
}

impl Breakpoints for Target<'_> {
    fn support_sw_breakpoint(&mut self) -> Option<SwBreakpointOps<'_, Self>> {
        Some(self)
    }

    fn support_hw_breakpoint(&mut self) -> Option<HwBreakpointOps<'_, Self>> {
        Some(self)
    }

    fn support_hw_watchpoint(&mut self) -> Option<HwWatchpointOps<'_, Self>> {
        Some(self)
    }
}

impl SwBreakpoint for Target<'_> {
    fn add_sw_breakpoint(&mut self, address: u32, _: usize) -> TargetResult<bool, Self> {
        self.add(Trigger::Address(address))
    }

    fn remove_sw_breakpoint(&mut self, address: u32, _: usize) -> TargetResult<bool, Self> {
        self.remove(Trigger::Address(address))
    }
}

impl HwBreakpoint for Target<'_> {
    fn add_hw_breakpoint(&mut self, address: u32, _: usize) -> TargetResult<bool, Self> {
        self.add(Trigger::Address(address))
    }

    fn remove_hw_breakpoint(&mut self, address: u32, _: usize) -> TargetResult<bool, Self> {
        self.remove(Trigger::Address(address))
    }
}

impl HwWatchpoint for Target<'_> {
    fn add_hw_watchpoint(
        &mut self,
        address: u32,
        length: u32,
        kind: GdbKind,
    ) -> TargetResult<bool, Self> {
        self.add(access(address, length, kind))
    }

    fn remove_hw_watchpoint(
        &mut self,
        address: u32,
        length: u32,
        kind: GdbKind,
    ) -> TargetResult<bool, Self> {
        self.remove(access(address, length, kind))
    }
}
