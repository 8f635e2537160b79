//! Why an image cannot be used.

/// Why an image cannot be booted.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    /// The file has no bytes.
    #[error("the file is empty")]
    Empty,
    /// The file ends before something that it must hold.
    #[error("the file is cut short: it has {has} bytes and needs {needs} for {what}")]
    Cut {
        /// Its length.
        has: usize,
        /// The length that would hold `what`.
        needs: usize,
        /// What is missing.
        what: &'static str,
    },
    /// The file is recognisably something else.
    #[error("this is {0}, not a 68000 image")]
    Foreign(String),
    /// The first instruction is not in the image, or is at an odd address.
    #[error("its first instruction would be at ${entry:08X}, which is {problem}")]
    BadEntry {
        /// The reset PC or the ELF's entry point.
        entry: u32,
        /// What is wrong with it.
        problem: &'static str,
    },
    /// The image reaches past the memory that it loads in.
    #[error("it is too large: it reaches ${end:06X}, past the end of {memory}")]
    TooLarge {
        /// The address after its last byte.
        end: u64,
        /// The memory, in words.
        memory: &'static str,
    },
    /// An ELF's own tables do not hold together.
    #[error("the ELF is damaged or cut short: {0}")]
    DamagedElf(String),
    /// A Macintosh file cannot be launched.
    #[error(transparent)]
    Macintosh(#[from] reptil_resources::Error),
    /// A line of S-records or Intel HEX cannot be used.
    #[error("line {line}: {cause}")]
    BadRecord {
        /// Counted from 1.
        line: u64,
        /// What is wrong with it.
        cause: String,
    },
    /// The file is well formed, but has no byte to load.
    #[error("it holds nothing to load")]
    NothingToLoad,
    /// An origin was given for a file that says where it loads.
    #[error("it is {0}, with addresses of its own")]
    HasAddresses(&'static str),
    /// Two images have different bytes for this address.
    #[error("both have a byte for ${0:06X}")]
    Overlap(u32),
    /// The image has a byte for this address, where the board has a device.
    #[error("it has a byte for ${0:06X}, which is a register of a device")]
    OverDevice(u32),
}
