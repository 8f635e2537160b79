//! Values in plain RAM that one instruction stored and another read back differently.
//!
//! Either may be at fault, so each case is kept as both until the log has shown which kind of
//! instruction fails the more often.

use std::collections::HashMap;

use super::by_word::ByWord;
use super::groups::Groups;
use crate::code::{Op, disassembly};
use crate::findings::{Fault, Store, Value};
use crate::memory::Writer;
use crate::mismatch::{Kind, Mismatch, Symptom, kind_of};

#[derive(Default)]
pub(crate) struct Disputes {
    /// By the kind that stored and the kind that read.
    cases: HashMap<(Kind, Kind), Cases>,
    bad_stores: HashMap<Kind, u64>,
    bad_loads: HashMap<Kind, u64>,
    good_stores: ByWord,
    good_loads: ByWord,
}

#[derive(Default)]
struct Cases {
    first_line: u64,
    as_stores: Groups,
    as_loads: Groups,
}

impl Disputes {
    /// A value has read back rightly.
    pub(crate) fn read_back(&mut self, writer: &Writer, reader: &Op) {
        self.good_stores.add(&writer.code);
        self.good_loads.add(&reader.words);
    }

    pub(super) fn add(&mut self, load: &Mismatch, value: Value, writer: Writer) {
        let (storing, loading) = (kind_of(&writer.code), kind_of(&load.account.op.words));
        *self.bad_stores.entry(storing).or_default() += 1;
        *self.bad_loads.entry(loading).or_default() += 1;
        let cases = self
            .cases
            .entry((storing, loading))
            .or_insert_with(|| Cases {
                first_line: load.line,
                ..Cases::default()
            });
        let key = (loading, load.symptom());
        cases
            .as_loads
            .add(key, load.before.pc(), &load.fields(), || {
                let (instruction, line) = (writer.store().instruction, writer.line);
                let remark =
                    format!("Or the value was stored wrongly, by {instruction} in line {line}.");
                Fault {
                    remark: Some(remark),
                    ..load.fault()
                }
            });
        let key = (storing, Symptom::Memory);
        cases.as_stores.add(key, writer.pc, &["memory"], || {
            let load = load.fault();
            let (instruction, line) = (load.instruction, load.instruction_line);
            let remark =
                format!("This is what it stored, as {instruction} in line {line} reads it back.");
            Fault {
                instruction_line: writer.line,
                pc: writer.pc,
                instruction: writer.store().instruction,
                fields: Vec::new(),
                operands: Vec::new(),
                values: vec![value],
                remark: Some(remark),
                ..load
            }
        });
    }

    /// Adds each case to `faults`, as the store's or the load's.
    pub(super) fn settle(self, faults: &mut Groups) {
        let (good_stores, good_loads) = (self.good_stores.by(kind_of), self.good_loads.by(kind_of));
        let share = |bad: u64, good: Option<&u64>| bad as f64 / (bad + good.unwrap_or(&0)) as f64;
        let mut all: Vec<_> = self.cases.into_iter().collect();
        all.sort_by_key(|(_, cases)| cases.first_line);
        for ((storing, loading), cases) in all {
            let is_store = share(self.bad_stores[&storing], good_stores.get(&storing))
                >= share(self.bad_loads[&loading], good_loads.get(&loading));
            faults.merge(if is_store {
                cases.as_stores
            } else {
                cases.as_loads
            });
        }
    }
}

impl Writer {
    pub(super) fn store(self) -> Store {
        Store {
            line: self.line,
            pc: self.pc,
            instruction: disassembly(&self.code, self.pc),
        }
    }
}
