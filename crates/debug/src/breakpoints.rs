//! Breakpoints of every kind, and the test of whether a step meets one.

use reptil_cpu::{Cpu, WatchHit, WatchKind, Watchpoint};
use reptil_mac::Stop;
use reptil_mac::layout::ADDRESS_SPACE;
use reptil_traps::Trap;
use reptil_verbs::Verb;

use crate::history::Arrival;
use crate::program::{self, Program};
use crate::{Cause, Expression};

/// What a breakpoint waits for.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Trigger {
    /// The instruction at this address is about to run.
    Address(u32),
    /// PC comes to a label, or a verb is entered, which may be one that is defined later.
    Name(String),
    /// As `Address`, for any of these, such as the copies that a compiler made of a line.
    Addresses(Vec<u32>),
    /// The language's verb of this name is entered from the user's own line or verbs. For a verb
    /// of the user's, any call counts.
    UsersCall(String),
    /// Memory has been used.
    Access(Watchpoint),
    /// This trap, or any, is about to be called.
    Trap(Option<Trap>),
    /// The exception with this vector, or any, has been taken.
    Exception(Option<u8>),
}

impl Trigger {
    /// The label or verb that it waits for, if it goes by a name.
    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Name(name) | Self::UsersCall(name) => Some(name),
            _ => None,
        }
    }
}

/// A reason to end a run early.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Breakpoint {
    /// What it waits for.
    pub trigger: Trigger,
    /// It is met only when this is not 0.
    pub condition: Option<Expression>,
    /// It ends a run from the hit with this number on.
    pub count: u64,
    /// How often it has been met, going forwards.
    pub hits: u64,
    /// If false, it is kept but not heeded.
    pub is_enabled: bool,
    /// Whether it is removed once it has ended a run.
    pub is_temporary: bool,
    /// Whether its name has yet to be that of any label or verb.
    pub is_pending: bool,
    /// What its name stands for at this step.
    pub(crate) label: Option<u32>,
    pub(crate) verb: Option<Verb>,
}

impl Breakpoint {
    /// One that ends a run each time that it is met.
    pub fn new(trigger: Trigger) -> Self {
        Self {
            is_pending: trigger.name().is_some(),
            is_enabled: true,
            is_temporary: false,
            trigger,
            condition: None,
            count: 1,
            hits: 0,
            label: None,
            verb: None,
        }
    }

    pub(crate) fn resolve(&mut self, program: &Program, cpu: &Cpu) {
        if let Some(name) = self.trigger.name() {
            self.label = program.symbols.address(name);
            self.verb = program.entry(name, cpu.memory());
            self.is_pending &= self.label.is_none() && self.verb.is_none();
        }
    }

    /// The instructions that it stops at, as far as those are known at this step.
    pub fn addresses(&self) -> impl Iterator<Item = u32> {
        let places = match &self.trigger {
            Trigger::Address(address) => std::slice::from_ref(address),
            Trigger::Addresses(addresses) => addresses,
            _ => self.label.as_slice(),
        };
        let primitive = self.verb.as_ref().filter(|verb| verb.is_primitive());
        let places = places.iter().map(|address| address % ADDRESS_SPACE);
        places.chain(primitive.map(Verb::body))
    }

    /// A threaded verb has no instruction to stop at, but its status word is read on each call.
    pub(crate) fn status_word(&self) -> Option<Watchpoint> {
        let verb = self.verb.as_ref().filter(|verb| !verb.is_primitive())?;
        Some(status_word(verb))
    }

    pub(crate) fn met_by(&self, arrival: &Arrival, program: &Program, cpu: &Cpu) -> Option<Cause> {
        let mut seen = arrival.seen.iter().filter_map(|stop| match stop {
            Stop::Watched(seen) => self.sees(*seen),
            _ => None,
        });
        let cause = seen
            .next()
            .or_else(|| self.is_at(program, cpu).filter(|_| arrival.is_new))?;
        // The user must hear of a condition that has no value, so that counts as true.
        let is_false = |condition: &Expression| condition.value(cpu) == Ok(0);
        (!self.condition.as_ref().is_some_and(is_false)).then_some(cause)
    }

    fn sees(&self, seen: reptil_cpu::Stop) -> Option<Cause> {
        match (&self.trigger, seen) {
            (Trigger::Access(watch), reptil_cpu::Stop::Watchpoint(hit)) => {
                covers(watch, &hit).then_some(Cause::Access(hit))
            }
            (Trigger::Exception(vector), reptil_cpu::Stop::Exception(taken)) => vector
                .is_none_or(|vector| vector == taken.vector)
                .then_some(Cause::Exception(taken)),
            _ => None,
        }
    }

    fn is_at(&self, program: &Program, cpu: &Cpu) -> Option<Cause> {
        let pc = program::pc(cpu);
        let [a0, _, _, ip, rp, _, _, sp] = cpu.registers().a.map(|a| a % ADDRESS_SPACE);
        // Next leaves the body's address in A0, which tells a call from a branch to the start.
        let is_entered = |verb: &Verb| match verb.is_primitive() {
            true => a0 == verb.body() && pc == a0,
            false => {
                a0 == verb.body() && ip == a0 && program.kernel.is_some_and(|k| k.next() == pc)
            }
        };
        let is_users = |verb: &Verb| {
            let saved = cpu.memory().peek_u32(rp) % ADDRESS_SPACE;
            let returns = if verb.is_primitive() { ip } else { saved };
            let interpreter = program.interpreter(cpu.memory());
            interpreter.is_none_or(|it| it.is_users_call(verb, returns))
        };
        let is_here = match self.trigger {
            _ if cpu.is_stopped() => false,
            Trigger::UsersCall(_) if let Some(verb) = &self.verb => {
                return (is_entered(verb) && is_users(verb)).then_some(Cause::Verb);
            }
            _ if self.verb.as_ref().is_some_and(is_entered) => return Some(Cause::Verb),
            Trigger::Address(_) | Trigger::Addresses(_) => self.addresses().any(|it| it == pc),
            Trigger::Trap(None) => cpu.memory().peek_u16(pc) >> 12 == 0xA,
            Trigger::Trap(wanted) => {
                Trap::from_word(cpu.memory().peek_u16(pc)).is_some_and(|trap| {
                    wanted == Some(trap) || wanted == trap.routine(cpu.memory().peek_u16(sp))
                })
            }
            _ => self.label == Some(pc),
        };
        is_here.then_some(Cause::Code)
    }
}

pub(crate) fn status_word(verb: &Verb) -> Watchpoint {
    Watchpoint {
        address: verb.code,
        length: 2,
        kind: WatchKind::Read,
    }
}

/// The processor names one watchpoint for an access, though several may hold its address.
pub(crate) fn covers(watch: &Watchpoint, hit: &WatchHit) -> bool {
    let unseen = if hit.write {
        WatchKind::Read
    } else {
        WatchKind::Write
    };
    watch.kind != unseen && hit.address.wrapping_sub(watch.address % ADDRESS_SPACE) < watch.length
}
