//! Expressions over registers, memory and symbols.

mod parse;
mod words;

use std::fmt;
use std::ops::Range;

use reptil_cpu::{Cpu, Registers};
use reptil_isa::Size;

use crate::{Edit, Error};
pub(crate) use parse::{Parser, Symbol};

/// An expression whose names have been looked up, from [`Debugger::parse`](crate::Debugger::parse).
/// It prints as it was written.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Expression {
    text: String,
    root: Node,
}

#[derive(Debug, Clone, PartialEq, Eq)]
enum Node {
    Number(i64),
    /// The address of something that has a size.
    Variable(Range<u32>),
    Register(Register, Size),
    Cycles,
    Steps,
    Memory(Box<Node>, Size),
    /// The low bytes of a value.
    Low(Box<Node>, Size),
    Signed(Box<Node>),
    Unary(char, Box<Node>),
    Binary(Box<Node>, &'static str, Box<Node>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Register {
    Data(usize),
    Address(usize),
    Pc,
    Sr,
    /// The supervisor's stack pointer, or else the user's.
    Stack {
        supervisor: bool,
    },
}

impl Register {
    fn get(self, registers: &Registers) -> u32 {
        match self {
            Self::Data(n) => registers.d[n],
            Self::Address(n) => registers.a[n],
            Self::Pc => registers.pc,
            Self::Sr => registers.sr.into(),
            Self::Stack { supervisor } if supervisor == registers.is_supervisor() => registers.a[7],
            Self::Stack { .. } => registers.other_sp,
        }
    }

    fn set(self, registers: &mut Registers, value: u32) {
        match self {
            Self::Data(n) => registers.d[n] = value,
            Self::Address(n) => registers.a[n] = value,
            Self::Pc => registers.pc = value,
            Self::Sr => registers.set_sr(value as u16),
            Self::Stack { supervisor } if supervisor == registers.is_supervisor() => {
                registers.a[7] = value
            }
            Self::Stack { .. } => registers.other_sp = value,
        }
    }
}

impl Expression {
    /// Its value now. A register or memory operand counts as unsigned.
    pub fn value(&self, cpu: &Cpu) -> Result<i64, Error> {
        self.root.value(cpu)
    }

    /// The bytes of the variable, if it is only the name of one whose size is known.
    pub fn variable(&self) -> Option<Range<u32>> {
        match &self.root {
            Node::Variable(bytes) => Some(bytes.clone()),
            _ => None,
        }
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

fn mask(size: Size) -> u32 {
    u32::MAX >> (32 - 8 * size.bytes())
}

fn signed(value: i64, size: Size) -> i64 {
    let spare = 64 - 8 * size.bytes();
    value << spare >> spare
}

impl Node {
    /// The size of what it points at, if it names a variable that fits in a register.
    fn scalar(&self) -> Option<Size> {
        let Self::Variable(bytes) = self else {
            return None;
        };
        let mut sizes = [Size::Byte, Size::Word, Size::Long].into_iter();
        sizes.find(|size| size.bytes() as usize == bytes.len())
    }

    fn size(&self) -> Option<Size> {
        match self {
            Self::Register(_, size) | Self::Memory(_, size) | Self::Low(_, size) => Some(*size),
            _ => None,
        }
    }

    fn value(&self, cpu: &Cpu) -> Result<i64, Error> {
        Ok(match self {
            Self::Number(number) => *number,
            Self::Variable(bytes) => bytes.start.into(),
            Self::Register(register, size) => (register.get(&cpu.registers()) & mask(*size)).into(),
            Self::Cycles => cpu.cycles() as i64,
            Self::Steps => cpu.instructions() as i64,
            Self::Memory(address, size) => {
                let long = cpu.memory().peek_u32(address.value(cpu)? as u32);
                (long >> (32 - 8 * size.bytes())).into()
            }
            Self::Low(node, size) => node.value(cpu)? & i64::from(mask(*size)),
            Self::Signed(node) => signed(node.value(cpu)?, node.size().unwrap_or(Size::Long)),
            Self::Unary('-', node) => node.value(cpu)?.wrapping_neg(),
            Self::Unary('~', node) => !node.value(cpu)?,
            Self::Unary(_, node) => (node.value(cpu)? == 0).into(),
            Self::Binary(left, "&&", right) => {
                (left.value(cpu)? != 0 && right.value(cpu)? != 0).into()
            }
            Self::Binary(left, "||", right) => {
                (left.value(cpu)? != 0 || right.value(cpu)? != 0).into()
            }
            Self::Binary(left, operator, right) => Self::combine(left, operator, right, cpu)?,
        })
    }

    fn combine(left: &Self, operator: &str, right: &Self, cpu: &Cpu) -> Result<i64, Error> {
        let (a, b) = (left.value(cpu)?, right.value(cpu)?);
        // Beside a negative number, a register or memory operand must be meant as signed.
        let beside = |node: &Self, value, other| match node.size() {
            Some(size) if other < 0 => signed(value, size),
            _ => value,
        };
        let order = beside(left, a, b).cmp(&beside(right, b, a));
        let places = u32::try_from(b).unwrap_or(u32::MAX);
        Ok(match operator {
            "/" | "%" if b == 0 => return Err(Error::Expression("division by zero".into())),
            "+" => a.wrapping_add(b),
            "-" => a.wrapping_sub(b),
            "*" => a.wrapping_mul(b),
            "/" => a.wrapping_div(b),
            "%" => a.wrapping_rem(b),
            "&" => a & b,
            "|" => a | b,
            "^" => a ^ b,
            "<<" => a.unbounded_shl(places),
            ">>" => a.unbounded_shr(places),
            "<" => order.is_lt().into(),
            "<=" => order.is_le().into(),
            ">" => order.is_gt().into(),
            ">=" => order.is_ge().into(),
            "!=" | "<>" => order.is_ne().into(),
            _ => order.is_eq().into(),
        })
    }
}

/// The edits that carry out `target=value` pairs. All values are taken from the state before.
pub(crate) fn assign(
    mut pairs: Vec<(Expression, Expression)>,
    cpu: &Cpu,
) -> Result<Vec<Edit>, Error> {
    // A new SR may change stacks, and A7 is meant to be the one in use afterwards.
    pairs.sort_by_key(|(target, _)| !matches!(target.root, Node::Register(Register::Sr, _)));
    let mut edits = Vec::new();
    let mut registers = None;
    for (mut target, value) in pairs {
        if let Some(size) = target.root.scalar() {
            target.root = Node::Memory(target.root.into(), size);
        }
        let number = value.value(cpu)?;
        let fitted = |size| match number & i64::from(mask(size)) {
            bits if bits == number || signed(bits, size) == number => Ok(bits as u32),
            _ => Err(Error::Expression(format!(
                "{value} does not fit in the {} bits of {target}",
                8 * size.bytes()
            ))),
        };
        match &target.root {
            &Node::Register(register, size) => {
                let registers = registers.get_or_insert_with(|| cpu.registers());
                register.set(
                    registers,
                    register.get(registers) & !mask(size) | fitted(size)?,
                );
            }
            Node::Memory(address, size) => edits.push(Edit::Memory {
                address: address.value(cpu)? as u32,
                bytes: fitted(*size)?.to_be_bytes()[4 - size.bytes() as usize..].to_vec(),
            }),
            _ => {
                return Err(Error::Expression(format!(
                    "{target} cannot be set; name a register, or memory as [{target}].W"
                )));
            }
        }
    }
    edits.extend(registers.map(Edit::Registers));
    Ok(edits)
}
