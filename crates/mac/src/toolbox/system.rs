//! Start-up, exit and the desk.

use reptil_traps::Trap;

use super::graphics::signed;
use super::low_memory::SYSTEM_VERSION;
use super::{Call, Reply, Served, Toolbox, TrapError, patches};
use crate::Stream;

pub(super) fn serve(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    match call.trap {
        Trap::ExitToShell => {
            let is_clean = toolbox.exit_status == 0;
            if is_clean {
                toolbox.update_resource_files(call)?;
            }
            if !toolbox.end(call.host, is_clean) {
                toolbox.exit_status = toolbox.exit_status.max(1);
            }
            Ok(Reply::Exit)
        }
        Trap::Debugger => Ok(Reply::Debugger),
        Trap::DebugStr => {
            let [text] = call.arguments();
            let line = format!("{}\n", reptil_text::mac_roman::decode(&call.string(text)?));
            call.host.write_console(Stream::Error, line.as_bytes());
            Ok(Reply::Debugger)
        }
        Trap::SysError => Err(TrapError::Misuse(format!(
            "the program gave up with system error {}",
            signed(call.arguments::<1>()[0])
        ))),
        Trap::SysEnvirons => {
            // The record's version; a Plus, its system and a 68000; no FPU or colour; the Plus's
            // keyboard; no AppleTalk; and the system's volume.
            let world = [1, 2, SYSTEM_VERSION, 1, 0, 3, 0, 0xFFFF].map(u16::to_be_bytes);
            call.write(call.arguments::<2>()[1], world.as_flattened())?;
            Ok(Reply::Done)
        }
        Trap::GetTrapAddress => patches::get(toolbox, call),
        Trap::SetTrapAddress => patches::set(&mut toolbox.patches, call),
        // There are no desk accessories: none opens, and none takes an editing command.
        Trap::OpenDeskAcc | Trap::SysEdit => Ok(Reply::Value(0)),
        Trap::SystemTask | Trap::SystemClick | Trap::CloseDeskAcc => Ok(Reply::Done),
        // Nor is there a speaker, or anything that these would set up.
        Trap::SysBeep | Trap::InitFonts | Trap::TEInit | Trap::InitAllPacks | Trap::InitPack => {
            Ok(Reply::Done)
        }
        _ => Err(TrapError::Unserved),
    }
}
