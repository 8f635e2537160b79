//! Differences in cost, by form of instruction.

use std::collections::HashMap;
use std::mem::discriminant;

use reptil_isa::decode;

use super::by_word::ByWord;
use crate::code::{Op, disassembly};
use crate::findings::Cost;

#[derive(Default)]
pub(crate) struct Costs {
    /// The steps whose cost was compared.
    pub(super) count: u64,
    timed: ByWord,
    /// By the first word, with whether each logged cost was ours rounded up to four.
    differing: HashMap<u16, (Cost, bool)>,
}

impl Costs {
    pub(crate) fn add(&mut self, op: &Op, pc: u32, line: u64, expected: u32, logged: i64) {
        self.count += 1;
        self.timed.add(&op.words);
        let extra = logged.saturating_sub(expected.into());
        if extra == 0 {
            return;
        }
        let first = || Cost {
            line,
            pc,
            instruction: disassembly(&op.words, pc),
            expected,
            logged,
            count: 0,
            runs: 0,
            least_extra: extra,
            most_extra: extra,
            looks_like_waits: false,
        };
        let (cost, is_in_step) = self
            .differing
            .entry(op.words[0])
            .or_insert_with(|| (first(), true));
        cost.count += 1;
        cost.least_extra = cost.least_extra.min(extra);
        cost.most_extra = cost.most_extra.max(extra);
        *is_in_step &= logged % 4 == 0 && extra < 4;
    }

    /// Joins the words that differ only in their registers and constants.
    pub(super) fn by_form(self) -> Vec<Cost> {
        let form = |words: &[u16]| {
            let instruction = decode(words).ok()?;
            let modes: Vec<_> = instruction.operands().iter().map(discriminant).collect();
            Some((instruction.operation, instruction.size, modes))
        };
        let runs = self.timed.by(form);
        let mut by_word: Vec<_> = self.differing.into_iter().collect();
        by_word.sort_by_key(|(_, (cost, _))| cost.line);
        let mut forms = HashMap::<_, (Cost, bool)>::new();
        for (word, (cost, is_in_step)) in by_word {
            let key = form(&[word, 0, 0, 0, 0]);
            let first = (
                Cost {
                    count: 0,
                    runs: runs[&key],
                    ..cost.clone()
                },
                true,
            );
            let (all, are_in_step) = forms.entry(key).or_insert(first);
            all.count += cost.count;
            all.least_extra = all.least_extra.min(cost.least_extra);
            all.most_extra = all.most_extra.max(cost.most_extra);
            *are_in_step &= is_in_step;
        }
        let judged = |(cost, is_in_step): (Cost, bool)| {
            // An emulator that charges one price for every division varies too, from ours.
            let is_priced_by_data =
                cost.instruction.starts_with("DIV") || cost.instruction.starts_with("MUL");
            let varies = !is_priced_by_data
                && (cost.count < cost.runs || cost.least_extra < cost.most_extra);
            Cost {
                looks_like_waits: cost.least_extra > 0 && (varies || is_in_step),
                ..cost
            }
        };
        let mut costs: Vec<_> = forms.into_values().map(judged).collect();
        costs.sort_by_key(|cost| (std::cmp::Reverse(cost.count), cost.line));
        costs
    }
}
