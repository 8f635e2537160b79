//! The Resource Manager.
//!
//! The maps are kept in the host, and a resource is copied to the heap when it is asked for. A
//! changed file goes back to the host whole, when it is updated or closed.

mod changes;
mod maps;
mod open_files;
mod search;
mod system_file;

use reptil_traps::Trap;

use super::codes::RES_NOT_FOUND;
use super::low_memory::{CUR_MAP, RES_ERR, RES_LOAD};
use super::{Call, Reply, Served, Toolbox, TrapError};
pub(super) use maps::Resources;

/// A trap's result, or the error for `_ResError` to give.
type Outcome = Result<Result<u32, i16>, TrapError>;

pub(super) fn serve(toolbox: &mut Toolbox, call: &mut Call) -> Served {
    let outcome = match call.trap {
        Trap::ResError => return Ok(Reply::Value(call.word(RES_ERR)?.into())),
        Trap::SetResLoad => {
            let [loads] = call.arguments();
            call.set_global(RES_LOAD, &[loads as u8]);
            return Ok(Reply::Done);
        }
        // Nothing is ever purged.
        Trap::SetResPurge => Ok(0),
        Trap::CreateResFile
        | Trap::OpenResFile
        | Trap::OpenRFPerm
        | Trap::UpdateResFile
        | Trap::CloseResFile
        | Trap::UseResFile
        | Trap::CurResFile
        | Trap::GetResFileAttrs
        | Trap::SetResFileAttrs => open_files::perform(toolbox, call)?,
        Trap::AddResource => changes::add(toolbox, call)?,
        trap if matches!(trap.arguments().first(), Some(("theResource", _))) => {
            changes::perform(toolbox, call)?
        }
        _ => search::perform(toolbox, call)?,
    };
    let failure = match call.trap {
        Trap::OpenResFile
        | Trap::OpenRFPerm
        | Trap::HomeResFile
        | Trap::SizeRsrc
        | Trap::MaxSizeRsrc => u32::MAX,
        _ => 0,
    };
    toolbox.report(call, outcome.err());
    Ok(Reply::Value(outcome.unwrap_or(failure)))
}

impl Toolbox {
    /// For another manager: the handle of a resource, which is loaded. `None` if there is none.
    pub(super) fn resource(
        &mut self,
        call: &mut Call,
        kind: [u8; 4],
        id: u32,
    ) -> Result<Option<u32>, TrapError> {
        let found = self.resources.find(call.trap, kind, id as i16, false);
        let handle = match found {
            Some(place) => self.resources.load(&mut self.heap, call, place, true)?,
            None => Err(RES_NOT_FOUND),
        };
        self.report(call, handle.err());
        Ok(handle.ok())
    }

    /// As [`Self::resource`], for its bytes.
    pub(super) fn resource_bytes(
        &mut self,
        call: &mut Call,
        kind: [u8; 4],
        id: u32,
    ) -> Result<Option<Vec<u8>>, TrapError> {
        let handle = self.resource(call, kind, id)?;
        handle
            .map(|handle| self.heap.record(call, handle))
            .transpose()
    }

    /// Sets the globals that tell how a call went.
    fn report(&self, call: &mut Call, error: Option<i16>) {
        call.set_global(RES_ERR, &error.unwrap_or(0).to_be_bytes());
        call.set_global(CUR_MAP, &self.resources.current.to_be_bytes());
    }
}
