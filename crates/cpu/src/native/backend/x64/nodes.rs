//! The instructions for each kind of node.

use std::mem::offset_of;

use super::assembler::{Arithmetic, Operand, Place, RAX, RDX, RSP, Register, Shift};
use super::{CONTEXT, Emitter, FUEL, MEMORY, SITE, return_to_host};
use crate::memory::PERMITS;
use crate::native::context::Context;
use crate::native::host::JUMP_TABLE;
use crate::native::tree::{Address, Comparison, Node, Operator, Slot, Test, Value, Width};

const COUNTS: usize = offset_of!(Context, counts);

impl Emitter<'_> {
    /// Emits a node that has a value, and tells which register that is in.
    pub(super) fn compute(&mut self, node: Node) -> Register {
        let to;
        match node {
            Node::Quad(constant) => {
                to = self.destination();
                self.code.load_constant(to, constant);
            }
            Node::Binary(operator, width, values) => to = self.binary(operator, width, values),
            Node::ZeroExtend(width, value) => {
                let from = self.place(value, width);
                to = self.destination();
                self.code.zero_extend(width, to, from);
            }
            Node::SignExtend {
                from: narrow,
                to: wide,
                value,
            } => {
                let from = self.place(value, narrow);
                to = self.destination();
                self.code.sign_extend([narrow, wide], to, from);
            }
            Node::Merge(width, [outer, inner]) => {
                let from = self.operand(inner, width);
                to = self.copy(outer);
                self.code.load(width, to, from);
            }
            Node::CountOnes(value) => {
                let from = self.place(value, Width::Long);
                to = self.destination();
                self.code.count_ones(to, from);
            }
            Node::Flag(comparison) => {
                self.compare(comparison);
                to = self.destination();
                self.code.set_if(comparison.test, to);
            }
            Node::Select(comparison, [yes, no]) => {
                self.compare(comparison);
                let from = self.place(yes, Width::Long);
                to = self.copy(no);
                self.code.load_if(comparison.test, to, from);
            }
            Node::Load(width, address) => {
                let from = self.guest(address, 0);
                to = self.destination();
                match width {
                    Width::Long => self.code.load_swapped(to, from),
                    _ => self.code.zero_extend(width, to, from),
                }
                if width == Width::Word {
                    self.code.swap(width, to);
                }
            }
            Node::Count(slot) => {
                let from = self.slot(slot, 0, COUNTS);
                to = self.destination();
                self.code.zero_extend(Width::Word, to, from);
            }
            _ => unreachable!("{node:?} has no value"),
        }
        to
    }

    pub(super) fn effect(&mut self, node: Node) {
        match node {
            Node::Store(width, address, value) => {
                let to = self.guest(address, 0);
                match self.direct(value, width) {
                    Operand::Immediate(number) => {
                        let swapped = number.swap_bytes() >> (32 - width.bits());
                        self.code.store(width, to, Operand::Immediate(swapped));
                    }
                    Operand::Place(Place::Register(from)) if width != Width::Byte => {
                        self.code.store_swapped(width, to, from);
                    }
                    from => self.code.store(width, to, from),
                }
            }
            Node::SetCount(slot, count) => {
                let (to, from) = (self.slot(slot, 0, COUNTS), self.direct(count, Width::Word));
                self.code.store(Width::Word, to, from);
            }
            Node::SetField(field, value) => {
                let (to, width) = (CONTEXT.plus(field.offset()), field.width());
                let from = self.direct(value, width);
                self.overwrite(field);
                self.code.store(width, to, from);
            }
            Node::Charge(price) => {
                let price = self.operand(price, Width::Quad);
                (self.code).arithmetic(Arithmetic::Subtract, Width::Quad, FUEL.into(), price);
            }
            Node::Expect(comparison, line) => {
                self.compare(comparison);
                self.branch(comparison.test.opposite(), line);
            }
            Node::Require(permit, line) => {
                let permits = self.guest(permit.address, PERMITS);
                (self.code).test(
                    Width::Byte,
                    permits,
                    Operand::Immediate(permit.bit().into()),
                );
                self.branch(Test::NoOverlap, line);
            }
            Node::Jump(tree) => self.jumps.push((self.code.jump(), tree)),
            Node::Chain(site, slot) => {
                self.load_site(site);
                let entry = self.slot(slot, 2, JUMP_TABLE);
                self.code.jump_through(entry);
            }
            Node::Exit(site) => {
                self.load_site(site);
                return_to_host(self.code);
            }
            _ => unreachable!("{node:?} has no effect"),
        }
    }

    fn binary(&mut self, operator: Operator, width: Width, [a, b]: [Value; 2]) -> Register {
        let kind = match operator {
            Operator::Add => Arithmetic::Add,
            Operator::Subtract => Arithmetic::Subtract,
            Operator::And => Arithmetic::And,
            Operator::Or => Arithmetic::Or,
            Operator::Xor => Arithmetic::Xor,
            Operator::Multiply => return self.multiply(width, a, b),
            Operator::Divide => return self.divide(width, a, b),
            Operator::ShiftLeft => return self.shift(Shift::Left, width, a, b),
            Operator::ShiftRight => return self.shift(Shift::Right, width, a, b),
            Operator::ShiftRightSigned => return self.shift(Shift::RightSigned, width, a, b),
            Operator::RotateLeft => return self.shift(Shift::RotateLeft, width, a, b),
        };
        // The first operand is destroyed, so it had better be one that is finished with.
        let is_constant = |value| matches!(value, Value::Constant(_));
        let swaps = operator != Operator::Subtract
            && (is_constant(a) || self.outlives(a) && !self.outlives(b) && !is_constant(b));
        let [a, b] = if swaps { [b, a] } else { [a, b] };
        let from = self.operand(b, width);
        let addend = match from {
            _ if operator != Operator::Add || !self.outlives(a) => None,
            Operand::Immediate(offset) => Some((None, offset)),
            Operand::Place(Place::Register(index)) => Some((Some((index, 0)), 0)),
            Operand::Place(_) => None,
        };
        if let Some((index, offset)) = addend {
            let (base, to) = (self.register(a), self.destination());
            let sum = Place::Memory {
                base,
                index,
                offset,
            };
            self.code.load_address(width, to, sum);
            return to;
        }
        let to = self.copy(a);
        self.code.arithmetic(kind, width, to.into(), from);
        to
    }

    fn multiply(&mut self, width: Width, a: Value, b: Value) -> Register {
        let (by, to) = (self.place(b, width), self.copy(a));
        self.code.multiply(width, to, by);
        to
    }

    fn divide(&mut self, width: Width, a: Value, b: Value) -> Register {
        let (dividend, divisor) = (self.operand(a, width), self.place(b, width));
        let divisor = match divisor {
            Place::Register(RDX) => RSP.plus(0),
            other => other,
        };
        self.code.load(width, RAX, dividend);
        self.code.push(RDX);
        self.code.load_constant(RDX, 0);
        self.code.divide(width, divisor);
        self.code.pop(RDX);
        let to = self.destination();
        self.code.load(width, to, RAX.into());
        to
    }

    fn shift(&mut self, kind: Shift, width: Width, value: Value, count: Value) -> Register {
        if let Value::Constant(count) = count {
            let to = self.copy(value);
            self.code.shift(kind, width, to, count);
            return to;
        }
        let operands = (self.place(value, width), self.register(count));
        let to = self.destination();
        self.code.shift_by(kind, width, to, operands);
        to
    }

    /// Sets the host's flags.
    fn compare(&mut self, comparison: Comparison) {
        let (width, [a, b]) = (comparison.width, comparison.values);
        let (a, b) = match self.place(a, width) {
            a @ Place::Register(_) => (a, self.operand(b, width)),
            a => (a, self.direct(b, width)),
        };
        match (comparison.test, a, b) {
            (Test::Overlap | Test::NoOverlap, ..) => self.code.test(width, a, b),
            (_, Place::Register(same), Operand::Immediate(0)) => {
                self.code.test(width, a, same.into());
            }
            _ => self.code.arithmetic(Arithmetic::Compare, width, a, b),
        }
    }

    /// The guest's byte at `address`, or the one so far beyond it.
    fn guest(&mut self, address: Address, beyond: usize) -> Place {
        Place::Memory {
            base: MEMORY,
            index: address.base.map(|base| (self.register(base), 0)),
            offset: address.offset + beyond as i32,
        }
    }

    /// An item of `2 << shift` bytes, in the table at this offset from the context.
    fn slot(&mut self, Slot(twice): Slot, shift: u8, table: usize) -> Place {
        match twice {
            Value::Constant(twice) => CONTEXT.plus(table as i32 + (twice << shift) as i32),
            _ => Place::Memory {
                base: CONTEXT,
                index: Some((self.register(twice), shift)),
                offset: table as i32,
            },
        }
    }

    fn load_site(&mut self, site: Value) {
        match site {
            Value::Constant(site) => self.code.load_constant(SITE, site.into()),
            _ => {
                let site = self.operand(site, Width::Quad);
                self.code.load(Width::Quad, SITE, site);
            }
        }
    }
}
