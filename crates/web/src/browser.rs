//! The calls that go the other way, from the module to the page's worker.

use std::io::{self, Read};

use wasm_bindgen::prelude::*;

use crate::Checker;

#[wasm_bindgen]
extern "C" {
    /// A file that is read a part at a time, since a log can be larger than memory.
    #[wasm_bindgen(typescript_type = "{ fill(buffer: Uint8Array): number }")]
    pub type Source;

    #[wasm_bindgen(method, catch)]
    fn fill(source: &Source, buffer: &mut [u8]) -> Result<usize, JsValue>;
}

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let lost = |_| io::Error::other("the browser cannot read it; it may have changed");
        self.fill(buffer).map_err(lost)
    }
}

#[wasm_bindgen]
impl Checker {
    /// As [`Checker::check`].
    pub fn check_source(&self, name: &str, source: Source) -> Result<String, String> {
        self.check(name, source)
    }
}

/// Without this, a panic would reach the page as the one word "unreachable".
#[wasm_bindgen(start)]
fn explain_panics() {
    std::panic::set_hook(Box::new(|panic| {
        wasm_bindgen::throw_str(&format!("reptil has a bug: it {panic}"))
    }));
}
