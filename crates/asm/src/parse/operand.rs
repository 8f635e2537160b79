//! Operands as they are written. What a name stands for is decided later.

use reptil_isa::{self as isa, Index, Size};

use super::expression::Parser;
use crate::error::Result;
use crate::names::{Expression, State};
use crate::source::Span;
use crate::syntax::{Piece, Register};

pub(crate) struct Operand {
    pub(crate) mode: Mode,
    pub(crate) span: Span,
}

pub(crate) enum Mode {
    /// One with no expression in it.
    Complete(isa::Operand),
    /// With a size if one follows it, which keeps it from a quick form.
    Immediate(Expression, Option<Size>),
    /// An expression alone, perhaps with `.W` or `.L`.
    Address(Expression, Option<Size>),
    /// A displacement from a base.
    Based(Expression, Base),
    /// Where a branch goes.
    Target(Expression),
}

#[derive(Clone, Copy)]
pub(crate) enum Base {
    Register(u8, Option<Index>),
    Pc(Option<Index>),
    /// `name(Dn)`: the PC for a label, and A5 for a variable.
    Implied(Index),
}

impl Parser<'_> {
    pub(crate) fn operand(&mut self, text: Piece) -> Result<Operand> {
        let (mode, span) = (self.mode(text)?, text.span());
        Ok(Operand { mode, span })
    }

    fn mode(&mut self, text: Piece) -> Result<Mode> {
        if text.is_empty() {
            return Err(text.expected("an operand"));
        }
        if let Some(value) = text.after("#") {
            let (value, size) = self.without_idle_size(value);
            return Ok(Mode::Immediate(self.expression(value)?, size));
        }
        if let Some(register) = self.register(text) {
            return Ok(Mode::Complete(match register {
                Register::General(n @ 0..8) => isa::Operand::DataRegister(n),
                Register::General(n) => isa::Operand::AddressRegister(n - 8),
                Register::Special(operand) => operand,
                Register::Pc => return Err(text.problem("PC can only be a base, as in label(PC)")),
            }));
        }
        if let Some(mask) = self.register_list(text)? {
            return Ok(Mode::Complete(isa::Operand::RegisterList(mask)));
        }
        if let Some(mode) = self.indirect(text)? {
            return Ok(mode);
        }
        match text.split_size() {
            // Devpac's names may hold full stops, as `copy.b` does.
            (_, Some(size))
                if self.rules.encoding.lenient
                    && (size == Size::Byte || self.names.is_defined(text.text)) =>
            {
                Ok(Mode::Address(self.expression(text)?, None))
            }
            (_, Some(Size::Byte)) => Err(text.problem("an address can only be .W or .L")),
            (address, size) => Ok(Mode::Address(self.expression(address)?, size)),
        }
    }

    /// Takes off the size that some assemblers allow after an immediate or a displacement.
    fn without_idle_size<'t>(&self, text: Piece<'t>) -> (Piece<'t>, Option<Size>) {
        match text.split_size() {
            (value, size @ Some(Size::Word | Size::Long))
                if self.rules.encoding.lenient && !self.names.is_defined(text.text) =>
            {
                (value, size)
            }
            _ => (text, None),
        }
    }

    fn state(&self, name: Piece) -> Option<&State> {
        Some(&self.names.symbols[self.names.find(name.text)?].state)
    }

    /// The register that `text` is, by its own name or one that EQU gave it.
    pub(crate) fn register(&self, text: Piece) -> Option<Register> {
        Register::named(text).or_else(|| match self.state(text.name().map(|_| text)?)? {
            State::Register(register) => Some(*register),
            _ => None,
        })
    }

    /// The mask for such as `D0-D2/A0`, if `text` starts like a list.
    pub(crate) fn register_list(&self, text: Piece) -> Result<Option<u16>> {
        let listed = |name| match self.state(name) {
            Some(State::RegisterList(mask)) => Some(*mask),
            _ => None,
        };
        match text.name() {
            Some((first, _)) if self.register(first).is_some() || listed(first).is_some() => {}
            _ => return Ok(None),
        }
        let general = |text| {
            let number = |(name, rest)| match self.register(name)? {
                Register::General(number) => Some((number, rest)),
                _ => None,
            };
            (Piece::name(text).and_then(number)).ok_or_else(|| text.expected("Dn or An"))
        };
        let lenient = self.rules.encoding.lenient;
        let (mut mask, mut rest) = (0, text);
        loop {
            if let Some((name, after)) = rest.name()
                && let Some(named) = listed(name)
            {
                (mask, rest) = (mask | named, after);
            } else {
                let (first, after) = general(rest)?;
                let (last, after) = match after.after("-") {
                    None => (first, after),
                    // Devpac writes D0-3.
                    Some(end) if lenient && end.text.starts_with(|c| matches!(c, '0'..='7')) => (
                        first & 8 | (end.text.as_bytes()[0] - b'0'),
                        end.split_at(1).1,
                    ),
                    Some(end) => general(end)?,
                };
                if last < first && !lenient {
                    let problem = text.problem("this range of registers runs backwards");
                    return Err(problem.help("the order is D0 to D7, then A0 to A7"));
                }
                (mask, rest) = (
                    (first.min(last)..=first.max(last)).fold(mask, |mask, n| mask | 1 << n),
                    after,
                );
            }
            match rest.after("/") {
                Some(next) => rest = next,
                None => return rest.end().map(|()| Some(mask)),
            }
        }
    }

    /// The modes that have registers in parentheses, if `text` is one.
    fn indirect(&mut self, text: Piece) -> Result<Option<Mode>> {
        let opening = (text.unquoted()).filter(|&(_, byte, depth)| byte == b'(' && depth == 0);
        let Some((open, ..)) = opening.last() else {
            return Ok(None);
        };
        let (outside, inside) = text.split_at(open);
        let (mut displacement, inside) = (outside.trim(), inside.split_at(1).1.trim());
        if inside.text.starts_with('[') {
            return Err(text.problem("memory-indirect addressing needs a 68020"));
        }
        let close = inside.unquoted().find(|&(.., depth)| depth < 0);
        let (inside, rest) = inside.split_at(close.map_or(inside.text.len(), |(at, ..)| at));
        let mut parts: Vec<Piece> = inside.list().collect();
        let is_register = |part: &Piece| {
            (part.name()).is_some_and(|(name, _)| self.register(name.split_size().0).is_some())
        };
        if !parts.iter().any(is_register) {
            return Ok(None);
        }
        let rest = rest.after(")").ok_or_else(|| rest.expected("`)`"))?;
        if displacement.is_empty() && !is_register(&parts[0]) {
            displacement = parts.remove(0);
        }
        let base = self.base(&parts)?;
        if let Base::Register(n, None) = base {
            let complete = match (displacement.text, rest.text) {
                ("", "") => Some(isa::Operand::Indirect(n)),
                ("", "+") => Some(isa::Operand::PostIncrement(n)),
                ("-", "") => Some(isa::Operand::PreDecrement(n)),
                _ => None,
            };
            if let Some(operand) = complete {
                return Ok(Some(Mode::Complete(operand)));
            }
        }
        if rest.text == "+" || displacement.text == "-" {
            return Err(text.problem("only a plain (An) can be incremented or decremented"));
        }
        rest.end()?;
        let displacement = match displacement.is_empty() {
            true if matches!(base, Base::Pc(_)) && self.rules.encoding.absolute_labels => {
                return Ok(Some(Mode::Complete(at_pc(base))));
            }
            true => Expression::constant(0, text.span()),
            false => self.expression(self.without_idle_size(displacement).0)?,
        };
        Ok(Some(Mode::Based(displacement, base)))
    }

    fn base(&self, parts: &[Piece]) -> Result<Base> {
        if let Some(extra) = parts.get(2) {
            return Err(extra.problem("an address has at most a base and an index"));
        }
        let index = parts.get(1).map(|&part| self.index(part)).transpose()?;
        match self.register(parts[0]) {
            Some(Register::General(n @ 8..)) => Ok(Base::Register(n - 8, index)),
            Some(Register::Pc) => Ok(Base::Pc(index)),
            _ if index.is_none() => Ok(Base::Implied(self.index(parts[0])?)),
            _ => Err(parts[0].expected("An or PC")),
        }
    }

    fn index(&self, text: Piece) -> Result<Index> {
        let wrong = || text.expected("an index register, such as D0.W or A1.L");
        let (name, rest) = text.name().ok_or_else(wrong)?;
        let (name, size) = name.split_size();
        match (self.register(name), rest.after("*")) {
            (_, Some(scale)) if scale.text != "1" => {
                Err(text.problem("a scaled index needs a 68020"))
            }
            (Some(Register::General(register)), scale) if size != Some(Size::Byte) => {
                scale.map_or(rest.end(), |_| Ok(()))?;
                Ok(Index {
                    register,
                    long: size == Some(Size::Long),
                    ignored: 0,
                })
            }
            _ => Err(wrong()),
        }
    }
}

/// `(PC)` or `(PC,Xn)`, which has a displacement of 0 and not the address 0.
fn at_pc(base: Base) -> isa::Operand {
    match base {
        Base::Pc(Some(index)) => isa::Operand::PcIndexed {
            index,
            displacement: 0,
        },
        _ => isa::Operand::PcDisplacement(0),
    }
}
