//! Groups what the steps show, in bounded memory.

mod by_word;
mod costs;
mod disputes;
mod groups;

use std::collections::HashMap;

use crate::account::Read;
use crate::code::{Op, disassembly};
use crate::findings::{Change, Findings, Skip, Skipped, Value};
use crate::memory::Writer;
use crate::mismatch::{Mismatch, hex, kind_of};
use by_word::ByWord;
use costs::Costs;
use disputes::Disputes;
use groups::Groups;

const MOST_CHANGES: usize = 10_000;

#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) findings: Findings,
    faults: Groups,
    undefined: Groups,
    pub(crate) disputes: Disputes,
    changes: HashMap<u32, Change>,
    runs: ByWord,
    pub(crate) costs: Costs,
}

impl Tally {
    pub(crate) fn ran(&mut self, op: &Op) {
        self.runs.add(&op.words);
    }

    pub(crate) fn skip(&mut self, cause: Skip, line: u64) {
        let skipped = &mut self.findings.skipped;
        match skipped.iter_mut().find(|it| it.cause == cause) {
            Some(earlier) => earlier.count += 1,
            None => skipped.push(Skipped {
                cause,
                count: 1,
                line,
            }),
        }
    }

    pub(crate) fn fault(&mut self, mismatch: &Mismatch) {
        self.faults.add_mismatch(mismatch);
    }

    pub(crate) fn undefined(&mut self, mismatch: &Mismatch) {
        self.undefined.add_mismatch(mismatch);
    }

    /// A known value that reads back differently from memory that may be anything.
    pub(crate) fn change(&mut self, mismatch: &Mismatch, read: &Read, writer: Option<Writer>) {
        let address = read.cell.address;
        if self.changes.len() < MOST_CHANGES || self.changes.contains_key(&address) {
            let pc = mismatch.before.pc();
            let first = || Change {
                address,
                count: 0,
                line: mismatch.instruction_line,
                pc,
                instruction: disassembly(&mismatch.account.op.words, pc),
                value: changed_value(read),
                store: writer.map(Writer::store),
            };
            self.changes.entry(address).or_insert_with(first).count += 1;
        }
    }

    /// A value that reads back differently from plain RAM.
    pub(crate) fn dispute(&mut self, mismatch: &Mismatch, read: &Read, writer: Option<Writer>) {
        match writer {
            Some(writer) => self.disputes.add(mismatch, changed_value(read), writer),
            None => self.fault(mismatch),
        }
    }

    pub(crate) fn finish(mut self) -> Findings {
        let runs = self.runs.by(kind_of);
        self.disputes.settle(&mut self.faults);
        let mut changes: Vec<_> = self.changes.into_values().collect();
        changes.sort_by_key(|change| (change.line, change.address));
        Findings {
            faults: self.faults.into_faults(&runs),
            undefined: self.undefined.into_faults(&runs),
            changes,
            timed: self.costs.count,
            costs: self.costs.by_form(),
            ..self.findings
        }
    }
}

fn changed_value(read: &Read) -> Value {
    let bytes = read.cell.bytes;
    Value {
        name: format!("${:06X}", read.cell.address),
        expected: hex(read.held & (read.known | read.exact), bytes),
        logged: if read.exact == 0 {
            "another".into()
        } else {
            hex(read.value, bytes)
        },
    }
}
