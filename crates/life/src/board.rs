//! The universe.

use std::ops::Range;

const ROW_BYTES: usize = 16;

/// The unused bits at each end of a row.
const MARGIN: usize = 2;

/// 124 x 75 cells. The default has none alive, and dead edges.
#[derive(Clone, PartialEq, Eq)]
pub struct Board {
    rows: [u128; Self::HEIGHT],
    /// Whether each edge is a neighbour of the opposite one.
    pub wraps: bool,
}

impl Board {
    /// Cells across.
    pub const WIDTH: usize = 124;
    /// Cells down.
    pub const HEIGHT: usize = 75;
    /// The size of the board in a guest's memory.
    pub const BYTES: usize = Self::HEIGHT * ROW_BYTES;

    /// Takes the cells from the first [`Self::BYTES`] of a guest's board: 16 bytes a row, with the
    /// leftmost cell in the third bit from the top.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let mut board = Self::default();
        for (row, &bytes) in board.rows.iter_mut().zip(bytes.as_chunks().0) {
            *row = u128::from_be_bytes(bytes) << MARGIN >> (2 * MARGIN) << MARGIN;
        }
        board
    }

    /// The cells as [`Self::from_bytes`] takes them.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.rows.iter().flat_map(|row| row.to_be_bytes()).collect()
    }

    /// Whether the cell `x` from the left and `y` from the top is on the board and alive.
    pub fn is_alive(&self, x: usize, y: usize) -> bool {
        x < Self::WIDTH && y < Self::HEIGHT && self.rows[y] & bit(x) != 0
    }

    /// How many cells are alive.
    pub fn population(&self) -> u32 {
        self.rows.iter().map(|row| row.count_ones()).sum()
    }

    /// The column and the row of each live cell, row by row.
    pub(crate) fn live_cells(&self) -> impl Iterator<Item = (usize, usize)> + Clone {
        let all = (0..Self::HEIGHT).flat_map(|y| (0..Self::WIDTH).map(move |x| (x, y)));
        all.filter(|&(x, y)| self.is_alive(x, y))
    }

    /// The columns and the rows that hold the live cells.
    pub(crate) fn extent(&self) -> [Range<usize>; 2] {
        let span = |side: fn((usize, usize)) -> usize| {
            let places = self.live_cells().map(side);
            places.clone().min().unwrap_or(0)..places.max().map_or(0, |last| last + 1)
        };
        [span(|cell| cell.0), span(|cell| cell.1)]
    }

    pub(crate) fn set_alive(&mut self, x: usize, y: usize) {
        self.rows[y] |= bit(x);
    }
}

fn bit(x: usize) -> u128 {
    1 << 127 >> (MARGIN + x)
}

impl Default for Board {
    fn default() -> Self {
        let (rows, wraps) = ([0; Self::HEIGHT], false);
        Self { rows, wraps }
    }
}
