//! Run-length encoding: a header, then counts of dead cells `b`, live cells `o` and row ends `$`.

use crate::board::Board;
use crate::cells::{Cells, Place};
use crate::error::{Error, syntax};
use crate::line::{Line, MAX_NUMBER, after};
use crate::rule;

/// Other programs may cut a longer line.
const LINE_LENGTH: usize = 70;

const DEAD: &str = "bB.";
/// `A` is from multi-state files. Some collections mark parts of a pattern with the last three.
const LIVE: &str = "oOAxyz";
/// LifeHistory's further states: the even ones, and the odd.
const DEAD_IN_HISTORY: &str = "DF";
const LIVE_IN_HISTORY: &str = "CE";

pub(crate) fn is_header(line: &str) -> bool {
    after(line.trim_start(), "x").is_some_and(|rest| rest.trim_start().starts_with('='))
}

/// Whether a file with no header that starts so is RLE, and not a drawing.
pub(crate) fn is_body(line: &str) -> bool {
    let body = line.split('!').next().unwrap_or_default();
    let is_code = |c: char| c.is_ascii_digit() || c.is_whitespace() || "bBoO$".contains(c);
    body.chars().all(is_code)
}

/// The rule that a header gives.
pub(crate) fn rule(header: &str) -> Option<&str> {
    let rest = &header[header.to_ascii_lowercase().find("rule")? + "rule".len()..];
    Some(rest.trim_start_matches([' ', '\t', '=', ':']).trim_end())
}

/// Reads from the header, or from the body if there is none. Gives what follows the closing `!`
/// on its line.
pub(crate) fn read<'a>(
    lines: impl Iterator<Item = Line<'a>>,
    has_history: bool,
    cells: &mut Cells,
) -> Result<Option<Line<'a>>, Error> {
    const HEADER: &str = "the header must be like x = 3, y = 3, rule = B3/S23, on its own line";
    let is_code = |(_, text): &Line| !text.trim_start().starts_with('#');
    let mut lines = lines.filter(is_code).peekable();
    let (mut last_line, mut height) = (0, 0);
    if let Some((line, header)) = lines.next_if(|(_, text)| is_header(text)) {
        height = read_header(header, cells).ok_or_else(|| syntax(line, HEADER))?;
        last_line = line;
    }
    let codes = lines.flat_map(|(line, text)| {
        text.char_indices()
            .map(move |(at, code)| (line, code, &text[at..]))
    });
    let (mut x, mut y, mut count) = (0, 0, None);
    for (line, code, rest) in codes.filter(|(_, code, _)| !code.is_whitespace()) {
        last_line = line;
        if let Some(digit) = code.to_digit(10) {
            let number = 10 * count.unwrap_or(0) + i64::from(digit);
            count = Some(number);
            if !(1..=MAX_NUMBER).contains(&number) {
                return Err(syntax(
                    line,
                    format!("a count must be from 1 to {MAX_NUMBER}"),
                ));
            }
            continue;
        }
        let run = count.take().unwrap_or(1);
        match code {
            '!' if run == 1 => return Ok(Some((line, &rest[1..]))),
            '!' => return Err(syntax(line, "the last count has no b, o or $")),
            '$' => (x, y) = (0, y + run),
            _ if DEAD.contains(code) || has_history && DEAD_IN_HISTORY.contains(code) => x += run,
            _ if LIVE.contains(code) || has_history && LIVE_IN_HISTORY.contains(code) => {
                cells.add(y, x..x + run);
                x += run;
            }
            _ => {
                return Err(syntax(
                    line,
                    format!("{code:?} is not b, o, $, ! or a count"),
                ));
            }
        }
    }
    // The `!` is optional if nothing else says that more should follow.
    if count.is_some() || y + i64::from(x > 0) < height {
        return Err(syntax(
            last_line,
            "the file is cut short: it stops early, with no closing !",
        ));
    }
    Ok(None)
}

/// Gives the height. As in Golly, the size is not trusted to hold the cells.
fn read_header(header: &str, cells: &mut Cells) -> Option<i64> {
    let rule_at = header.to_ascii_lowercase().find("rule");
    let size = &header[..rule_at.unwrap_or(header.len())];
    let size: String = size
        .split_whitespace()
        .collect::<String>()
        .to_ascii_lowercase();
    let (width, height) = size.strip_prefix("x=")?.split_once("y=")?;
    let [width, height] =
        [width, height].map(|side| side.trim_end_matches(',').parse::<i64>().ok());
    if [width?, height?] == [Board::WIDTH as i64, Board::HEIGHT as i64] {
        cells.place = Place::AsGiven;
    }
    height
}

pub(crate) fn write(board: &Board) -> String {
    let mut codes = String::new();
    for y in 0..Board::HEIGHT {
        let code = |x| if board.is_alive(x, y) { 'o' } else { 'b' };
        codes += (0..Board::WIDTH)
            .map(code)
            .collect::<String>()
            .trim_end_matches('b');
        codes.push('$');
    }
    let codes = format!("{}!", codes.trim_end_matches('$'));
    let (width, height, rule) = (Board::WIDTH, Board::HEIGHT, rule::name(board.wraps));
    let mut text = format!("x = {width}, y = {height}, rule = {rule}\n");
    let mut line_start = text.len();
    for run in codes.as_bytes().chunk_by(|a, b| a == b) {
        let word = match (run.len(), char::from(run[0])) {
            (1, code) => code.to_string(),
            (count, code) => format!("{count}{code}"),
        };
        if text.len() - line_start + word.len() > LINE_LENGTH {
            text.push('\n');
            line_start = text.len();
        }
        text += &word;
    }
    text + "\n"
}
