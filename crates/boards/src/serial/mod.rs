//! Serial chips, and the board that is nothing but memory and those.

mod acia;
mod board;
mod chip;
mod counter;
mod duart;

use std::fmt;
use std::str::FromStr;

use reptil_cpu::Cpu;
use reptil_image::{ADDRESS_SPACE, AddressError, Image, LoadError, parse_address};
use reptil_machine::{Blueprint, Board};

use crate::Bare;
use acia::Acia;
pub(crate) use board::SerialBoard;
use chip::{Chip, Port};
use duart::Duart;

/// A bare 68000 whose console is a serial chip. It is written `CHIP@ADDRESS`, or
/// `CHIP@ADDRESS:LEVEL` with the level of its interrupts.
///
/// ```
/// let serial: reptil_boards::Serial = "68681@$1C0001:4".parse()?;
/// assert_eq!(serial.to_string(), "68681@1C0001:4");
/// # Ok::<(), reptil_boards::SerialError>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Serial {
    kind: Kind,
    /// That of register 0. Register N is 2N above it.
    address: u32,
    level: Option<u8>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    Acia = 6850,
    Duart = 68681,
}

/// Text that describes no serial chip.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SerialError {
    /// It has no `@`, or names another chip.
    #[error("give 6850 or 68681 and its address, as in 6850@10040 or 68681@1C0001")]
    Form,
    /// The address cannot be read.
    #[error(transparent)]
    Address(#[from] AddressError),
    /// The chip does not fit below 16 MB.
    #[error("the chip's last register would be past $FFFFFF")]
    TooHigh,
    /// The level is not one.
    #[error("the interrupt level after `:` must be from 1 to 7")]
    Level,
}

impl Serial {
    pub(crate) fn acia(address: u32, level: u8) -> Self {
        let (kind, level) = (Kind::Acia, Some(level));
        Self {
            kind,
            address,
            level,
        }
    }

    fn port(self) -> Port {
        let chip: Box<dyn Chip> = match self.kind {
            Kind::Acia => Box::new(Acia::default()),
            Kind::Duart => Box::new(Duart::default()),
        };
        Port::new(chip, self.address, self.level)
    }
}

impl Blueprint for Serial {
    fn build(&self, image: &Image) -> Result<(Cpu, Box<dyn Board>), LoadError> {
        let mut cpu = Bare::cpu(image);
        let board = SerialBoard::new(&[*self], image, &mut cpu)?;
        Ok((cpu, Box::new(board)))
    }
}

impl FromStr for Serial {
    type Err = SerialError;

    fn from_str(text: &str) -> Result<Self, SerialError> {
        let (chip, place) = text.split_once('@').ok_or(SerialError::Form)?;
        let kind = match chip.to_ascii_lowercase().trim_start_matches("mc") {
            "6850" => Kind::Acia,
            "68681" => Kind::Duart,
            _ => return Err(SerialError::Form),
        };
        let (address, level) = match place.split_once(':') {
            None => (place, None),
            Some((address, level)) => match level.parse() {
                Ok(level @ 1..=7) => (address, Some(level)),
                _ => return Err(SerialError::Level),
            },
        };
        let address = parse_address(address)?;
        let serial = Self {
            kind,
            address,
            level,
        };
        let fits = serial.port().addresses().all(|at| at < ADDRESS_SPACE);
        fits.then_some(serial).ok_or(SerialError::TooHigh)
    }
}

impl fmt::Display for Serial {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}@{:X}", self.kind as u32, self.address)?;
        self.level.map_or(Ok(()), |level| write!(f, ":{level}"))
    }
}
