//! `reptil-cpu`.

use std::ops::Range;

use reptil_cpu::{
    Access, AccessKind, BusError, Cpu, Engine, Exception, FailedAccess, Fault, Limit, Memory,
    Policy, Registers, Snapshot, Stop, WatchHit, WatchKind, Watchpoint,
};

fn signatures<'s>() {
    let _: Limit = Limit::NONE;
    let _: fn(Memory) -> Cpu = Cpu::new;
    let _: fn(&mut Cpu, Engine) = Cpu::set_engine;
    let _: fn(&mut Cpu, Policy) = Cpu::set_policy;
    let _: fn(&Cpu) -> Registers = Cpu::registers;
    let _: fn(&mut Cpu, Registers) = Cpu::set_registers;
    let _: fn(&'s Cpu) -> &'s Memory = Cpu::memory;
    let _: fn(&'s mut Cpu) -> &'s mut Memory = Cpu::memory_mut;
    let _: fn(&Cpu) -> u64 = Cpu::cycles;
    let _: fn(&Cpu) -> u64 = Cpu::instructions;
    let _: fn(&Cpu) -> u64 = Cpu::native_instructions;
    let _: fn(&Cpu) -> bool = Cpu::is_stopped;
    let _: fn(&mut Cpu, u64) = Cpu::idle;
    let _: fn(&mut Cpu, Limit) -> Stop = Cpu::run;
    let _: fn(&mut Cpu) -> Stop = Cpu::step;
    let _: fn(&mut Cpu) -> Stop = Cpu::step_instruction_only;
    let _: fn(&mut Cpu, u8) = Cpu::interrupt;
    let _: fn(&mut Cpu, Registers, u32) = Cpu::finish_line_a;
    let _: fn(&mut Cpu) = Cpu::take_line_a;
    let _: fn(&mut Cpu, u32, bool) -> Stop = Cpu::bus_error;
    let _: fn() -> Memory = Memory::new;
    let _: fn(&mut Memory, Range<u32>, Access) = Memory::set_access;
    let _: fn(&Memory, u32) -> Access = Memory::access;
    let _: fn(&'s Memory, Range<u32>) -> &'s [u8] = Memory::bytes;
    let _: fn(&Memory, u32, &mut [u8]) = Memory::peek;
    let _: fn(&Memory, u32) -> u8 = Memory::peek_u8;
    let _: fn(&Memory, u32) -> u16 = Memory::peek_u16;
    let _: fn(&Memory, u32) -> u32 = Memory::peek_u32;
    let _: fn(&mut Memory, u32, &[u8]) = Memory::poke;
    let _: fn(&mut Memory, u32, &mut [u8]) -> Result<(), BusError> = Memory::read;
    let _: fn(&mut Memory, u32, &[u8]) -> Result<(), BusError> = Memory::write;
    let _: fn(&Registers) -> bool = Registers::is_supervisor;
    let _: fn(&mut Registers, u16) = Registers::set_sr;
    let _: fn(&Snapshot) -> u64 = Snapshot::cycles;
    let _: fn(&Snapshot) -> u64 = Snapshot::instructions;
    let _: fn(&Snapshot, Option<&Snapshot>) -> usize = Snapshot::size_beyond;
    let _: fn(&Cpu, Option<&Snapshot>) -> Snapshot = Cpu::snapshot;
    let _: fn(&mut Cpu, &Snapshot) = Cpu::restore;
    let _: fn(&Fault) -> u32 = Fault::pc;
    let _: fn(u8) -> String = Exception::name;
}

fn cpu_set_breakpoints(a: &mut Cpu, b: impl IntoIterator<Item = u32>) {
    Cpu::set_breakpoints(a, b)
}

fn cpu_set_watchpoints(a: &mut Cpu, b: impl IntoIterator<Item = Watchpoint>) {
    Cpu::set_watchpoints(a, b)
}

fn cpu_set_stop_on_exceptions(a: &mut Cpu, b: impl IntoIterator<Item = u8>) {
    Cpu::set_stop_on_exceptions(a, b)
}

fn engine_variants(it: Engine) {
    match it {
        Engine::Native | Engine::Interpreter | Engine::Eager => {}
        _ => {}
    }
}

fn limit_fields(it: Limit) {
    let Limit {
        instructions,
        cycles,
    } = it;
    let _: (u64, u64) = (instructions, cycles);
}

fn policy_fields(it: Policy) {
    let _: &bool = &it.serve_line_a;
    let _: &bool = &it.stop_on_unset_vector;
    let _: &bool = &it.stop_on_empty_memory;
}

fn access_variants(it: Access) {
    match it {
        Access::ReadWrite | Access::ReadOnly | Access::None => {}
        _ => {}
    }
}

fn bus_error_fields(it: BusError) {
    let BusError { address } = it;
    let _: (u32,) = (address,);
}

fn watchpoint_fields(it: Watchpoint) {
    let Watchpoint {
        address,
        length,
        kind,
    } = it;
    let _: (u32, u32, WatchKind) = (address, length, kind);
}

fn watch_kind_variants(it: WatchKind) {
    match it {
        WatchKind::Read | WatchKind::Write | WatchKind::Access => {}
    }
}

fn watch_hit_fields(it: WatchHit) {
    let _: &Watchpoint = &it.watchpoint;
    let _: &u32 = &it.address;
    let _: &bool = &it.write;
    let _: &u32 = &it.pc;
}

fn registers_fields(it: Registers) {
    let Registers {
        d,
        a,
        pc,
        sr,
        other_sp,
    } = it;
    let _: ([u32; 8], [u32; 8], u32, u16, u32) = (d, a, pc, sr, other_sp);
}

fn stop_variants(it: Stop) {
    match it {
        Stop::Limit | Stop::Stopped | Stop::Breakpoint => {}
        Stop::LineA { word } => {
            let _: u16 = word;
        }
        Stop::Watchpoint(a) => {
            let _: WatchHit = a;
        }
        Stop::Exception(a) => {
            let _: Exception = a;
        }
        Stop::Fault(a) => {
            let _: Fault = a;
        }
        _ => {}
    }
}

fn exception_fields(it: Exception) {
    let _: &u8 = &it.vector;
    let _: &u32 = &it.pc;
    let _: &Option<FailedAccess> = &it.access;
}

fn failed_access_fields(it: FailedAccess) {
    let _: &u32 = &it.address;
    let _: &AccessKind = &it.kind;
}

fn access_kind_variants(it: AccessKind) {
    match it {
        AccessKind::Read | AccessKind::Write | AccessKind::Fetch => {}
    }
}

fn fault_variants(it: Fault) {
    match it {
        Fault::Double { exception, access } => {
            let _: Exception = exception;
            let _: FailedAccess = access;
        }
        Fault::UnsetVector(a) => {
            let _: Exception = a;
        }
        Fault::EmptyMemory { pc, from } => {
            let _: u32 = pc;
            let _: Option<u32> = from;
        }
        _ => {}
    }
}
