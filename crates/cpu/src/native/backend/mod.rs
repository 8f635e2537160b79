//! From trees to host code.
//!
//! Ours is for x86-64, and is quick enough to be used on code that has hardly run. Cranelift serves
//! every other host. A build has only its host's, as Cranelift takes minutes to compile.

#[cfg(not(target_arch = "x86_64"))]
mod cranelift;
#[cfg(target_arch = "x86_64")]
mod x64;

#[cfg(not(target_arch = "x86_64"))]
pub(super) use cranelift::Backend;
#[cfg(target_arch = "x86_64")]
pub(super) use x64::Backend;

use super::Error;
use super::pace::Pace;
use super::tree::Region;

/// Host code that can be put at any address.
pub(super) struct Object {
    pub(super) bytes: Vec<u8>,
    /// The offsets at which it can be entered.
    pub(super) entries: Vec<usize>,
}

/// What each `Backend` does.
pub(super) trait Generate: Sized {
    /// The pace that suits it, and the one for tests.
    const PACE: Pace;
    const EAGER_PACE: Pace;

    /// Fails on a host that is not supported. With `verify`, it may check what it is given.
    fn new(verify: bool) -> Result<Self, Error>;

    /// Code that the host can call, and that calls an entry: see [`host`](super::host).
    fn trampoline(&mut self) -> Result<Object, Error>;

    /// An entry that takes any site, and returns to the host.
    fn miss(&mut self) -> Result<Object, Error>;

    /// An entry for each tree. Called with any site but the tree's own, it may act as a miss.
    fn compile(&mut self, region: &Region) -> Result<Object, Error>;
}
