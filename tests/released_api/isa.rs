//! `reptil-isa`.

use std::fmt::Display;
use std::ops::RangeInclusive;

use reptil_isa::{
    Condition, DecodeError, EncodeError, Index, Instruction, MAX_WORDS, Names, Operand, Operation,
    Size, Words, decode, decode_bytes,
};

fn signatures<'s>() {
    let _: fn(Operation) -> bool = Operation::is_branch;
    let _: fn(&Instruction) -> RangeInclusive<u32> = Instruction::cycles;
    let _: fn(&[u16]) -> Result<Instruction, DecodeError> = decode;
    let _: fn(&[u8]) -> Result<Instruction, DecodeError> = decode_bytes;
    let _: fn(Operation, Option<Size>, &[Operand]) -> Result<Instruction, EncodeError> =
        Instruction::new;
    let _: usize = MAX_WORDS;
    let _: fn(&'s Instruction) -> &'s [Operand] = Instruction::operands;
    let _: fn(&Instruction) -> u32 = Instruction::length;
    let _: fn(&Instruction) -> Words = Instruction::encode;
    let _: fn(&Instruction, u32) -> u32 = Instruction::pc_base;
    let _: fn(&Instruction, u32) -> Option<u32> = Instruction::target;
    let _: fn(Size) -> u32 = Size::bytes;
}

fn instruction_display<'s>(a: &'s Instruction, b: u32) -> impl Display {
    Instruction::display(a, b)
}

fn instruction_display_with<'s>(a: &'s Instruction, b: u32, c: &dyn Names) -> impl Display {
    Instruction::display_with(a, b, c)
}

fn decode_error_variants(it: DecodeError) {
    match it {
        DecodeError::Truncated => {}
        DecodeError::Illegal(a) => {
            let _: u16 = a;
        }
        _ => {}
    }
}

fn encode_error_variants(it: EncodeError) {
    match it {
        EncodeError::OperandCount { expected } => {
            let _: usize = expected;
        }
        EncodeError::Size { allowed } => {
            let _: Vec<Size> = allowed;
        }
        EncodeError::Mode {
            operand,
            found,
            allowed,
        } => {
            let _: usize = operand;
            let _: &'static str = found;
            let _: Vec<&'static str> = allowed;
        }
        EncodeError::Range { operand, range } => {
            let _: usize = operand;
            let _: RangeInclusive<i32> = range;
        }
        _ => {}
    }
}

fn instruction_fields(it: Instruction) {
    let _: &Operation = &it.operation;
    let _: &Option<Size> = &it.size;
}

fn operand_variants(it: Operand) {
    match it {
        Operand::Ccr | Operand::Sr | Operand::Usp => {}
        Operand::DataRegister(a) => {
            let _: u8 = a;
        }
        Operand::AddressRegister(a) => {
            let _: u8 = a;
        }
        Operand::Indirect(a) => {
            let _: u8 = a;
        }
        Operand::PostIncrement(a) => {
            let _: u8 = a;
        }
        Operand::PreDecrement(a) => {
            let _: u8 = a;
        }
        Operand::Displacement { base, displacement } => {
            let _: u8 = base;
            let _: i16 = displacement;
        }
        Operand::Indexed {
            base,
            index,
            displacement,
        } => {
            let _: u8 = base;
            let _: Index = index;
            let _: i8 = displacement;
        }
        Operand::AbsoluteShort(a) => {
            let _: i16 = a;
        }
        Operand::AbsoluteLong(a) => {
            let _: u32 = a;
        }
        Operand::PcDisplacement(a) => {
            let _: i16 = a;
        }
        Operand::PcIndexed {
            index,
            displacement,
        } => {
            let _: Index = index;
            let _: i8 = displacement;
        }
        Operand::Immediate(a) => {
            let _: u32 = a;
        }
        Operand::Branch(a) => {
            let _: i16 = a;
        }
        Operand::RegisterList(a) => {
            let _: u16 = a;
        }
    }
}

fn index_fields(it: Index) {
    let Index {
        register,
        long,
        ignored,
    } = it;
    let _: (u8, bool, u8) = (register, long, ignored);
}

fn size_variants(it: Size) {
    match it {
        Size::Byte | Size::Word | Size::Long => {}
    }
}

struct Outside;
impl Names for Outside {
    fn target(&self, _: u32) -> Option<String> {
        None
    }
    fn absolute(&self, _: u32) -> Option<String> {
        None
    }
    fn global(&self, _: i16) -> Option<String> {
        None
    }
    fn trap(&self, _: u16) -> Option<String> {
        None
    }
}

fn operation_all() -> impl Iterator<Item = Operation> {
    Operation::all()
}

#[rustfmt::skip]
fn operation_variants(it: Operation) {
    use Operation::*;
    match it {
        Abcd | Add | Adda | Addi | Addq | Addx | And | Andi | Asl | Asr | Bchg | Bclr | Bra | Bset |
        Bsr | Btst | Chk | Clr | Cmp | Cmpa | Cmpi | Cmpm | Divs | Divu | Eor | Eori | Exg | Ext |
        Illegal | Jmp | Jsr | Lea | Link | Lsl | Lsr | Move | Movea | Movem | Movep | Moveq | Muls |
        Mulu | Nbcd | Neg | Negx | Nop | Not | Or | Ori | Pea | Reset | Rol | Ror | Roxl | Roxr |
        Rte | Rtr | Rts | Sbcd | Stop | Sub | Suba | Subi | Subq | Subx | Swap | Tas | Trap | Trapv
        | Tst | Unlk | Bcc(_) | Dbcc(_) | Scc(_) | LineA => {}
    }
}

#[rustfmt::skip]
fn condition_variants(it: Condition) {
    use Condition::*;
    match it {
        True | False | Higher | LowerOrSame | CarryClear | CarrySet | NotEqual | Equal |
        OverflowClear | OverflowSet | Plus | Minus | GreaterOrEqual | Less | Greater | LessOrEqual
        => {}
    }
}
