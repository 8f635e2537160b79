//! Project automation, run as `cargo xtask TASK`.

mod bench;
mod binutils;
mod conformance;
mod roms;
mod trap_table;
mod web;

use std::path::Path;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Rebuild roms/ and the pages under docs/ that are made from source
    Roms(roms::Args),
    /// Measure speed and memory, against QEMU and Musashi where they are installed
    Bench(bench::Args),
    /// Run SingleStepTests vectors through the CPU
    Conformance(conformance::Args),
    /// Check the assembler and disassembler against GNU binutils
    Binutils(binutils::Args),
    /// Build the web page into target/web/
    Web(web::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Roms(args) => roms::run(args),
        Task::Bench(args) => bench::run(args),
        Task::Conformance(args) => conformance::run(args),
        Task::Binutils(args) => binutils::run(args),
        Task::Web(args) => web::run(args),
    }
}

/// The top folder of the checkout.
fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}
