//! Making sure that an access is an ordinary one.
//!
//! The general way is to test the address's permit. But most guests can read all of one *open*
//! range, and keep to it. A tree bets on that: it compares the base of an address with the range's
//! ends, once for all the reads that share it. There it also bets that writes which are close
//! together can share one permit. Code that keeps losing is compiled again without bets.
//!
//! This is the only file that makes an [`Address`], and it gives one only for a checked access.

use std::ops::Range;

use reptil_isa::Size;

use super::term::Term;
use super::{Shape, Translator};
use crate::memory::{REACH, RUN, SIZE};
use crate::native::tree::{Address, Comparison, Node, Permit, Test, Value, Width};

/// So many permits are looked through before one is tested again.
const RECALLED: usize = 32;

/// What a path has made sure of. Permits do not change while it runs.
#[derive(Clone, Default)]
pub(super) struct Checks {
    bases: Vec<Base>,
    /// The nodes that have tested a permit, each with the base of its address.
    permits: Vec<(Option<Value>, usize)>,
}

/// The part of some addresses that is known only at run time.
#[derive(Clone, Copy)]
struct Base {
    value: Value,
    /// Its low 24 bits.
    short: Value,
    /// The nodes that hold it to a least and a greatest value, if there are any.
    floor: Option<usize>,
    ceiling: Option<usize>,
    is_even: bool,
}

impl Translator<'_, '_> {
    /// Leaves the access to the interpreter unless it is an ordinary one.
    pub(super) fn require(&mut self, address: Term, size: Size, write: bool) -> (Term, Address) {
        let address = self.within_reach(address, 0);
        (address, self.require_bytes(address, size.bytes(), write))
    }

    /// Requires `count` accesses in a row, and gives an address for which that will be known.
    pub(super) fn require_all(&mut self, start: Term, size: Size, count: u32, write: bool) -> Term {
        let length = count * size.bytes();
        let start = self.within_reach(start, length);
        let step = if length < RUN { size.bytes() } else { RUN };
        for offset in (0..length).step_by(step as usize) {
            self.require_bytes(start.plus(offset.min(length - step)), step, write);
        }
        start
    }

    /// An equal address whose constant part, with `length` added, is a safe offset.
    fn within_reach(&mut self, address: Term, length: u32) -> Term {
        match address.known() {
            Some(known) => Term::long(known % SIZE),
            None if (address.offset as i32).unsigned_abs() + length < REACH => address,
            None => self.ir.settle(address),
        }
    }

    fn require_bytes(&mut self, address: Term, length: u32, write: bool) -> Address {
        let is_sure = self.has_permit(address, length, write)
            || match address.base {
                Some(_) if write => self.bet_on_run(address, length),
                Some(base) => self.bet_on_open_range(base, address.offset as i32, length),
                None => !write && self.source.depend_on_reading(address.offset, length),
            };
        let host_address = self.host_address(address);
        if !is_sure {
            let permit = Permit {
                address: host_address,
                length,
                write,
            };
            let require = Node::Require(permit, self.fallback_line());
            self.path
                .checks
                .permits
                .push((address.base, self.tree_size()));
            self.ir.push(require);
        }
        host_address
    }

    /// The latest permits that the path has tested for addresses with this base.
    fn permits(&self, base: Option<Value>) -> impl Iterator<Item = (usize, Permit)> {
        let recent = self.path.checks.permits.iter().rev().take(RECALLED);
        recent.filter_map(move |&(other, index)| match self.ir.tree.nodes[index] {
            Node::Require(permit, _) if other == base => Some((index, permit)),
            _ => None,
        })
    }

    fn has_permit(&self, address: Term, length: u32, write: bool) -> bool {
        self.permits(address.base)
            .any(|(_, permit)| permit.covers(address.offset, length, write))
    }

    /// Covers a write by making the permit of one nearby into that of a run, as for pushes.
    fn bet_on_run(&mut self, address: Term, length: u32) -> bool {
        let widened = self.permits(address.base).find_map(|(index, mut permit)| {
            if !permit.write || !matches!(permit.length, 2 | 4) {
                return None;
            }
            if (address.offset as i32) < permit.address.offset {
                permit.address.offset -= (RUN - permit.length) as i32;
            }
            permit.length = RUN;
            let fits = permit.address.offset.unsigned_abs() < REACH;
            (fits && permit.covers(address.offset, length, true)).then_some((index, permit))
        });
        let Some((index, permit)) = widened.filter(|_| self.open_range().is_some()) else {
            return false;
        };
        if let Node::Require(old, _) = &mut self.ir.tree.nodes[index] {
            *old = permit;
        }
        true
    }

    /// The open range, if this is a place for bets.
    fn open_range(&mut self) -> Option<Range<u32>> {
        let from = self.checkpoints[self.fallback].state.pc;
        (self.shape == Shape::Tree).then(|| self.source.depend_on_open_range(from))?
    }

    fn host_address(&mut self, address: Term) -> Address {
        let offset = address.offset as i32;
        let Some(value) = address.base else {
            assert!(address.offset < SIZE + REACH);
            return Address { base: None, offset };
        };
        assert!(offset.unsigned_abs() < REACH);
        let base = self.take_base(value).unwrap_or_else(|| {
            let short = self.ir.masked(Term::of(value, Size::Long), SIZE - 1);
            Base::new(value, short)
        });
        self.path.checks.bases.push(base);
        let base = Some(base.short);
        Address { base, offset }
    }

    fn take_base(&mut self, value: Value) -> Option<Base> {
        let bases = &mut self.path.checks.bases;
        let index = bases.iter().rposition(|base| base.value == value)?;
        Some(bases.swap_remove(index))
    }

    /// Guards a read by the ends of the open range, if that is a fair bet here.
    fn bet_on_open_range(&mut self, value: Value, offset: i32, length: u32) -> bool {
        if length > 1 && offset % 2 != 0 {
            return false;
        }
        let Some(open) = self.open_range() else {
            return false;
        };
        let least = open.start as i32 - offset;
        let Some(greatest) = open.end.checked_sub(length + offset.max(0) as u32) else {
            return false;
        };
        let mut base = self.take_base(value).unwrap_or_else(|| {
            let whole = self.ir.wide(Term::of(value, Size::Long), false);
            Base::new(value, whole)
        });
        self.bound(&mut base.ceiling, Test::NotAbove, base.short, greatest);
        if least > 0 {
            self.bound(&mut base.floor, Test::NotBelow, base.short, least as u32);
        }
        if length > 1 && !std::mem::replace(&mut base.is_even, true) {
            let short = Term::of(base.short, Size::Byte);
            let is_even = self.ir.compare(Test::NoOverlap, short, short.like(1));
            self.guard(is_even);
        }
        self.path.checks.bases.push(base);
        true
    }

    /// Holds `value` to a `limit`, by making the `guard` that there is stricter, or by a new one.
    fn bound(&mut self, guard: &mut Option<usize>, test: Test, value: Value, limit: u32) {
        let Some(index) = *guard else {
            let comparison = Comparison {
                test,
                width: Width::Long,
                values: [value, Value::Constant(limit)],
            };
            let node = Node::Expect(comparison, self.fallback_line());
            *guard = Some(self.tree_size());
            self.ir.push(node);
            return;
        };
        let Node::Expect(
            Comparison {
                values: [_, Value::Constant(old)],
                ..
            },
            _,
        ) = &mut self.ir.tree.nodes[index]
        else {
            unreachable!("it was made above")
        };
        *old = if test == Test::NotAbove {
            limit.min(*old)
        } else {
            limit.max(*old)
        };
    }
}

impl Base {
    fn new(value: Value, short: Value) -> Self {
        Self {
            value,
            short,
            floor: None,
            ceiling: None,
            is_even: false,
        }
    }
}
