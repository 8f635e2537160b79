//! The cells that a file gives, and where they go on a board.

use std::ops::Range;

use crate::board::Board;
use crate::error::Error;

/// Live cells on an endless plane.
#[derive(Default)]
pub(crate) struct Cells {
    /// The columns and the rows that hold them all.
    extent: Option<[Range<i64>; 2]>,
    /// Each a row and columns in it. None are added once they cannot fit.
    runs: Vec<(i64, Range<i64>)>,
    pub(crate) place: Place,
}

/// Where a file wants its cells. Those that would not fit there are centred.
#[derive(Default, Clone, Copy)]
pub(crate) enum Place {
    #[default]
    Centre,
    /// (0, 0) is the top left of a board like ours.
    AsGiven,
    /// The box around the live cells has this corner.
    Corner(i64, i64),
}

/// Where the live cells start when they are centred.
pub(crate) fn centred(width: i64, height: i64) -> (i64, i64) {
    (
        (Board::WIDTH as i64 - width) / 2,
        (Board::HEIGHT as i64 - height) / 2,
    )
}

impl Cells {
    pub(crate) fn add(&mut self, y: i64, columns: Range<i64>) {
        let [across, down] = self.extent.get_or_insert([columns.clone(), y..y + 1]);
        *across = across.start.min(columns.start)..across.end.max(columns.end);
        *down = down.start.min(y)..down.end.max(y + 1);
        if self.check_size().is_ok() {
            self.runs.push((y, columns));
        }
    }

    fn check_size(&self) -> Result<(), Error> {
        let sides = self.extent.clone().unwrap_or_default();
        let [width, height] = sides.map(|side| side.end.abs_diff(side.start));
        let fits = width <= Board::WIDTH as u64 && height <= Board::HEIGHT as u64;
        fits.then_some(()).ok_or(Error::TooLarge { width, height })
    }

    pub(crate) fn into_board(self) -> Result<Board, Error> {
        self.check_size()?;
        let [across, down] = self.extent.unwrap_or_default();
        let (width, height) = (across.end - across.start, down.end - down.start);
        let wanted = match self.place {
            Place::Centre => None,
            Place::AsGiven => Some((across.start, down.start)),
            Place::Corner(left, top) => Some((left, top)),
        };
        let fits = |(left, top): &(i64, i64)| {
            (0..=Board::WIDTH as i64 - width).contains(left)
                && (0..=Board::HEIGHT as i64 - height).contains(top)
        };
        let (left, top) = wanted.filter(fits).unwrap_or(centred(width, height));
        let mut board = Board::default();
        for (y, columns) in self.runs {
            let y = (y - down.start + top) as usize;
            columns.for_each(|x| board.set_alive((x - across.start + left) as usize, y));
        }
        Ok(board)
    }
}
