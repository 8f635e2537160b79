//! The ROMs, the guest source and the examples that come with reptil. None needs a file system.
//!
//! ```
//! assert!(reptil_builtin::file("roms/kernel.rom").is_some());
//! assert!(reptil_builtin::examples().any(|path| path == "examples/hanoi.rep"));
//! ```

use std::io;

use include_dir::{Dir, include_dir};

static ASM: Dir = include_dir!("$CARGO_MANIFEST_DIR/$REPTIL_ROOT/asm");
static EXAMPLES: Dir = include_dir!("$CARGO_MANIFEST_DIR/$REPTIL_ROOT/examples");
static ROMS: Dir = include_dir!("$CARGO_MANIFEST_DIR/$REPTIL_ROOT/roms");

/// `asm/kernel.asm`. Unlike [`file()`], it links in no other source.
pub const KERNEL_SOURCE: &str =
    include_str!(concat!("../", env!("REPTIL_ROOT"), "/asm/kernel.asm"));

/// The names that stand for a built-in ROM wherever an image is wanted.
pub const IMAGES: [&str; 3] = ["kernel", "reptil", "life"];

/// The file at a path of the project's, such as `asm/kernel.asm` or `roms/life.rom`.
pub fn file(path: &str) -> Option<&'static [u8]> {
    let (folder, rest) = match path.split_once(['/', '\\'])? {
        ("asm", rest) => (&ASM, rest),
        ("examples", rest) => (&EXAMPLES, rest),
        ("roms", rest) => (&ROMS, rest),
        _ => return None,
    };
    Some(folder.get_file(rest)?.contents())
}

/// [`file()`] in the form that the assembler and the ROM builder take.
pub fn source(path: &str) -> io::Result<Vec<u8>> {
    file(path)
        .map(Vec::from)
        .ok_or(io::ErrorKind::NotFound.into())
}

/// A file of `roms/`, such as `life.rom` or `life.sym`. Unlike [`file()`], it links in no source.
pub fn rom(name: &str) -> Option<&'static [u8]> {
    Some(ROMS.get_file(name)?.contents())
}

/// The example with a path such as `examples/hanoi.rep`.
pub fn example(path: &str) -> Option<&'static [u8]> {
    let name = path.strip_prefix("examples")?.strip_prefix(['/', '\\'])?;
    Some(EXAMPLES.get_file(name)?.contents())
}

/// The paths of all the examples.
pub fn examples() -> impl Iterator<Item = String> {
    let files = EXAMPLES.files();
    files.map(|file| format!("examples/{}", file.path().display()))
}
