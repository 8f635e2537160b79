//! No command loses a file: not to itself, a full disk, a read-only folder or a signal.

#![cfg(unix)]

mod failures;
mod inputs;
#[path = "../support/mod.rs"]
mod support;

use std::collections::BTreeMap;
use std::fs;

use support::{Sandbox, flat_image};

/// Everything that writes a file, with `OUT` for its name. Each writes more than 0 bytes.
const WRITERS: [&str; 16] = [
    "trace loop.bin --steps 5000 -o OUT",
    "trace kernel --verbs -o OUT",
    "run loop.bin --steps 9 --screenshot OUT",
    "run loop.bin --steps 9 --events keys.txt --record OUT",
    "debug loop.bin --screenshot OUT -x step",
    "debug loop.bin -x 'dump 0 64 OUT'",
    "asm main.asm --format bin -o OUT",
    "asm main.asm -o other.bin --listing OUT",
    "life cells.rle --generations 1 --save OUT",
    "life cells.rle --screenshot OUT",
    "life cells.rle --generations 1 --record OUT",
    "main.rep --screenshot OUT",
    "main.rep --record OUT",
    "main.rep -e '\" OUT\" SAVE'",
    "main.rep -e '\" files\" USE \" OUT\" CREATE-FILE CHECK-FILE \" new\" OVER $WRITE DROP CLOSE-FILE CHECK-IO'",
    "main.rep -e '\" files\" USE \" OUT\" CREATE-FILE CHECK-FILE \" new\" SWAP $WRITE'",
];

/// A folder with every input that [`WRITERS`] name.
fn project() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("loop.bin", flat_image(&[], "Again BRA Again"));
    sandbox.write("keys.txt", "key a\n");
    sandbox.write("main.asm", " INCLUDE part.asm\n RTS\n");
    sandbox.write("part.asm", " NOP\n");
    sandbox.write("cells.rle", "x = 3, y = 1\n3o!\n");
    sandbox.write("main.rep", "\" part.rep\" LOAD\n");
    sandbox.write("part.rep", "1 DROP\n");
    sandbox
}

/// The arguments of a line of [`WRITERS`] that writes `name`.
fn arguments(writer: &str, name: &str) -> Vec<String> {
    shlex::split(&writer.replace("OUT", name)).unwrap()
}

/// Every file in the folder, hidden ones too.
fn contents(sandbox: &Sandbox) -> BTreeMap<String, Vec<u8>> {
    let entries = fs::read_dir(sandbox.folder()).unwrap().map(Result::unwrap);
    let files = entries.filter(|entry| entry.path().is_file());
    let names = files.map(|entry| entry.file_name().into_string().unwrap());
    names
        .map(|name| (name.clone(), sandbox.read(&name)))
        .collect()
}

/// Asserts that the folder holds just what it did `before`, without printing every byte.
#[track_caller]
fn assert_kept(sandbox: &Sandbox, before: &BTreeMap<String, Vec<u8>>, context: &str) {
    let now = contents(sandbox);
    let names = now.keys().chain(before.keys());
    let changed: Vec<_> = names
        .filter(|&name| now.get(name) != before.get(name))
        .collect();
    assert!(changed.is_empty(), "{changed:?} changed by {context}");
}
