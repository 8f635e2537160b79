//! The limits on how much text is read.

use crate::limits::MAX_SOURCE_BYTES;

/// The most lines that a program may have, counting every include and macro expansion.
const MAX_LINES: usize = 2_000_000;

/// The weight that the expansions of any program may have.
const FREE_WEIGHT: usize = 24 << 20;
/// And how much more for each byte of its files.
const WEIGHT_PER_FILE_BYTE: usize = 256;
/// A line or an operand takes far more memory than its text does.
const SEPARATOR_WEIGHT: usize = 32;

/// What has been read so far. Each method fails with the words for the limit that is passed.
#[derive(Default)]
pub(super) struct Budget {
    file_bytes: usize,
    file_lines: usize,
    expanded_bytes: usize,
    separators: usize,
}

impl Budget {
    pub(super) fn check_lines(count: usize) -> Result<(), String> {
        match count > MAX_LINES {
            true => Err(over(&format!("{MAX_LINES} lines"))),
            false => Ok(()),
        }
    }

    pub(super) fn spend_on_file(&mut self, text: &str) -> Result<(), String> {
        self.file_bytes += text.len();
        self.file_lines += text.bytes().filter(|&byte| byte == b'\n').count();
        Self::check_lines(self.file_lines)?;
        self.check()
    }

    /// Pays for one piece of an expansion, before it is copied.
    pub(super) fn spend_on_expansion(&mut self, piece: &str) -> Result<(), String> {
        // An empty piece counts too, so that the limit bounds time as well as memory.
        self.expanded_bytes += piece.len().max(1);
        self.separators += piece.bytes().filter(|&byte| is_separator(byte)).count();
        self.check()
    }

    fn check(&self) -> Result<(), String> {
        let weight = self.expanded_bytes + self.separators.saturating_mul(SEPARATOR_WEIGHT);
        let earned = self.file_bytes.saturating_mul(WEIGHT_PER_FILE_BYTE);
        if self.file_bytes + self.expanded_bytes > MAX_SOURCE_BYTES {
            Err(over(&format!("{} MB", MAX_SOURCE_BYTES >> 20)))
        } else if weight.saturating_sub(earned) > FREE_WEIGHT {
            let (made, written) = (self.expanded_bytes, self.file_bytes);
            Err(format!(
                "the macros run away: they have made {made} bytes from {written} bytes of source"
            ))
        } else {
            Ok(())
        }
    }
}

fn is_separator(byte: u8) -> bool {
    matches!(
        byte,
        b'\n' | b',' | b'+' | b'-' | b'*' | b'/' | b'&' | b'|' | b'!' | b'^' | b'<' | b'>' | b'~'
    )
}

fn over(limit: &str) -> String {
    format!("with its includes and macros, the source is over {limit}")
}
