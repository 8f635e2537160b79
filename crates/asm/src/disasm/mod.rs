//! The disassembler.

mod line;
mod listing;
mod marks;
mod rows;
mod source;

pub use line::disassemble_one;
pub use marks::Disassembly;
