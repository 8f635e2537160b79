//! Signs that a guest was made for another machine, and what to tell its user.

mod later;

use reptil_cpu::{Access, Cpu, Engine, Limit, Memory, Stop, WatchKind, Watchpoint};
use reptil_image::{MACINTOSH_ROM, on_the_bus};
use reptil_machine::Fault;

use crate::Ecb;
use crate::typing::Vigil;

/// A guest is followed for so many instructions, to see whether it spins.
const TRIAL: u64 = 2000;

/// What `fault` suggests, if anything.
pub fn after_fault(fault: &Fault, memory: &Memory) -> Option<String> {
    use reptil_cpu::Fault::{Double, UnsetVector};
    let Fault::Processor(fault) = fault else {
        return None;
    };
    let (vector, access) = match *fault {
        UnsetVector(exception) => (Some(exception.vector), exception.access),
        Double { exception, access } => (Some(exception.vector), exception.access.or(Some(access))),
        _ => (None, None),
    };
    let pc = fault.pc();
    let missing = access.map(|access| on_the_bus(access.address));
    let missing = missing.filter(|&at| at >= MACINTOSH_ROM && memory.access(at) == Access::None);
    Some(match vector {
        Some(47) => "TRAP #15 calls the EASy68K simulator; try --machine easy68k".into(),
        Some(11) if memory.peek_u32(pc) == u32::MAX => {
            "$FFFFFFFF is EASy68K's SIMHALT; try --machine easy68k".into()
        }
        Some(46) => "TRAP #14 calls the TUTOR monitor; with --machine ecb, name its image too and \
                     start the program from its prompt"
            .into(),
        _ if let Some((at, what)) = later::instruction_near(memory, pc) => format!(
            "this looks like 68020 code: the instruction at ${at:06X} {what}, which a 68000 lacks. \
             Build the program, and its libraries, with -m68000"
        ),
        _ => format!(
            "a Macintosh has nothing at ${:06X}; --machine bare has RAM there, and --serial puts a \
             chip anywhere",
            missing?
        ),
    })
}

/// What to say if the guest will poll the status of a serial chip for ever, because there is only
/// RAM in its place. It runs a copy of the guest for a short way.
pub fn while_running(cpu: &Cpu) -> Option<&'static str> {
    let memory = cpu.memory();
    // A Macintosh's own programs run there.
    let beside = memory.bytes(Ecb::TERMINAL + 4..Ecb::TERMINAL + 64);
    if memory.access(Ecb::TERMINAL) != Access::ReadWrite || beside.iter().any(|&byte| byte != 0) {
        return None;
    }
    let mut copy = Cpu::new(Memory::new());
    copy.set_engine(Engine::Interpreter);
    copy.restore(&cpu.snapshot(None));
    copy.set_watchpoints([Watchpoint {
        address: Ecb::TERMINAL,
        length: 1,
        kind: WatchKind::Read,
    }]);
    let limit = Limit {
        instructions: cpu.instructions() + TRIAL,
        ..Limit::NONE
    };
    let mut vigil = Vigil::default();
    while let Stop::Watchpoint(_) = copy.run(limit) {
        if vigil.look(&copy) {
            return Some(
                "the guest waits for a serial chip at $10040, and this machine has none; try \
                 --machine ecb, or --serial 6850@10040",
            );
        }
    }
    None
}
