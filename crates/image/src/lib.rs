//! The file formats of 68000 programs: flat images, ELF, Motorola S-records, Intel HEX, and
//! Macintosh applications.
//!
//! A file's [`Format`] is told from its content. An [`Image`] is what any of them comes to: bytes
//! at addresses, and where to start.
//!
//! ```
//! let image = reptil_image::Image::parse(b"S10510004E7527\nS9031000EC\n")?;
//! assert_eq!((image.entry, image.bytes_at(0x1000)), (0x1000, &[0x4E, 0x75][..]));
//! # Ok::<(), reptil_image::LoadError>(())
//! ```

mod address;
mod application;
mod elf;
mod error;
mod flat;
mod format;
mod image;
mod load;
mod records;

pub use address::{
    ADDRESS_SPACE, AddressError, MACINTOSH_ROM, RangeError, on_the_bus, parse_address, parse_range,
};
pub use error::LoadError;
pub use flat::RomHeader;
pub use format::Format;
pub use image::{Image, Segment};
pub use load::{Placement, segments};
pub use records::{Records, TooHigh};
