//! A log's bytes as plain lines.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::io::{self, Cursor, Read};

use flate2::read::MultiGzDecoder;
use reptil_text::Lines;

const GZIP_MARK: [u8; 2] = [0x1F, 0x8B];
const ESCAPE: u8 = 0x1B;

/// The format is judged from this many lines at a time.
const SAMPLE_LINES: usize = 200;
const SAMPLE_BYTES: usize = 1 << 20;

pub(super) struct SampleLine {
    pub(super) text: String,
    pub(super) number: u64,
    pub(super) ended: bool,
}

/// Whether a file that starts with `head` is meant as a trace, and not as a program.
pub fn is_trace(head: &[u8]) -> bool {
    let uncoloured: Vec<_> = head
        .iter()
        .map(|&byte| if byte == ESCAPE { b' ' } else { byte })
        .collect();
    head.starts_with(&GZIP_MARK) || reptil_text::looks_like_text(&uncoloured)
}

/// The lines of `source`, which may be gzip.
pub(super) fn open<'a>(mut source: impl Read + Send + 'a) -> io::Result<Lines<'a>> {
    let mut head = Vec::new();
    source.by_ref().take(2).read_to_end(&mut head)?;
    let is_gzip = head == GZIP_MARK;
    let source = Cursor::new(head).chain(source);
    if is_gzip {
        Lines::new(MultiGzDecoder::new(source))
    } else {
        Lines::new(source)
    }
}

/// `line` without the colour codes of a terminal, or the no-break spaces of a web page.
pub(super) fn undecorated(line: &str) -> Cow<'_, str> {
    const START_OF_NO_BREAK_SPACE: u8 = 0xC2;
    if memchr::memchr2(ESCAPE, START_OF_NO_BREAK_SPACE, line.as_bytes()).is_none() {
        return line.into();
    }
    let mut parts = line.split("\x1B[");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        // A code ends with its first letter.
        plain += part.split_once(char::is_alphabetic).unwrap_or_default().1;
    }
    plain.replace('\u{A0}', " ").into()
}

/// The next few lines that are not blank.
pub(super) fn take_sample(lines: &mut Lines) -> Result<VecDeque<SampleLine>, reptil_text::Error> {
    let (mut sample, mut bytes) = (VecDeque::new(), 0);
    while sample.len() < SAMPLE_LINES
        && bytes < SAMPLE_BYTES
        && let Some(line) = lines.next_line()?
    {
        if !line.text.trim().is_empty() {
            bytes += line.text.len();
            sample.push_back(SampleLine {
                text: undecorated(&line.text).into(),
                number: line.number,
                ended: line.ended,
            });
        }
    }
    Ok(sample)
}
