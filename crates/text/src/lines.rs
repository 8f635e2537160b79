//! Turns a stream of bytes into lines of text, in bounded memory.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Encoding, MACINTOSH, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::code_page;

/// The longest line that any text input may have.
pub const MAX_LINE_BYTES: usize = 1 << 20;

/// Editors for DOS end a file with Ctrl-Z, and CP/M and XMODEM fill its last block with it.
const DOS_END_OF_FILE: u8 = 0x1A;

/// Why bytes could not be read as text.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The stream failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The line with this number holds a zero byte.
    #[error("line {0} holds a zero byte, so this is not text in UTF-8, UTF-16 or Mac Roman")]
    Binary(u64),
    /// The line with this number is longer than [`MAX_LINE_BYTES`].
    #[error("line {0} is longer than the limit of {MAX_LINE_BYTES} bytes")]
    LineTooLong(u64),
    /// The line with this number is not in the encoding that the file declares.
    #[error("line {0} is not valid {1}, which the start of the file declares; save it again")]
    Damaged(u64, &'static str),
}

/// One line, without its line end.
#[derive(Debug)]
#[non_exhaustive]
pub struct Line<'a> {
    /// Counted from 1.
    pub number: u64,
    /// The decoded text.
    pub text: Cow<'a, str>,
    /// False for a last line with no line end, which may have been cut short.
    pub ended: bool,
}

/// Reads lines as they arrive, so it also suits a pipe that a person is typing into.
pub struct Lines<'a> {
    source: BufReader<Box<dyn Read + Send + 'a>>,
    /// What the first bytes showed. With none, each line is UTF-8 if it can be, else 8-bit.
    declared: Option<&'static Encoding>,
    /// The 8-bit character set, once a line has shown it.
    code_page: Option<&'static Encoding>,
    line: Vec<u8>,
    number: u64,
    after_carriage_return: bool,
    /// The bytes may well not be text, so their character set is no news.
    is_probing: bool,
}

impl<'a> Lines<'a> {
    /// Reads the first few bytes of `source` to learn its encoding.
    pub fn new(mut source: impl Read + Send + 'a) -> io::Result<Self> {
        let mut head = Vec::new();
        source.by_ref().take(2).read_to_end(&mut head)?;
        if head == [0xEF, 0xBB] {
            source.by_ref().take(1).read_to_end(&mut head)?;
        }
        let (declared, mark) = match head[..] {
            [1..=0xFF, 0] => (Some(UTF_16LE), 0),
            [0, 1..=0xFF] => (Some(UTF_16BE), 0),
            _ => Encoding::for_bom(&head).map_or((None, 0), |(found, mark)| (Some(found), mark)),
        };
        let rest = Cursor::new(head.split_off(mark)).chain(source);
        let source: Box<dyn Read + Send> = match declared {
            Some(wide) if wide != UTF_8 => Box::new(
                DecodeReaderBytesBuilder::new()
                    .encoding(Some(wide))
                    .bom_sniffing(false)
                    .build(rest),
            ),
            _ => Box::new(rest),
        };
        Ok(Self {
            source: BufReader::with_capacity(1 << 16, source),
            declared,
            code_page: None,
            line: Vec::new(),
            number: 0,
            after_carriage_return: false,
            is_probing: false,
        })
    }

    /// The next line, or `None` at the end.
    pub fn next_line(&mut self) -> Result<Option<Line<'_>>, Error> {
        let ended = self.collect_line()?;
        if !ended {
            while self.line.pop_if(|last| *last == DOS_END_OF_FILE).is_some() {}
            if self.line.is_empty() {
                return Ok(None);
            }
        }
        self.number += 1;
        let number = self.number;
        let text = match (str::from_utf8(&self.line), self.declared) {
            // The UTF-16 decoder leaves this character where it met half a pair.
            (Ok(text), Some(wide)) if wide != UTF_8 && ended && text.contains('\u{FFFD}') => {
                return Err(Error::Damaged(number, wide.name()));
            }
            // Files joined with `cat` have marks in the middle.
            (Ok(text), _) => Cow::Borrowed(text.strip_prefix('\u{FEFF}').unwrap_or(text)),
            (Err(_), Some(declared)) => return Err(Error::Damaged(number, declared.name())),
            (Err(_), None) => {
                if self.code_page.is_none() {
                    self.code_page = code_page::evident(&self.line);
                    if let Some(other) = self.code_page.filter(|&set| set != MACINTOSH)
                        && !self.is_probing
                    {
                        log::warn!(
                            "line {number} is not UTF-8, and is read as {}",
                            other.name()
                        );
                    }
                }
                self.code_page
                    .unwrap_or(MACINTOSH)
                    .decode_without_bom_handling(&self.line)
                    .0
            }
        };
        Ok(Some(Line {
            number,
            text,
            ended,
        }))
    }

    /// Fills `self.line`, and tells whether a line end followed it.
    fn collect_line(&mut self) -> Result<bool, Error> {
        self.line.clear();
        loop {
            let bytes = match self.source.fill_buf() {
                Ok([]) => return Ok(false),
                Ok(bytes) => bytes,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(error.into()),
            };
            if std::mem::take(&mut self.after_carriage_return) && bytes[0] == b'\n' {
                self.source.consume(1);
                continue;
            }
            let length = memchr::memchr3(b'\n', b'\r', 0, bytes).unwrap_or(bytes.len());
            let end = bytes.get(length).copied();
            self.line.extend_from_slice(&bytes[..length]);
            self.source.consume(length + usize::from(end.is_some()));
            match end {
                Some(0) => return Err(Error::Binary(self.number + 1)),
                _ if self.line.len() > MAX_LINE_BYTES => {
                    return Err(Error::LineTooLong(self.number + 1));
                }
                Some(end) => {
                    self.after_carriage_return = end == b'\r';
                    return Ok(true);
                }
                None => {}
            }
        }
    }
}

/// The whole of `bytes` as text in which every line ends in `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    collect(bytes, false)
}

fn collect(bytes: &[u8], is_probing: bool) -> Result<String, Error> {
    let mut lines = Lines::new(bytes)?;
    lines.is_probing = is_probing;
    let mut text = String::with_capacity(bytes.len() + 1);
    while let Some(line) = lines.next_line()? {
        text.push_str(&line.text);
        text.push('\n');
    }
    Ok(text)
}

/// Whether a file that starts with `head` is text rather than a program or other data.
pub fn looks_like_text(head: &[u8]) -> bool {
    let head = &head[..head.len().min(512)];
    // Zeros and marks aside, text is mostly ASCII in every encoding that is read here.
    let printable = head
        .iter()
        .filter(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
    let has_control = |text: String| text.contains(|c: char| c.is_control() && !c.is_whitespace());
    printable.count() * 3 >= head.len()
        && match collect(head, true) {
            Ok(text) => !has_control(text),
            // The head may end inside a character.
            Err(error) => matches!(error, Error::Damaged(..)),
        }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mac_roman;

    const TEXT: &str = "one “é”\n\n\tthree\n";

    fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(order).collect()
    }

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        for end in ["\n", "\r", "\r\n"] {
            for text in [TEXT, TEXT.trim_end()].map(|text| text.replace('\n', end)) {
                let marked = format!("\u{FEFF}{text}");
                for bytes in [
                    text.clone().into_bytes(),
                    marked.clone().into_bytes(),
                    format!("{text}\x1A\x1A").into_bytes(),
                    utf16(&text, u16::to_le_bytes),
                    utf16(&text, u16::to_be_bytes),
                    utf16(&marked, u16::to_le_bytes),
                    utf16(&marked, u16::to_be_bytes),
                    mac_roman::encode(&text).unwrap(),
                ] {
                    assert_eq!(decode(&bytes).unwrap(), TEXT, "{bytes:02X?}");
                    assert!(looks_like_text(&bytes), "{bytes:02X?}");
                }
            }
        }
    }

    #[test]
    fn text_from_windows_is_not_taken_for_mac_roman() {
        for text in ["café\n€ È\n", "“ HI” $=\n", "‘DUP für\n"] {
            assert_eq!(
                decode(&encoding_rs::WINDOWS_1252.encode(text).0).unwrap(),
                text
            );
            assert_eq!(decode(&mac_roman::encode(text).unwrap()).unwrap(), text);
        }
        let every_byte: Vec<u8> = (b' '..=0xFF).chain(*b"\n").collect();
        assert_eq!(decode(&every_byte).unwrap(), mac_roman::decode(&every_byte));
    }

    #[test]
    fn what_is_not_text_is_refused_with_its_line() {
        assert!(matches!(decode(b"ab\nc\0d"), Err(Error::Binary(2))));
        let damaged = decode(b"\xEF\xBB\xBFa\n\x8E\n");
        assert!(matches!(damaged, Err(Error::Damaged(2, "UTF-8"))));
        let half_a_pair = decode(b"\xFF\xFE\x00\xD8\n\x00");
        assert!(matches!(half_a_pair, Err(Error::Damaged(1, "UTF-16LE"))));
    }

    #[test]
    fn an_endless_line_is_refused_at_the_limit() {
        let mut lines = Lines::new(io::repeat(b'a')).unwrap();
        assert!(matches!(lines.next_line(), Err(Error::LineTooLong(1))));
    }
}
