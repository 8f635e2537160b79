//! The choices that fix an instruction's length, made from what is known so far.

use reptil_isa::Operand::{AddressRegister, Ccr, DataRegister, PostIncrement, RegisterList};
use reptil_isa::{self as isa, EncodeError, Instruction, Operation, Size};

use super::statement::Statement;
use crate::error::Problem;
use crate::lessons::Lessons;
use crate::names::{Expression, Names, Value, range_of};
use crate::parse::{Base, Mode, Operand};

impl Statement {
    /// Settles the operation, its size and its length.
    pub(crate) fn choose_form(&mut self, names: &Names, lessons: &Lessons) -> Result<(), Problem> {
        if self.encoding.lenient {
            self.respell_leniently();
        }
        self.choose_operation(names);
        self.respell_operands(names);
        match self.operation.is_branch() || matches!(self.operation, Operation::Dbcc(_)) {
            true => self.choose_branch(names, lessons),
            false => self.choose_addresses(names, lessons),
        }
        self.outline = match self.make_outline() {
            Err(error @ EncodeError::OperandCount { .. }) => return Err(self.explain(error, &[])),
            // Any other error comes again when it is filled in, where the real modes are known.
            outline => outline.ok(),
        };
        Ok(())
    }

    /// An address that is left with no size is tried in one word, and widened if it must be.
    fn choose_addresses(&mut self, names: &Names, lessons: &Lessons) {
        let rules = self.encoding;
        for operand in &mut self.operands {
            let Mode::Address(address, size @ None) = &mut operand.mode else {
                continue;
            };
            let may_be_short = match names.evaluate(address) {
                // With no ORG, the program must have the same length at any address.
                Ok(value) => self.fixed || !rules.absolute_labels || value.is_constant(),
                Err(_) => rules.short_forward_addresses,
            };
            if !(may_be_short && rules.shortens) || lessons.needs_long_address(operand.span) {
                *size = Some(Size::Long);
            }
        }
    }

    /// Takes the sizes that mean nothing on a 68000, and a shift with no count.
    fn respell_leniently(&mut self) {
        use Operation::*;
        match (self.operation, &mut self.operands[..]) {
            (Jmp | Jsr, [target]) => {
                if let (Mode::Address(_, size @ None), Some(written)) =
                    (&mut target.mode, self.size)
                {
                    *size = Some(written.max(Size::Word));
                }
                self.size = None;
            }
            (Bra | Bsr | Bcc(_), _) => self.size = self.size.map(|size| size.min(Size::Word)),
            (Btst | Bchg | Bclr | Bset | Dbcc(_) | Exg | Lea | Moveq | Pea | Swap | Unlk, _) => {
                self.size = None;
            }
            (Asl | Asr | Lsl | Lsr | Rol | Ror | Roxl | Roxr, [only])
                if matches!(only.mode, Mode::Complete(DataRegister(_))) =>
            {
                let span = only.span;
                let mode = Mode::Immediate(Expression::constant(1, span), None);
                self.operands.insert(0, Operand { mode, span });
            }
            _ => {}
        }
    }

    /// Picks the A, I, Q or M form that a plain mnemonic stands for.
    fn choose_operation(&mut self, names: &Names) {
        use Operation::*;
        let [source, destination] = &self.operands[..] else {
            return;
        };
        let to_address = matches!(destination.mode, Mode::Complete(AddressRegister(_)));
        let immediate = matches!(source.mode, Mode::Immediate(..));
        let known = match &source.mode {
            Mode::Immediate(value, None) if self.encoding.shortens => constant(names, value),
            _ => None,
        };
        let quick = matches!(known, Some(1..=8));
        let quick_move = self.encoding.quick_moves
            && self.size == Some(Size::Long)
            && matches!(destination.mode, Mode::Complete(DataRegister(_)))
            && known.is_some_and(|number| i8::try_from(number as i32).is_ok());
        let both_increment =
            (self.operands.iter()).all(|o| matches!(o.mode, Mode::Complete(PostIncrement(_))));
        let from_usp = matches!(source.mode, Mode::Complete(isa::Operand::Usp));
        self.operation = match self.operation {
            Move if quick_move => Moveq,
            Add if quick => Addq,
            Sub if quick => Subq,
            Add if to_address => Adda,
            Sub if to_address => Suba,
            Cmp if to_address => Cmpa,
            Addi if to_address && immediate => Adda,
            Subi if to_address && immediate => Suba,
            Cmpi if to_address && immediate => Cmpa,
            Move if to_address && !from_usp => Movea,
            Add if immediate => Addi,
            Sub if immediate => Subi,
            Cmp if immediate => Cmpi,
            And if immediate => Andi,
            Or if immediate => Ori,
            Eor if immediate => Eori,
            Cmp if both_increment => Cmpm,
            written => written,
        };
        // Manuals disagree on whether the condition codes are a byte or a word.
        if matches!(destination.mode, Mode::Complete(Ccr)) && self.size != Some(Size::Long) {
            self.size = None;
        }
        // BTST.B is common with a data register, where the size makes no difference.
        if matches!(self.operation, Btst | Bchg | Bclr | Bset) && self.size == Some(Size::Byte) {
            self.size = None;
        }
    }

    /// Turns the looser spellings of EXG, MOVEM and MOVEP into those that the processor has.
    fn respell_operands(&mut self, names: &Names) {
        let [first, second] = &mut self.operands[..] else {
            return;
        };
        if let (
            Operation::Exg,
            Mode::Complete(AddressRegister(_)),
            Mode::Complete(DataRegister(_)),
        ) = (self.operation, &first.mode, &second.mode)
        {
            return std::mem::swap(first, second);
        }
        let reversed = matches!(second.mode, Mode::Complete(isa::Operand::PreDecrement(_)));
        let list = |mask: u16| Mode::Complete(RegisterList(mask));
        for operand in [first, second] {
            operand.mode = match (self.operation, &operand.mode) {
                (Operation::Movem, Mode::Complete(DataRegister(n))) => list(1 << n),
                (Operation::Movem, Mode::Complete(AddressRegister(n))) => list(0x100 << n),
                (Operation::Movem, Mode::Immediate(mask, _)) => {
                    match constant(names, mask).filter(|mask| range_of(Size::Word).contains(mask)) {
                        Some(mask) if reversed => list((mask as u16).reverse_bits()),
                        Some(mask) => list(mask as u16),
                        None => continue,
                    }
                }
                (Operation::Movep, &Mode::Complete(isa::Operand::Indirect(n))) => {
                    let zero = Expression::constant(0, operand.span);
                    Mode::Based(zero, Base::Register(n, None))
                }
                _ => continue,
            };
        }
    }

    /// A branch with no size is short if it is known to go back, and near enough.
    fn choose_branch(&mut self, names: &Names, lessons: &Lessons) {
        let Some(mut last) = self.operands.pop() else {
            return;
        };
        if let Mode::Address(target, None) = last.mode {
            if self.operation.is_branch() {
                let may_try_short = !lessons.needs_long_address(last.span);
                self.size_branch(names.evaluate(&target).ok(), may_try_short);
            }
            last.mode = Mode::Target(target);
        }
        self.operands.push(last);
    }

    fn size_branch(&mut self, target: Option<Value>, may_try_short: bool) {
        let rules = self.encoding;
        let is_free = self.size.is_none() || rules.branches_as_mds && self.size == Some(Size::Word);
        let distance = target.map(|value| value.number - i64::from(self.address) - 2);
        match (distance, self.operation) {
            _ if !(is_free && rules.shortens) => {}
            (Some(-128..0), _) => self.size = Some(Size::Byte),
            (None, Operation::Bra) if rules.branches_as_mds => {
                (self.operation, self.size) = (Operation::Jmp, None);
            }
            (None, Operation::Bsr) if rules.branches_as_mds => {
                (self.operation, self.size) = (Operation::Jsr, None);
            }
            (None, _) if rules.short_forward_branches && may_try_short => {
                (self.size, self.is_tentatively_short) = (Some(Size::Byte), true);
            }
            _ => {}
        }
    }

    /// An instruction of the right length, whatever the values turn out to be.
    pub(super) fn make_outline(&self) -> Result<Instruction, EncodeError> {
        let operands: Vec<_> = (self.operands.iter())
            .map(|operand| match operand.mode {
                Mode::Complete(complete) => complete,
                Mode::Immediate(..) => isa::Operand::Immediate(1),
                Mode::Target(_) => self.relative(2),
                Mode::Address(_, Some(Size::Long)) => isa::Operand::AbsoluteLong(0),
                // Every other mode takes one word, and this one is legal wherever any of them is.
                Mode::Address(..) | Mode::Based(..) => isa::Operand::Displacement {
                    base: 0,
                    displacement: 0,
                },
            })
            .collect();
        Instruction::new(self.operation, self.size, &operands)
    }

    /// The operand of a branch, which may have become a jump.
    pub(super) fn relative(&self, distance: i16) -> isa::Operand {
        match self.operation {
            Operation::Jmp | Operation::Jsr => isa::Operand::PcDisplacement(distance),
            _ => isa::Operand::Branch(distance),
        }
    }
}

fn constant(names: &Names, expression: &Expression) -> Option<i64> {
    let value = names.evaluate(expression).ok()?;
    value.is_constant().then_some(value.number)
}
