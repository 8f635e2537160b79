//! The packages: decimal numbers here, and Standard File beside.

use reptil_traps::Trap;

use super::{Call, Reply, Served, Toolbox, TrapError, standard_file};

pub(super) fn serve(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    let [first, second] = call.arguments();
    match call.trap {
        Trap::SFGetFile | Trap::SFPutFile | Trap::SFPGetFile | Trap::SFPPutFile => {
            standard_file::serve(toolbox, call)
        }
        Trap::NumToString => {
            call.set_string(second, (first as i32).to_string().as_bytes())?;
            Ok(Reply::Done)
        }
        Trap::StringToNum => Ok(Reply::Value(match call.string(first)?.as_slice() {
            [b'-', digits @ ..] => decimal(digits).wrapping_neg(),
            [b'+', digits @ ..] | digits => decimal(digits),
        })),
        _ => Err(TrapError::Unserved),
    }
}

/// As on a Macintosh nothing is checked: the low four bits of any character are its digit.
fn decimal(digits: &[u8]) -> u32 {
    let append =
        |number: u32, digit: &u8| number.wrapping_mul(10).wrapping_add((digit % 16).into());
    digits.iter().fold(0, append)
}
