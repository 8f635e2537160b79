//! The only controls: the buttons, check boxes and radio buttons of dialogs.

use reptil_cpu::BusError;
use reptil_traps::Trap;

use super::graphics::{Canvas, Ink, Lettering, Point, Rect, shape};
use super::quickdraw::port::Port;
use super::records::pascal_string;
use super::{Call, Heap, Reply, Served, Toolbox, TrapError};

const OWNER: u32 = 4;
const RECT: u32 = 8;
const HILITE: u32 = 17;
const VALUE: u32 = 18;
const MAXIMUM: u32 = 22;
/// In place of a handle for its definition procedure's use: its item type in a dialog, less 4.
const LOOK: u32 = 31;
const TITLE: u32 = 40;

const PUSH_BUTTON: u8 = 0;
const CHECK_BOX: u8 = 1;
const INACTIVE: u8 = 255;

const BUTTON_CORNER: Point = Point::new(10, 10);

pub(super) fn serve(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    let [control, value, found] = call.arguments();
    match call.trap {
        // A window has none of its own.
        Trap::FindControl => return call.set_long(found, 0).map(|()| Reply::Value(0)),
        Trap::DrawControls => return Ok(Reply::Done),
        _ => {}
    }
    let record = call.dereference(control)?;
    match call.trap {
        Trap::GetCtlValue => return Ok(Reply::Value(call.word(record + VALUE)?.into())),
        Trap::SetCtlValue => call.set_word(record + VALUE, (value as i16 > 0).into())?,
        Trap::HiliteControl => call.write(record + HILITE, &[value as u8])?,
        Trap::SetCTitle => {
            let record = [
                call.bytes(record, TITLE)?,
                pascal_string(&call.string(value)?),
            ]
            .concat();
            toolbox.heap.set_record(call, control, &record)?;
        }
        _ => return Err(TrapError::Unserved),
    }
    draw(call, control, false)?;
    Ok(Reply::Done)
}

pub(super) fn new(
    heap: &mut Heap,
    call: &mut Call,
    owner: Port,
    area: Rect,
    look: u8,
    title: &[u8],
) -> Result<u32, TrapError> {
    let mut record = vec![0; TITLE as usize];
    for (field, bytes) in [
        (OWNER, &owner.0.to_be_bytes()[..]),
        (RECT, &area.to_bytes()),
        (HILITE - 1, &[0xFF]),
        (MAXIMUM, &[0, 1]),
        (LOOK, &[look]),
    ] {
        record[field as usize..][..bytes.len()].copy_from_slice(bytes);
    }
    heap.new_record(call, &[record, pascal_string(title)].concat())
}

pub(super) fn is_active(call: &mut Call, control: u32) -> Result<bool, TrapError> {
    let record = call.dereference(control)?;
    Ok(call.byte(record + HILITE)? != INACTIVE)
}

pub(super) fn draw(call: &mut Call, control: u32, is_pressed: bool) -> Result<(), TrapError> {
    let record = call.dereference(control)?;
    let (area, title) = (call.rect(record + RECT)?, call.string(record + TITLE)?);
    let (look, hilite, is_on) = (
        call.byte(record + LOOK)?,
        call.byte(record + HILITE)?,
        call.word(record + VALUE)? != 0,
    );
    let is_lit = is_pressed || (1..INACTIVE).contains(&hilite);
    let mut canvas = Port(call.pointer(record + OWNER)?)
        .canvas(call)?
        .within(&area.into());
    if look == PUSH_BUTTON {
        return Ok(draw_button(
            &mut canvas,
            area,
            &title,
            hilite != INACTIVE,
            is_lit,
        )?);
    }
    let (view, middle) = (canvas.view(), (area.top + area.bottom) / 2);
    let mark = Rect::at(Point::new(area.left + 2, middle - 6), 12, 12);
    let corner = if look == CHECK_BOX {
        Point::default()
    } else {
        mark.size()
    };
    let rim = 1 + i32::from(is_lit);
    canvas.fill(area, Ink::WHITE)?;
    canvas.label(&title, Point::new(mark.right + 5, middle + 5))?;
    if hilite == INACTIVE {
        canvas.fill(area, Ink::DIM)?;
    }
    if is_on {
        canvas.fill(shape::rounded(mark.inset(3, 3), corner, view), Ink::BLACK)?;
    }
    Ok(canvas.fill(
        shape::frame(mark, corner, Point::new(rim, rim), view),
        Ink::BLACK,
    )?)
}

pub(super) fn draw_button(
    canvas: &mut Canvas,
    area: Rect,
    title: &[u8],
    is_enabled: bool,
    is_lit: bool,
) -> Result<(), BusError> {
    let (view, lettering) = (canvas.view(), Lettering::system());
    let face = shape::rounded(area, BUTTON_CORNER, view);
    canvas.fill(face.clone(), Ink::WHITE)?;
    let pen = Point::new(
        (area.width() - lettering.width(title)) / 2,
        area.height() / 2 + 5,
    );
    canvas.label(title, area.top_left() + pen)?;
    if !is_enabled {
        canvas.fill(face, Ink::DIM)?;
    } else if is_lit {
        canvas.fill(face, Ink::INVERT)?;
    }
    canvas.fill(
        shape::frame(area, BUTTON_CORNER, Point::new(1, 1), view),
        Ink::BLACK,
    )
}

/// Marks the button that Return pushes.
pub(super) fn draw_ring(canvas: &mut Canvas, area: Rect) -> Result<(), BusError> {
    let ring = shape::frame(
        area.inset(-4, -4),
        Point::new(18, 18),
        Point::new(3, 3),
        canvas.view(),
    );
    canvas.fill(ring, Ink::BLACK)
}
