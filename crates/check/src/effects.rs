//! Which registers and flags an instruction uses and changes, whatever their values.

use reptil_isa::{Condition, Instruction, Operand, Operation, Size};

use crate::state::{C, CCR, N, Parts, SR_BITS, V, X, Z};

/// An instruction's dealings with the registers. An exception that it raises is no part of them.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Effects {
    /// What the addresses of its accesses are made from.
    pub(crate) addressing: Parts,
    /// What its results are made from, beside the memory that it reads.
    pub(crate) inputs: Parts,
    /// PC is among these if it is more than the next address or a fixed target.
    pub(crate) results: Parts,
    /// Address registers that move by a fixed amount.
    pub(crate) stepped: Parts,
}

/// What an instruction does with an operand.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Use {
    Reads,
    Updates,
    Writes,
    /// It takes the operand's address, and leaves the memory alone.
    Locates,
}

fn use_of_last(operation: Operation) -> Use {
    use Operation::*;
    match operation {
        Btst | Chk | Cmp | Cmpa | Cmpi | Cmpm | Tst => Use::Reads,
        Clr | Lea | Move | Movea | Movem | Movep | Moveq | Scc(_) => Use::Writes,
        Jmp | Jsr | Pea => Use::Locates,
        _ => Use::Updates,
    }
}

/// What `instruction` does with the operand at `position`.
pub(crate) fn use_of(instruction: &Instruction, position: usize) -> Use {
    match instruction.operation {
        _ if position + 1 == instruction.operands().len() => use_of_last(instruction.operation),
        Operation::Lea => Use::Locates,
        Operation::Exg | Operation::Dbcc(_) | Operation::Link => Use::Updates,
        _ => Use::Reads,
    }
}

impl Effects {
    pub(crate) fn of(instruction: &Instruction) -> Self {
        use Operation::*;
        let mut effects = Self::default();
        for (position, &operand) in instruction.operands().iter().enumerate() {
            effects.add_operand(instruction, operand, use_of(instruction, position));
        }
        effects.inputs |= Parts::sr(flags_read(instruction));
        effects.results |= Parts::sr(flags_written(instruction));
        if let Bsr | Jsr | Pea | Link | Rts | Rtr | Rte = instruction.operation {
            effects.addressing |= Parts::A7;
            effects.stepped |= Parts::A7;
        }
        match (instruction.operation, instruction.operands()) {
            (Bcc(_) | Dbcc(_) | Jmp | Jsr | Rts | Rtr, _) => effects.results |= Parts::PC,
            (Rte, _) => effects.results |= Parts::PC | Parts::SR,
            (Stop, _) => effects.results |= Parts::SR,
            // Each register's new value comes from the other's old one alone.
            (Link, &[Operand::AddressRegister(n), _]) => {
                effects.inputs = Parts::A7 | Parts::register(8 + n);
            }
            (Unlk, &[Operand::AddressRegister(n)]) => {
                effects.addressing |= Parts::register(8 + n);
                effects.results |= Parts::A7;
            }
            _ => {}
        }
        effects
    }

    /// All that it may change.
    pub(crate) fn touched(&self) -> Parts {
        self.results | self.stepped
    }

    fn add_operand(&mut self, instruction: &Instruction, operand: Operand, usage: Use) {
        use Operand::*;
        let size = instruction.size.map_or(4, Size::bytes);
        let is_source = usage == Use::Reads && instruction.operands().last() != Some(&operand);
        let (read, written) = match operand {
            DataRegister(n) => {
                let (read, written) = match instruction.operation {
                    _ if is_source => (size, 0),
                    Operation::Muls | Operation::Mulu => (2, 4),
                    Operation::Divs | Operation::Divu | Operation::Swap => (4, 4),
                    _ => (size, size),
                };
                (Parts::low_bytes(n, read), Parts::low_bytes(n, written))
            }
            AddressRegister(n) => (Parts::register(8 + n), Parts::register(8 + n)),
            RegisterList(list) => {
                let listed = (0..16).filter(|n| list >> n & 1 != 0).map(Parts::register);
                let all = listed.fold(Parts::NONE, |all, one| all | one);
                (all, all)
            }
            Ccr => (Parts::CCR, Parts::CCR),
            Sr => (Parts::sr(SR_BITS), Parts::SR),
            Usp => (Parts::OTHER_SP, Parts::OTHER_SP),
            _ => return self.add_address(operand, usage),
        };
        if usage != Use::Writes {
            self.inputs |= read;
        }
        if usage != Use::Reads {
            self.results |= written;
        }
    }

    fn add_address(&mut self, operand: Operand, usage: Use) {
        use Operand::*;
        let used = match operand {
            Indirect(base) | Displacement { base, .. } => Parts::register(8 + base),
            PostIncrement(base) | PreDecrement(base) => {
                self.stepped |= Parts::register(8 + base);
                Parts::register(8 + base)
            }
            Indexed { base, index, .. } => Parts::register(8 + base) | index_of(index),
            PcIndexed { index, .. } => index_of(index),
            _ => Parts::NONE,
        };
        match usage {
            Use::Locates => self.inputs |= used,
            _ => self.addressing |= used,
        }
    }
}

fn index_of(index: reptil_isa::Index) -> Parts {
    Parts::low_bytes(index.register, if index.long { 4 } else { 2 })
}

fn flags_read(instruction: &Instruction) -> u16 {
    use Operation::*;
    match (instruction.operation, instruction.operands()) {
        (Abcd | Addx | Nbcd | Negx | Sbcd | Subx, _) => X | Z,
        // A count of 0 keeps X.
        (Roxl | Roxr, _) | (Asl | Asr | Lsl | Lsr, [Operand::DataRegister(_), _]) => X,
        (Bcc(condition) | Dbcc(condition) | Scc(condition), _) => tested(condition),
        (Trapv, _) => V,
        _ => 0,
    }
}

fn tested(condition: Condition) -> u16 {
    // Each condition is next to its opposite.
    [0, C | Z, C, Z, V, N, N | V, N | V | Z][condition as usize / 2]
}

fn flags_written(instruction: &Instruction) -> u16 {
    use Operand::{AddressRegister, Ccr, Sr, Usp};
    use Operation::*;
    match (instruction.operation, instruction.operands()) {
        (_, [Sr | Usp, _] | [_, Sr | Ccr | Usp]) | (Addq | Subq, [_, AddressRegister(_)]) => 0,
        (Abcd | Add | Addi | Addq | Addx | Asl | Asr | Lsl | Lsr | Nbcd | Neg | Negx, _) => CCR,
        (Roxl | Roxr | Rtr | Sbcd | Sub | Subi | Subq | Subx, _) => CCR,
        (And | Andi | Chk | Clr | Cmp | Cmpa | Cmpi | Cmpm | Divs | Divu | Eor | Eori, _)
        | (Ext | Move | Moveq | Muls | Mulu | Not | Or | Ori | Rol | Ror | Swap | Tas | Tst, _) => {
            N | Z | V | C
        }
        (Bchg | Bclr | Bset | Btst, _) => Z,
        _ => 0,
    }
}
