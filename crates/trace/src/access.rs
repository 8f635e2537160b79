//! The reads and writes that a log shows, and how they are compared.

use std::fmt;

use crate::record::BUS;

/// A read or write of data.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Access {
    /// Whether it is a write.
    pub write: bool,
    /// The 24 bits that reach the bus.
    pub address: u32,
    /// 1, 2 or 4, if the log says.
    pub bytes: Option<u8>,
    /// What was read or written.
    pub value: u32,
    /// The line that shows it, if it is from a log.
    pub line: Option<u64>,
}

impl Access {
    /// An access of a running machine.
    pub fn new(write: bool, address: u32, bytes: u8, value: u32) -> Self {
        Self {
            write,
            address: address & BUS,
            bytes: Some(bytes),
            value,
            line: None,
        }
    }

    /// Whether its value is the one that `made`, which give their sizes, move in its direction at
    /// its address. `None` if they move nothing there.
    pub fn agrees_with(&self, made: &[Access]) -> Option<bool> {
        let byte_at = |address: u32| {
            made.iter()
                .filter(|it| it.write == self.write)
                .find_map(|it| {
                    let (offset, bytes) =
                        (address.wrapping_sub(it.address) & BUS, u32::from(it.bytes?));
                    (offset < bytes).then(|| it.value >> (8 * (bytes - 1 - offset)) & 0xFF)
                })
        };
        let value = |bytes: u8| {
            (0..bytes).try_fold(0, |value, n| {
                Some(value << 8 | byte_at(self.address + u32::from(n))?)
            })
        };
        let mut sizes = [1, 2, 4]
            .into_iter()
            .filter(|&it| self.bytes.is_none_or(|bytes| bytes == it));
        byte_at(self.address).map(|_| sizes.any(|bytes| value(bytes) == Some(self.value)))
    }

    /// The first of `logged` that `made` contradict: it has another value, or it is a write that
    /// was not made. A log may show only some accesses, and those of devices among them.
    pub fn first_contradicted<'a>(logged: &'a [Access], made: &[Access]) -> Option<&'a Access> {
        let writes = || logged.iter().filter(|it| it.write);
        let is_astray = made.iter().any(|it| it.write && it.bytes.is_some())
            && writes().all(|it| it.agrees_with(made).is_none());
        logged.iter().find(|it| {
            it.agrees_with(made)
                .map_or(it.write && is_astray, |agrees| !agrees)
        })
    }
}

impl fmt::Display for Access {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let digits = 2 * usize::from(self.bytes.unwrap_or(1));
        let way = if self.write { "to" } else { "from" };
        write!(f, "{:0digits$X} {way} ${:06X}", self.value, self.address)
    }
}
