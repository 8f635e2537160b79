//! The encodings of the few x86-64 instructions that we use.

use crate::native::tree::{Test, Width};

/// Numbered as in an instruction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Register(pub(super) u8);

pub(super) const RAX: Register = Register(0);
pub(super) const RCX: Register = Register(1);
pub(super) const RDX: Register = Register(2);
pub(super) const RSP: Register = Register(4);

/// A register, or memory at `base + (index << shift) + offset`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Register(Register),
    Memory {
        base: Register,
        index: Option<(Register, u8)>,
        offset: i32,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operand {
    Place(Place),
    /// Extended with its sign, if the operation is on quad words.
    Immediate(i32),
}

/// The operations that share one pattern of opcodes.
#[derive(Clone, Copy)]
pub(super) enum Arithmetic {
    Add = 0,
    Or = 1,
    AddWithCarry = 2,
    And = 4,
    Subtract = 5,
    Xor = 6,
    Compare = 7,
}

#[derive(Clone, Copy)]
pub(super) enum Shift {
    RotateLeft = 0,
    Left = 4,
    Right = 5,
    RightSigned = 7,
}

/// A jump whose target has yet to be filled in, as the offset of its end.
#[derive(Clone, Copy)]
pub(super) struct Jump(usize);

#[derive(Default)]
pub(super) struct Assembler {
    pub(super) bytes: Vec<u8>,
    /// Whether the host has MOVBE, BMI2 and POPCNT, as most have since 2013. If not, a few older
    /// instructions stand in for each. Those may change RAX, which holds no value, and the flags.
    pub(super) is_modern: bool,
}

impl Register {
    pub(super) fn plus(self, offset: i32) -> Place {
        Place::Memory {
            base: self,
            index: None,
            offset,
        }
    }
}

impl From<Register> for Place {
    fn from(register: Register) -> Self {
        Self::Register(register)
    }
}

impl From<Register> for Operand {
    fn from(register: Register) -> Self {
        Self::Place(register.into())
    }
}

impl Place {
    /// The top bits of its register numbers, as a REX prefix has them.
    fn extension(self) -> u8 {
        match self {
            Self::Register(register) => register.0 >> 3,
            Self::Memory { base, index, .. } => {
                base.0 >> 3 | index.map_or(0, |(index, _)| index.0 >> 3 << 1)
            }
        }
    }
}

impl Assembler {
    /// An instruction with a ModRM byte, whose middle `field` is a register or more of the opcode.
    fn encode(&mut self, width: Width, opcode: &[u8], field: u8, place: Place) {
        if width == Width::Word {
            self.bytes.push(0x66);
        }
        let rex = u8::from(width == Width::Quad) << 3 | field >> 3 << 2 | place.extension();
        // Without a prefix, the bytes of registers 4 to 7 would be AH to BH.
        let is_high = |number| width == Width::Byte && number >= 4;
        if rex != 0 || is_high(field) || matches!(place, Place::Register(r) if is_high(r.0)) {
            self.bytes.push(0x40 | rex);
        }
        opcode.iter().for_each(|&byte| self.bytes.push(byte));
        self.modrm(field, place);
    }

    fn modrm(&mut self, field: u8, place: Place) {
        let field = (field & 7) << 3;
        let (base, index, offset) = match place {
            Place::Register(register) => return self.bytes.push(0xC0 | field | register.0 & 7),
            Place::Memory {
                base,
                index,
                offset,
            } => (base.0 & 7, index, offset),
        };
        let (mode, length) = match offset {
            // With no offset, a base of 5 means something else.
            0 if base != 5 => (0, 0),
            -128..128 => (0x40, 1),
            _ => (0x80, 4),
        };
        match index.or((base == RSP.0).then_some((RSP, 0))) {
            Some((index, shift)) => {
                let scaled = shift << 6 | (index.0 & 7) << 3 | base;
                self.bytes.extend([mode | field | 4, scaled]);
            }
            None => self.bytes.push(mode | field | base),
        }
        self.number(offset, length);
    }

    /// An instruction that has its register in its opcode.
    fn short(&mut self, is_quad: bool, opcode: u8, register: Register) {
        if is_quad || register.0 >= 8 {
            self.bytes
                .push(0x40 | u8::from(is_quad) << 3 | register.0 >> 3);
        }
        self.bytes.push(opcode | register.0 & 7);
    }

    fn number(&mut self, number: i32, length: usize) {
        self.bytes.extend(number.to_le_bytes());
        self.bytes.truncate(self.bytes.len() - 4 + length);
    }

    /// An instruction whose opcode is one more for anything but bytes.
    fn sized(&mut self, width: Width, opcode: u8, field: u8, place: Place) {
        let opcode = opcode + u8::from(width != Width::Byte);
        self.encode(width, &[opcode], field, place);
    }

    fn immediate(&mut self, width: Width, number: i32) {
        self.number(number, width.min(Width::Long).bits() as usize / 8);
    }

    /// Leaves the flags alone. A byte or word replaces only that much of the register.
    pub(super) fn load(&mut self, width: Width, to: Register, from: Operand) {
        match from {
            Operand::Place(place) => self.sized(width, 0x8A, to.0, place),
            Operand::Immediate(_) => self.store(width, to.into(), from),
        }
    }

    pub(super) fn load_constant(&mut self, to: Register, constant: u64) {
        let is_quad = constant > u32::MAX.into();
        self.short(is_quad, 0xB8, to);
        self.bytes
            .extend(&constant.to_le_bytes()[..4 << u8::from(is_quad)]);
    }

    /// `from` is not in memory.
    pub(super) fn store(&mut self, width: Width, to: Place, from: Operand) {
        match from {
            Operand::Place(Place::Register(from)) => self.sized(width, 0x88, from.0, to),
            Operand::Immediate(number) => {
                self.sized(width, 0xC6, 0, to);
                self.immediate(width, number);
            }
            Operand::Place(_) => unreachable!("no instruction moves from memory to memory"),
        }
    }

    pub(super) fn zero_extend(&mut self, width: Width, to: Register, from: Place) {
        match width {
            Width::Byte => self.encode(width, &[0x0F, 0xB6], to.0, from),
            Width::Word => self.encode(Width::Long, &[0x0F, 0xB7], to.0, from),
            _ => self.load(width, to, Operand::Place(from)),
        }
    }

    pub(super) fn sign_extend(&mut self, widths: [Width; 2], to: Register, from: Place) {
        match widths {
            [Width::Byte, Width::Long] => self.encode(Width::Byte, &[0x0F, 0xBE], to.0, from),
            [Width::Byte, wide] => self.encode(wide, &[0x0F, 0xBE], to.0, from),
            [Width::Word, wide] => self.encode(wide, &[0x0F, 0xBF], to.0, from),
            [_, wide] => self.encode(wide, &[0x63], to.0, from),
        }
    }

    /// Reverses the bytes of a word or a long word.
    pub(super) fn swap(&mut self, width: Width, register: Register) {
        if width == Width::Word {
            return self.shift(Shift::RotateLeft, width, register, 8);
        }
        self.bytes.extend((register.0 >= 8).then_some(0x41));
        self.bytes.extend([0x0F, 0xC8 | register.0 & 7]);
    }

    /// MOVBE, which reverses the bytes.
    pub(super) fn load_swapped(&mut self, to: Register, from: Place) {
        if self.is_modern {
            return self.encode(Width::Long, &[0x0F, 0x38, 0xF0], to.0, from);
        }
        self.load(Width::Long, to, Operand::Place(from));
        self.swap(Width::Long, to);
    }

    pub(super) fn store_swapped(&mut self, width: Width, to: Place, from: Register) {
        if self.is_modern {
            return self.encode(width, &[0x0F, 0x38, 0xF1], from.0, to);
        }
        self.load(Width::Long, RAX, from.into());
        self.swap(width, RAX);
        self.store(width, to, RAX.into());
    }

    pub(super) fn load_address(&mut self, width: Width, to: Register, from: Place) {
        self.encode(width, &[0x8D], to.0, from);
    }

    /// At most one of the two is in memory.
    pub(super) fn arithmetic(&mut self, kind: Arithmetic, width: Width, to: Place, from: Operand) {
        let kind = kind as u8;
        match (to, from) {
            (_, Operand::Immediate(small @ -128..128)) if width != Width::Byte => {
                self.encode(width, &[0x83], kind, to);
                self.number(small, 1);
            }
            (_, Operand::Immediate(number)) => {
                self.sized(width, 0x80, kind, to);
                self.immediate(width, number);
            }
            (Place::Register(to), Operand::Place(from)) => {
                self.sized(width, kind << 3 | 2, to.0, from);
            }
            (_, Operand::Place(Place::Register(from))) => self.sized(width, kind << 3, from.0, to),
            _ => unreachable!("no instruction has two operands in memory"),
        }
    }

    /// Sets the flags by the bits that the two have in common. At most one is in memory.
    pub(super) fn test(&mut self, width: Width, a: Place, b: Operand) {
        match (a, b) {
            (_, Operand::Immediate(number)) => {
                self.sized(width, 0xF6, 0, a);
                self.immediate(width, number);
            }
            (Place::Register(register), Operand::Place(place))
            | (place, Operand::Place(Place::Register(register))) => {
                self.sized(width, 0x84, register.0, place);
            }
            _ => unreachable!("no instruction has two operands in memory"),
        }
    }

    pub(super) fn multiply(&mut self, width: Width, to: Register, by: Place) {
        self.encode(width, &[0x0F, 0xAF], to.0, by);
    }

    /// Divides RDX and RAX, leaving the quotient in RAX and the remainder in RDX.
    pub(super) fn divide(&mut self, width: Width, by: Place) {
        self.sized(width, 0xF6, 6, by);
    }

    pub(super) fn shift(&mut self, kind: Shift, width: Width, register: Register, count: u32) {
        self.sized(width, 0xC0, kind as u8, register.into());
        self.bytes.push(count as u8);
    }

    /// SHLX, SHRX or SARX, which take their count from any register.
    pub(super) fn shift_by(
        &mut self,
        kind: Shift,
        width: Width,
        to: Register,
        (from, count): (Place, Register),
    ) {
        if !self.is_modern {
            let exchange = |code: &mut Self| code.sized(Width::Quad, 0x86, count.0, RCX.into());
            self.load(width, RAX, Operand::Place(from));
            exchange(self);
            self.sized(width, 0xD2, kind as u8, RAX.into());
            exchange(self);
            return self.load(width, to, RAX.into());
        }
        let selector = match kind {
            Shift::Left => 1,
            Shift::RightSigned => 2,
            Shift::Right => 3,
            Shift::RotateLeft => unreachable!("a rotation has a constant count"),
        };
        let extension = !(to.0 >> 3 << 2 | from.extension()) << 5 | 2;
        let count = u8::from(width == Width::Quad) << 7 | (!count.0 & 15) << 3 | selector;
        self.bytes.extend([0xC4, extension, count, 0xF7]);
        self.modrm(to.0, from);
    }

    pub(super) fn count_ones(&mut self, to: Register, from: Place) {
        if self.is_modern {
            self.bytes.push(0xF3);
            return self.encode(Width::Long, &[0x0F, 0xB8], to.0, from);
        }
        self.load(Width::Long, RAX, Operand::Place(from));
        self.load_constant(to, 0);
        let (top, carry) = (self.bytes.len(), Arithmetic::AddWithCarry);
        self.shift(Shift::Right, Width::Long, RAX, 1);
        self.arithmetic(carry, Width::Long, to.into(), Operand::Immediate(0));
        self.test(Width::Long, RAX.into(), RAX.into());
        let again = self.jump_if(Test::NotEqual);
        self.aim(again, top);
    }

    pub(super) fn set_if(&mut self, test: Test, to: Register) {
        self.encode(Width::Byte, &[0x0F, 0x90 | code(test)], 0, to.into());
    }

    pub(super) fn load_if(&mut self, test: Test, to: Register, from: Place) {
        self.encode(Width::Long, &[0x0F, 0x40 | code(test)], to.0, from);
    }

    pub(super) fn push(&mut self, register: Register) {
        self.short(false, 0x50, register);
    }

    pub(super) fn pop(&mut self, register: Register) {
        self.short(false, 0x58, register);
    }

    pub(super) fn call(&mut self, target: Place) {
        self.encode(Width::Long, &[0xFF], 2, target);
    }

    pub(super) fn jump_through(&mut self, target: Place) {
        self.encode(Width::Long, &[0xFF], 4, target);
    }

    pub(super) fn ret(&mut self) {
        self.bytes.push(0xC3);
    }

    pub(super) fn jump(&mut self) -> Jump {
        self.bytes.extend([0xE9, 0, 0, 0, 0]);
        Jump(self.bytes.len())
    }

    pub(super) fn jump_if(&mut self, test: Test) -> Jump {
        self.bytes.extend([0x0F, 0x80 | code(test), 0, 0, 0, 0]);
        Jump(self.bytes.len())
    }

    pub(super) fn aim(&mut self, Jump(end): Jump, target: usize) {
        let distance = target.wrapping_sub(end) as i32;
        self.bytes[end - 4..end].copy_from_slice(&distance.to_le_bytes());
    }
}

fn code(test: Test) -> u8 {
    match test {
        Test::Below => 0x2,
        Test::NotBelow => 0x3,
        Test::Equal | Test::NoOverlap => 0x4,
        Test::NotEqual | Test::Overlap => 0x5,
        Test::NotAbove => 0x6,
        Test::Above => 0x7,
        Test::Less => 0xC,
        Test::NotLess => 0xD,
        Test::NotGreater => 0xE,
        Test::Greater => 0xF,
    }
}
