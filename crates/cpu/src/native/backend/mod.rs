//! From trees to host code.
//!
//! Ours is for x86-64, and is quick enough to be used on code that has hardly run. Cranelift serves
//! every other host.

mod cranelift;
mod x64;

use super::Error;
use super::tree::Region;

/// Host code that can be put at any address.
pub(super) struct Object {
    pub(super) bytes: Vec<u8>,
    /// The offsets at which it can be entered.
    pub(super) entries: Vec<usize>,
}

pub(super) trait Backend: Send {
    /// Code that the host can call, and that calls an entry: see [`host`](super::host).
    fn trampoline(&mut self) -> Result<Object, Error>;

    /// An entry that takes any site, and returns to the host.
    fn miss(&mut self) -> Result<Object, Error>;

    /// An entry for each tree. Called with any site but the tree's own, it may act as a miss.
    fn compile(&mut self, region: &Region) -> Result<Object, Error>;
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    X64,
    Cranelift,
}

impl Kind {
    /// The best for this host.
    pub(super) fn best() -> Self {
        if x64::suits_host() {
            Self::X64
        } else {
            Self::Cranelift
        }
    }

    /// Fails on a host that is not supported. With `verify`, Cranelift checks what it is given.
    pub(super) fn start(self, verify: bool) -> Result<Box<dyn Backend>, Error> {
        Ok(match self {
            Self::X64 => Box::<x64::X64>::default(),
            Self::Cranelift => Box::new(cranelift::Cranelift::new(verify)?),
        })
    }
}
