//! Polygons and regions that a guest describes by drawing them, with the pen hidden.
//!
//! What has been drawn so far is in a handle in the port: `polySave` or `rgnSave`.

use reptil_traps::Trap;

use super::geometry::mapping;
use super::port::{POLY_SAVE, Port, RGN_SAVE};
use crate::toolbox::graphics::{Point, Rect, Region, shape};
use crate::toolbox::{Call, Heap, Reply, Served, Toolbox, TrapError};

const MAX_POINTS: usize = 1024;

/// What is drawn beyond this is no part of an open region.
const REACH: Rect = Rect::new(-4096, -4096, 4096, 4096);

/// A polygon's size word and bounds, before its points.
const HEADER_BYTES: usize = 10;

pub(crate) fn serve(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    let ([handle, dh, dv], heap) = (call.arguments(), &mut toolbox.heap);
    match call.trap {
        Trap::KillPoly => heap.dispose_handle(handle),
        Trap::OffSetPoly | Trap::MapPoly => {
            let mapping = (call.trap == Trap::MapPoly)
                .then(|| mapping(call))
                .transpose()?;
            let mut points = polygon(heap, call, handle)?;
            for point in &mut points {
                *point = mapping.map_or(*point + Point::from_words(dh, dv), |mapping| {
                    mapping.point(*point)
                });
            }
            heap.set_record(call, handle, &to_record(&points))?;
        }
        _ => return open_or_close(toolbox.globals.port(call)?, heap, call),
    }
    Ok(Reply::Done)
}

fn open_or_close(port: Port, heap: &mut Heap, call: &mut Call) -> Served {
    let [result] = call.arguments();
    let is_polygon = matches!(call.trap, Trap::OpenPoly | Trap::ClosePgon);
    let field = port.field(if is_polygon { POLY_SAVE } else { RGN_SAVE });
    if matches!(call.trap, Trap::OpenPoly | Trap::OpenRgn) {
        // An empty polygon and an empty region have the same record.
        let handle = heap.new_record(call, &to_record(&[]))?;
        call.set_long(field, handle)?;
        port.show_pen(call, false)?;
        return Ok(if is_polygon {
            Reply::Value(handle)
        } else {
            Reply::Done
        });
    }
    let handle = call.pointer(field)?;
    if !is_polygon && handle != 0 {
        let region = call.region(handle)?;
        heap.set_region(call, result, &region)?;
        heap.dispose_handle(handle);
    }
    call.set_long(field, 0)?;
    port.show_pen(call, true)?;
    Ok(Reply::Done)
}

/// Adds a line to the polygon or the region that is open, if one is.
pub(super) fn add_line(
    port: Port,
    heap: &mut Heap,
    call: &mut Call,
    [from, to]: [Point; 2],
) -> Result<(), TrapError> {
    let handle = call.pointer(port.field(POLY_SAVE))?;
    if handle == 0 {
        // When the lines make a loop, what is outside it has been flipped back.
        return flip_region(port, heap, call, |view| shape::right_of(from, to, view));
    }
    let mut points = polygon(heap, call, handle)?;
    points.extend(points.is_empty().then_some(from).into_iter().chain([to]));
    heap.set_record(call, handle, &to_record(&points))
}

/// Moves `area` into or out of the region that is open, if one is.
pub(super) fn flip_region(
    port: Port,
    heap: &mut Heap,
    call: &mut Call,
    area: impl FnOnce(Rect) -> Region,
) -> Result<(), TrapError> {
    if call.pointer(port.field(RGN_SAVE))? == 0 {
        return Ok(());
    }
    call.spend(32 * REACH.height() as u64)?;
    let flipped = &port.region(call, RGN_SAVE)? ^ &(&area(REACH) & REACH);
    port.set_region(call, heap, RGN_SAVE, &flipped)
}

pub(super) fn polygon(heap: &Heap, call: &mut Call, handle: u32) -> Result<Vec<Point>, TrapError> {
    points(&heap.record(call, handle)?)
}

/// The points in a polygon's record.
pub(crate) fn points(record: &[u8]) -> Result<Vec<Point>, TrapError> {
    let points = record.get(HEADER_BYTES..).unwrap_or_default().as_chunks().0;
    if points.len() > MAX_POINTS {
        return Err(TrapError::Misuse(format!(
            "a polygon has at most {MAX_POINTS} points"
        )));
    }
    Ok(points
        .iter()
        .map(|&point| Point::from_long(u32::from_be_bytes(point)))
        .collect())
}

pub(super) fn to_record(points: &[Point]) -> Vec<u8> {
    let size = (HEADER_BYTES + 4 * points.len()) as u16;
    let bounds = points
        .iter()
        .map(|&point| Rect::at(point, 0, 0))
        .reduce(Rect::hull);
    let mut record = [
        &size.to_be_bytes()[..],
        &bounds.unwrap_or_default().to_bytes(),
    ]
    .concat();
    record.extend(
        points
            .iter()
            .flat_map(|point| point.to_long().to_be_bytes()),
    );
    record
}
