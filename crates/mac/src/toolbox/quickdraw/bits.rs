//! The traps that copy, scroll and read pixels.

use std::ops::Range;

use reptil_cpu::BusError;
use reptil_traps::Trap;

use super::port::{PORT_BITS, Port};
use super::recording::{self, opcode};
use super::regions;
use crate::toolbox::graphics::{
    BitMap, Canvas, Mode, Pixels, Point, Rect, Region, pack_bits, signed,
};
use crate::toolbox::{Call, Heap, Reply, Served, Toolbox, TrapError};

const ICON: Rect = Rect::new(0, 0, 32, 32);

/// Pixels on their way from one rectangle to another.
pub(crate) struct Transfer {
    pub(crate) pixels: Pixels,
    pub(crate) from: Rect,
    pub(crate) to: Rect,
    pub(crate) mode: Mode,
    pub(crate) mask: Option<Region>,
}

pub(crate) fn serve(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    match call.trap {
        Trap::CopyBits => copy_bits(toolbox.globals.port_if_any(call)?, &mut toolbox.heap, call)?,
        Trap::PlotIcon => {
            let [rect, icon] = call.arguments();
            let (port, rect) = (toolbox.globals.port(call)?, call.rect(rect)?);
            plot_icon(port, &mut toolbox.heap, call, icon, rect)?;
        }
        Trap::PackBits | Trap::UnpackBits => pack_or_unpack(call)?,
        Trap::ScrollRect => {
            let vacated = scroll(toolbox.globals.port(call)?, call)?;
            if let handle @ 1.. = call.arguments::<4>()[3] {
                toolbox.heap.set_region(call, handle, &vacated)?;
            }
        }
        Trap::GetPixel => {
            let [h, v] = call.arguments();
            let (port, pixel) = (toolbox.globals.port(call)?, Point::from_words(h, v));
            let bits = call.bit_map(port.field(PORT_BITS))?;
            let picture = bits.copy(Rect::at(pixel, 1, 1), call.memory)?;
            return Ok(Reply::truth(picture.is_black(pixel)));
        }
        _ => return Err(TrapError::Unserved),
    }
    Ok(Reply::Done)
}

fn copy_bits(port: Option<Port>, heap: &mut Heap, call: &mut Call) -> Result<(), TrapError> {
    let [source, target, from, to, mode, mask] = call.arguments();
    let (from, to, mode) = (call.rect(from)?, call.rect(to)?, Mode(mode as u16));
    let pixels = call.bit_map(source)?.copy(from, call.memory)?;
    let mask = (mask != 0).then(|| call.region(mask)).transpose()?;
    let (transfer, target) = (
        Transfer {
            pixels,
            from,
            to,
            mode,
            mask,
        },
        call.bit_map(target)?,
    );
    // The port clips only what goes to its own bits in its own coordinates.
    match port {
        Some(port)
            if call.pointer(port.field(PORT_BITS))? == target.base
                && port.origin(call)? == target.bounds.top_left() =>
        {
            transfer.draw(port, heap, call)
        }
        _ => Ok(transfer.paint(&mut Canvas::new(call.memory, target))?),
    }
}

/// Nil draws nothing.
pub(crate) fn plot_icon(
    port: Port,
    heap: &mut Heap,
    call: &mut Call,
    icon: u32,
    to: Rect,
) -> Result<(), TrapError> {
    if icon == 0 {
        return Ok(());
    }
    let address = call.dereference(icon)?;
    let pixels = Pixels::new(ICON, 4, call.bytes(address, 128)?);
    Transfer {
        pixels,
        from: ICON,
        to,
        mode: Mode::COPY,
        mask: None,
    }
    .draw(port, heap, call)
}

/// Both move their two pointers on.
fn pack_or_unpack(call: &mut Call) -> Result<(), TrapError> {
    let [source, target, length] = call.arguments();
    let (mut from, to, length) = (
        call.long(source)?,
        call.long(target)?,
        signed(length).max(0) as u32,
    );
    let mut take = |count: u32| {
        from = from.wrapping_add(count);
        from.wrapping_sub(count)
    };
    let bytes = match call.trap {
        Trap::PackBits => pack_bits::pack(&call.bytes(take(length), length)?),
        _ => pack_bits::unpack(length as usize, || call.byte(take(1)))?,
    };
    call.write(to, &bytes)?;
    call.set_long(source, from)?;
    call.set_long(target, to.wrapping_add(bytes.len() as u32))
}

impl Transfer {
    pub(crate) fn draw(
        &self,
        port: Port,
        heap: &mut Heap,
        call: &mut Call,
    ) -> Result<(), TrapError> {
        if self.from.size() != self.to.size() {
            // It is stretched a pixel at a time.
            let (from, to) = (self.pixels.area, self.to);
            let longer = |a: i32, b: i32| a.max(b).clamp(0, BitMap::MAX_SIDE) as u64;
            call.spend(8 * longer(from.width(), to.width()) * longer(from.height(), to.height()))?;
        }
        recording::add(port, heap, call, || self.to_opcodes())?;
        Ok(self.paint(&mut port.canvas(call)?)?)
    }

    fn paint(&self, canvas: &mut Canvas) -> Result<(), BusError> {
        let &Self {
            ref pixels,
            from,
            to,
            mode,
            ..
        } = self;
        let shape = match &self.mask {
            _ if from.is_empty() => Region::default(),
            None => to.into(),
            Some(mask) => mask & to,
        };
        if from.size() == to.size() {
            let shift = from.top_left() - to.top_left();
            return canvas.transfer(&shape, mode, |at| pixels.eight(at + shift));
        }
        // Where several pixels shrink into one, any black makes it black.
        let is_black = |h, v| {
            let across = stretch(h, to.left..to.right, from.left..from.right);
            let down = stretch(v, to.top..to.bottom, from.top..from.bottom);
            let block = Rect::new(across.start, down.start, across.end, down.end);
            let block = block.intersection(pixels.area);
            (block.top..block.bottom)
                .any(|v| (block.left..block.right).any(|h| pixels.is_black(Point::new(h, v))))
        };
        let eight =
            |at: Point| (0..8).fold(0, |bits, h| bits << 1 | u8::from(is_black(at.h + h, at.v)));
        canvas.transfer(&shape, mode, eight)
    }

    fn to_opcodes(&self) -> Result<Vec<u8>, TrapError> {
        let area = self.pixels.area;
        let row_bytes = (area.width().max(0) as u16).div_ceil(16) * 2;
        let is_packed = row_bytes >= 8;
        let mut codes =
            vec![opcode::BITS + 8 * u8::from(is_packed) + u8::from(self.mask.is_some())];
        codes.extend(row_bytes.to_be_bytes());
        codes.extend(
            [area, self.from, self.to]
                .map(Rect::to_bytes)
                .as_flattened(),
        );
        codes.extend(self.mode.0.to_be_bytes());
        codes.extend(
            self.mask
                .as_ref()
                .map(regions::record)
                .transpose()?
                .unwrap_or_default(),
        );
        for v in area.top..area.bottom {
            let byte = |index| {
                self.pixels
                    .eight(Point::new(area.left + 8 * i32::from(index), v))
            };
            let mut row: Vec<_> = (0..row_bytes).map(byte).collect();
            if is_packed {
                row = pack_bits::pack(&row);
                codes.extend(&(row.len() as u16).to_be_bytes()[usize::from(row_bytes <= 250)..]);
            }
            codes.extend(row);
        }
        Ok(codes)
    }
}

/// The coordinates of `source` that `place` in `target` stands for.
fn stretch(place: i32, target: Range<i32>, source: Range<i32>) -> Range<i32> {
    let map = |place: i32| {
        let scaled = i64::from(place - target.start) * source.len() as i64;
        source.start + (scaled / target.len() as i64) as i32
    };
    map(place)..map(place + 1).max(map(place) + 1)
}

/// Returns the part that it erased.
fn scroll(port: Port, call: &mut Call) -> Result<Region, TrapError> {
    let [rect, dh, dv] = call.arguments();
    let (rect, shift) = (call.rect(rect)?, Point::from_words(dh, dv));
    let picture = call
        .bit_map(port.field(PORT_BITS))?
        .copy(rect, call.memory)?;
    let background = port.background(call)?;
    let mut canvas = port.canvas(call)?;
    let area = canvas.clip() & rect;
    let kept = &area & &area.offset(shift);
    let vacated = &area - &kept;
    canvas.fill(vacated.clone(), background)?;
    (canvas.foreground, canvas.background) = (0xFF, 0x00);
    canvas.transfer(&kept, Mode::COPY, |at| picture.eight(at - shift))?;
    Ok(vacated)
}
