//! Our own drawings: cursors, icons, menu marks, and the signs of Mac Roman that the fonts lack.

const SHEET: &str = include_str!("artwork.txt");

/// The rows of the drawing called `name`; none if there is no such drawing.
///
/// The sheet has strips of drawings side by side, each under its name.
pub(crate) fn rows(name: &str) -> impl Iterator<Item = &'static str> {
    let find = |strip: &'static str| {
        let mut lines = strip.lines();
        let column = lines
            .next()?
            .split_whitespace()
            .position(|found| found == name)?;
        Some(lines.filter_map(move |line| line.split_whitespace().nth(column)))
    };
    SHEET
        .split("\n\n")
        .skip(1)
        .find_map(find)
        .into_iter()
        .flatten()
}
