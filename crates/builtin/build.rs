//! Says where the embedded folders are, and rebuilds the crate when a file is added to one.
//!
//! A package can hold only what is under its own folder, so the folders are linked into this one,
//! and `cargo package` copies them. A checkout that has no links, as on Windows, has them two up.

use std::path::Path;

fn main() {
    let has_links = Path::new("roms").is_dir();
    let root = if has_links { "." } else { "../.." };
    println!("cargo::rustc-env=REPTIL_ROOT={root}");
    for folder in ["asm", "examples", "roms"] {
        println!("cargo::rerun-if-changed={root}/{folder}");
    }
}
