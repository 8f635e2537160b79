//! Reads expressions.

use std::ops::Range;

use reptil_isa::Size;

use super::words::{is_in_word, long, named_register, number};
use super::{Expression, Node, Register};
use crate::Error;

/// Bounds the depth of the tree, and so of the recursion over it.
const MOST_OPERANDS: u32 = 100;

/// From the loosest to the tightest. Comparisons are looser than `&`, unlike C's.
const OPERATORS: [&[&str]; 9] = [
    &["||"],
    &["&&"],
    &["==", "=", "!=", "<>", "<", "<=", ">", ">="],
    &["|"],
    &["^"],
    &["&"],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

const COMPARISONS: usize = 2;

/// What a program's name stands for.
pub(crate) enum Symbol {
    Address(u32),
    Variable(Range<u32>),
    /// A variable at this offset from A5.
    Global(i32),
}

impl From<Symbol> for Node {
    fn from(symbol: Symbol) -> Self {
        match symbol {
            Symbol::Address(address) => Self::Number(address.into()),
            Symbol::Variable(bytes) => Self::Variable(bytes),
            Symbol::Global(offset) => {
                let a5 = Self::Register(Register::Address(5), Size::Long);
                Self::Binary(a5.into(), "+", Self::Number(offset.into()).into())
            }
        }
    }
}

pub(crate) struct Parser<'a> {
    rest: &'a str,
    look_up: &'a dyn Fn(&str) -> Result<Symbol, Error>,
    operands: u32,
    /// Whether the next operand is hex if it is a plain number.
    starts_in_hex: bool,
    /// Whether a binary operator or the `=` of an assignment has been passed.
    has_left_side: bool,
}

impl<'a> Parser<'a> {
    pub(crate) fn new(text: &'a str, look_up: &'a dyn Fn(&str) -> Result<Symbol, Error>) -> Self {
        Self {
            rest: text.trim(),
            look_up,
            operands: 0,
            starts_in_hex: false,
            has_left_side: false,
        }
    }

    /// All the text as one expression.
    pub(crate) fn expression(mut self) -> Result<Expression, Error> {
        let text = self.rest;
        let parsed = self
            .capture(|parser| parser.binary(0))
            .and_then(|expression| match self.rest {
                "" => Ok(expression),
                _ => Err(self.expected("an operator")),
            });
        // A verb's name may be no expression, as `2DUP` is, or seem to be one, as `DO-LINE` does.
        let may_be_name = text.contains(char::is_alphabetic) && !text.chars().all(is_in_word);
        match (parsed.is_err() || may_be_name).then(|| (self.look_up)(text)) {
            Some(Ok(symbol)) => Ok(Expression {
                text: text.into(),
                root: symbol.into(),
            }),
            _ => parsed,
        }
    }

    /// As [`Self::expression`], but a leading number is hex, as addresses are wherever we print them.
    pub(crate) fn address(mut self) -> Result<Expression, Error> {
        self.starts_in_hex = true;
        self.expression()
    }

    /// All the text as `target=value` pairs.
    pub(crate) fn assignments(mut self) -> Result<Vec<(Expression, Expression)>, Error> {
        let mut pairs = Vec::new();
        while pairs.is_empty() || !self.rest.is_empty() {
            self.has_left_side = false;
            let target = self.capture(Self::operand)?;
            self.has_left_side = true;
            self.require("=")?;
            pairs.push((target, self.capture(|parser| parser.binary(0))?));
            self.accept(",");
        }
        Ok(pairs)
    }

    fn capture(
        &mut self,
        parse: fn(&mut Self) -> Result<Node, Error>,
    ) -> Result<Expression, Error> {
        let before = self.rest;
        self.operands = 0;
        let root = parse(self)?;
        let text = before[..before.len() - self.rest.len()].trim_end().into();
        Ok(Expression { text, root })
    }

    fn binary(&mut self, loosest: usize) -> Result<Node, Error> {
        let mut left = self.operand()?;
        while let Some((level, operator)) = self.operator().filter(|next| next.0 >= loosest) {
            self.accept(operator);
            self.has_left_side = true;
            let right = self.binary(level + 1)?;
            if level == COMPARISONS {
                refuse_fixed_comparison(&left, &right)
                    .and(refuse_fixed_comparison(&right, &left))?;
            }
            left = Node::Binary(left.into(), operator, right.into());
        }
        Ok(left)
    }

    /// The longest operator that comes next, with its level.
    fn operator(&self) -> Option<(usize, &'static str)> {
        let levels = OPERATORS.into_iter().enumerate();
        levels
            .flat_map(|(level, operators)| operators.iter().map(move |&text| (level, text)))
            .filter(|(_, text)| self.rest.starts_with(text))
            .max_by_key(|(_, text)| text.len())
    }

    fn operand(&mut self) -> Result<Node, Error> {
        self.operands += 1;
        if self.operands > MOST_OPERANDS {
            let message = format!("an expression has at most {MOST_OPERANDS} operands");
            return Err(Error::Expression(message));
        }
        let is_hex = std::mem::take(&mut self.starts_in_hex);
        let node = match self.rest.chars().next() {
            Some(sign @ ('-' | '~' | '!')) => {
                self.skip(1);
                return Ok(Node::Unary(sign, self.operand()?.into()));
            }
            // GDB's `break *ADDRESS`, and else its `*POINTER`.
            Some('*') => {
                self.skip(1);
                self.starts_in_hex = true;
                let address = self.operand()?;
                return Ok(if is_hex {
                    address
                } else {
                    Node::Memory(address.into(), Size::Long)
                });
            }
            Some('(') => self.enclosed("(", ")")?,
            Some('[') => {
                self.starts_in_hex = true;
                let address = self.enclosed("[", "]")?;
                let size = self.size().or(address.scalar()).unwrap_or(Size::Long);
                return Ok(Node::Memory(address.into(), size));
            }
            Some('\'') => self.character()?,
            Some('$') => self.after_dollar()?,
            Some('0'..='9') => Node::Number(number(self.word(), is_hex)?),
            Some(letter) if is_in_word(letter) => self.name(is_hex)?,
            _ => return Err(self.expected("a number, register or name")),
        };
        Ok(match (node, self.size()) {
            (node, None) => node,
            (Node::Register(register, whole), Some(size)) => {
                Node::Register(register, size.min(whole))
            }
            (node, Some(size)) => Node::Low(node.into(), size),
        })
    }

    fn enclosed(&mut self, open: &str, close: &str) -> Result<Node, Error> {
        self.require(open)?;
        let node = self.binary(0)?;
        self.require(close)?;
        Ok(node)
    }

    fn character(&mut self) -> Result<Node, Error> {
        let &[_, byte, b'\'', ..] = self.rest.as_bytes() else {
            return Err(self.expected("one ASCII character in quotes"));
        };
        self.skip(3);
        Ok(Node::Number(byte.into()))
    }

    /// A hex number, or a register as GDB writes it.
    fn after_dollar(&mut self) -> Result<Node, Error> {
        let word = self.word();
        let upper = word[1..].to_uppercase();
        let register = named_register(match &*upper {
            "FP" => "A6",
            "PS" => "SR",
            other => other,
        });
        match (register, number(word, true)) {
            (Some(register), Err(_)) => Ok(register),
            // `$d0` is both. GDB has it in lower case, and a constant would not come first.
            (Some(register), _) if word[1..] != upper => match !self.has_left_side {
                true => Ok(register),
                false => Err(Error::Expression(format!(
                    "`{word}` may be a register or a number; write {upper} or ${upper}"
                ))),
            },
            (_, number) => number.map(Node::Number),
        }
    }

    fn name(&mut self, is_hex: bool) -> Result<Node, Error> {
        let name = self.word();
        let upper = name.to_uppercase();
        if let Some(register) = named_register(&upper) {
            return Ok(register);
        }
        Ok(match upper.as_bytes() {
            b"SIGNED" if self.rest.starts_with('(') => {
                Node::Signed(self.enclosed("(", ")")?.into())
            }
            // The program's own names come before the rest of ours.
            other => match ((self.look_up)(name), other) {
                (Ok(symbol), _) => symbol.into(),
                (_, b"IP") => long(Register::Address(3)),
                (_, b"RP") => long(Register::Address(4)),
                (_, b"CYC") => Node::Cycles,
                (_, b"STEPS") => Node::Steps,
                // A word such as `face` is more likely to be a mistyped label than an address.
                (Err(_), _)
                    if is_hex
                        && (matches!(name.len(), 6 | 8) || name.contains(char::is_numeric))
                        && let Ok(address) = reptil_image::parse_address(name) =>
                {
                    Node::Number(address.into())
                }
                (Err(error), _) => return Err(error),
            },
        })
    }

    fn size(&mut self) -> Option<Size> {
        let size = match self.rest.get(..2)? {
            ".b" | ".B" => Size::Byte,
            ".w" | ".W" => Size::Word,
            ".l" | ".L" => Size::Long,
            _ => return None,
        };
        self.skip(2);
        Some(size)
    }

    fn word(&mut self) -> &'a str {
        let word = self
            .rest
            .split(|c| !is_in_word(c))
            .next()
            .unwrap_or_default();
        self.skip(word.len());
        word
    }

    fn skip(&mut self, bytes: usize) {
        self.rest = self.rest[bytes..].trim_start();
    }

    fn accept(&mut self, text: &str) -> bool {
        let is_next = self.rest.starts_with(text);
        if is_next {
            self.skip(text.len());
        }
        is_next
    }

    fn require(&mut self, text: &str) -> Result<(), Error> {
        match self.accept(text) {
            true => Ok(()),
            false => Err(self.expected(&format!("`{text}`"))),
        }
    }

    fn expected(&self, what: &str) -> Error {
        Error::Expression(match self.rest {
            "" => format!("expected {what} at the end"),
            rest => format!("expected {what} at `{rest:.40}`"),
        })
    }
}

/// `total > 5` would never change, and is meant to be about what `total` holds.
fn refuse_fixed_comparison(one: &Node, other: &Node) -> Result<(), Error> {
    match other {
        Node::Number(_) | Node::Unary(..) if one.scalar().is_some() => Err(Error::Expression(
            "a variable's name is its address; put it in [ ] to compare what it holds".into(),
        )),
        _ => Ok(()),
    }
}
