//! The traps that work on points and rectangles.

use reptil_traps::Trap;

use crate::toolbox::graphics::{Mapping, Point, Rect, signed};
use crate::toolbox::{Call, Reply, Served, TrapError};

pub(crate) fn serve(call: &mut Call) -> Served {
    let [a, b, c, d, e] = call.arguments();
    match call.trap {
        Trap::SetPt => call.set_point(a, Point::from_words(b, c))?,
        Trap::AddPt => call.move_point(b, Point::from_long(a))?,
        Trap::SubPt => call.move_point(b, -Point::from_long(a))?,
        Trap::SetRect => call.set_rect(a, rect_from_words([b, c, d, e]))?,
        Trap::OffSetRect => {
            let rect = call.rect(a)?.offset(Point::from_words(b, c));
            call.set_rect(a, rect)?;
        }
        Trap::InSetRect => {
            let rect = call.rect(a)?.inset(signed(b), signed(c));
            call.set_rect(a, rect)?;
        }
        Trap::UnionRect => {
            let rect = call.rect(a)?.hull(call.rect(b)?);
            call.set_rect(c, rect)?;
        }
        Trap::Pt2Rect => {
            let [a, b] = [a, b].map(|long| Rect::at(Point::from_long(long), 0, 0));
            call.set_rect(c, a.hull(b))?;
        }
        Trap::SectRect => {
            let rect = call.rect(a)?.intersection(call.rect(b)?);
            call.set_rect(c, rect)?;
            return Ok(Reply::truth(!rect.is_empty()));
        }
        Trap::DeltaPoint => {
            return Ok(Reply::Value(
                (Point::from_long(a) - Point::from_long(b)).to_long(),
            ));
        }
        Trap::ScalePt | Trap::MapPt => {
            let (point, mapping) = (call.point(a)?, mapping(call)?);
            call.set_point(
                a,
                if call.trap == Trap::MapPt {
                    mapping.point(point)
                } else {
                    mapping.size(point)
                },
            )?;
        }
        Trap::MapRect => {
            let rect = mapping(call)?.rect(call.rect(a)?);
            call.set_rect(a, rect)?;
        }
        Trap::EqualPt => return Ok(Reply::truth(a == b)),
        Trap::PtInRect => return Ok(Reply::truth(call.rect(b)?.contains(Point::from_long(a)))),
        Trap::EqualRect => return Ok(Reply::truth(call.rect(a)? == call.rect(b)?)),
        Trap::EmptyRect => return Ok(Reply::truth(call.rect(a)?.is_empty())),
        Trap::PinRect => {
            return Ok(Reply::Value(
                call.rect(a)?.pin(Point::from_long(b)).to_long(),
            ));
        }
        _ => return Err(TrapError::Unserved),
    }
    Ok(Reply::Done)
}

pub(super) fn rect_from_words(words: [u32; 4]) -> Rect {
    let [left, top, right, bottom] = words.map(signed);
    Rect::new(left, top, right, bottom)
}

/// Between the rectangles that are a call's second and third arguments.
pub(super) fn mapping(call: &mut Call) -> Result<Mapping, TrapError> {
    let [_, from, to] = call.arguments();
    Ok(Mapping {
        from: call.rect(from)?,
        to: call.rect(to)?,
    })
}
