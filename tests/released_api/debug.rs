//! `reptil-debug`.

use std::io;
use std::ops::Range;
use std::ops::RangeInclusive;
use std::rc::Rc;

use reptil_cpu::{Cpu, Exception, Limit, Registers, WatchHit, Watchpoint};
use reptil_debug::{
    Breakpoint, Call, Calls, Cause, Debugger, Edit, Error, Expression, Frame, Halt, Motion,
    Profile, Thread, Trigger, VerbCost, gdb, gdb::Remote,
};
use reptil_mac::{Fault, Host, Image, Input, Machine, MemoryHost, Stop};
use reptil_symbols::Symbols;
use reptil_traps::Trap;
use reptil_verbs::{Verb, Verbs};

fn signatures<'a, 's>() {
    let _: fn(Trigger) -> Breakpoint = Breakpoint::new;
    let _: fn(&mut Machine, &Image) -> Result<Calls, Error> = Calls::new;
    let _: fn(&mut Calls, Option<u32>, &str, &mut Machine) -> Result<(), Error> = Calls::wait_for;
    let _: fn(&Calls) -> bool = Calls::is_waiting;
    let _: fn(&mut Calls, &mut Machine, &mut dyn Host, Limit) -> Result<Call, Stop> =
        Calls::next_call;
    let _: fn(&Calls, &Machine) -> u64 = Calls::end_of_last;
    let _: fn(&'s Calls) -> &'s [Call] = Calls::returned;
    let _: fn(&'a Calls, &'a Machine) -> Option<Thread<'a>> = Calls::thread;
    let _: fn(Machine, &Image) -> Debugger = Debugger::new;
    let _: fn(&'s Debugger) -> &'s Machine = Debugger::machine;
    let _: fn(&'s Debugger) -> &'s Cpu = Debugger::cpu;
    let _: fn(&'s Debugger) -> &'s Symbols = Debugger::symbols;
    let _: fn(&Debugger) -> bool = Debugger::has_kernel;
    let _: fn(&Debugger) -> bool = Debugger::is_language;
    let _: fn(&'s Debugger) -> Option<Thread<'s>> = Debugger::thread;
    let _: fn(&Debugger, &str) -> Result<Verb, Error> = Debugger::verb;
    let _: fn(&'s Debugger) -> &'s [u8] = Debugger::console;
    let _: fn(&Debugger) -> RangeInclusive<u64> = Debugger::history;
    let _: fn(&Debugger) -> usize = Debugger::history_bytes;
    let _: fn(&Debugger, &str) -> Result<Expression, Error> = Debugger::parse;
    let _: fn(&Debugger, &str) -> Result<u32, Error> = Debugger::address;
    let _: fn(&Debugger, &str) -> Result<Trigger, Error> = Debugger::place;
    let _: fn(&Debugger, &str) -> Result<Vec<Edit>, Error> = Debugger::assignments;
    let _: fn(&mut Debugger, Breakpoint) -> u32 = Debugger::add;
    let _: fn(&mut Debugger, u32) -> Option<Breakpoint> = Debugger::remove;
    let _: fn(&mut Debugger, Edit, &mut dyn Host) -> Halt = Debugger::edit;
    let _: fn(&mut Debugger, Input) = Debugger::type_ahead;
    let _: fn(&mut Debugger, Input, u64) = Debugger::schedule;
    let _: fn(&mut Debugger, bool) = Debugger::set_halts_when_idle;
    let _: fn(&mut Debugger, Motion, &mut dyn Host) -> Result<Halt, Error> = Debugger::go;
    let _: fn(&mut Debugger, Motion) -> Result<(), Error> = Debugger::start;
    let _: fn(&mut Debugger, &mut dyn Host) -> Option<Halt> = Debugger::proceed;
    let _: fn(&mut Debugger) = Debugger::cut_short;
    let _: fn(&Expression, &Cpu) -> Result<i64, Error> = Expression::value;
    let _: fn(&mut Debugger, &[u8], &mut dyn Remote) -> io::Result<()> = gdb::serve;
    let _: fn(&mut Machine, &Image, &mut dyn Host, Limit) -> Result<(Profile, Stop), Error> =
        Profile::of_run;
    let _: fn(&Thread<'a>) -> Verbs<'a> = Thread::verbs;
    let _: fn(&Thread<'a>) -> u32 = Thread::ip;
    let _: fn(&Thread<'a>) -> bool = Thread::is_between_tokens;
    let _: fn(&Thread<'a>) -> Option<Verb> = Thread::primitive;
    let _: fn(&Thread<'a>) -> Vec<Frame> = Thread::frames;
    let _: fn(&Thread<'a>, u32) -> u16 = Thread::cell;
}

fn debugger_breakpoints<'s>(a: &'s Debugger) -> impl Iterator<Item = (u32, &'s Breakpoint)> {
    Debugger::breakpoints(a)
}

fn thread_return_stack<'a, 's>(a: &'s Thread<'a>) -> impl Iterator<Item = (u32, u32)> + use<'a> {
    Thread::return_stack(a)
}

fn thread_parameter_stack<'a, 's>(
    a: &'s Thread<'a>,
) -> impl DoubleEndedIterator<Item = u16> + ExactSizeIterator + use<'a> {
    Thread::parameter_stack(a)
}

fn trigger_variants(it: Trigger) {
    match it {
        Trigger::Address(a) => {
            let _: u32 = a;
        }
        Trigger::Name(a) => {
            let _: String = a;
        }
        Trigger::Access(a) => {
            let _: Watchpoint = a;
        }
        Trigger::Trap(a) => {
            let _: Option<Trap> = a;
        }
        Trigger::Exception(a) => {
            let _: Option<u8> = a;
        }
        _ => {}
    }
}

fn breakpoint_fields(it: Breakpoint) {
    let _: &Trigger = &it.trigger;
    let _: &Option<Expression> = &it.condition;
    let _: &u64 = &it.count;
    let _: &u64 = &it.hits;
    let _: &bool = &it.is_pending;
}

fn call_fields(it: Call) {
    let _: &Rc<str> = &it.name;
    let _: &bool = &it.is_primitive;
    let _: &Option<u32> = &it.token_at;
    let _: &usize = &it.depth;
    let _: &u64 = &it.start;
    let _: &u64 = &it.entry;
}

fn error_variants(it: Error) {
    match it {
        Error::NoKernel | Error::NoVerb | Error::NoCaller => {}
        Error::Expression(a) => {
            let _: String = a;
        }
        Error::UnknownName { name, close } => {
            let _: String = name;
            let _: Option<String> = close;
        }
        _ => {}
    }
}

fn edit_variants(it: Edit) {
    match it {
        Edit::Registers(a) => {
            let _: Registers = a;
        }
        Edit::Memory { address, bytes } => {
            let _: u32 = address;
            let _: Vec<u8> = bytes;
        }
        Edit::Interrupt(a) => {
            let _: u8 = a;
        }
        _ => {}
    }
}

fn motion_variants(it: Motion) {
    match it {
        Motion::StepOver
        | Motion::StepOut
        | Motion::Continue
        | Motion::OverVerb
        | Motion::OutOfVerb
        | Motion::ReverseContinue => {}
        Motion::Step(a) => {
            let _: u64 = a;
        }
        Motion::Until(a) => {
            let _: Trigger = a;
        }
        Motion::IntoVerb(a) => {
            let _: u64 = a;
        }
        Motion::GoTo(a) => {
            let _: u64 = a;
        }
        Motion::Back(a) => {
            let _: u64 = a;
        }
        Motion::BackVerb(a) => {
            let _: u64 = a;
        }
        Motion::LastWrite(a) => {
            let _: Range<u32> = a;
        }
        _ => {}
    }
}

fn halt_variants(it: Halt) {
    match it {
        Halt::Done
        | Halt::DebuggerCall
        | Halt::WantsKeys
        | Halt::Asleep
        | Halt::Interrupted
        | Halt::Oldest
        | Halt::NeverWritten
        | Halt::Edited => {}
        Halt::Breakpoint { id, cause } => {
            let _: u32 = id;
            let _: Cause = cause;
        }
        Halt::Exited(a) => {
            let _: u8 = a;
        }
        Halt::Fault(a) => {
            let _: Fault = a;
        }
        _ => {}
    }
}

fn cause_variants(it: Cause) {
    match it {
        Cause::Code | Cause::Verb => {}
        Cause::Access(a) => {
            let _: WatchHit = a;
        }
        Cause::Exception(a) => {
            let _: Exception = a;
        }
        _ => {}
    }
}

fn verb_cost_fields(it: VerbCost) {
    let _: &String = &it.name;
    let _: &u64 = &it.calls;
    let _: &u64 = &it.own;
    let _: &u64 = &it.total;
}

fn profile_fields(it: Profile) {
    let _: &Vec<VerbCost> = &it.verbs;
    let _: &u64 = &it.next;
    let _: &u64 = &it.startup;
}

fn frame_fields(it: Frame) {
    let _: &Option<Verb> = &it.verb;
    let _: &u32 = &it.ip;
    let _: &Option<u32> = &it.slot;
}

struct Outside(MemoryHost);
impl gdb::Remote for Outside {
    fn receive(&mut self, _: Option<&Debugger>) -> io::Result<Option<u8>> {
        Ok(None)
    }
    fn send(&mut self, _: &[u8]) -> io::Result<()> {
        Ok(())
    }
    fn host(&mut self) -> &mut dyn Host {
        &mut self.0
    }
    fn monitor(&mut self, _: &mut Debugger, _: &str) -> String {
        String::new()
    }
    fn halted(&mut self, _: &Debugger, _: &Halt) {}
}
