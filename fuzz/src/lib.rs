//! What the fuzzer tries. No input may make a target panic, hang or fill the host's memory, and
//! what a target writes it must read back the same. `fuzz/run` has the command.

mod engines;
mod guests;
mod language;
mod parsers;

use std::fs;
use std::path::Path;

/// One kind of input.
#[derive(Clone, Copy)]
pub struct Target {
    /// As `fuzz/run` takes it.
    pub name: &'static str,
    /// Gives `None` if the input is refused.
    pub run: fn(&[u8]) -> Option<()>,
    /// Good inputs to start from.
    pub seeds: fn() -> Vec<Vec<u8>>,
}

/// All of them.
#[rustfmt::skip]
pub const TARGETS: [Target; 14] = [
    target("logs", parsers::log, || files(&["tests/data/traces", "tests/data/traces/layouts"], &["log", "trace"])),
    target("images", parsers::image, image_seeds),
    target("symbols", parsers::symbols, parsers::symbol_seeds),
    target("forks", parsers::fork, parsers::fork_seeds),
    target("mds", parsers::mds, || files(&["crates/asm/tests/assembler/fixtures", "examples"], &["asm"])),
    target("motorola", parsers::motorola, || files(&["crates/asm/tests/assembler/motorola"], &["asm"])),
    target("patterns", parsers::pattern, parsers::pattern_seeds),
    target("scripts", parsers::script, || files(&["tests/data/releases/0.1"], &["events"])),
    target("language", language::typing, language::seeds),
    target("debugger", guests::debugger, guests::debugger_seeds),
    target("traps", guests::traps, guests::trap_seeds),
    target("pictures", guests::picture, guests::picture_seeds),
    target("boards", guests::board, guests::board_seeds),
    target("engines", engines::agree, engines::seeds),
];

const fn target(
    name: &'static str,
    run: fn(&[u8]) -> Option<()>,
    seeds: fn() -> Vec<Vec<u8>>,
) -> Target {
    Target { name, run, seeds }
}

/// The project's files of these kinds in these folders.
fn files(folders: &[&str], kinds: &[&str]) -> Vec<Vec<u8>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let entries = (folders.iter()).flat_map(|it| fs::read_dir(root.join(it)).expect("it is ours"));
    let paths = entries.flatten().map(|entry| entry.path());
    let is_wanted = |path: &Path| {
        kinds
            .iter()
            .any(|&it| path.extension() == Some(it.as_ref()))
    };
    (paths.filter(|path| is_wanted(path)))
        .flat_map(fs::read)
        .collect()
}

fn image_seeds() -> Vec<Vec<u8>> {
    use reptil_image::Records::{IntelHex, S19, S37};
    let code: &[u8] = b"\x70\x05\x4E\x72\x27\x00";
    let records = [S19, S37, IntelHex].map(|kind| kind.write(&[(0x1000, code)], Some(0x1000)));
    let mut seeds = files(&["tests/data/debug", "tests/data/traces"], &["elf", "bin"]);
    seeds.push(guests::KERNEL.into());
    seeds.extend(records.into_iter().flatten().map(String::into_bytes));
    seeds
}

#[test]
fn every_target_has_a_seed_that_it_accepts() {
    for Target { name, run, seeds } in TARGETS {
        assert!(seeds().iter().any(|seed| run(seed).is_some()), "{name}");
    }
}
