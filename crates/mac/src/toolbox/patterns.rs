//! `_ReadPattern` and `_WritePattern`, which move a Life board to and from a pattern file.

use std::error::Error;

use reptil_life::{Board, Notes, Pattern};
use reptil_traps::Trap;

use super::codes::IO_ERR;
use super::files::host_name;
use super::graphics::mac_text;
use super::{Call, Reply, Served, TrapError};
use crate::Host;
use crate::layout::ADDRESS_SPACE;

// Fields of the parameter block: three pointers and a byte.
const NAME: u32 = 0;
const BOARD: u32 = 4;
const MESSAGE: u32 = 8;
const WRAPS: u32 = 12;
/// With `WITH_NOTES` in the trap word: the name of a file whose comments are to be kept.
const SOURCE: u32 = 14;
const WITH_NOTES: u16 = 0x200;

pub(super) fn serve(call: &mut Call) -> Served {
    let block = call.arguments::<1>()[0] % ADDRESS_SPACE;
    let (name, cells) = (call.pointer(block + NAME)?, call.pointer(block + BOARD)?);
    let name = host_name(&call.string(name)?);
    let message = if call.trap == Trap::ReadPattern {
        match read(call.host, &name) {
            Ok(Pattern { board, .. }) => {
                call.write(cells, &board.to_bytes())?;
                if board.wraps {
                    call.write(block + WRAPS, &[0xFF])?;
                }
                return Ok(Reply::Done);
            }
            Err(cause) => format!("Cannot open {name}: {cause}."),
        }
    } else {
        let mut board = Board::from_bytes(&call.bytes(cells, Board::BYTES as u32)?);
        board.wraps = call.byte(block + WRAPS)? != 0;
        let notes = notes(call, block)?;
        match write(call.host, &name, &Pattern::new(board, notes)) {
            Ok(()) => return Ok(Reply::Done),
            Err(cause) => format!("Cannot save {name}: {cause}."),
        }
    };
    let address = call.pointer(block + MESSAGE)?;
    call.set_string(address, &mac_text(&message))?;
    Ok(Reply::Failed(IO_ERR))
}

fn notes(call: &mut Call, block: u32) -> Result<Notes, TrapError> {
    if call.word & WITH_NOTES == 0 {
        return Ok(Notes::default());
    }
    let source = call.pointer(block + SOURCE)?;
    let source = host_name(&call.string(source)?);
    Ok(read(call.host, &source).unwrap_or_default().notes)
}

fn read(host: &mut dyn Host, name: &str) -> Result<Pattern, Box<dyn Error>> {
    Ok(Pattern::parse(&host.read_file(name)?)?)
}

fn write(host: &mut dyn Host, name: &str, pattern: &Pattern) -> Result<(), Box<dyn Error>> {
    Ok(host.write_file(name, &pattern.to_file(name)?)?)
}
