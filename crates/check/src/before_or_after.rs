//! Finds out whether a log's lines hold the state before their instruction, or after it.

use reptil_trace::{Entry, ReadError, Reader, Source};

use crate::checker::check;
use crate::findings::Findings;
use crate::options::Options;

/// Whether the start of `log` makes sense only if each line's registers are those *after* its
/// instruction, or only if they are those before. `None` if it does not tell. Nothing is used up.
pub(crate) fn logs_after(log: &mut Reader, options: &Options) -> Option<bool> {
    if log.format().always_logs_before() {
        return Some(false);
    }
    let [before, after] = [false, true].map(|after| {
        let findings = check(&mut Preview(log.preview(after).into_iter()), options);
        findings.as_ref().map_or(0, wrong_steps)
    });
    // One wrong value spoils the right reading once, and must not tip the balance.
    match () {
        _ if before >= 2 && before > 2 * after => Some(true),
        _ if after >= 2 && after > 2 * before => Some(false),
        _ => None,
    }
}

fn wrong_steps(findings: &Findings) -> u64 {
    findings.faults.iter().map(|fault| fault.count).sum()
}

struct Preview(std::vec::IntoIter<Entry>);

impl Source for Preview {
    fn next(&mut self, _: u64) -> Result<Option<Entry>, ReadError> {
        Ok(self.0.next())
    }
}
