//! The traps that make, combine and test regions.

use reptil_traps::Trap;

use super::geometry::{mapping, rect_from_words};
use crate::toolbox::graphics::{Point, Region};
use crate::toolbox::{Call, Heap, Reply, Served, TrapError};

pub(crate) fn serve(heap: &mut Heap, call: &mut Call) -> Served {
    let [a, b, c, d, e] = call.arguments();
    let (handle, region) = match call.trap {
        Trap::NewRgn => return heap.new_region(call, &Region::default()).map(Reply::Value),
        Trap::DisposRgn => {
            heap.dispose_handle(a);
            return Ok(Reply::Done);
        }
        Trap::CopyRgn => (b, call.region(a)?),
        Trap::SetEmptyRgn => (a, Region::default()),
        Trap::SetRecRgn => (a, rect_from_words([b, c, d, e]).into()),
        Trap::RectRgn => (a, call.rect(b)?.into()),
        Trap::OfSetRgn => (a, call.region(a)?.offset(Point::from_words(b, c))),
        Trap::InSetRgn => (a, call.region(a)?.inset_or_outset(Point::from_words(b, c))),
        Trap::MapRgn => (a, mapping(call)?.region(&call.region(a)?)),
        Trap::SectRgn => (c, &call.region(a)? & &call.region(b)?),
        Trap::UnionRgn => (c, &call.region(a)? | &call.region(b)?),
        Trap::DiffRgn => (c, &call.region(a)? - &call.region(b)?),
        Trap::XOrRgn => (c, &call.region(a)? ^ &call.region(b)?),
        _ => return test(call).map(Reply::truth),
    };
    heap.set_region(call, handle, &region)?;
    Ok(Reply::Done)
}

fn test(call: &mut Call) -> Result<bool, TrapError> {
    let [a, b] = call.arguments();
    Ok(match call.trap {
        Trap::EmptyRgn => call.region(a)?.is_empty(),
        Trap::EqualRgn => call.region(a)? == call.region(b)?,
        Trap::PtInRgn => call.region(b)?.contains(Point::from_long(a)),
        Trap::RectInRgn => !(&call.region(b)? & call.rect(a)?).is_empty(),
        _ => return Err(TrapError::Unserved),
    })
}

impl Heap {
    pub(crate) fn new_region(
        &mut self,
        call: &mut Call,
        region: &Region,
    ) -> Result<u32, TrapError> {
        self.new_record(call, &record(region)?)
    }

    pub(crate) fn set_region(
        &mut self,
        call: &mut Call,
        handle: u32,
        region: &Region,
    ) -> Result<(), TrapError> {
        self.set_record(call, handle, &record(region)?)
    }
}

pub(super) fn record(region: &Region) -> Result<Vec<u8>, TrapError> {
    (region.to_record()).ok_or_else(|| TrapError::misuse("the region would take over 32 KB"))
}
