//! The names of the registers.

use reptil_isa as isa;

use super::piece::Piece;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Register {
    /// 0 to 7 for D0 to D7, 8 to 15 for A0 to A7.
    General(u8),
    Pc,
    /// CCR, SR or USP.
    Special(isa::Operand),
}

impl Register {
    pub(crate) fn named(name: Piece) -> Option<Self> {
        let mut upper = [0; 3];
        let upper = upper.get_mut(..name.text.len())?;
        upper.copy_from_slice(name.text.as_bytes());
        upper.make_ascii_uppercase();
        Some(match &*upper {
            [b'D', digit @ b'0'..=b'7'] => Self::General(digit - b'0'),
            [b'A', digit @ b'0'..=b'7'] => Self::General(digit - b'0' + 8),
            b"SP" => Self::General(15),
            b"PC" => Self::Pc,
            b"CCR" => Self::Special(isa::Operand::Ccr),
            b"SR" => Self::Special(isa::Operand::Sr),
            b"USP" => Self::Special(isa::Operand::Usp),
            _ => return None,
        })
    }
}
