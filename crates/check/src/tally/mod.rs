//! Groups what the steps show, in bounded memory.

mod by_word;
mod costs;

use std::collections::{HashMap, HashSet};

use crate::account::Read;
use crate::code::{Op, disassembly};
use crate::findings::{Change, Fault, Findings, Skip, Skipped, Store, Value};
use crate::memory::Writer;
use crate::mismatch::{Kind, Mismatch, Symptom, hex, kind_of};
use by_word::ByWord;
use costs::Costs;

const MOST_CHANGES: usize = 10_000;
const MOST_PLACES: usize = 1000;

/// Faults of the same operation, size and symptom.
#[derive(Default)]
struct Groups(HashMap<(Kind, Symptom), (Fault, HashSet<u32>)>);

impl Groups {
    fn add(
        &mut self,
        key: (Kind, Symptom),
        pc: u32,
        fields: &[&'static str],
        first: impl FnOnce() -> Fault,
    ) {
        let (fault, places) = self
            .0
            .entry(key)
            .or_insert_with(|| (first(), HashSet::new()));
        fault.count += 1;
        let new: Vec<_> = fields
            .iter()
            .filter(|it| !fault.fields.contains(it))
            .collect();
        fault.fields.extend(new);
        if places.len() < MOST_PLACES {
            places.insert(pc);
        }
    }

    fn add_mismatch(&mut self, mismatch: &Mismatch) {
        let key = match mismatch.symptom() {
            any @ Symptom::Exception(_) => (None, any),
            symptom => (kind_of(&mismatch.account.op.words), symptom),
        };
        self.add(key, mismatch.before.pc(), &mismatch.fields(), || {
            mismatch.fault()
        });
    }

    fn into_faults(self, runs: &HashMap<Kind, u64>) -> impl Iterator<Item = Fault> {
        self.0
            .into_iter()
            .map(|((kind, _), (fault, places))| Fault {
                places: places.len(),
                runs: kind.and(runs.get(&kind).copied()),
                ..fault
            })
    }
}

/// Values in plain RAM that one kind of instruction stored and another read back differently.
/// Either may be at fault, so the same cases are kept as each one's.
#[derive(Default)]
struct Disputes {
    as_stores: Groups,
    as_loads: Groups,
}

#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) findings: Findings,
    faults: Groups,
    undefined: Groups,
    disputes: HashMap<(Kind, Kind), Disputes>,
    changes: HashMap<u32, Change>,
    runs: ByWord,
    pub(crate) costs: Costs,
    /// How often a value in plain RAM has read back rightly, by who stored it and who read it.
    good_stores: ByWord,
    good_loads: ByWord,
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

    pub(crate) fn read_back(&mut self, writer: &Writer, reader: &Op) {
        self.good_stores.add(&writer.code);
        self.good_loads.add(&reader.words);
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
                store: writer.map(store),
            };
            self.changes.entry(address).or_insert_with(first).count += 1;
        }
    }

    /// A value that reads back differently from plain RAM.
    pub(crate) fn dispute(&mut self, mismatch: &Mismatch, read: &Read, writer: Option<Writer>) {
        let Some(writer) = writer else {
            return self.fault(mismatch);
        };
        let (storing, loading) = (kind_of(&writer.code), kind_of(&mismatch.account.op.words));
        let disputes = self.disputes.entry((storing, loading)).or_default();
        disputes.as_loads.add(
            (loading, mismatch.symptom()),
            mismatch.before.pc(),
            &mismatch.fields(),
            || {
                let Store {
                    line, instruction, ..
                } = store(writer);
                let remark =
                    format!("Or the value was stored wrongly, by {instruction} in line {line}.");
                Fault {
                    remark: Some(remark),
                    ..mismatch.fault()
                }
            },
        );
        disputes
            .as_stores
            .add((storing, Symptom::Memory), writer.pc, &["memory"], || {
                let load = mismatch.fault();
                let (instruction, line) = (load.instruction, load.instruction_line);
                Fault {
                    instruction_line: writer.line,
                    pc: writer.pc,
                    instruction: store(writer).instruction,
                    fields: Vec::new(),
                    operands: Vec::new(),
                    values: vec![changed_value(read)],
                    remark: Some(format!(
                        "This is what it stored, as {instruction} in line {line} reads it back."
                    )),
                    ..load
                }
            });
    }

    pub(crate) fn finish(mut self) -> Findings {
        let runs = self.runs.by(kind_of);
        self.settle_disputes();
        let in_order = |faults: &mut Vec<Fault>| faults.sort_by_key(|it| (it.line, it.pc));
        let mut findings = Findings {
            faults: self.faults.into_faults(&runs).collect(),
            undefined: self.undefined.into_faults(&runs).collect(),
            changes: self.changes.into_values().collect(),
            timed: self.costs.count,
            costs: self.costs.by_form(),
            ..self.findings
        };
        in_order(&mut findings.faults);
        in_order(&mut findings.undefined);
        findings
            .changes
            .sort_by_key(|change| (change.line, change.address));
        findings
    }

    /// Blames whichever of the two kinds of instruction is in dispute the more often.
    fn settle_disputes(&mut self) {
        let (mut bad_stores, mut bad_loads) =
            (HashMap::<Kind, u64>::new(), HashMap::<Kind, u64>::new());
        for (&(storing, loading), disputes) in &self.disputes {
            let count: u64 = disputes.as_stores.0.values().map(|it| it.0.count).sum();
            *bad_stores.entry(storing).or_default() += count;
            *bad_loads.entry(loading).or_default() += count;
        }
        let (good_stores, good_loads) = (self.good_stores.by(kind_of), self.good_loads.by(kind_of));
        let share = |bad: u64, good: Option<&u64>| bad as f64 / (bad + good.unwrap_or(&0)) as f64;
        for ((storing, loading), disputes) in std::mem::take(&mut self.disputes) {
            let is_store = share(bad_stores[&storing], good_stores.get(&storing))
                >= share(bad_loads[&loading], good_loads.get(&loading));
            for (key, (mut fault, mut places)) in if is_store {
                disputes.as_stores
            } else {
                disputes.as_loads
            }
            .0
            {
                if let Some((mut other, other_places)) = self.faults.0.remove(&key) {
                    if other.line < fault.line {
                        std::mem::swap(&mut fault, &mut other);
                    }
                    fault.count += other.count;
                    places.extend(other_places);
                }
                self.faults.0.insert(key, (fault, places));
            }
        }
    }
}

fn store(writer: Writer) -> Store {
    Store {
        line: writer.line,
        pc: writer.pc,
        instruction: disassembly(&writer.code, writer.pc),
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
