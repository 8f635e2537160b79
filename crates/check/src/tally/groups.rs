//! Faults of the same operation, size and symptom.

use std::collections::{HashMap, HashSet};

use crate::findings::{Fault, MOST_PLACES};
use crate::mismatch::{Kind, Mismatch, Symptom, kind_of};

/// Each group's first case, and the addresses of its cases.
#[derive(Default)]
pub(super) struct Groups(HashMap<(Kind, Symptom), (Fault, HashSet<u32>)>);

impl Groups {
    /// Counts one case. Only the `first` of a group is put into words.
    pub(super) fn add(
        &mut self,
        key: (Kind, Symptom),
        pc: u32,
        fields: &[&'static str],
        first: impl FnOnce() -> Fault,
    ) {
        let group = self.0.entry(key);
        let (fault, places) = group.or_insert_with(|| (first(), HashSet::new()));
        join(fault, 1, fields);
        if places.len() < MOST_PLACES {
            places.insert(pc);
        }
    }

    pub(super) fn add_mismatch(&mut self, mismatch: &Mismatch) {
        let key = match mismatch.symptom() {
            any @ Symptom::Exception(_) => (None, any),
            symptom => (kind_of(&mismatch.account.op.words), symptom),
        };
        self.add(key, mismatch.before.pc(), &mismatch.fields(), || {
            mismatch.fault()
        });
    }

    /// Takes over the cases of `other`.
    pub(super) fn merge(&mut self, other: Self) {
        for (key, (mut fault, mut places)) in other.0 {
            if let Some((mut later, more_places)) = self.0.remove(&key) {
                if later.line < fault.line {
                    std::mem::swap(&mut fault, &mut later);
                }
                join(&mut fault, later.count, &later.fields);
                places.extend(more_places);
            }
            self.0.insert(key, (fault, places));
        }
    }

    /// In order of first appearance. `runs` is how often the log has each kind of instruction.
    pub(super) fn into_faults(self, runs: &HashMap<Kind, u64>) -> Vec<Fault> {
        let groups = self.0.into_iter();
        let faults = groups.map(|((kind, _), (fault, places))| Fault {
            places: places.len().min(MOST_PLACES),
            runs: kind.and(runs.get(&kind).copied()),
            ..fault
        });
        let mut faults: Vec<_> = faults.collect();
        faults.sort_by_key(|fault| (fault.line, fault.pc));
        faults
    }
}

fn join(fault: &mut Fault, count: u64, fields: &[&'static str]) {
    fault.count += count;
    for field in fields {
        if !fault.fields.contains(field) {
            fault.fields.push(field);
        }
    }
}
