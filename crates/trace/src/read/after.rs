//! Logs that print each instruction with the registers that it leaves.

use crate::{Entry, Record};

/// Moves each entry's registers on to the next entry, whose instruction starts with them.
#[derive(Default)]
pub(super) struct Shift {
    /// The registers of the last entry, in an entry that lacks its instruction.
    waiting: Option<Entry>,
}

impl Shift {
    /// After the last entry comes one with its registers and no PC, so that they are compared too.
    pub(super) fn pass(&mut self, entry: Option<Entry>) -> Option<Entry> {
        let waiting = self.waiting.take();
        let Some(mut entry) = entry else {
            return waiting;
        };
        let mut left = Entry::new(Record::default(), entry.index + 1);
        left.record.swap_instruction(&mut entry.record);
        std::mem::swap(&mut left.record, &mut entry.record);
        (left.first_line, left.is_shifted) = (entry.first_line.take(), true);
        if let Some(mut before) = waiting.filter(|before| before.index == entry.index) {
            before.record.swap_instruction(&mut entry.record);
            (entry.record, entry.first_line) = (before.record, before.first_line);
            entry.is_shifted = true;
        }
        self.waiting = Some(left);
        Some(entry)
    }
}
