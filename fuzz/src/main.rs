//! Runs the target that `$TARGET_NAME` names under libFuzzer. `fuzz/run` starts it.

#![no_main]

use std::path::Path;
use std::sync::LazyLock;
use std::{env, fs};

use reptil_fuzz::{TARGETS, Target};

static TARGET: LazyLock<&Target> = LazyLock::new(|| {
    let name = env::var("TARGET_NAME").unwrap_or_default();
    let found = TARGETS.iter().find(|target| target.name == name);
    found.unwrap_or_else(|| panic!("the targets are {:?}", TARGETS.map(|target| target.name)))
});

fn plant_seeds() {
    let corpus = Path::new("fuzz/corpus").join(TARGET.name);
    for (number, seed) in (TARGET.seeds)().iter().enumerate() {
        fs::write(corpus.join(format!("seed-{number}")), seed).expect("fuzz/run makes the folder");
    }
}

libfuzzer_sys::fuzz_target!(init: plant_seeds(), |bytes: &[u8]| {
    (TARGET.run)(bytes);
});
