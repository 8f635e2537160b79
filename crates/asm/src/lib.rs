//! An assembler, linker and disassembler for the 68000. It reads the dialect of Apple's 1984
//! Macintosh 68000 Development System (MDS), and Motorola's.
//!
//! ```
//! let program = reptil_asm::assemble_text("Next MOVE.W (A3)+,D0\n BRA Next").unwrap();
//! assert_eq!(program.bytes, [0x30, 0x1B, 0x60, 0xFC]);
//!
//! let (text, length) = reptil_asm::disassemble_one(&program.bytes[2..], 2, &program.symbols);
//! assert_eq!((text.as_str(), length), ("BRA.S Next", 2));
//! ```
//!
//! Like MDS, it reads the source once and fixes the size of each statement on sight. A statement
//! that names something still unknown leaves a gap, which `link` fills when all modules are read.
//! If a gap proves too small, the source is read again with that among its `lessons`.
//!
//! Each module uses only those before it:
//!
//! | modules | job |
//! |---|---|
//! | `limits`, `dialect`, `source`, `error`, `lessons`, `built_in` | tables and records |
//! | `syntax`, `files` | text, and the fields of a line |
//! | `names`, `parse`, `macros`, `instruction` | what the fields mean |
//! | `report`, `program`, `object` | what the phases make |
//! | `read`, `link`, `attempt` | the phases, and the loop over them |
//! | `control`, `application`, `listing`, `elf`, `disasm` | the linker's control file, and other forms of a program |

mod application;
mod attempt;
mod built_in;
mod control;
mod dialect;
mod disasm;
mod elf;
mod error;
mod files;
mod instruction;
mod lessons;
mod limits;
mod link;
mod listing;
mod macros;
mod names;
mod object;
mod parse;
mod program;
mod read;
mod report;
mod source;
mod syntax;

use std::io;

pub use control::Control;
pub use dialect::Dialect;
pub use disasm::{Disassembly, disassemble_one};
pub use elf::symbols_to_elf;
pub use limits::MAX_SOURCE_BYTES;
pub use program::{Options, Program, Resource};
pub use report::{Errors, Warnings};

use files::Files;

/// Assembles `modules` and links them in that order.
///
/// `load` is given the path of a module or an include and returns its bytes. An include is
/// sought beside the file that names it, then by its bare path, then beside the module and in the
/// options' folders, then among the built-in files.
///
/// ```
/// let mut load = |path: &str| match path {
///     "main.asm" => Ok(" XREF Done\n BSR Done".into()),
///     "done.asm" => Ok(" XDEF Done\nDone RTS".into()),
///     _ => Err(std::io::ErrorKind::NotFound.into()),
/// };
/// let options = reptil_asm::Options::at(0x1000);
/// let program = reptil_asm::assemble(&["main.asm", "done.asm"], &options, &mut load)?;
/// assert_eq!(program.bytes, [0x61, 0x00, 0x00, 0x02, 0x4E, 0x75]);
/// assert_eq!(program.symbols.address("Done"), Some(0x1004));
/// # Ok::<(), reptil_asm::Errors>(())
/// ```
pub fn assemble(
    modules: &[&str],
    options: &Options,
    load: &mut dyn FnMut(&str) -> io::Result<Vec<u8>>,
) -> Result<Program, Errors> {
    attempt::in_one_dialect(modules, options, &mut Files::new(load)).result
}

/// As [`assemble`], but in the dialect that the source is in, whatever the options say.
///
/// Source that MDS takes keeps its bytes, with a warning at each line that was more likely meant as
/// Motorola's. Other source, and a `.x68` file, is read as Motorola's, with a note.
///
/// ```
/// use reptil_asm::{Dialect, Options, assemble_in_any_dialect};
///
/// let mut load = |_: &str| Ok(" MOVEQ #1,D0 start at one".into());
/// let program = assemble_in_any_dialect(&["a.s"], &Options::default(), &mut load)?;
/// assert_eq!((program.dialect, &program.bytes[..]), (Dialect::Motorola, &[0x70, 1][..]));
/// # Ok::<(), reptil_asm::Errors>(())
/// ```
pub fn assemble_in_any_dialect(
    modules: &[&str],
    options: &Options,
    load: &mut dyn FnMut(&str) -> io::Result<Vec<u8>>,
) -> Result<Program, Errors> {
    attempt::in_any_dialect(modules, options, &mut Files::new(load))
}

/// Assembles one module at origin 0. It can include only the built-in files.
pub fn assemble_text(source: &str) -> Result<Program, Errors> {
    const NAME: &str = "source.asm";
    assemble(&[NAME], &Options::default(), &mut |path| match path {
        NAME => Ok(source.into()),
        _ => Err(io::ErrorKind::NotFound.into()),
    })
}
