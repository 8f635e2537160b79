//! How soon code is compiled, and how much is kept.

/// Each step is taken when waiting has cost about as much as the step will.
#[derive(Clone, Copy)]
pub(super) struct Pace {
    /// Nothing is compiled until so many instructions have been interpreted.
    pub(super) grace: u64,
    /// An instruction starts a region when it has been interpreted so often, where a jump to it
    /// counts twice. It joins one when it is warm.
    pub(super) hot: u16,
    pub(super) warm: u32,
    /// How often it has to be interpreted after it is first rewritten.
    pub(super) wait: u32,
    /// A block starts a tree when it has run so often, and joins one when it is warm.
    pub(super) hot_block: u16,
    pub(super) warm_block: u16,
    /// The same for an address in a thread, as counted by plain code.
    pub(super) hot_thread: u16,
    pub(super) warm_thread: u16,
    /// A label is compiled again, with its neighbours, when it has accounted for so many cycles.
    pub(super) busy: u64,
    /// Running so many cycles takes about twice as long as compiling a node.
    pub(super) cycles_per_node: u64,
    /// No bets are made on an open range of fewer bytes.
    pub(super) smallest_open_range: usize,
    /// A guard may fail so often before the code around it stops betting on the open range.
    pub(super) failures: u16,
    /// When the code outgrows so many bytes it is all dropped, and what is hot is compiled again.
    pub(super) capacity: usize,
}

impl Pace {
    /// For a back end that is too slow for blocks to pay. A quick one adjusts it.
    pub(super) const WITHOUT_BLOCKS: Self = Self {
        grace: 300_000,
        hot: 1000,
        warm: 20,
        wait: 1000,
        hot_block: 0,
        warm_block: 0,
        hot_thread: 10_000,
        warm_thread: 300,
        busy: 20_000_000,
        cycles_per_node: 150_000,
        smallest_open_range: 64 << 10,
        failures: 1000,
        capacity: 24 << 20,
    };

    /// For tests: every stage but blocks comes almost at once.
    pub(super) const EAGER_WITHOUT_BLOCKS: Self = Self {
        grace: 0,
        hot: 1,
        warm: 0,
        wait: 1,
        hot_thread: 2,
        warm_thread: 1,
        busy: 20_000,
        cycles_per_node: 10,
        smallest_open_range: 0,
        failures: 6,
        capacity: 256 << 10,
        ..Self::WITHOUT_BLOCKS
    };

    /// Whether code is compiled as blocks first, and not at once as trees.
    pub(super) fn has_blocks(&self) -> bool {
        self.hot_block > 0
    }
}
