//! The traps that no Macintosh had.

use reptil_cpu::Access;
use reptil_traps::Trap;

use super::codes::PARAM_ERR;
use super::{Call, Reply, Served, Toolbox, TrapError, patterns};
use crate::Appetite;
use crate::layout::ROM;

pub(super) fn serve(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    match call.trap {
        Trap::Guard => {
            let [start, end, access] = call.arguments();
            let access = [Access::ReadWrite, Access::ReadOnly, Access::None].get(access as usize);
            match access {
                Some(&access) if start <= end && end <= ROM => {
                    call.memory.set_access(start..end, access);
                }
                _ => return Ok(Reply::Failed(PARAM_ERR)),
            }
            toolbox.handles_faults = true;
        }
        Trap::WantKeys => {
            let [idle] = call.arguments();
            if idle as u16 != 0 {
                toolbox.hurries = 0;
            }
            if !toolbox.events.has_key() {
                toolbox.appetite = match idle as u16 {
                    0 => Appetite::Keys,
                    _ => Appetite::Idle,
                };
            }
        }
        Trap::Hurry => {
            let [on] = call.arguments();
            let step = if on as u16 == 0 { -1 } else { 1 };
            toolbox.hurries = toolbox.hurries.saturating_add_signed(step);
        }
        Trap::OpenText => return toolbox.files.serve(call),
        Trap::ReadPattern | Trap::WritePattern => return patterns::serve(call),
        Trap::ExitStatus => toolbox.exit_status = call.arguments::<1>()[0] as u8,
        _ => return Err(TrapError::Unserved),
    }
    Ok(Reply::Done)
}
