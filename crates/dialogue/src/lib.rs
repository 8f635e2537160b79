//! The host's side of the REPTIL language's console.
//!
//! The guest does all the work. What passes between it and a host is small, and is written down in
//! `docs/language.md`, because a saved image must go on working with later hosts. A face, such as a
//! terminal or a web page, passes the guest's output through a [`Dialogue`], which finds the
//! prompts in it, gives advice, and prepares what a person types. Nothing here touches a file, a
//! terminal or the clock.
//!
//! ```
//! use reptil_dialogue::Dialogue;
//! use reptil_mac::Stream;
//!
//! let mut dialogue = Dialogue::default();
//! assert_eq!(dialogue.write(Stream::Error, b"X ALREADY EXISTS\n2<16> "), b"X ALREADY EXISTS\n");
//! assert!(dialogue.wants_keys());
//! assert_eq!(dialogue.prompt().unwrap().text(), "2<16> ");
//! ```

mod advice;
mod completion;
mod dialogue;
mod leaving;
mod prompt;
mod redo;
mod startup;
pub mod system;
mod typist;
mod unsaved;

pub use completion::Names;
pub use dialogue::Dialogue;
pub use prompt::Prompt;
pub use startup::{MAX_TEXT_BYTES, TextError, argument_file, startup_file};
pub use typist::Typist;

/// What a person is told before the first prompt.
pub const BANNER: &str = "\
REPTIL, on the 78-byte kernel of 1987. Numbers are in hex until you type DEC.
HELP shows how to start, 'DUP HELP explains a verb, and BYE or Ctrl-D leaves.
";
