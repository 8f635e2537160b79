//! Reading a log on a second thread. Reading takes as long as all that is done with the entries.

use std::ops::Range;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;

use crate::{Entry, ReadError, Source};

/// The entries that are handed over at once.
const BATCH: usize = 2048;

#[derive(Default)]
struct Batch {
    /// Each with the place of its text in `texts`.
    entries: std::vec::IntoIter<(Entry, Range<usize>)>,
    /// To free each text on another thread than made it would take a fifth of the time.
    texts: String,
    /// How the source ended, in the last batch.
    end: Option<Result<(), ReadError>>,
}

/// Runs `work` on the entries of `source`, which another thread reads meanwhile if `is_file`.
///
/// That thread is always exactly one batch ahead, so how much of `source` has been read at the end
/// does not depend on timing. It is waited for, which a pipe might never allow.
pub fn read_ahead<T>(
    source: &mut (dyn Source + Send),
    is_file: bool,
    work: impl FnOnce(&mut dyn Source) -> T,
) -> T {
    if !is_file {
        return work(source);
    }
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
        work(&mut Ahead {
            ask,
            batches,
            batch: Batch::default(),
            most_visits,
        })
    })
}

fn batch(source: &mut dyn Source) -> Batch {
    let (mut entries, mut texts, mut end) = (Vec::with_capacity(BATCH), String::new(), None);
    while entries.len() < BATCH && end.is_none() {
        match source.next(0) {
            Ok(Some(mut entry)) => {
                let start = texts.len();
                texts += &std::mem::take(&mut entry.text);
                entries.push((entry, start..texts.len()));
            }
            last => end = Some(last.map(drop)),
        }
    }
    let entries = entries.into_iter();
    Batch {
        entries,
        texts,
        end,
    }
}

struct Ahead {
    ask: SyncSender<()>,
    batches: Receiver<Batch>,
    batch: Batch,
    most_visits: Option<u32>,
}

impl Source for Ahead {
    fn next(&mut self, _: u64) -> Result<Option<Entry>, ReadError> {
        loop {
            if let Some((mut entry, text)) = self.batch.entries.next() {
                entry.text = self.batch.texts[text].into();
                return Ok(Some(entry));
            } else if let Some(end) = &mut self.batch.end {
                return std::mem::replace(end, Ok(())).map(|()| None);
            }
            // If the thread has panicked, so will the end of its scope.
            let Ok(batch) = self.batches.recv() else {
                return Ok(None);
            };
            if batch.end.is_none() {
                let _ = self.ask.send(());
            }
            self.batch = batch;
        }
    }

    fn most_visits(&self) -> Option<u32> {
        self.most_visits
    }
}
