//! Tells the format of a pattern's text, and gathers its rule, cells and notes.

use crate::board::Board;
use crate::cells::{Cells, Place};
use crate::error::Error;
use crate::line::{Line, after, is_comment, point};
use crate::notes::{self, Notes};
use crate::{plain, rle, rule};

pub(crate) fn read(text: &str) -> Result<(Board, Notes), Error> {
    let lines: Vec<Line> = (1..).zip(text.lines()).collect();
    let header = lines.iter().position(|line| rle::is_header(line.1));
    let rules = rules(&lines, header);
    // Another rule matters more than its letters or the size, and those more than the edges.
    rules.iter().try_for_each(|rule| rule::check(rule))?;
    let mut cells = Cells::default();
    let has_history = rules.iter().any(|rule| rule::has_history(rule));
    let trailer = read_cells(&lines, header, has_history, &mut cells)?;

    // In RLE, all is prose that comes before the header or after the closing `!`.
    let (before, after) = match trailer {
        Some((last, _)) => (&lines[..last - 1], &lines[last..]),
        None => (&lines[..], &[][..]),
    };
    let is_prose = |&&(number, text): &&Line| is_comment(text) || number <= header.unwrap_or(0);
    let mut notes = Notes::default();
    for &(_, text) in before.iter().filter(is_prose).chain(&trailer).chain(after) {
        notes.take(text);
        if let (Place::Centre, Some((left, top))) = (cells.place, notes::place(text)) {
            cells.place = Place::Corner(left, top);
        }
    }
    let mut board = cells.into_board()?;
    for rule in rules {
        board.wraps |= rule::wraps(rule)?;
    }
    Ok((board, notes))
}

/// Every statement of a rule. A sentence that mentions one counts only if there is none.
fn rules<'a>(lines: &[Line<'a>], header: Option<usize>) -> Vec<&'a str> {
    let texts = lines.iter().map(|line| line.1);
    let mut rules = Vec::from_iter(header.and_then(|at| rle::rule(lines[at].1)));
    rules.extend(texts.clone().filter_map(rule::stated_in));
    match rules.is_empty() {
        true => texts.filter_map(rule::mentioned_in).collect(),
        false => rules,
    }
}

/// Gives what follows RLE's closing `!` on its line.
fn read_cells<'a>(
    lines: &[Line<'a>],
    header: Option<usize>,
    has_history: bool,
    cells: &mut Cells,
) -> Result<Option<Line<'a>>, Error> {
    let all = lines.iter().copied();
    let is_marked = |mark| {
        all.clone()
            .any(|(_, text)| after(text.trim(), mark).is_some())
    };
    let mut data = (all.clone()).filter(|(_, text)| !is_comment(text) && !text.trim().is_empty());
    let is_drawn = data.clone().all(|(_, text)| plain::is_drawing(text));
    let has_dots = data.clone().any(|(_, text)| text.contains('.'));
    match (header, data.next()) {
        (Some(header), _) => return rle::read(all.skip(header), has_history, cells),
        (_, Some((_, first))) if is_marked("#Life 1.06") || point(first).is_some() => {
            plain::read_points(all, cells)?;
        }
        _ if is_marked("#Life") => plain::read_drawing(all, true, has_dots, cells)?,
        (_, Some((start, first))) if !is_drawn && rle::is_body(first) => {
            return rle::read(all.skip(start - 1), has_history, cells);
        }
        (_, Some((_, first))) if plain::is_drawing(first) || is_marked("!Name") => {
            let has_blocks = all.clone().any(|(_, text)| plain::block(text).is_some());
            plain::read_drawing(all, has_blocks, has_dots, cells)?;
        }
        _ => return Err(Error::NoPattern),
    }
    Ok(None)
}
