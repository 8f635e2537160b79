//! The traps that measure and draw text.

use reptil_cpu::BusError;
use reptil_traps::Trap;

use super::port::{PN_LOC, Port, TX_FACE, TX_FONT, TX_MODE, TX_SIZE};
use super::recording::{self, opcode};
use super::shapes::{self, Figure, Verb};
use crate::toolbox::graphics::{Canvas, Ink, Lettering, Mode, Point, Rect, Region, signed};
use crate::toolbox::records::pascal_string;
use crate::toolbox::{Call, Heap, Reply, Served, TrapError};

const MAX_BOX_TEXT: u32 = 32_767;

/// For [`Call::spend`].
const CHARACTER_EFFORT: u64 = 1024;

/// A port's text fields.
#[derive(Clone, Copy)]
struct Style {
    lettering: Lettering,
    mode: Mode,
}

pub(crate) fn serve(port: Port, heap: &mut Heap, call: &mut Call) -> Served {
    let [first] = call.arguments();
    match call.trap {
        Trap::TextFont => call.set_word(port.field(TX_FONT), first as u16)?,
        Trap::TextSize => call.set_word(port.field(TX_SIZE), first as u16)?,
        Trap::TextMode => call.set_word(port.field(TX_MODE), first as u16)?,
        Trap::TextFace => call.write(port.field(TX_FACE), &[first as u8])?,
        Trap::DrawChar | Trap::DrawString | Trap::DrawText => {
            let (text, pen) = (text(call)?, call.point(port.field(PN_LOC))?);
            let width = draw(port, heap, call, &text, pen)?;
            call.move_point(port.field(PN_LOC), Point::new(width, 0))?;
        }
        Trap::CharWidth | Trap::StringWidth | Trap::TextWidth => {
            let width = Style::of(port, call)?.lettering.width(&text(call)?);
            return Ok(Reply::Value(width as u32));
        }
        Trap::GetFontInfo => {
            let lettering = Style::of(port, call)?.lettering;
            let widest = (0..=u8::MAX).fold(0, |most, code| lettering.width(&[code]).max(most));
            let info = [
                lettering.ascent(),
                lettering.descent(),
                widest,
                Lettering::LEADING,
            ];
            call.write(
                first,
                info.map(|field| (field as u16).to_be_bytes())
                    .as_flattened(),
            )?;
        }
        Trap::TextBox => {
            let [text, length, rect, justification] = call.arguments();
            if length > MAX_BOX_TEXT {
                return Err(TrapError::misuse(format!(
                    "the text is over {MAX_BOX_TEXT} bytes"
                )));
            }
            let (text, rect) = (call.bytes(text, length)?, call.rect(rect)?);
            text_box(port, heap, call, &text, rect, signed(justification))?;
        }
        _ => return Err(TrapError::Unserved),
    }
    Ok(Reply::Done)
}

/// The characters that a drawing or measuring trap is given.
fn text(call: &mut Call) -> Result<Vec<u8>, TrapError> {
    let [first, skipped, count] = call.arguments();
    match call.trap {
        Trap::DrawChar | Trap::CharWidth => Ok(vec![first as u8]),
        Trap::DrawString | Trap::StringWidth => call.string(first),
        _ => call.bytes(
            first.wrapping_add_signed(signed(skipped)),
            signed(count).max(0) as u32,
        ),
    }
}

/// Gives the width.
pub(crate) fn draw(
    port: Port,
    heap: &mut Heap,
    call: &mut Call,
    text: &[u8],
    pen: Point,
) -> Result<i32, TrapError> {
    call.spend(CHARACTER_EFFORT * text.len() as u64)?;
    let style = Style::of(port, call)?;
    recording::add(port, heap, call, || Ok(style.to_opcodes(text, pen)))?;
    style.draw(&mut port.canvas(call)?, text, pen)?;
    Ok(style.lettering.width(text))
}

/// Erases `rect` and wraps `text` in it: to the left for 0, the centre for 1 or the right for -1.
/// Gives the box around the last line.
pub(crate) fn text_box(
    port: Port,
    heap: &mut Heap,
    call: &mut Call,
    text: &[u8],
    rect: Rect,
    justification: i32,
) -> Result<Rect, TrapError> {
    shapes::draw(
        port,
        heap,
        call,
        &Figure::Rounded(rect, Point::default()),
        Verb::Erase,
    )?;
    call.spend(CHARACTER_EFFORT * text.len() as u64)?;
    let style = Style::of(port, call)?;
    let (lettering, mut codes) = (style.lettering, Vec::new());
    let mut canvas = port.canvas(call)?.within(&rect.into());
    let room = rect.inset(1, 0);
    let line_height = lettering.ascent() + lettering.descent() + Lettering::LEADING;
    let mut last = Rect::default();
    let tops = (rect.top..rect.bottom).step_by(line_height as usize);
    for (line, top) in lettering.wrap(text, room.width()).into_iter().zip(tops) {
        let spare = room.width() - lettering.width(line);
        let indent = match justification {
            0 => 0,
            1.. => spare / 2,
            ..0 => spare,
        };
        let pen = Point::new(room.left + indent, top + lettering.ascent());
        style.draw(&mut canvas, line, pen)?;
        codes.extend(style.to_opcodes(line, pen));
        last = Rect::at(
            Point::new(room.left + indent, top),
            lettering.width(line),
            line_height,
        );
    }
    recording::add(port, heap, call, || Ok(codes))?;
    Ok(last)
}

impl Style {
    fn of(port: Port, call: &mut Call) -> Result<Self, TrapError> {
        let (font, size) = (
            call.signed(port.field(TX_FONT))?,
            call.signed(port.field(TX_SIZE))?,
        );
        Ok(Self {
            lettering: Lettering::new(font, size, call.byte(port.field(TX_FACE))?),
            mode: Mode(call.word(port.field(TX_MODE))?),
        })
    }

    fn to_opcodes(self, text: &[u8], mut pen: Point) -> Vec<u8> {
        let mut codes = Vec::new();
        for piece in text.chunks(u8::MAX.into()) {
            codes.push(opcode::LONG_TEXT);
            codes.extend(pen.to_long().to_be_bytes());
            codes.extend(pascal_string(piece));
            pen.h += self.lettering.width(piece);
        }
        codes
    }

    fn draw(self, canvas: &mut Canvas, text: &[u8], pen: Point) -> Result<(), BusError> {
        let Self { lettering, mode } = self;
        let letters = lettering.shape(text, pen, canvas.view());
        if mode.heeds_white() {
            let (top, bottom) = (pen.v - lettering.ascent(), pen.v + lettering.descent());
            let line = Rect::new(pen.h, top, pen.h + lettering.width(text), bottom);
            canvas.fill(&Region::from(line) - &letters, Ink::WHITE.in_mode(mode))?;
        }
        canvas.fill(letters, Ink::BLACK.in_mode(mode))
    }
}
