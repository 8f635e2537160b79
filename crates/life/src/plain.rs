//! The formats that give every cell: plaintext and Life 1.05 draw them, and Life 1.06 lists them.

use std::ops::Range;

use crate::board::Board;
use crate::cells::Cells;
use crate::error::{Error, syntax};
use crate::line::{Line, after, is_comment, point};

/// The longest row that Life 1.05 allows.
const BLOCK_WIDTH: usize = 80;

const LIVE: &str = "Oo*Xx";

pub(crate) fn is_drawing(line: &str) -> bool {
    line.trim()
        .chars()
        .all(|c| c == '.' || c == ' ' || LIVE.contains(c))
}

/// What follows the `#P` that starts a block of Life 1.05.
pub(crate) fn block(line: &str) -> Option<&str> {
    after(line.trim(), "#P").filter(|rest| !rest.starts_with(char::is_alphabetic))
}

pub(crate) fn read_points<'a>(
    lines: impl Iterator<Item = Line<'a>>,
    cells: &mut Cells,
) -> Result<(), Error> {
    for (line, text) in lines.filter(|(_, text)| !is_comment(text) && !text.trim().is_empty()) {
        let (x, y) =
            point(text).ok_or_else(|| syntax(line, "a cell must be two numbers, x and y"))?;
        cells.add(y, x..x + 1);
    }
    Ok(())
}

/// With blocks it is Life 1.05, where a blank line is nothing; in plaintext that is a dead row.
/// Only in a drawing with no dots do spaces stand for dead cells.
pub(crate) fn read_drawing<'a>(
    lines: impl Iterator<Item = Line<'a>>,
    has_blocks: bool,
    has_dots: bool,
    cells: &mut Cells,
) -> Result<(), Error> {
    let (mut left, mut y) = (0, 0);
    for (line, text) in lines {
        let (row, dead) = if has_dots {
            (text.trim(), '.')
        } else {
            (text.trim_end(), ' ')
        };
        if let Some(place) = block(row).filter(|_| has_blocks) {
            let place = if place.is_empty() {
                Some((0, 0))
            } else {
                point(place)
            };
            (left, y) = place.ok_or_else(|| syntax(line, "#P takes two numbers, x and y"))?;
        }
        if is_comment(row) || has_blocks && row.is_empty() {
            continue;
        }
        for (cell, x) in row.chars().zip(left..).filter(|&(cell, _)| cell != dead) {
            if !LIVE.contains(cell) {
                return Err(syntax(
                    line,
                    format!("{cell:?} is not a cell; . is dead, O or * alive"),
                ));
            }
            cells.add(y, x..x + 1);
        }
        y += 1;
    }
    Ok(())
}

/// The box around the live cells, as plaintext.
pub(crate) fn write_drawing(board: &Board) -> String {
    match board.extent() {
        [across, _] if across.is_empty() => ".\n".into(),
        [across, down] => rows(board, across, down, 'O'),
    }
}

/// As Life 1.05.
pub(crate) fn write_blocks(board: &Board) -> String {
    let [across, down] = board.extent();
    let block = |left| {
        let (x, y) = from_centre((left, down.start));
        let columns = left..across.end.min(left + BLOCK_WIDTH);
        format!("#P {x} {y}\n{}", rows(board, columns, down.clone(), '*'))
    };
    across.clone().step_by(BLOCK_WIDTH).map(block).collect()
}

/// As Life 1.06.
pub(crate) fn write_points(board: &Board) -> String {
    let points = board.live_cells().map(from_centre);
    points.map(|(x, y)| format!("{x} {y}\n")).collect()
}

fn from_centre((x, y): (usize, usize)) -> (i64, i64) {
    (
        x as i64 - Board::WIDTH as i64 / 2,
        y as i64 - Board::HEIGHT as i64 / 2,
    )
}

fn rows(board: &Board, across: Range<usize>, down: Range<usize>, live: char) -> String {
    let cell = |x, y| if board.is_alive(x, y) { live } else { '.' };
    down.flat_map(|y| across.clone().map(move |x| cell(x, y)).chain(['\n']))
        .collect()
}
