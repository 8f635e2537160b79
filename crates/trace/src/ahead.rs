//! Reading a log on a second thread. Reading takes as long as all that is done with the entries.

use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;

use crate::{Entry, ReadError, Source};

/// The entries that are handed over at once.
const BATCH: usize = 2048;

/// Entries, and after the last batch's, how the source ended.
type Batch = (Vec<Entry>, Option<Result<(), ReadError>>);

/// Runs `work` on the entries of `source`, which another thread reads meanwhile.
///
/// That thread is always exactly one batch ahead, so how much of `source` has been read at the end
/// does not depend on timing. It is waited for, so `source` should be a file and no pipe.
pub fn read_ahead<T>(
    source: &mut (dyn Source + Send),
    work: impl FnOnce(&mut dyn Source) -> T,
) -> T {
    let most_visits = source.most_visits();
    let (ask, asked) = sync_channel::<()>(1);
    let (deliver, batches) = sync_channel(1);
    thread::scope(|scope| {
        scope.spawn(move || {
            for () in asked {
                // Nobody may want it any more.
                let _ = deliver.send(batch(source));
            }
        });
        let _ = ask.send(());
        let entries = Vec::new().into_iter();
        work(&mut Ahead {
            ask,
            batches,
            entries,
            end: None,
            most_visits,
        })
    })
}

fn batch(source: &mut dyn Source) -> Batch {
    let mut entries = Vec::with_capacity(BATCH);
    while entries.len() < BATCH {
        match source.next(0) {
            Ok(Some(entry)) => entries.push(entry),
            end => return (entries, Some(end.map(drop))),
        }
    }
    (entries, None)
}

struct Ahead {
    ask: SyncSender<()>,
    batches: Receiver<Batch>,
    entries: std::vec::IntoIter<Entry>,
    end: Option<Result<(), ReadError>>,
    most_visits: Option<u32>,
}

impl Source for Ahead {
    fn next(&mut self, _: u64) -> Result<Option<Entry>, ReadError> {
        while self.entries.len() == 0 {
            if let Some(end) = &mut self.end {
                return std::mem::replace(end, Ok(())).map(|()| None);
            }
            // If the thread has panicked, so will the end of its scope.
            let (entries, end) = self.batches.recv().unwrap_or((Vec::new(), Some(Ok(()))));
            if end.is_none() {
                let _ = self.ask.send(());
            }
            (self.entries, self.end) = (entries.into_iter(), end);
        }
        Ok(self.entries.next())
    }

    fn most_visits(&self) -> Option<u32> {
        self.most_visits
    }
}
