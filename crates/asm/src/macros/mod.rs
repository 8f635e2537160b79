//! Macros as text: their bodies, and what a call makes of them.
//!
//! ```text
//!     .MACRO Pop           MACRO Pop register =         Pop MACRO
//!     MOVE.W (SP)+,%1      MOVE.W (SP)+,{register}          MOVE.W (SP)+,\1
//!     .ENDM                |                                ENDM
//! ```

mod definition;
mod draft;
mod template;

pub(crate) use definition::{Call, Macro, arguments};
pub(crate) use draft::{Draft, Purpose};
