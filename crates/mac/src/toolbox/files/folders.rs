//! The few routines of `_HFSDispatch` with which a program finds its way among folders.

use super::Files;
use super::block::{
    Failure, IO_DIR_ID, IO_FILE_NAME, IO_FL_USR_WDS, IO_INDEX, IO_V_REF_NUM, give_name, name_at,
};
use super::store::{find_folder, split};
use super::volume::{self, ROOT};
use crate::toolbox::codes::FNF_ERR;
use crate::toolbox::{Call, TrapError};

const OPEN_WD: u16 = 1;
const CLOSE_WD: u16 = 2;
const GET_WD_INFO: u16 = 7;
const GET_CAT_INFO: u16 = 9;

const IO_WD_V_REF_NUM: u32 = 32;
/// For a file and a folder alike: the ID of the folder that it is in.
const IO_PARENT_ID: u32 = 100;
const IS_FOLDER: u8 = 0x10;

impl Files {
    pub(super) fn dispatch(&mut self, call: &mut Call, block: u32) -> Result<(), Failure> {
        let selector = call.arguments::<2>()[1] as u16;
        if !matches!(selector, OPEN_WD | CLOSE_WD | GET_WD_INFO | GET_CAT_INFO) {
            return Err(TrapError::Unserved.into());
        }
        let number = match selector {
            GET_WD_INFO => call.word(block + IO_V_REF_NUM)? as i16,
            _ => self.folder_in(call, block)?,
        };
        let here = self.volume.folder(number).to_owned();
        match selector {
            OPEN_WD => {
                let folder = self
                    .folder_named(call, block, number)?
                    .ok_or(Failure::Code(FNF_ERR))?;
                call.set_word(block + IO_V_REF_NUM, self.volume.number(&folder)? as u16)?;
            }
            GET_WD_INFO => {
                give_name(call, block, volume::NAME)?;
                call.set_word(block + IO_WD_V_REF_NUM, ROOT as u16)?;
                call.set_long(block + IO_DIR_ID, self.volume.id(&here)?)?;
            }
            GET_CAT_INFO => self.describe_entry(call, block, number, here)?,
            _ => {}
        }
        Ok(())
    }

    /// By index, a folder's files come before its folders. A negative one asks for the folder itself.
    fn describe_entry(
        &mut self,
        call: &mut Call,
        block: u32,
        number: i16,
        here: String,
    ) -> Result<(), Failure> {
        let index = call.signed(block + IO_INDEX)?;
        let folder = match index {
            ..0 => Some(here),
            0 => self.folder_named(call, block, number)?,
            _ => self
                .volume
                .entry(call.host, number, index as usize)
                .filter(|path| path.ends_with('/')),
        };
        let Some(folder) = folder else {
            let path = self.describe(call, block, number)?;
            return Ok(call.set_long(block + IO_PARENT_ID, self.volume.id(split(&path).0)?)?);
        };
        let (parent, name) = split(folder.trim_end_matches('/'));
        let (parent, name) = match folder.is_empty() {
            true => (1, volume::NAME.into()),
            false => (self.volume.id(parent)?, self.volume.guest_part(name)),
        };
        if index != 0 {
            give_name(call, block, &name)?;
        }
        let count = call.host.list_folder(folder.trim_end_matches('/')).len() as u16;
        call.write(block + IO_FL_USR_WDS - 2, &[IS_FOLDER, 0])?;
        call.write(block + IO_FL_USR_WDS, &[0; 16])?;
        call.set_long(block + IO_DIR_ID, self.volume.id(&folder)?)?;
        call.set_word(block + IO_DIR_ID + 4, count)?;
        Ok(call.set_long(block + IO_PARENT_ID, parent)?)
    }

    /// The folder that the block names from the folder `number`, which with no name is that one.
    fn folder_named(
        &self,
        call: &mut Call,
        block: u32,
        number: i16,
    ) -> Result<Option<String>, Failure> {
        let name = name_at(call, block + IO_FILE_NAME)?;
        if name.is_empty() {
            return Ok(Some(self.volume.folder(number).into()));
        }
        Ok(find_folder(call.host, &self.volume.path(&name, number)?))
    }
}
