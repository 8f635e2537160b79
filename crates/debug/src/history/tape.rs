//! The host that a debugged machine sees. It plays the journal back as far as that goes, and from
//! there on asks the real host and records its answers.

use reptil_mac::{Answer, Appetite, FileError, Host, Input, Moment, Stream};

use super::console::{Inbox, Transcript};
use super::journal::{Journal, News};

/// A place in the journal and the transcript.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    /// The number of the next call.
    pub(super) call: u64,
    /// What the host last said of its next input.
    due: Option<u64>,
    /// The length of the transcript.
    pub(super) written: u64,
}

/// All that is kept outside the machine.
pub(super) struct Record {
    pub(super) cursor: Cursor,
    pub(super) journal: Journal,
    pub(super) transcript: Transcript,
    pub(super) inbox: Inbox,
}

/// Why the tape paused the machine.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pause {
    /// An edit is due, or the run has had its turn.
    Yield,
    /// The journal has ended, and there is no host to go on with.
    Frontier,
    /// The guest can do nothing without keys, and nobody has any.
    Idle,
    Host,
}

pub(super) struct Tape<'a, 'h> {
    pub(super) record: &'a mut Record,
    pub(super) live: Option<&'a mut (dyn Host + 'h)>,
    /// How many more times the machine may ask for input in this turn.
    pub(super) polls: &'a mut u32,
    /// An idle guest is paused once it has run this many instructions.
    pub(super) pause_idle_from: u64,
    pub(super) pause: Pause,
}

impl Tape<'_, '_> {
    fn is_replaying(&self) -> bool {
        self.record.cursor.call < self.record.journal.end
    }

    fn poll(&mut self, moment: &Moment) -> Result<Answer, Pause> {
        let Record {
            cursor, journal, ..
        } = &self.record;
        if *self.polls == 0 || journal.edits.contains_key(&cursor.call) {
            return Err(Pause::Yield);
        }
        *self.polls -= 1;
        let answer = match journal.news.get(&cursor.call) {
            _ if !self.is_replaying() => self.poll_live(moment)?,
            Some(News::Input { input, .. }) => Answer::Input(input.clone()),
            Some(&News::Due(due)) => Answer::Nothing { due },
            _ => Answer::Nothing { due: cursor.due },
        };
        let cursor = &mut self.record.cursor;
        cursor.call += 1;
        match &answer {
            Answer::Input(Input::Text(text)) if !moment.is_raw => {
                cursor.written += text.len() as u64
            }
            Answer::Nothing { due } => cursor.due = *due,
            _ => {}
        }
        Ok(answer)
    }

    fn poll_live(&mut self, moment: &Moment) -> Result<Answer, Pause> {
        let host = self.live.as_mut().ok_or(Pause::Frontier)?;
        let Record {
            cursor,
            journal,
            transcript,
            inbox,
        } = &mut self.record;
        let waiting = inbox.take(moment);
        match waiting.map_or_else(|| host.input(moment), Answer::Input) {
            Answer::Input(input) => {
                // A guest on a serial line does its own echoing.
                if let (Input::Text(text), false) = (&input, moment.is_raw) {
                    transcript.push(text.as_bytes());
                }
                let is_typed = matches!(input, Input::Text(_) | Input::EndOfText)
                    && moment.appetite >= Appetite::Keys;
                let cycle = (!is_typed).then(|| moment.cycles());
                journal.record(Some(News::Input {
                    input: input.clone(),
                    cycle,
                }));
                Ok(Answer::Input(input))
            }
            Answer::Nothing { due } => {
                let due = due.into_iter().chain(inbox.due()).min();
                let is_stuck = moment.appetite == Appetite::Idle && due.is_none();
                if is_stuck && moment.machine.cpu().instructions() >= self.pause_idle_from {
                    return Err(Pause::Idle);
                }
                journal.record((due != cursor.due).then_some(News::Due(due)));
                Ok(Answer::Nothing { due })
            }
            _ => Err(Pause::Host),
        }
    }

    /// Makes a call once. `keep` says what to record of the answer, and `recall` remakes it.
    fn call<T>(
        &mut self,
        ask: impl FnOnce(&mut dyn Host) -> T,
        keep: impl FnOnce(&T) -> Option<News>,
        recall: impl FnOnce(Option<&News>) -> T,
    ) -> T {
        let is_replaying = self.is_replaying();
        let Record {
            cursor, journal, ..
        } = &mut self.record;
        cursor.call += 1;
        match &mut self.live {
            Some(host) if !is_replaying => {
                let answer = ask(*host);
                journal.record(keep(&answer));
                answer
            }
            _ => recall(journal.news.get(&(cursor.call - 1))),
        }
    }

    fn list(&mut self, ask: impl FnOnce(&mut dyn Host) -> Vec<String>) -> Vec<String> {
        let recall = |news: Option<&News>| match news {
            Some(News::Names(names)) => names.clone(),
            _ => Vec::new(),
        };
        self.call(ask, |names| Some(News::Names(names.clone())), recall)
    }

    fn change_disk(
        &mut self,
        ask: impl FnOnce(&mut dyn Host) -> Result<(), FileError>,
    ) -> Result<(), FileError> {
        let recall = |news: Option<&News>| match news {
            Some(&News::Refusal(error)) => Err(error),
            _ => Ok(()),
        };
        self.call(ask, |answer| answer.err().map(News::Refusal), recall)
    }
}

impl Host for Tape<'_, '_> {
    fn input(&mut self, moment: &Moment) -> Answer {
        self.poll(moment).unwrap_or_else(|pause| {
            self.pause = pause;
            Answer::Pause
        })
    }

    fn write_console(&mut self, stream: Stream, bytes: &[u8]) {
        if !self.is_replaying() {
            self.record.transcript.push(bytes);
        }
        self.record.cursor.written += bytes.len() as u64;
        self.call(|host| host.write_console(stream, bytes), |()| None, |_| ());
    }

    fn read_file(&mut self, name: &str) -> Result<Vec<u8>, FileError> {
        self.call(
            |host| host.read_file(name),
            |answer| Some(answer.clone().map_or_else(News::Refusal, News::File)),
            |news| match news {
                Some(News::File(bytes)) => Ok(bytes.clone()),
                Some(&News::Refusal(error)) => Err(error),
                _ => Err(FileError::Other),
            },
        )
    }

    fn write_file(&mut self, name: &str, bytes: &[u8]) -> Result<(), FileError> {
        self.change_disk(|host| host.write_file(name, bytes))
    }

    fn delete_file(&mut self, name: &str) -> Result<(), FileError> {
        self.change_disk(|host| host.delete_file(name))
    }

    fn list_files(&mut self) -> Vec<String> {
        self.list(|host| host.list_files())
    }

    fn list_folder(&mut self, folder: &str) -> Vec<String> {
        self.list(|host| host.list_folder(folder))
    }
}
