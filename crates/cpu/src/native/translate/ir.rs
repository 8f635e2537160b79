//! Writing a tree: its lines, and the values of terms in each of their sizes.

use reptil_isa::Size;

use super::term::{Term, mask};
use crate::native::tree::{Field, Line, Node, Operator, Tree, Value, Width};

/// Writes a tree.
#[derive(Default)]
pub(super) struct Ir {
    pub(super) tree: Tree,
    line: usize,
    /// The last few sums that this line has worked out, as a base and an offset and their value.
    sums: [Option<(Value, Value, Value)>; 3],
}

impl Ir {
    pub(super) fn new_line(&mut self, cold: bool) -> usize {
        self.tree.lines.push(Line { nodes: 0..0, cold });
        self.tree.lines.len() - 1
    }

    /// Goes on in `line`, which must be new.
    pub(super) fn begin(&mut self, line: usize) {
        (self.line, self.sums) = (line, Default::default());
        self.tree.lines[line].nodes.start = self.tree.nodes.len();
    }

    pub(super) fn is_in_first_line(&self) -> bool {
        self.line == 0
    }

    pub(super) fn push(&mut self, node: Node) -> Value {
        self.tree.nodes.push(node);
        self.tree.lines[self.line].nodes.end = self.tree.nodes.len();
        Value::Node(self.tree.nodes.len() as u32 - 1)
    }

    /// Goes to `otherwise` if `condition` is zero.
    pub(super) fn expect(&mut self, condition: Term, otherwise: usize) {
        let comparison = self.comparison(condition);
        self.push(Node::Expect(comparison, otherwise));
    }

    /// A value whose low part is `term`.
    pub(super) fn value(&mut self, term: Term) -> Value {
        match term.base {
            None => Value::Constant(term.offset),
            Some(base) if term.offset == 0 => base,
            Some(base) => {
                let offset = Value::Constant(term.signed_offset() as u32);
                let mut sums = self.sums.iter().flatten();
                if let Some(sum) = sums.find(|sum| (sum.0, sum.1) == (base, offset)) {
                    return sum.2;
                }
                let sum = self.push(Node::Binary(Operator::Add, Width::Long, [base, offset]));
                self.sums.rotate_right(1);
                self.sums[0] = Some((base, offset, sum));
                sum
            }
        }
    }

    /// The same value with no constant part.
    pub(super) fn settle(&mut self, term: Term) -> Term {
        Term::of(self.value(term), term.size)
    }

    pub(super) fn definition(&self, value: Value) -> Option<Node> {
        match value {
            Value::Node(index) => Some(self.tree.nodes[index as usize]),
            _ => None,
        }
    }

    /// The bits that may be set in `value`.
    pub(super) fn possible_bits(&self, value: Value) -> u64 {
        match (value, self.definition(value)) {
            (Value::Constant(constant), _) => constant.into(),
            (Value::Field(Field::EXTEND), _) => 1,
            (Value::Field(field), _) => field.width().mask(),
            (_, Some(Node::Binary(Operator::And, _, [_, Value::Constant(kept)]))) => kept.into(),
            (_, Some(Node::Binary(Operator::ShiftRight, width, [x, Value::Constant(count)]))) => {
                (self.possible_bits(x) & width.mask()) >> count
            }
            (_, Some(Node::Binary(_, width, _) | Node::SignExtend { to: width, .. }))
            | (_, Some(Node::ZeroExtend(width, _) | Node::Load(width, _))) => width.mask(),
            (_, Some(Node::CountOnes(_) | Node::Select(..))) => Width::Long.mask(),
            _ => u64::MAX,
        }
    }

    /// The low part of `term`.
    pub(super) fn narrow(&self, term: Term, size: Size) -> Term {
        let Some(base) = term.base.filter(|_| size < term.size) else {
            return Term {
                base: term.base,
                ..Term::constant(size, term.offset)
            };
        };
        let base = match self.definition(base) {
            Some(Node::SignExtend { from, value, .. } | Node::Merge(from, [_, value]))
                if from >= size.into() =>
            {
                value
            }
            _ => base,
        };
        Term::of(base, size).plus(term.offset)
    }

    /// `outer` with its low part replaced by `inner`.
    pub(super) fn merge(&mut self, outer: Term, inner: Term) -> Term {
        let (width, high) = (
            Width::from(inner.size),
            mask(outer.size) & !mask(inner.size),
        );
        let outer = self.settle(outer);
        let may_be_set = outer.base.map(|base| self.possible_bits(base) as u32);
        if may_be_set.unwrap_or(outer.offset) & high == 0 {
            return self.extend(inner, outer.size, false);
        }
        if let (Some(outer_bits), Some(inner_bits)) = (outer.known(), inner.known()) {
            return outer.like(outer_bits & high | inner_bits);
        }
        let beneath = match outer.base.and_then(|base| self.definition(base)) {
            Some(Node::Merge(earlier, [beneath, _])) if earlier <= width => beneath,
            _ => self.value(outer),
        };
        let inner = self.value(inner);
        Term::of(self.push(Node::Merge(width, [beneath, inner])), outer.size)
    }

    pub(super) fn extend(&mut self, term: Term, size: Size, signed: bool) -> Term {
        match term.base {
            _ if term.size == size => term,
            None if signed => Term::constant(size, term.signed_offset() as u32),
            None => Term::constant(size, term.offset),
            Some(_) => Term::of(self.extend_to(term, Width::Long, signed), size),
        }
    }

    /// Extends to 64 bits.
    pub(super) fn wide(&mut self, term: Term, signed: bool) -> Value {
        match term.base {
            None if signed => self.quad(i64::from(term.signed_offset()) as u64),
            None => Value::Constant(term.offset),
            Some(_) => self.extend_to(term, Width::Quad, signed),
        }
    }

    fn extend_to(&mut self, term: Term, to: Width, signed: bool) -> Value {
        let (value, from) = (self.value(term), Width::from(term.size));
        match signed {
            _ if self.possible_bits(value) <= from.mask() >> u32::from(signed) => value,
            true => match self.definition(value) {
                Some(Node::SignExtend {
                    from: first, value, ..
                }) if first <= from => self.push(Node::SignExtend {
                    from: first,
                    to,
                    value,
                }),
                _ => self.push(Node::SignExtend { from, to, value }),
            },
            false => self.push(Node::ZeroExtend(from, value)),
        }
    }

    pub(super) fn quad(&mut self, constant: u64) -> Value {
        u32::try_from(constant).map_or_else(|_| self.push(Node::Quad(constant)), Value::Constant)
    }
}
