//! Turns written operands into the processor's, checking that every value fits.

use reptil_isa::{self as isa, EncodeError, Index, Instruction, Operation, Size};

use super::caution::is_high_short_address;
use super::statement::{Statement, Unfinished};
use crate::error::Problem;
use crate::names::{Expression, Kind, Names, Value, fit, range_of};
use crate::parse::{Base, Mode, Operand};
use crate::source::Span;

type Result<T> = std::result::Result<T, Unfinished>;

const A5: u8 = 5;

impl Statement {
    /// Encodes it, after giving a word more to each operand that is known to need one.
    pub(crate) fn widen_and_encode(
        &mut self,
        names: &Names,
        mut widened: impl FnMut(Span),
    ) -> Result<Instruction> {
        loop {
            let span = match self.encode(names) {
                Err(Unfinished::NeedsLongAddress(span)) => span,
                outcome => return outcome,
            };
            for operand in self.operands.iter_mut().filter(|o| o.span == span) {
                match &mut operand.mode {
                    Mode::Address(_, size) => *size = Some(Size::Long),
                    _ => (self.size, self.is_tentatively_short) = (None, false),
                }
            }
            self.outline = self.make_outline().ok();
            widened(span);
        }
    }

    /// Tells which operands the next attempt must widen.
    ///
    /// Widening some addresses can put others out of reach, again and again. Code cannot more than
    /// double in size that way, so widening all that are past half the reach ends it at once.
    pub(crate) fn find_long_addresses(&mut self, names: &Names, found: impl FnMut(Span)) {
        self.has_half_reach = true;
        // The next attempt finds any other fault again.
        let _ = self.widen_and_encode(names, found);
    }

    /// Whether a displacement of `bits` bits reaches `target`.
    fn reaches(&self, target: Value, bits: u32) -> bool {
        let reach = 1 << (bits - 1 - u32::from(self.has_half_reach));
        (-reach..reach).contains(&self.distance_to(target))
    }

    pub(crate) fn encode(&self, names: &Names) -> Result<Instruction> {
        let operands: Vec<_> = (self.operands.iter())
            .map(|operand| self.operand(operand, names))
            .collect::<Result<_>>()?;
        // A short branch cannot say "the next instruction", so MDS does nothing instead.
        if self.size == Some(Size::Byte)
            && self.operation.is_branch()
            && self.operation != Operation::Bsr
            && operands == [isa::Operand::Branch(0)]
        {
            return Ok(isa::decode(&[0x4E71]).expect("this is NOP"));
        }
        Instruction::new(self.operation, self.size, &operands).map_err(|error| match error {
            EncodeError::Mode { operand, .. }
                if self.fixed
                    && self.operation != Operation::Movep
                    && self.outline.is_some()
                    && matches!(self.operands[operand].mode, Mode::Address(_, None)) =>
            {
                Unfinished::NeedsLongAddress(self.operands[operand].span)
            }
            _ => self.explain(error, &operands).into(),
        })
    }

    fn operand(&self, operand: &Operand, names: &Names) -> Result<isa::Operand> {
        let span = operand.span;
        let value = |expression: &Expression| -> Result<Value> {
            let value = names.evaluate(expression)?;
            match self.encoding.absolute_labels {
                true => Ok(value),
                false => Ok(value.meaningful(expression.span)?),
            }
        };
        match &operand.mode {
            Mode::Complete(complete) => Ok(*complete),
            Mode::Immediate(expression, _) => self.immediate(value(expression)?, span),
            Mode::Address(expression, size) => self.address(value(expression)?, *size, span),
            Mode::Based(expression, base) => self.based(value(expression)?, *base, span),
            Mode::Target(expression) => self.branch(value(expression)?, span),
        }
    }

    fn immediate(&self, value: Value, span: Span) -> Result<isa::Operand> {
        use Operation::*;
        if value.kind() == Kind::Variable || value.kind() == Kind::Label && !self.knows_labels() {
            let problem = Problem::new(span, "an address cannot be immediate data");
            let help = "code and variables can be anywhere in memory, so use LEA or PEA";
            return Err(problem.help(help).into());
        }
        let size = self.outline.map_or(Some(Size::Long), |form| form.size);
        let size = size.unwrap_or(Size::Word);
        let counts = self.operands.len() == 2 && self.operands[0].span == span;
        let lenient = self.encoding.lenient;
        let (what, range) = match self.operation {
            Addq | Subq | Asl | Asr | Lsl | Lsr | Rol | Ror | Roxl | Roxr if counts => {
                ("the count", 1..=8)
            }
            Moveq if lenient => ("MOVEQ's value", -128..=255),
            Link if lenient => ("the displacement", range_of(Size::Word)),
            Btst | Bchg | Bclr | Bset if counts => ("the bit number", 0..=31),
            Moveq => ("MOVEQ's value", -128..=127),
            Trap => ("the vector", 0..=15),
            Link => ("the displacement", -32768..=32767),
            // A mask such as ~$80 is all ones above its size, and those change nothing.
            Andi => ("the mask", !range_of(size).end()..=*range_of(size).end()),
            _ => ("the immediate", range_of(size)),
        };
        let number = fit(value.number, range, what, span).map_err(|problem| {
            match (self.operation, value.number) {
                (Moveq, n @ 128..=255) => problem.help(format!(
                    "it is sign-extended: write #{}, or use MOVE.L",
                    n - 256
                )),
                _ => problem,
            }
        })?;
        Ok(isa::Operand::Immediate(match size {
            Size::Long if self.operation == Moveq => number as i8 as u32,
            Size::Long => number as u32,
            Size::Byte if !self.encoding.extends_bytes => (number as u8).into(),
            _ => (number as u16).into(),
        }))
    }

    /// Whether a label may be used as a number.
    fn knows_labels(&self) -> bool {
        self.fixed || self.encoding.absolute_labels
    }

    fn address(&self, value: Value, size: Option<Size>, span: Span) -> Result<isa::Operand> {
        let number = value.number;
        if matches!(self.operation, Operation::Jmp | Operation::Jsr) {
            even_target(value, span)?;
        }
        match (value.kind(), size) {
            (Kind::Variable, None) => self.based(value, Base::Register(A5, None), span),
            (Kind::Variable, _) => Err(Problem::new(
                span,
                "a variable is below A5, so it has no absolute address",
            )
            .into()),
            (_, Some(Size::Long)) => Ok(isa::Operand::AbsoluteLong(number as u32)),
            (_, Some(_)) if self.encoding.lenient && is_high_short_address(number) => {
                Ok(isa::Operand::AbsoluteShort(number as i16))
            }
            (_, Some(_)) => {
                let address = fit(number, -32768..=32767, "the short address", span)?;
                Ok(isa::Operand::AbsoluteShort(address as i16))
            }
            (Kind::Label, None) if !self.encoding.absolute_labels => {
                match self.fixed && !self.reaches(value, 16) {
                    true => Err(Unfinished::NeedsLongAddress(span)),
                    false => self.based(value, Base::Pc(None), span),
                }
            }
            _ if i16::try_from(number as i32).is_ok() => {
                Ok(isa::Operand::AbsoluteShort(number as i16))
            }
            _ => Err(Unfinished::NeedsLongAddress(span)),
        }
    }

    fn based(&self, value: Value, base: Base, span: Span) -> Result<isa::Operand> {
        let wrong = |message, help| Err(Problem::new(span, message).help(help).into());
        let (register, index, number) = match (base, value.kind()) {
            (Base::Pc(index), Kind::Label) => (None, index, self.distance_to(value)),
            // After ORG nothing tells an address from any other number.
            (Base::Pc(index), _) if self.fixed && self.encoding.absolute_labels => {
                (None, index, self.distance_to(value))
            }
            (Base::Pc(index), Kind::Constant) => (None, index, value.number),
            (Base::Pc(_), _) => {
                return wrong("a variable is not in the code", "reach it through A5");
            }
            (Base::Implied(index), Kind::Label) => (None, Some(index), self.distance_to(value)),
            (Base::Implied(index), Kind::Variable) => (Some(A5), Some(index), value.number),
            (Base::Implied(_), _) => {
                let help = "write (An), d(An,Xn) or label(Xn)";
                return wrong("a data register cannot be a base", help);
            }
            (Base::Register(A5, _), Kind::Label) if !self.fixed && self.knows_labels() => {
                let help = "in this dialect DS reserves bytes in place; RS and OFFSET make offsets";
                return wrong("with no ORG, a label is no offset from A5", help);
            }
            (Base::Register(..), Kind::Label) if !self.knows_labels() => {
                let help = "DS makes a variable below A5; to index code, write label(PC,An)";
                return wrong("a label in the code is no offset from a register", help);
            }
            (Base::Register(register, index), _) => (Some(register), index, value.number),
        };
        displaced(register, index, number, span).map_err(|problem| match value.kind() {
            Kind::Constant if register.is_none() && self.fixed && self.encoding.absolute_labels => {
                let help = "after ORG, what stands before (PC) is the address to reach";
                problem.help(help).into()
            }
            Kind::Label | Kind::Variable if index.is_some() => {
                (problem.help("load the address with LEA, and index that register")).into()
            }
            Kind::Label => problem.help("`label.L` reaches any address").into(),
            Kind::Variable => {
                let help = "only 32 KB below A5 can be reached; get more with _NewPtr";
                problem.help(help).into()
            }
            _ => problem.into(),
        })
    }

    fn distance_to(&self, target: Value) -> i64 {
        let nearest = self.address.wrapping_add(2);
        let base = (self.outline).map_or(nearest, |outline| outline.pc_base(self.address));
        ((target.number as u32).wrapping_sub(base) as i32).into()
    }

    fn branch(&self, target: Value, span: Span) -> Result<isa::Operand> {
        if target.kind() == Kind::Variable {
            return Err(Problem::new(span, "a branch cannot go to a variable").into());
        }
        even_target(target, span)?;
        if self.is_tentatively_short && !(self.reaches(target, 8) && self.distance_to(target) != 0)
        {
            return Err(Unfinished::NeedsLongAddress(span));
        }
        let (what, range, help) = match self.size {
            Some(Size::Byte) => ("the short branch's distance", -128..=127, "remove the .S"),
            _ => (
                "the branch's distance",
                -32768..=32767,
                "use JMP or JSR with `label.L`",
            ),
        };
        let distance = fit(self.distance_to(target), range, what, span);
        Ok(self.relative(distance.map_err(|problem| problem.help(help))? as i16))
    }
}

/// The mode for a displacement from an address register, or from the PC if there is none.
fn displaced(
    register: Option<u8>,
    index: Option<Index>,
    number: i64,
    span: Span,
) -> crate::error::Result<isa::Operand> {
    let Some(index) = index else {
        let displacement = fit(number, -32768..=32767, "the displacement", span)? as i16;
        return Ok(match register {
            Some(base) => isa::Operand::Displacement { base, displacement },
            None => isa::Operand::PcDisplacement(displacement),
        });
    };
    let displacement = fit(number, -128..=127, "the indexed displacement", span)? as i8;
    Ok(match register {
        Some(base) => isa::Operand::Indexed {
            base,
            index,
            displacement,
        },
        None => isa::Operand::PcIndexed {
            index,
            displacement,
        },
    })
}

/// Catches a label that was left behind by the padding after a string.
fn even_target(target: Value, span: Span) -> Result<()> {
    if target.kind() == Kind::Label && target.number % 2 != 0 {
        let message = format!(
            "code cannot run at the odd address ${:X}",
            target.number as u32
        );
        let help = "put EVEN or `.ALIGN 2` before the label";
        return Err(Problem::new(span, message).help(help).into());
    }
    Ok(())
}
