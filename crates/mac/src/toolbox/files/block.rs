//! A parameter block: its fields, and the result codes that go in it.

use reptil_text::mac_roman;

use crate::FileError;
use crate::toolbox::codes::{BD_NAM_ERR, DSK_FUL_ERR, FNF_ERR, IO_ERR, PARAM_ERR, WR_PERM_ERR};
use crate::toolbox::{Call, TrapError};

pub(super) const IO_COMPLETION: u32 = 12;
pub(super) const IO_RESULT: u32 = 16;
pub(super) const IO_FILE_NAME: u32 = 18;
pub(super) const IO_V_REF_NUM: u32 = 22;
pub(super) const IO_REF_NUM: u32 = 24;
pub(super) const IO_PERMSSN: u32 = 27;
pub(super) const IO_LEOF: u32 = 28;
pub(super) const IO_BUFFER: u32 = 32;
pub(super) const IO_REQ_COUNT: u32 = 36;
pub(super) const IO_ACT_COUNT: u32 = 40;
pub(super) const IO_POS_MODE: u32 = 44;
pub(super) const IO_POS_OFFSET: u32 = 46;
pub(super) const IO_NEW_NAME: u32 = 28;
/// Of a file in its folder, or of a volume.
pub(super) const IO_INDEX: u32 = 28;
pub(super) const IO_FL_USR_WDS: u32 = 32;
pub(super) const IO_DIR_ID: u32 = 48;

/// A result code for the guest, or a call that cannot be served.
pub(crate) enum Failure {
    Code(i16),
    Trap(TrapError),
}

impl From<TrapError> for Failure {
    fn from(error: TrapError) -> Self {
        Self::Trap(error)
    }
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        Self::Code(code_of(error))
    }
}

pub(crate) fn code_of(error: FileError) -> i16 {
    match error {
        FileError::NotFound => FNF_ERR,
        FileError::BadName => BD_NAM_ERR,
        FileError::Denied => WR_PERM_ERR,
        FileError::TooLarge | FileError::DiskFull => DSK_FUL_ERR,
        _ => IO_ERR,
    }
}

pub(super) fn require(condition: bool, otherwise: i16) -> Result<(), Failure> {
    condition.then_some(()).ok_or(Failure::Code(otherwise))
}

/// The buffer and the count asked for, with nothing yet counted as moved.
pub(super) fn start_transfer(call: &mut Call, block: u32) -> Result<(u32, u32), Failure> {
    call.set_long(block + IO_ACT_COUNT, 0)?;
    let count = call.long(block + IO_REQ_COUNT)?;
    require(count as i32 >= 0, PARAM_ERR)?;
    Ok((call.long(block + IO_BUFFER)?, count))
}

/// The name that a field points to. It is empty for nil.
pub(super) fn name_at(call: &mut Call, field: u32) -> Result<Vec<u8>, TrapError> {
    let address = call.pointer(field)?;
    call.optional_string(address)
}

/// Fills in the block's name, if it has room for one.
pub(super) fn give_name(call: &mut Call, block: u32, name: &[u8]) -> Result<(), TrapError> {
    match call.pointer(block + IO_FILE_NAME)? {
        0 => Ok(()),
        address => call.set_string(address, name),
    }
}

/// REPTIL holds names in UTF-8, and programs of the period in Mac Roman.
pub(crate) fn host_name(name: &[u8]) -> String {
    str::from_utf8(name).map_or_else(|_| mac_roman::decode(name).into(), String::from)
}

/// The bytes from which [`host_name`] gives `name` back: Mac Roman if that does, or UTF-8.
pub(crate) fn guest_name(name: &str) -> Vec<u8> {
    let faithful = |bytes: &Vec<u8>| host_name(bytes) == name;
    mac_roman::encode(name)
        .ok()
        .filter(faithful)
        .unwrap_or_else(|| name.into())
}
