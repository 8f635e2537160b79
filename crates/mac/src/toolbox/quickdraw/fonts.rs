//! The names and numbers of the fonts, for which ours stand in.

use reptil_traps::Trap;

use crate::toolbox::{Call, Reply, Served, TrapError};

const NAMES: [(u16, &str); 7] = [
    (0, "Chicago"),
    (3, "Geneva"),
    (2, "New York"),
    (4, "Monaco"),
    (20, "Times"),
    (21, "Helvetica"),
    (22, "Courier"),
];

pub(crate) fn serve(call: &mut Call) -> Served {
    let [first, second] = call.arguments();
    match call.trap {
        Trap::GetFNum => {
            let name = call.string(first)?;
            let found = NAMES
                .iter()
                .find(|font| font.1.as_bytes().eq_ignore_ascii_case(&name));
            call.set_word(second, found.map_or(0, |font| font.0))?;
        }
        Trap::RealFont => return Ok(Reply::truth([9, 12, 14, 18, 24, 36].contains(&second))),
        _ => return Err(TrapError::Unserved),
    }
    Ok(Reply::Done)
}
