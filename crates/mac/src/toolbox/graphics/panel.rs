//! Text that a host lays over its picture of the screen. The guest's memory does not have it.

use super::font::{Family, Font};
use super::mac_text;
use crate::Screen;

/// How many characters of a line [`with_panel`] has room for.
pub const PANEL_COLUMNS: usize = 84;

const LINE_HEIGHT: usize = 11;
const MARGIN: usize = 4;

/// `screen` with a panel over its foot that shows `lines`, which must be few enough to fit.
pub fn with_panel(screen: Screen, lines: &[String]) -> Screen {
    let font = Font::find(Family::FixedWidth, 9);
    let top = Screen::HEIGHT - lines.len() * LINE_HEIGHT - 2 * MARGIN;
    let has_own_cursor = screen.has_own_cursor();
    screen.with_cursor(has_own_cursor, |rows| {
        let panel = &mut rows[top * Screen::ROW_BYTES..];
        panel.fill(0);
        panel[..Screen::ROW_BYTES].fill(0xFF);
        for (line, line_top) in lines.iter().zip((MARGIN as i32..).step_by(LINE_HEIGHT)) {
            let mut pen = MARGIN as i32;
            for glyph in mac_text(line).into_iter().map(|code| font.glyph(code)) {
                for run in &glyph.runs {
                    let row = (line_top + font.ascent + run.v) as usize * Screen::ROW_BYTES;
                    for h in
                        (pen + run.left) as usize..Screen::WIDTH.min((pen + run.right) as usize)
                    {
                        panel[row + h / 8] |= 0x80 >> (h % 8);
                    }
                }
                pen += glyph.advance;
            }
        }
    })
}
