//! A step whose verdict waits for the next one.

use crate::account::{Account, Read};
use crate::findings::Skip;
use crate::memory::{Knowledge, Source, Writer};
use crate::mismatch::Mismatch;
use crate::tally::Tally;

/// A step that the next one may decide otherwise.
pub(crate) struct Open {
    /// The step as a fault.
    pub(crate) mismatch: Mismatch,
    pub(crate) otherwise: Otherwise,
}

/// What an open step is if the next one does not side with our state.
pub(crate) enum Otherwise {
    Fault,
    Skipped(Skip),
    /// Each known value that read back differently, who stored it, and whether it is in plain RAM.
    Changed(Vec<(Read, Option<Writer>, bool)>),
}

impl Otherwise {
    /// The changes of memory that `account` calls for.
    pub(crate) fn changed(account: &Account, memory: &Knowledge) -> Self {
        let change = |read: &Read| {
            let differing = (read.held ^ read.value) & read.known;
            let address = read.cell.address + read.cell.bytes - 1 - differing.trailing_zeros() / 8;
            let is_plain = memory.is_ram(address) && memory.source(address) >= Source::Seen;
            (*read, memory.writer(address), is_plain)
        };
        let changed = account.reads.iter().filter(|read| read.has_changed());
        Self::Changed(changed.map(change).collect())
    }
}

impl Open {
    /// Reports it. `is_fault` is whether the next step has sided with our state.
    pub(crate) fn close(self, is_fault: bool, tally: &mut Tally, memory: &mut Knowledge) {
        let Open {
            mismatch,
            otherwise,
        } = self;
        match otherwise {
            Otherwise::Fault => tally.fault(&mismatch),
            Otherwise::Skipped(cause) if !is_fault => tally.skip(cause, mismatch.instruction_line),
            Otherwise::Skipped(_) => {
                tally.findings.in_part += 1;
                tally.fault(&mismatch);
            }
            Otherwise::Changed(changes) if is_fault => {
                for (Read { cell, .. }, ..) in changes {
                    memory.mark(cell.address, cell.bytes, Source::Unknown);
                }
                tally.fault(&mismatch);
            }
            Otherwise::Changed(changes) => match changes.iter().find(|change| change.2) {
                Some((read, writer, _)) => tally.dispute(&mismatch, read, *writer),
                None => changes
                    .iter()
                    .for_each(|it| tally.change(&mismatch, &it.0, it.1)),
            },
        }
    }
}
