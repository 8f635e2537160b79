//! A machine with its history and breakpoints, run from one step of interest to the next.
//!
//! The processor runs at full speed between them, even with breakpoints on verbs. Three tripwires
//! make that possible: a breakpoint where the kernel starts and a watchpoint on the dictionary tell
//! when names must be looked up again, and a watchpoint on a verb's status word tells of its call.

use std::collections::BTreeMap;
use std::ops::Range;

use reptil_cpu::{Cpu, WatchKind, Watchpoint};
use reptil_mac::{Host, Stop};
use reptil_verbs::Kernel;

use crate::history::{Arrival, History};
use crate::program::{self, Program};
use crate::subroutines::replay::KnownStacks;
use crate::{Breakpoint, Cause, Trigger};

/// Where a motion needs the processor to stop.
#[derive(Clone, Default)]
pub(crate) struct Needs {
    pub(crate) breakpoints: bool,
    pub(crate) addresses: Vec<u32>,
    pub(crate) watches: Vec<Watchpoint>,
    pub(crate) exceptions: bool,
}

pub(crate) struct Session {
    pub(crate) history: History,
    pub(crate) program: Program,
    pub(crate) breakpoints: BTreeMap<u32, Breakpoint>,
    pub(crate) call_stacks: KnownStacks,
    pub(crate) halts_when_idle: bool,
    needs: Needs,
    /// What the processor was last told. Telling it again may cost it its compiled code.
    armed: (Vec<u32>, Vec<Watchpoint>),
    dictionary: Vec<Range<u32>>,
    /// A verb is being entered, so every step is looked at until Next.
    is_entering_verb: bool,
}

pub(crate) fn writes_to(range: &Range<u32>) -> Watchpoint {
    Watchpoint {
        address: range.start,
        length: range.len() as u32,
        kind: WatchKind::Write,
    }
}

impl Session {
    pub(crate) fn new(history: History, program: Program) -> Self {
        Self {
            history,
            program,
            breakpoints: BTreeMap::new(),
            call_stacks: KnownStacks::default(),
            halts_when_idle: true,
            needs: Needs::default(),
            armed: Default::default(),
            dictionary: Vec::new(),
            is_entering_verb: false,
        }
    }

    pub(crate) fn cpu(&self) -> &Cpu {
        self.history.machine.cpu()
    }

    /// Sets the processor's breakpoints for a motion from the present step.
    pub(crate) fn arm(&mut self, needs: Needs) {
        self.needs = needs;
        self.look_up_names();
        let pc = program::pc(self.cpu());
        let is_entering = self
            .program
            .kernel
            .is_some_and(|k| k.inner_interpreter().contains(&pc));
        self.is_entering_verb =
            is_entering && self.heeded().any(|point| point.status_word().is_some());
    }

    /// Changes where the motion needs to stop.
    pub(crate) fn stop_at(&mut self, addresses: &[u32], watches: &[Watchpoint]) {
        if self.needs.addresses != addresses || self.needs.watches != watches {
            (self.needs.addresses, self.needs.watches) = (addresses.into(), watches.into());
            self.tell_processor();
        }
    }

    /// As [`History::advance`].
    pub(crate) fn advance(
        &mut self,
        live: Option<&mut (dyn Host + '_)>,
        until: u64,
    ) -> Option<Arrival> {
        let near = if self.is_entering_verb {
            self.history.step() + 1
        } else {
            until
        };
        let arrival = self.history.advance(live, until.min(near))?;
        let Some(kernel) = self.program.kernel else {
            return Some(arrival);
        };
        let pc = program::pc(self.cpu());
        let mut are_names_stale = pc == kernel.start();
        if pc == kernel.start() {
            self.program.first_stack = Some(self.cpu().registers().a[7]);
        }
        self.is_entering_verb &= pc != kernel.next();
        for seen in &arrival.seen {
            if let Stop::Watched(reptil_cpu::Stop::Watchpoint(hit)) = seen {
                self.is_entering_verb |= hit.pc == kernel.dispatch();
                are_names_stale |= hit.write
                    && self
                        .dictionary
                        .iter()
                        .any(|part| part.contains(&hit.address));
            }
        }
        if are_names_stale {
            self.look_up_names();
        }
        Some(arrival)
    }

    /// The breakpoints that `arrival` meets, by number.
    pub(crate) fn met_by(&self, arrival: &Arrival) -> Vec<(u32, Cause)> {
        let heeded = self
            .breakpoints
            .iter()
            .filter(|(_, point)| self.heeds(point));
        let met = heeded.filter_map(|(&id, point)| {
            Some((id, point.met_by(arrival, &self.program, self.cpu())?))
        });
        met.collect()
    }

    fn heeded(&self) -> impl Iterator<Item = &Breakpoint> {
        self.breakpoints.values().filter(|point| self.heeds(point))
    }

    fn heeds(&self, breakpoint: &Breakpoint) -> bool {
        self.needs.breakpoints && breakpoint.is_enabled
    }

    fn look_up_names(&mut self) {
        let cpu = self.history.machine.cpu();
        for point in self.breakpoints.values_mut() {
            point.resolve(&self.program, cpu);
        }
        let has_names = self.heeded().any(|point| point.trigger.name().is_some());
        let verbs = has_names
            .then(|| self.program.verbs(cpu.memory()))
            .flatten();
        self.dictionary = verbs.map(|verbs| verbs.dictionary()).unwrap_or_default();
        self.tell_processor();
    }

    fn tell_processor(&mut self) {
        let Needs {
            mut addresses,
            watches: needed,
            ..
        } = self.needs.clone();
        let mut watches = Vec::new();
        let (mut vectors, mut heeds_traps) = (Vec::new(), false);
        vectors.extend((0..=u8::MAX).filter(|_| self.needs.exceptions));
        addresses.extend(self.program.kernel.map(Kernel::start));
        for point in self.heeded() {
            addresses.extend(point.addresses());
            match point.trigger {
                Trigger::Access(watch) => watches.push(watch),
                Trigger::Exception(None) => vectors.extend(0..=u8::MAX),
                Trigger::Exception(vector) => vectors.extend(vector),
                Trigger::Trap(_) => heeds_traps = true,
                _ => {}
            }
        }
        // Only the first watchpoint that sees an access is named, so the tripwires come last.
        watches.extend(needed);
        watches.extend(self.heeded().filter_map(Breakpoint::status_word));
        watches.extend(self.dictionary.iter().map(writes_to));

        self.history.machine.set_stop_at_traps(heeds_traps);
        let cpu = self.history.machine.cpu_mut();
        cpu.set_stop_on_exceptions(vectors);
        if addresses != self.armed.0 {
            cpu.set_breakpoints(addresses.iter().copied());
        }
        if watches != self.armed.1 {
            cpu.set_watchpoints(watches.iter().copied());
        }
        self.armed = (addresses, watches);
    }
}
