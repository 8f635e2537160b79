//! What the web page calls: the same machine and tools, as WebAssembly.
//!
//! | part of the page | here |
//! |---|---|
//! | the kernel | [`Stepper`] |
//! | the prompt and Life | [`Session`] |
//! | a log's report | [`Checker`] |
//!
//! Answers with several parts are JSON, whose shapes `web/src/protocol.ts` states. Errors are the
//! messages that the command line gives. All but the file `browser` builds and is tested natively.

#[cfg(target_arch = "wasm32")]
mod browser;
mod checker;
mod session;
mod stepper;

pub use checker::Checker;
pub use session::{Session, examples, is_rom};
pub use stepper::Stepper;

/// An error with its causes, as the command line prints it.
fn message(error: impl Into<anyhow::Error>) -> String {
    format!("{:#}", error.into())
}
