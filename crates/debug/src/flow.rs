//! The 68000's calls, returns and loops, as stepping over and out must follow them.

use reptil_cpu::{Cpu, Memory};
use reptil_isa::{Instruction, Operation};
use reptil_mac::layout::ADDRESS_SPACE;
use reptil_traps::{AUTO_POP_BIT, TOOLBOX_BIT};

use crate::program::pc;

/// The high bits of a trap that returns to its caller's caller.
const AUTO_POP: u16 = 0xA000 | TOOLBOX_BIT | AUTO_POP_BIT;

/// A depth of the 68000's stack.
#[derive(Clone, Copy)]
pub(crate) struct Level {
    is_supervisor: bool,
    sp: u32,
}

impl Level {
    pub(crate) fn of(cpu: &Cpu) -> Self {
        let registers = cpu.registers();
        Self {
            is_supervisor: registers.is_supervisor(),
            sp: registers.a[7],
        }
    }

    /// Whether the processor is no deeper. A deeper call, or a handler, may run the same code.
    fn is_regained(self, cpu: &Cpu) -> bool {
        let now = Self::of(cpu);
        now.is_supervisor == self.is_supervisor && now.sp.wrapping_sub(self.sp) as i32 >= 0
    }
}

/// Where control comes back after a call.
pub(crate) struct Landing {
    pub(crate) address: u32,
    level: Level,
    /// Whether the call keeps `address` just under `level`, as BSR and JSR do.
    is_pushed: bool,
}

impl Landing {
    pub(crate) fn after_call(cpu: &Cpu) -> Option<Self> {
        let call = decode(cpu.memory(), pc(cpu)).filter(is_call)?;
        Some(Self {
            address: (pc(cpu) + call.length()) % ADDRESS_SPACE,
            level: Level::of(cpu),
            is_pushed: matches!(call.operation, Operation::Bsr | Operation::Jsr),
        })
    }

    /// Where the handler that has just been entered comes back, if its frame is the short one.
    pub(crate) fn after_handler(cpu: &Cpu) -> Self {
        let (memory, mut interrupted) = (cpu.memory(), cpu.registers());
        let frame = interrupted.a[7];
        interrupted.a[7] = frame.wrapping_add(6);
        interrupted.set_sr(memory.peek_u16(frame));
        Self {
            address: memory.peek_u32(frame.wrapping_add(2)) % ADDRESS_SPACE,
            level: Level {
                is_supervisor: interrupted.is_supervisor(),
                sp: interrupted.a[7],
            },
            is_pushed: false,
        }
    }

    pub(crate) fn is_reached(&self, cpu: &Cpu) -> bool {
        // A routine that leaves results on the stack has put them where its return address was.
        let slot = cpu.memory().peek_u32(self.level.sp.wrapping_sub(4));
        let is_popped = self.is_pushed && slot % ADDRESS_SPACE != self.address;
        pc(cpu) == self.address && (is_popped || self.level.is_regained(cpu))
    }
}

/// A DBcc loop that is being run to its end. The stack's depth cannot tell this loop from a
/// recursive run of it, for each pass may push. So each call in its body is followed.
pub(crate) struct Loop {
    /// After the DBcc, and wherever else the body leaves it.
    exits: Vec<u32>,
    /// The exits, the calls and their landings.
    pub(crate) stops: Vec<u32>,
    call: Option<Landing>,
}

impl Loop {
    pub(crate) fn closed_at_pc(cpu: &Cpu) -> Option<Self> {
        let (memory, bottom) = (cpu.memory(), pc(cpu));
        let is_dbcc = |it: &Instruction| matches!(it.operation, Operation::Dbcc(_));
        let dbcc = decode(memory, bottom).filter(is_dbcc)?;
        let body = dbcc.target(bottom).filter(|&top| top <= bottom)?..=bottom;
        let (mut exits, mut stops) = (vec![bottom + dbcc.length()], Vec::new());
        let mut address = *body.start();
        while let Some(instruction) = decode(memory, address).filter(|_| address < bottom) {
            if is_call(&instruction) {
                stops.extend([address, address + instruction.length()]);
            } else if is_return(&instruction) || instruction.operation == Operation::Jmp {
                exits.push(address);
            } else if instruction.operation.is_branch() || is_dbcc(&instruction) {
                exits.extend(instruction.target(address).filter(|to| !body.contains(to)));
            }
            address += instruction.length();
        }
        stops.extend(&exits);
        Some(Self {
            exits,
            stops,
            call: None,
        })
    }

    /// Takes note of a new step, and tells whether the loop is over.
    pub(crate) fn is_left(&mut self, cpu: &Cpu) -> bool {
        if self.call.as_ref().is_some_and(|call| !call.is_reached(cpu)) {
            return false;
        }
        let pc = pc(cpu);
        self.call = Landing::after_call(cpu).filter(|call| self.stops.contains(&call.address));
        self.exits.contains(&pc)
    }
}

/// What an instruction means to a subroutine. The number is that of the step after it.
pub(crate) enum Doing {
    Work(u64),
    Call(Landing),
    Leave(u64),
}

impl Doing {
    pub(crate) fn next(cpu: &Cpu, level: Level) -> Self {
        let (memory, registers) = (cpu.memory(), cpu.registers());
        let follows_call = |address: u32| {
            let call = |length| {
                decode(memory, address.checked_sub(length)?).filter(|call| call.length() == length)
            };
            [2, 4, 6]
                .into_iter()
                .filter_map(call)
                .any(|call| is_call(&call))
        };
        let leaves =
            decode(memory, pc(cpu)).is_some_and(|instruction| match instruction.operands() {
                // A Pascal routine pops its return address and its arguments, then jumps.
                &[reptil_isa::Operand::Indirect(n)] if instruction.operation == Operation::Jmp => {
                    registers.a[7] != level.sp
                        && follows_call(registers.a[usize::from(n)] % ADDRESS_SPACE)
                }
                _ => is_return(&instruction),
            });
        let after = cpu.instructions() + 1;
        match Landing::after_call(cpu) {
            Some(landing) => Self::Call(landing),
            None if leaves && level.is_regained(cpu) => Self::Leave(after),
            None => Self::Work(after),
        }
    }
}

/// What an instruction does to the calls that are under way.
#[derive(Clone, Copy)]
pub(crate) enum Transfer {
    None,
    Call {
        length: u32,
    },
    /// It takes an address from this far up the stack.
    Return {
        offset: u32,
    },
    /// JMP is computed, and a branch is not.
    Jump {
        is_computed: bool,
    },
}

impl Transfer {
    /// It is asked at every step, so it decodes no more than it must.
    pub(crate) fn at_pc(cpu: &Cpu) -> Self {
        let (memory, pc) = (cpu.memory(), pc(cpu));
        let call = |call: Instruction| Self::Call {
            length: call.length(),
        };
        match memory.peek_u16(pc) {
            0x4E75 => Self::Return { offset: 0 },
            0x4E73 | 0x4E77 => Self::Return { offset: 2 },
            0x4E80..=0x4EBF | 0x6100..=0x61FF => decode(memory, pc).map_or(Self::None, call),
            0x4EC0..=0x4EFF => Self::Jump { is_computed: true },
            0x6000..=0x6FFF => Self::Jump { is_computed: false },
            _ => Self::None,
        }
    }
}

fn decode(memory: &Memory, address: u32) -> Option<Instruction> {
    reptil_isa::decode_bytes(memory.bytes(address..address + 10)).ok()
}

/// Whether it may run other code and come back after itself. An A-line word that the machine serves
/// is a single step, and one that it does not has a handler that returns past it.
fn is_call(instruction: &Instruction) -> bool {
    use Operation::{Bsr, Chk, Jsr, LineA, Trap, Trapv};
    matches!(
        instruction.operation,
        Bsr | Jsr | Trap | Trapv | Chk | LineA
    ) && !is_return(instruction)
}

fn is_return(instruction: &Instruction) -> bool {
    matches!(
        instruction.operation,
        Operation::Rts | Operation::Rtr | Operation::Rte
    ) || instruction.encode()[0] & 0xFC00 == AUTO_POP
}
