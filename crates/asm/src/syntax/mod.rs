//! The text of a line, and its fields. Nothing here knows what a name stands for.

mod fields;
mod foreign;
mod piece;
mod register;

pub(crate) use fields::{Fields, Shape, column_one, directive_of};
pub(crate) use foreign::{foreign_syntax, is_structured_condition};
pub(crate) use piece::{Piece, is_name_part};
pub(crate) use register::Register;
