//! Bytes that wait for a value.

use reptil_isa::Size;

use crate::instruction::Statement;
use crate::names::Expression;

pub(crate) enum Gap {
    Instruction(Statement),
    Data {
        address: u32,
        size: Size,
        count: u32,
        value: Expression,
    },
}
