//! The drivers: the two serial ports' outputs, which are the console, and a silent speaker.

use reptil_traps::Trap;

use super::block::{Failure, IO_ACT_COUNT, start_transfer};
use crate::Stream;
use crate::toolbox::codes::{PARAM_ERR, STATUS_ERR};
use crate::toolbox::{Call, TrapError};

/// Each one's reference number and name, and where its output goes. They are always open.
const DRIVERS: [(i16, &str, Option<Stream>); 3] = [
    (-4, ".Sound", None),
    (-7, ".AOut", Some(Stream::Output)),
    (-9, ".BOut", Some(Stream::Error)),
];

pub(super) fn number(name: &[u8]) -> Option<i16> {
    let found = DRIVERS
        .iter()
        .find(|driver| driver.1.as_bytes().eq_ignore_ascii_case(name));
    found.map(|driver| driver.0)
}

/// `None` if `number` is no driver's.
pub(super) fn perform(call: &mut Call, block: u32, number: i16) -> Option<Result<(), Failure>> {
    let &(_, _, stream) = DRIVERS.iter().find(|driver| driver.0 == number)?;
    Some(match call.trap {
        Trap::Write => write(call, block, stream),
        Trap::Close | Trap::Control | Trap::KillIO => Ok(()),
        Trap::Status => Err(Failure::Code(STATUS_ERR)),
        _ => Err(Failure::Code(PARAM_ERR)),
    })
}

fn write(call: &mut Call, block: u32, stream: Option<Stream>) -> Result<(), Failure> {
    let (buffer, count) = start_transfer(call, block)?;
    if let Some(stream) = stream {
        let bytes = call.bytes(buffer, count)?;
        call.host.write_console(stream, &bytes);
    } else if call.callback.is_some() {
        // The routine would start the next sound, and that would be over at once too.
        return Err(TrapError::LeftOut("sound").into());
    }
    Ok(call.set_long(block + IO_ACT_COUNT, count)?)
}
