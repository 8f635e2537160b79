//! The cursor. It is laid over each picture of the screen, and is never in the guest's memory.

use reptil_traps::Trap;

use crate::Screen;
use crate::toolbox::graphics::{Point, Rect, artwork};
use crate::toolbox::{Call, Reply, Served, Toolbox, TrapError};

/// 16 words of data, 16 of mask, and the hot spot.
type Record = [u8; 68];

const MASK: usize = 32;
const HOT_SPOT: usize = 64;

#[derive(Clone)]
pub(crate) struct Cursor {
    record: Record,
    /// Whether the guest has called any of the cursor's traps.
    pub(crate) is_in_use: bool,
    /// How many times it must be shown before it appears.
    hidings: u32,
    /// It is out of sight for as long as the mouse stays here.
    obscured_at: Option<Point>,
}

impl Default for Cursor {
    fn default() -> Self {
        Self {
            record: arrow(),
            is_in_use: false,
            hidings: 1,
            obscured_at: None,
        }
    }
}

pub(crate) fn serve(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    let cursor = &mut toolbox.cursor;
    cursor.is_in_use = true;
    let [argument] = call.arguments();
    match call.trap {
        Trap::InitCursor => {
            (cursor.record, cursor.hidings, cursor.obscured_at) = (arrow(), 0, None);
        }
        Trap::SetCursor => cursor.record = call.read(argument)?,
        Trap::HideCursor | Trap::ShieldCursor => cursor.hidings = cursor.hidings.saturating_add(1),
        Trap::ShowCursor => {
            (cursor.hidings, cursor.obscured_at) = (cursor.hidings.saturating_sub(1), None)
        }
        Trap::ObscureCursor => cursor.obscured_at = Some(toolbox.events.mouse.point),
        _ => return Err(TrapError::Unserved),
    }
    Ok(Reply::Done)
}

impl Cursor {
    pub(crate) fn notice(&mut self, mouse: Point) {
        self.obscured_at.take_if(|at| *at != mouse);
    }

    pub(crate) fn draw(&self, rows: &mut [u8], mouse: Point) {
        if self.hidings > 0 || self.obscured_at.is_some() {
            return;
        }
        let [hot_v, hot_h] = [1, 3].map(|low_byte| self.record[HOT_SPOT + low_byte].min(16));
        let corner = mouse - Point::new(hot_h.into(), hot_v.into());
        for pixel in 0..256 {
            let at = corner + Point::new(pixel as i32 % 16, pixel as i32 / 16);
            if Rect::SCREEN.contains(at) {
                let bit = |plane: usize| self.record[plane + pixel / 8] << (pixel % 8) & 0x80;
                let byte = &mut rows[at.v as usize * Screen::ROW_BYTES + at.h as usize / 8];
                *byte = *byte & !(bit(MASK) >> (at.h % 8)) ^ bit(0) >> (at.h % 8);
            }
        }
    }
}

pub(super) fn arrow() -> Record {
    drawing("arrow")
}

pub(crate) fn drawing(name: &str) -> Record {
    let (mut data, mut mask, mut hot_spot) = ([0_u16; 16], [0_u16; 16], [0; 2]);
    for (v, row) in artwork::rows(name).enumerate() {
        let bits = |marks: &str| {
            row.chars()
                .fold(0, |bits, c| bits << 1 | u16::from(marks.contains(c)))
        };
        data[v] = bits("#X");
        let solid = bits("#Xo");
        for near in &mut mask[v.saturating_sub(1)..(v + 2).min(16)] {
            *near |= solid << 1 | solid | solid >> 1;
        }
        hot_spot = row.find('X').map_or(hot_spot, |h| [v as u16, h as u16]);
    }
    let words = [&data[..], &mask, &hot_spot].concat();
    std::array::from_fn(|index| words[index / 2].to_be_bytes()[index % 2])
}
