//! Counting instructions cheaply, to group them afterwards.

use std::collections::HashMap;

/// Counts by an instruction's first word.
pub(super) struct ByWord(Vec<u64>);

impl Default for ByWord {
    fn default() -> Self {
        Self(vec![0; 1 << 16])
    }
}

impl ByWord {
    pub(super) fn add(&mut self, words: &[u16]) {
        self.0[usize::from(words[0])] += 1;
    }

    /// The sums for the groups that `key` puts the words in.
    pub(super) fn by<K: std::hash::Hash + Eq>(&self, key: impl Fn(&[u16]) -> K) -> HashMap<K, u64> {
        let mut sums = HashMap::new();
        for (word, &count) in (0..=u16::MAX).zip(&self.0).filter(|it| *it.1 > 0) {
            *sums.entry(key(&[word, 0, 0, 0, 0])).or_default() += count;
        }
        sums
    }
}
