//! Operands, and the guest's memory.

use reptil_isa::{Index, Operand, Size};

use super::Translator;
use super::state::{A0, SP};
use super::term::Term;
use crate::native::tree::Node;
use crate::registers::step_size;

/// So many stored values are remembered. Each one ties up a host register.
const REMEMBERED: usize = 4;

/// Where an operand is.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Register(u8),
    Memory(Term),
    Immediate(u32),
}

impl Translator<'_, '_> {
    /// Works out where an operand is, stepping its address register if it has to.
    pub(super) fn locate(&mut self, operand: Operand, size: Size) -> Place {
        match operand {
            Operand::DataRegister(n) => Place::Register(n),
            Operand::AddressRegister(n) => Place::Register(A0 + n),
            Operand::Immediate(value) => Place::Immediate(value),
            Operand::PostIncrement(n) => {
                let address = self.register(A0 + n, Size::Long);
                self.set_register(A0 + n, address.plus(step_size(n, size)));
                Place::Memory(address)
            }
            Operand::PreDecrement(n) => {
                let address = self.register(A0 + n, Size::Long).minus(step_size(n, size));
                self.set_register(A0 + n, address);
                Place::Memory(address)
            }
            _ => Place::Memory(self.address(operand)),
        }
    }

    /// The address that an operand names, with no stepping.
    pub(super) fn address(&mut self, operand: Operand) -> Term {
        let relative = Term::long(self.instruction.target(self.at).unwrap_or(0));
        match operand {
            Operand::Indirect(n) | Operand::PostIncrement(n) | Operand::PreDecrement(n) => {
                self.register(A0 + n, Size::Long)
            }
            Operand::Displacement { base, displacement } => self
                .register(A0 + base, Size::Long)
                .plus(displacement as u32),
            Operand::Indexed {
                base,
                index,
                displacement,
            } => {
                let base = self.register(A0 + base, Size::Long);
                self.indexed(base, index).plus(displacement as u32)
            }
            Operand::AbsoluteShort(address) => Term::long(address as u32),
            Operand::AbsoluteLong(address) => Term::long(address),
            Operand::PcIndexed { index, .. } => self.indexed(relative, index),
            _ => relative,
        }
    }

    fn indexed(&mut self, base: Term, index: Index) -> Term {
        let size = if index.long { Size::Long } else { Size::Word };
        let index = self.register(index.register, size);
        let index = self.ir.extend(index, Size::Long, true);
        self.ir.add(base, index)
    }

    pub(super) fn read(&mut self, operand: Operand, size: Size) -> Term {
        let place = self.locate(operand, size);
        match place {
            Place::Memory(address) => self.read_thread(operand, address, size),
            _ => None,
        }
        .unwrap_or_else(|| self.get(place, size))
    }

    /// Replaces an operand by what `change` makes of it.
    pub(super) fn modify(
        &mut self,
        operand: Operand,
        size: Size,
        change: impl FnOnce(&mut Self, Term) -> Term,
    ) {
        let place = self.locate(operand, size);
        if let Place::Memory(address) = place {
            self.require(address, size, true);
        }
        let old = self.get(place, size);
        let new = change(self, old);
        self.put(place, new);
    }

    fn get(&mut self, place: Place, size: Size) -> Term {
        match place {
            Place::Register(n) => self.register(n, size),
            Place::Memory(address) => self.load(address, size),
            Place::Immediate(value) => Term::constant(size, value),
        }
    }

    pub(super) fn write(&mut self, operand: Operand, value: Term) {
        let place = self.locate(operand, value.size);
        self.put(place, value);
    }

    fn put(&mut self, place: Place, value: Term) {
        match place {
            Place::Register(n) => self.set_register(n, value),
            Place::Memory(address) => self.store(address, value),
            Place::Immediate(_) => unreachable!("no instruction writes to an immediate"),
        }
    }

    pub(super) fn push(&mut self, value: Term) {
        self.write(Operand::PreDecrement(SP - A0), value);
    }

    pub(super) fn pop(&mut self, size: Size) -> Term {
        self.read(Operand::PostIncrement(SP - A0), size)
    }

    pub(super) fn load(&mut self, address: Term, size: Size) -> Term {
        let (address, host_address) = self.require(address, size, false);
        let holds = |&&(at, value): &&(Term, Term)| at == address && value.size == size;
        if let Some(&(_, value)) = self.path.contents.iter().find(holds) {
            return value;
        }
        Term::of(self.ir.push(Node::Load(size.into(), host_address)), size)
    }

    /// Stores `value`. An instruction makes all its checks before its first store.
    pub(super) fn store(&mut self, address: Term, value: Term) {
        let (address, host_address) = self.require(address, value.size, true);
        let value = self.ir.settle(value);
        let store = Node::Store(value.size.into(), host_address, self.ir.value(value));
        self.ir.push(store);
        self.path.checkpoint = None;

        let contents = &mut self.path.contents;
        contents.retain(|&(at, old)| {
            let last = at.offset.wrapping_add(old.size.bytes() - 1);
            at.base == address.base
                && last.wrapping_sub(address.offset) >= old.size.bytes() + value.size.bytes() - 1
        });
        contents.insert(0, (address, value));
        contents.truncate(REMEMBERED);
    }
}
