//! The traps that find and count resources.

use std::collections::HashSet;

use reptil_resources::Resource;
use reptil_traps::Trap;

use super::Outcome;
use crate::toolbox::codes::RES_NOT_FOUND;
use crate::toolbox::low_memory::RES_LOAD;
use crate::toolbox::strings::same_name;
use crate::toolbox::{Call, Toolbox, TrapError};

/// Lower numbers are the system's.
const FIRST_FREE_ID: i16 = 128;

pub(super) fn perform(toolbox: &mut Toolbox, call: &mut Call) -> Outcome {
    let ([first, second], trap) = (call.arguments(), call.trap);
    let (resources, kind) = (&mut toolbox.resources, first.to_be_bytes());
    // Those with a 1 in their names look only in the current file.
    let is_shallow = trap.name().contains('1');
    let current = resources.current_index();
    let counted = if is_shallow {
        current..=current
    } else {
        0..=resources.maps.len() - 1
    };
    let of_kind = || {
        resources
            .among(counted.clone())
            .filter(|(_, found)| found.kind == kind)
    };
    let nth = |index: u32| index.wrapping_sub(1) as usize;
    let place = match trap {
        Trap::CountResources | Trap::Count1Resources => return Ok(Ok(of_kind().count() as u32)),
        Trap::UniqueID | Trap::Unique1ID => {
            let taken: HashSet<_> = of_kind().map(|(_, found)| found.id).collect();
            let free = (FIRST_FREE_ID..=i16::MAX).find(|id| !taken.contains(id));
            return Ok(Ok(free.unwrap_or(0) as u32));
        }
        Trap::CountTypes | Trap::Count1Types | Trap::GetIndType | Trap::Get1IxType => {
            let mut seen = HashSet::new();
            let kinds = resources.among(counted).map(|(_, found)| found.kind);
            let kinds: Vec<_> = kinds.filter(|&kind| seen.insert(kind)).collect();
            if trap.result().is_none() {
                call.write(first, kinds.get(nth(second)).unwrap_or(&[0; 4]))?;
            }
            return Ok(Ok(kinds.len() as u32));
        }
        Trap::GetIndResource | Trap::Get1IxResource => {
            of_kind().nth(nth(second)).map(|(place, _)| place)
        }
        Trap::GetNamedResource | Trap::Get1NamedResource => {
            let name = call.string(second)?;
            let is_it = |found: &Resource| {
                found.kind == kind && found.name.iter().any(|known| same_name(known, &name))
            };
            let named = resources.chain(is_shallow).find(|(_, found)| is_it(found));
            let place = named.map(|(place, _)| place);
            if place.is_none() {
                resources.missed = Some((trap, "resource of that name".into()));
            }
            place
        }
        Trap::GetResource | Trap::Get1Resource => {
            resources.find(trap, kind, second as i16, is_shallow)
        }
        Trap::GetString => resources.find(trap, *b"STR ", first as i16, false),
        Trap::GetIcon => resources.find(trap, *b"ICON", first as i16, false),
        Trap::GetPattern => resources.find(trap, *b"PAT ", first as i16, false),
        Trap::GetPicture => resources.find(trap, *b"PICT", first as i16, false),
        Trap::GetCursor => resources.find(trap, *b"CURS", first as i16, false),
        _ => return Err(TrapError::Unserved),
    };
    let fills = call.global(RES_LOAD).is_none_or(|word| word >> 8 != 0);
    match place {
        Some(place) => resources.load(&mut toolbox.heap, call, place, fills),
        None => Ok(Err(RES_NOT_FOUND)),
    }
}
