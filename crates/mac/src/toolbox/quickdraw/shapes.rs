//! The traps that draw lines, and frame, paint, erase, invert and fill shapes.

use reptil_traps::Trap;

use super::port::{FILL_PAT, PN_LOC, PN_SIZE, Port};
use super::recording::{self, opcode};
use super::{outlines, regions};
use crate::toolbox::graphics::{BitMap, Ink, Point, Rect, Region, shape, signed};
use crate::toolbox::{Call, Heap, Reply, Served, Toolbox, TrapError};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Verb {
    Frame,
    Paint,
    Erase,
    Invert,
    Fill,
}

pub(crate) const VERBS: [Verb; 5] = [
    Verb::Frame,
    Verb::Paint,
    Verb::Erase,
    Verb::Invert,
    Verb::Fill,
];

/// Each shape has five trap words in a row, one for each verb. These are the first.
const SHAPES: [Trap; 6] = [
    Trap::FrameRect,
    Trap::FrameRoundRect,
    Trap::FrameOval,
    Trap::FrameArc,
    Trap::FramePoly,
    Trap::FrameRgn,
];

pub(crate) enum Figure {
    /// A rectangle with corners of this size, which may be none or the whole.
    Rounded(Rect, Point),
    /// With the angles of its start and its sweep.
    Arc(Rect, i32, i32),
    Polygon(Vec<Point>),
    Region(Region),
}

pub(crate) fn serve(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    let (port, heap) = (toolbox.globals.port(call)?, &mut toolbox.heap);
    let decode = |&shape: &Trap| {
        let index = call.trap.word().checked_sub(shape.word())?;
        Some((shape, *VERBS.get(usize::from(index))?))
    };
    if let Some((shape, verb)) = SHAPES.iter().find_map(decode) {
        let figure = Figure::read(shape, heap, call)?;
        if verb == Verb::Fill {
            let pattern = call.arguments::<4>()[shape.arguments().len()];
            call.copy(pattern, port.field(FILL_PAT), 8)?;
        }
        draw(port, heap, call, &figure, verb)?;
    } else {
        let [h, v] = call.arguments();
        let to = match call.trap {
            Trap::LineTo => Point::from_words(h, v),
            Trap::Line => call.point(port.field(PN_LOC))? + Point::from_words(h, v),
            _ => return Err(TrapError::Unserved),
        };
        line(port, heap, call, to)?;
    }
    Ok(Reply::Done)
}

pub(crate) fn draw(
    port: Port,
    heap: &mut Heap,
    call: &mut Call,
    figure: &Figure,
    verb: Verb,
) -> Result<(), TrapError> {
    call.spend(figure.effort())?;
    recording::add(port, heap, call, || figure.to_opcodes(verb))?;
    let pen = call.point(port.field(PN_SIZE))?;
    let ink = match verb {
        Verb::Frame | Verb::Paint => port.pen(call)?,
        Verb::Erase => port.background(call)?,
        Verb::Invert => Ink::INVERT,
        Verb::Fill => Ink::solid(call.read(port.field(FILL_PAT))?),
    };
    if verb == Verb::Frame && !matches!(figure, Figure::Arc(..)) {
        outlines::flip_region(port, heap, call, |view| figure.whole(view))?;
    }
    // A polygon is framed with lines.
    if let (Verb::Frame, Figure::Polygon(points)) = (verb, figure) {
        points
            .last()
            .map(|&last| call.set_point(port.field(PN_LOC), last))
            .transpose()?;
        if !port.draws_lines(call)? {
            return Ok(());
        }
    }
    let mut canvas = port.canvas(call)?;
    let pixels = match verb {
        Verb::Frame => figure.outline(pen, canvas.view()),
        _ => figure.whole(canvas.view()),
    };
    Ok(canvas.fill(pixels, ink)?)
}

impl Figure {
    fn read(shape: Trap, heap: &Heap, call: &mut Call) -> Result<Self, TrapError> {
        let [place, a, b] = call.arguments();
        Ok(match shape {
            Trap::FrameRect => Self::Rounded(call.rect(place)?, Point::default()),
            Trap::FrameRoundRect => Self::Rounded(call.rect(place)?, Point::from_words(a, b)),
            Trap::FrameOval => call
                .rect(place)
                .map(|rect| Self::Rounded(rect, rect.size()))?,
            Trap::FrameArc => Self::Arc(call.rect(place)?, signed(a), signed(b)),
            Trap::FramePoly => Self::Polygon(outlines::polygon(heap, call, place)?),
            _ => Self::Region(call.region(place)?),
        })
    }

    fn to_opcodes(&self, verb: Verb) -> Result<Vec<u8>, TrapError> {
        let code = |shape: u8| [shape + verb as u8];
        Ok(match *self {
            Self::Rounded(rect, Point { h: 0, v: 0 }) => {
                [&code(opcode::RECT), &rect.to_bytes()[..]].concat()
            }
            Self::Rounded(rect, corner) if corner == rect.size() => {
                [&code(opcode::OVAL), &rect.to_bytes()[..]].concat()
            }
            Self::Rounded(rect, corner) => {
                let size = corner.to_long().to_be_bytes();
                [
                    &[opcode::OVAL_SIZE],
                    &size[..],
                    &code(opcode::ROUND_RECT),
                    &rect.to_bytes(),
                ]
                .concat()
            }
            Self::Arc(rect, start, sweep) => {
                let angles = [start, sweep].map(|angle| (angle as u16).to_be_bytes());
                [
                    &code(opcode::ARC),
                    &rect.to_bytes()[..],
                    angles.as_flattened(),
                ]
                .concat()
            }
            Self::Polygon(ref points) => {
                [&code(opcode::POLYGON), &outlines::to_record(points)[..]].concat()
            }
            Self::Region(ref region) => {
                [&code(opcode::REGION), &regions::record(region)?[..]].concat()
            }
        })
    }

    /// Beyond that of filling the view.
    fn effort(&self) -> u64 {
        match self {
            Self::Polygon(points) => {
                let rows = |side: &[Point]| (side[0].v - side[1].v).abs().min(BitMap::MAX_SIDE);
                32 * points.windows(2).map(rows).sum::<i32>() as u64
            }
            Self::Region(region) => 16 * region.effort(),
            _ => 0,
        }
    }

    fn whole(&self, view: Rect) -> Region {
        match *self {
            Self::Rounded(rect, corner) => shape::rounded(rect, corner, view),
            Self::Arc(rect, start, sweep) => {
                &shape::rounded(rect, rect.size(), view) & &shape::wedge(rect, start, sweep, view)
            }
            Self::Polygon(ref points) => shape::polygon(points, view),
            Self::Region(ref region) => region.clone(),
        }
    }

    fn outline(&self, pen: Point, view: Rect) -> Region {
        match *self {
            Self::Rounded(rect, corner) => shape::frame(rect, corner, pen, view),
            Self::Arc(rect, ..) => &shape::frame(rect, rect.size(), pen, view) & &self.whole(view),
            Self::Polygon(ref points) => shape::lines(points, pen, view),
            Self::Region(ref region) => region - &region.inset(pen),
        }
    }
}

/// From the pen, which it moves.
pub(crate) fn line(
    port: Port,
    heap: &mut Heap,
    call: &mut Call,
    to: Point,
) -> Result<(), TrapError> {
    let (from, pen) = (
        call.point(port.field(PN_LOC))?,
        call.point(port.field(PN_SIZE))?,
    );
    let ends = [from, to].map(|end| end.to_long().to_be_bytes());
    recording::add(port, heap, call, || {
        Ok([&[opcode::LINE], ends.as_flattened()].concat())
    })?;
    outlines::add_line(port, heap, call, [from, to])?;
    call.set_point(port.field(PN_LOC), to)?;
    if port.draws_lines(call)? {
        let ink = port.pen(call)?;
        let mut canvas = port.canvas(call)?;
        canvas.fill(shape::lines(&[from, to], pen, canvas.view()), ink)?;
    }
    Ok(())
}
