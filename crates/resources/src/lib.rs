//! Macintosh resource forks, and the files that carry them.
//!
//! A Macintosh file has a name, a type and two forks. Other systems hold one in a [`Container`],
//! which [`MacFile::unpack`] tells by its content. A [`Fork`] is a resource fork taken apart, and
//! an [`Application`] is a file whose fork has code to launch.
//!
//! ```
//! use reptil_resources::{Container, Fork, MacFile, Resource};
//!
//! let mut fork = Fork::default();
//! fork.resources.push(Resource::new(*b"STR ", 128, b"\x05Hello"));
//! let mut file = MacFile::new(b"Greeting", *b"rsrc", *b"RSED");
//! file.resource_fork = fork.to_bytes()?;
//!
//! let (again, _) = MacFile::unpack(&file.pack(Container::MacBinary)?)?.unwrap();
//! assert_eq!(Fork::parse(&again.resource_fork)?, fork);
//! # Ok::<(), reptil_resources::Error>(())
//! ```

mod application;
mod archive;
mod bytes;
mod containers;
mod error;
mod file;
mod fork;
mod routines;

pub use application::{Application, CodeSegment, Document};
pub use containers::Container;
pub use error::Error;
pub use file::MacFile;
pub use fork::{Fork, Resource};
pub use routines::Routine;
