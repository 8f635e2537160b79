//! Instructions that move, add, compare and combine data.

use reptil_isa::{Condition, Operand, Operation, Size};

use super::Translator;
use super::flags::{Carry, Sign};
use super::state::{A0, SP};
use super::term::{Term, bits};
use crate::native::tree::{Field, Operator, Test, Value};

impl Translator<'_, '_> {
    /// Translates the present instruction, which does not change the flow of control.
    pub(super) fn data_instruction(&mut self) {
        use Operand::{AddressRegister, Ccr, DataRegister, RegisterList, Sr};
        use Operation::*;
        let instruction = self.instruction;
        let operation = instruction.operation;
        let size = instruction.size.unwrap_or(Size::Long);
        match (operation, instruction.operands()) {
            (Move, &[Sr, to]) => {
                let sr = self.status_register();
                self.write(to, sr);
            }
            (Move, &[from, Ccr]) => {
                let ccr = self.read(from, size);
                self.set_ccr(ccr);
            }
            (Andi | Ori | Eori, &[from, Ccr]) => {
                let (mask, ccr) = (self.read(from, Size::Word), self.ccr());
                let ccr = self.logic(operation, ccr, mask);
                self.set_ccr(ccr);
            }
            (Move | Moveq, &[from, to]) => {
                let value = self.read(from, size);
                self.write(to, value);
                self.path.state.flags.test(value);
            }
            (Movea | Adda | Addq | Suba | Subq | Cmpa, &[from, AddressRegister(n)]) => {
                self.address_arithmetic(operation, from, A0 + n, size);
            }
            (Movem, &[RegisterList(list), to]) => self.store_multiple(list, to, size),
            (Movem, &[from, RegisterList(list)]) => self.load_multiple(from, list, size),
            (Lea, &[from, to]) => {
                let address = self.address(from);
                self.write(to, address);
            }
            (Pea, &[from]) => {
                let address = self.address(from);
                self.push(address);
            }
            (Exg, &[first, second]) => {
                let values = [first, second].map(|register| self.read(register, size));
                self.write(first, values[1]);
                self.write(second, values[0]);
            }
            (Link, &[frame, displacement]) => {
                let old = self.read(frame, Size::Long);
                self.push(old);
                let sp = self.register(SP, Size::Long);
                self.write(frame, sp);
                self.address_arithmetic(Adda, displacement, SP, Size::Word);
            }
            (Unlk, &[frame]) => {
                let sp = self.read(frame, size);
                self.set_register(SP, sp);
                let old = self.pop(size);
                self.write(frame, old);
            }

            (Add | Addi | Addq | Addx | Sub | Subi | Subq | Subx, &[from, to]) => {
                let right = self.read(from, size);
                self.modify(to, size, |this, left| {
                    this.arithmetic(operation, left, right)
                });
            }
            (Neg | Negx, &[to]) => {
                self.modify(to, size, |this, old| {
                    this.arithmetic(operation, old.like(0), old)
                });
            }
            (Cmp | Cmpi | Cmpm, &[from, to]) => {
                let (right, left) = (self.read(from, size), self.read(to, size));
                self.compare(left, right);
            }
            (And | Andi | Or | Ori | Eor | Eori, &[from, to]) => {
                let right = self.read(from, size);
                self.modify(to, size, |this, left| this.logic(operation, left, right));
            }
            (Not, &[to]) => self.modify(to, size, |this, old| this.logic(Eor, old, old.like(!0))),
            (Clr, &[to]) => {
                let zero = Term::constant(size, 0);
                self.write(to, zero);
                self.path.state.flags.test(zero);
            }
            (Tst, &[from]) => {
                let value = self.read(from, size);
                self.path.state.flags.test(value);
            }
            (Swap | Ext, &[DataRegister(n)]) => self.rearrange(operation, n, size),
            (Scc(condition), &[to]) => self.set_by_condition(condition, to),
            (Btst | Bchg | Bclr | Bset, &[number, to]) => {
                self.single_bit(operation, number, to, size)
            }
            (Mulu | Muls, &[from, DataRegister(n)]) => self.multiply(from, n, operation == Muls),
            (Asl | Asr | Lsl | Lsr | Rol | Ror | Roxl | Roxr, operands) => {
                self.shift(operation, operands, size);
            }

            (Chk, &[bound, DataRegister(n)]) => self.check_bound(bound, n),
            (Trapv, _) => {
                let clear = self.condition(Condition::OverflowClear);
                self.guard(clear);
            }
            (Nop, _) => {}
            _ => unreachable!("{operation} is not supported"),
        }
    }

    fn status_register(&mut self) -> Term {
        let system = Term::of(Value::Field(Field::SYSTEM), Size::Word);
        let (system, ccr) = (self.ir.shift_left(system, system.like(8)), self.ccr());
        self.ir.or(system, ccr)
    }

    /// An address register is always used whole, and only a comparison with one sets flags.
    fn address_arithmetic(&mut self, operation: Operation, from: Operand, n: u8, size: Size) {
        let right = self.read(from, size);
        let right = self.ir.extend(right, Size::Long, true);
        if operation == Operation::Movea {
            return self.set_register(n, right);
        }
        let left = self.register(n, Size::Long);
        let result = match operation {
            Operation::Adda | Operation::Addq => self.ir.add(left, right),
            Operation::Suba | Operation::Subq => self.ir.subtract(left, right),
            _ => {
                self.compare(left, right);
                return;
            }
        };
        self.set_register(n, result);
    }

    fn compare(&mut self, left: Term, right: Term) -> Term {
        let difference = self.ir.subtract(left, right);
        self.path.state.flags.compare(left, right, difference);
        difference
    }

    fn arithmetic(&mut self, operation: Operation, left: Term, right: Term) -> Term {
        use Operation::*;
        let result = match operation {
            Add | Addi | Addq => {
                let sum = self.ir.add(left, right);
                self.path
                    .state
                    .flags
                    .set(Sign::Of(sum), Carry::Of(sum, right));
                sum
            }
            Addx | Subx | Negx => self.extended(left, right, operation == Addx),
            _ => self.compare(left, right),
        };
        self.path.state.flags.copy_carry_to_extend();
        result
    }

    /// Adds or subtracts with X. Z is only ever cleared, so that it covers every word of a number.
    fn extended(&mut self, left: Term, right: Term, add: bool) -> Term {
        let (extend, was_zero) = (self.extend(), self.zero());
        let [x, y, extend] = [left, right, extend].map(|term| self.ir.wide(term, false));
        let y = self.ir.wide_binary(Operator::Add, y, extend);
        let wide = if add {
            self.ir.wide_binary(Operator::Add, x, y)
        } else {
            self.ir.wide_binary(Operator::Subtract, x, y)
        };
        let result = Term::of(wide, left.size);
        let carry = self.ir.wide_bit(wide, bits(left.size));
        let overflow = match add {
            true => self.subtraction_overflows(result, right, left),
            false => self.subtraction_overflows(left, right, result),
        };
        let (negative, zero) = (self.ir.is_negative(result), self.ir.is_zero(result));
        let zero = self.ir.and(zero, was_zero);
        (self.path.state.flags).set(
            Sign::Bits { negative, zero },
            Carry::Bits { overflow, carry },
        );
        result
    }

    fn logic(&mut self, operation: Operation, left: Term, right: Term) -> Term {
        let result = match operation {
            Operation::And | Operation::Andi => self.ir.and(left, right),
            Operation::Or | Operation::Ori => self.ir.or(left, right),
            _ => self.ir.xor(left, right),
        };
        self.path.state.flags.test(result);
        result
    }

    /// SWAP and EXT.
    fn rearrange(&mut self, operation: Operation, n: u8, size: Size) {
        let result = if operation == Operation::Swap {
            let whole = self.register(n, Size::Long);
            self.ir.rotate_left(whole, whole.like(16))
        } else {
            let half = self.register(
                n,
                if size == Size::Long {
                    Size::Word
                } else {
                    Size::Byte
                },
            );
            self.ir.extend(half, size, true)
        };
        self.set_register(n, result);
        self.path.state.flags.test(result);
    }

    fn set_by_condition(&mut self, condition: Condition, to: Operand) {
        let holds = self.condition(condition);
        if self.time_varies() {
            self.charge_steps(holds);
        }
        let byte = self.ir.subtract(holds.like(0), holds);
        self.write(to, byte);
    }

    fn single_bit(&mut self, operation: Operation, number: Operand, to: Operand, size: Size) {
        let number = self.read(number, Size::Byte);
        if self.time_varies() {
            let in_high_word = self.ir.bit(number, 4);
            self.charge_steps(in_high_word);
        }
        let number = match size {
            Size::Byte => self.ir.and(number, number.like(7)),
            _ => number,
        };
        let bit = self.ir.shift_left(Term::constant(size, 1), number);
        let test = |this: &mut Self, old| {
            let (negative, zero) = (this.negative(), this.ir.compare(Test::NoOverlap, old, bit));
            this.path
                .state
                .flags
                .set_sign(Sign::Bits { negative, zero });
            this.ir.and(old, bit)
        };
        if operation == Operation::Btst {
            let old = self.read(to, size);
            test(self, old);
            return;
        }
        self.modify(to, size, |this, old| match (operation, test(this, old)) {
            (Operation::Bset, _) => this.ir.or(old, bit),
            (Operation::Bclr, selected) => this.ir.xor(old, selected),
            _ => this.ir.xor(old, bit),
        });
    }

    fn check_bound(&mut self, bound: Operand, n: u8) {
        let (bound, value) = (self.read(bound, Size::Word), self.register(n, Size::Word));
        let below = self.ir.compare(Test::NotGreater, value, bound);
        self.guard(below);
        let above = self.ir.compare(Test::NotLess, value, value.like(0));
        self.guard(above);
        self.path.state.flags.test(value);
    }

    fn store_multiple(&mut self, list: u16, to: Operand, size: Size) {
        let length = list.count_ones() * size.bytes();
        let start = match to {
            Operand::PreDecrement(_) => self.address(to).minus(length),
            _ => self.address(to),
        };
        let mut address = self.require_all(start, size, list.count_ones(), true);
        for n in members(list) {
            let value = self.register(n, size);
            self.store(address, value);
            address = address.plus(size.bytes());
        }
        if let Operand::PreDecrement(n) = to {
            self.set_register(A0 + n, start);
        }
    }

    fn load_multiple(&mut self, from: Operand, list: u16, size: Size) {
        let length = list.count_ones() * size.bytes();
        let start = self.address(from);
        let mut address = self.require_all(start, size, list.count_ones(), false);
        // MOVEM reads one word more than it needs.
        self.require(address.plus(length), Size::Word, false);
        for n in members(list) {
            let value = self.load(address, size);
            let value = self.ir.extend(value, Size::Long, true);
            self.set_register(n, value);
            address = address.plus(size.bytes());
        }
        if let Operand::PostIncrement(n) = from {
            self.set_register(A0 + n, start.plus(length));
        }
    }
}

fn members(list: u16) -> impl Iterator<Item = u8> {
    (0..16).filter(move |n| list >> n & 1 != 0)
}
