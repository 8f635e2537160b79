//! Drawing a picture of version 1, or one of version 2 that has no colour.

use super::operands::{COLOUR, Operands, is_dark};
use crate::toolbox::graphics::{Mapping, Point, Rect, Region};
use crate::toolbox::quickdraw::port::{
    BK_COLOR, BK_PAT, BLACK_COLOR, CLIP_RGN, FG_COLOR, PIC_SAVE, PN_LOC, PN_SIZE, Port, TX_SIZE,
    WHITE_COLOR,
};
use crate::toolbox::quickdraw::recording::{SETTINGS, opcode};
use crate::toolbox::quickdraw::shapes::{self, Figure, VERBS};
use crate::toolbox::quickdraw::{outlines, text};
use crate::toolbox::{Call, Heap, TrapError};

/// All but `clip` is in the picture's own coordinates.
struct Player<'a> {
    port: Port,
    heap: &'a mut Heap,
    operands: Operands<'a>,
    mapping: Mapping,
    /// The port's own, outside which nothing is drawn.
    clip: Region,
    /// Version 2 has opcodes of a word, at even places.
    has_words: bool,
    pen: Point,
    text_pen: Point,
    oval_size: Point,
    rect: Rect,
}

/// Stretches a picture's frame onto `to`, and leaves the port as it was. Nil draws nothing.
pub(crate) fn draw(
    port: Port,
    heap: &mut Heap,
    call: &mut Call,
    picture: u32,
    to: Rect,
) -> Result<(), TrapError> {
    if picture == 0 {
        return Ok(());
    }
    let bytes = heap.record(call, picture)?;
    call.spend(16 * bytes.len() as u64)?;
    let mut operands = Operands(&bytes);
    operands.bytes(2)?;
    let mapping = Mapping {
        from: operands.rect()?,
        to,
    };
    if mapping.from.is_empty() || to.is_empty() {
        return Ok(());
    }
    let (tools, clip) = (
        call.bytes(port.field(BK_PAT), PIC_SAVE - BK_PAT)?,
        port.region(call, CLIP_RGN)?,
    );
    port.reset_tools(call)?;
    call.set_point(port.field(PN_SIZE), mapping.size(Point::new(1, 1)))?;
    let (pen, text_pen, oval_size, rect) = Default::default();
    let mut player = Player {
        port,
        heap,
        operands,
        mapping,
        clip,
        has_words: false,
        pen,
        text_pen,
        oval_size,
        rect,
    };
    player.set_text_size(call, 0)?;
    let played = player.play(call, bytes.len());
    call.write(port.field(BK_PAT), &tools)?;
    port.set_region(call, player.heap, CLIP_RGN, &player.clip)?;
    played
}

impl Player<'_> {
    fn play(&mut self, call: &mut Call, length: usize) -> Result<(), TrapError> {
        // A picture that is still open has no end.
        while !self.operands.0.is_empty() {
            if self.has_words {
                self.operands.bytes((length - self.operands.0.len()) % 2)?;
            }
            let code = self.operands.number(1 + usize::from(self.has_words))?;
            match u8::try_from(code) {
                Ok(opcode::END) => break,
                Ok(code) => self.perform(call, code)?,
                Err(_) => self.pass_over(code)?,
            }
        }
        Ok(())
    }

    fn perform(&mut self, call: &mut Call, code: u8) -> Result<(), TrapError> {
        let (port, operands) = (self.port, &mut self.operands);
        if let Some(&(_, field, length)) = SETTINGS.iter().find(|setting| setting.0 == code) {
            return match field {
                PN_SIZE => call.set_point(port.field(field), self.mapping.size(operands.point()?)),
                TX_SIZE => operands
                    .word()
                    .and_then(|size| self.set_text_size(call, size)),
                _ => call.write(port.field(field), operands.bytes(length as usize)?),
            };
        }
        match code {
            opcode::CLIP => {
                let clip = self.mapping.region(&operands.region()?);
                call.spend(clip.effort() + self.clip.effort())?;
                let clip = &clip & &self.clip;
                port.set_region(call, self.heap, CLIP_RGN, &clip)?;
            }
            opcode::OVAL_SIZE => self.oval_size = operands.point()?,
            opcode::ORIGIN => {
                let moved = self
                    .mapping
                    .from
                    .offset(Point::new(operands.word()?, operands.word()?));
                self.mapping.from = Rect::from_bytes(moved.to_bytes());
            }
            opcode::VERSION => self.has_words = operands.number(1)? == 2,
            // Colours as red, green and blue: the foreground's and the background's.
            0x1A | 0x1B => {
                let colour = if is_dark(operands.bytes(6)?) {
                    BLACK_COLOR
                } else {
                    WHITE_COLOR
                };
                call.set_long(
                    port.field(if code == 0x1A { FG_COLOR } else { BK_COLOR }),
                    colour,
                )?;
            }
            // Bit 0: from where the last line ended. Bit 1: to a short way from there.
            opcode::LINE..=0x23 => {
                let from = if code & 1 == 0 {
                    operands.point()?
                } else {
                    self.pen
                };
                let mut step = || operands.number(1).map(|byte| i32::from(byte as i8));
                let to = if code & 2 == 0 {
                    operands.point()?
                } else {
                    from + Point::new(step()?, step()?)
                };
                self.pen = Point::from_long(to.to_long());
                call.set_point(port.field(PN_LOC), self.mapping.point(from))?;
                shapes::line(port, self.heap, call, self.mapping.point(self.pen))?;
            }
            // Bits 0 and 1: across and down from where the last text began.
            opcode::LONG_TEXT..=0x2B => {
                let mut step = |bit: u8| {
                    operands
                        .number(usize::from(code & bit != 0))
                        .map(|byte| byte as i32)
                };
                let moved = self.text_pen + Point::new(step(1)?, step(2)?);
                self.text_pen = if code == opcode::LONG_TEXT {
                    operands.point()?
                } else {
                    Point::from_long(moved.to_long())
                };
                text::draw(
                    port,
                    self.heap,
                    call,
                    operands.counted(1)?,
                    self.mapping.point(self.text_pen),
                )?;
            }
            opcode::RECT..opcode::BITS => {
                if let (Some(figure), Some(&verb)) =
                    (self.figure(code)?, VERBS.get(usize::from(code & 7)))
                {
                    shapes::draw(port, self.heap, call, &figure, verb)?;
                }
            }
            opcode::BITS | 0x91 | 0x98 | 0x99 => {
                let mut transfer = operands.transfer(code & 8 != 0, code & 1 != 0)?;
                transfer.to = self.mapping.rect(transfer.to);
                transfer.mask = transfer.mask.map(|mask| self.mapping.region(&mask));
                transfer.draw(port, self.heap, call)?;
            }
            _ => self.pass_over(code.into())?,
        }
        Ok(())
    }

    /// `None` for the same polygon or region again, which QuickDraw never had.
    fn figure(&mut self, code: u8) -> Result<Option<Figure>, TrapError> {
        let (shape, is_new, mapping) = (code & 0xF0, code & 8 == 0, self.mapping);
        if is_new && shape < opcode::POLYGON {
            self.rect = self.operands.rect()?;
        }
        let rect = mapping.rect(self.rect).intersection(Rect::PLANE);
        Ok(Some(match shape {
            opcode::RECT => Figure::Rounded(rect, Point::default()),
            opcode::ROUND_RECT => Figure::Rounded(rect, mapping.size(self.oval_size)),
            opcode::OVAL => Figure::Rounded(rect, rect.size()),
            opcode::ARC => Figure::Arc(rect, self.operands.word()?, self.operands.word()?),
            _ if !is_new => return Ok(None),
            opcode::POLYGON => {
                let points = outlines::points(self.operands.record()?)?.into_iter();
                Figure::Polygon(points.map(|point| mapping.point(point)).collect())
            }
            _ => Figure::Region(mapping.region(&self.operands.region()?)),
        }))
    }

    fn set_text_size(&mut self, call: &mut Call, size: i32) -> Result<(), TrapError> {
        let size = self
            .mapping
            .size(Point::new(0, if size == 0 { 12 } else { size }))
            .v;
        call.set_word(self.port.field(TX_SIZE), size.min(i16::MAX.into()) as u16)
    }

    /// Skips the operands of an opcode that changes nothing here.
    fn pass_over(&mut self, code: u32) -> Result<(), TrapError> {
        let operands = &mut self.operands;
        match code {
            0x12..=0x14 | 0x9A | 0x9B | 0x8200 => return Err(COLOUR),
            0x10 => operands.bytes(8),
            0x1D | 0x1F => operands.bytes(6),
            0x15 | 0x16 | 0xA0 => operands.bytes(2),
            0xA1 => operands.bytes(2).and_then(|_| operands.counted(2)),
            0x24..=0x27 | 0x2C..=0x2F | 0x92..=0x97 | 0x9C..=0x9F | 0xA2..=0xAF => {
                operands.counted(2)
            }
            0xD0..=0xFE | 0x8100.. => operands.counted(4),
            0x100..0x8000 => operands.bytes(2 * (code as usize >> 8)),
            _ => operands.bytes(0),
        }
        .map(drop)
    }
}
