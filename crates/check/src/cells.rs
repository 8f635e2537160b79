//! The values that an instruction reads from memory.

use reptil_cpu::Registers;
use reptil_isa::{Index, Instruction, Operand, Operation, Size};

use crate::effects::{Use, use_of};
use crate::state::{BUS, CCR, SR_BITS, register};

/// A byte, word or long word that an instruction reads.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Cell {
    pub(crate) address: u32,
    pub(crate) bytes: u32,
    pub(crate) goal: Goal,
}

/// Where the value goes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    /// Into this register, this many bits up.
    Register(u8, u32),
    /// Into these bits of SR.
    Status(u16),
    Pc,
    /// Into a calculation, or into memory.
    Other,
}

impl Cell {
    /// All of its bits.
    pub(crate) fn bits(&self) -> u32 {
        u32::MAX >> (32 - 8 * self.bytes)
    }
}

/// The address of each value that `instruction` reads from memory, if it starts with `registers`.
/// Reads whose value a 68000 throws away, as CLR's, are left out.
pub fn addresses_read(instruction: &Instruction, registers: &Registers) -> Vec<u32> {
    let mut addresses = Vec::new();
    each_cell(instruction, registers, |cell| addresses.push(cell.address));
    addresses
}

pub(crate) fn each_cell(
    instruction: &Instruction,
    registers: &Registers,
    mut take: impl FnMut(Cell),
) {
    use Operand::*;
    use Operation::*;
    let mut add = |address: u32, bytes, goal| {
        let address = address & BUS;
        take(Cell {
            address,
            bytes,
            goal,
        });
    };
    let (sp, size) = (registers.a[7], instruction.size.map_or(2, Size::bytes));
    let mut registers = *registers;
    let mut locate = |operand| locate(instruction, operand, size, &mut registers);
    match (instruction.operation, instruction.operands()) {
        (Rts, _) => add(sp, 4, Goal::Pc),
        (Rte | Rtr, _) => {
            let bits = if instruction.operation == Rte {
                SR_BITS
            } else {
                CCR
            };
            add(sp, 2, Goal::Status(bits));
            add(sp.wrapping_add(2), 4, Goal::Pc);
        }
        (Unlk, &[AddressRegister(n)]) => {
            add(
                locate(Indirect(n)).unwrap_or(0),
                4,
                Goal::Register(8 + n, 0),
            );
        }
        (Movem, &[source, RegisterList(list)]) => {
            let start = locate(source).unwrap_or(0);
            for (n, place) in (0..16).filter(|n| list >> n & 1 != 0).zip(0..) {
                let is_overwritten = n >= 8 && source == PostIncrement(n - 8);
                let goal = if is_overwritten {
                    Goal::Other
                } else {
                    Goal::Register(n, 0)
                };
                add(start.wrapping_add(size * place), size, goal);
            }
        }
        (Movep, &[source, DataRegister(n)]) => {
            let start = locate(source).unwrap_or(0);
            for place in 0..size {
                let goal = Goal::Register(n, 8 * (size - 1 - place));
                add(start.wrapping_add(2 * place), 1, goal);
            }
        }
        (operation, operands) => {
            let goal = match (operation, operands) {
                (Move, &[_, DataRegister(n)]) => Goal::Register(n, 0),
                (Movea, &[_, AddressRegister(n)]) => Goal::Register(8 + n, 0),
                (Move, [_, Sr]) => Goal::Status(SR_BITS),
                (Move, [_, Ccr]) => Goal::Status(CCR),
                _ => Goal::Other,
            };
            for (position, &operand) in operands.iter().enumerate() {
                if let Use::Reads | Use::Updates = use_of(instruction, position)
                    && let Some(address) = locate(operand)
                {
                    add(address, size, goal);
                }
            }
        }
    }
}

/// The address of an operand in memory. Steps its register, as the next operand may use that.
fn locate(
    instruction: &Instruction,
    operand: Operand,
    size: u32,
    registers: &mut Registers,
) -> Option<u32> {
    let index = |Index {
                     register: n, long, ..
                 }: Index| match long {
        true => register(registers, n),
        false => register(registers, n) as i16 as u32,
    };
    let base = |n: u8, offset: i32| register(registers, 8 + n).wrapping_add_signed(offset);
    let step = |n: u8| if n == 7 { size.max(2) } else { size };
    Some(match operand {
        Operand::Indirect(n) => base(n, 0),
        Operand::PostIncrement(n) => {
            let stepped = base(n, step(n) as i32);
            std::mem::replace(&mut registers.a[usize::from(n)], stepped)
        }
        Operand::PreDecrement(n) => {
            registers.a[usize::from(n)] = base(n, -(step(n) as i32));
            registers.a[usize::from(n)]
        }
        Operand::Displacement {
            base: n,
            displacement,
        } => base(n, displacement.into()),
        Operand::Indexed {
            base: n,
            index: i,
            displacement,
        } => base(n, displacement.into()).wrapping_add(index(i)),
        Operand::AbsoluteShort(address) => address as u32,
        Operand::AbsoluteLong(address) => address,
        Operand::PcDisplacement(_) => instruction.target(registers.pc)?,
        Operand::PcIndexed { index: i, .. } => {
            instruction.target(registers.pc)?.wrapping_add(index(i))
        }
        _ => return None,
    })
}
