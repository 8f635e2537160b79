//! Telling the archives and disk images in which applications are passed around.

use crate::error::Error;
use crate::file::MacFile;

const UNAR: &str = "unpack it with `unar`, and run the application's .rsrc file";
const HFSUTILS: &str = "copy the application out with `hmount` and `hcopy -m`, from hfsutils";

/// Where a volume's own header is, in a raw image and in one from Disk Copy 4.2.
const VOLUME_HEADERS: [usize; 2] = [1024, 1024 + 84];

/// Refuses the content of a plain file or a data fork, if it is an archive.
pub(crate) fn refuse_data(bytes: &[u8]) -> Result<(), Error> {
    let has = |at: usize, mark: &[u8]| bytes.get(at..).is_some_and(|rest| rest.starts_with(mark));
    // The mark, and 14 bytes on, that the bit map starts at block 3.
    let is_volume = |&at: &usize| has(at, b"BD") && has(at + 14, &[0, 3]);
    let (kind, remedy) = if has(10, b"rLau") || has(0, b"StuffIt") {
        ("a StuffIt archive", UNAR)
    } else if has(0, b"PMag") || has(0, b"PMa4") {
        ("a PackIt archive", UNAR)
    } else if has(0, b"PK\x03\x04") {
        ("a zip file", UNAR)
    } else if VOLUME_HEADERS.iter().any(is_volume) && bytes.len() >= 400 << 10 {
        ("a Macintosh disk image", HFSUTILS)
    } else if is_compact_pro(bytes) {
        ("a Compact Pro archive", UNAR)
    } else {
        return Ok(());
    };
    Err(Error::Archive { kind, remedy })
}

/// It starts with its version, its volume's number, and where its directory is: near the end.
fn is_compact_pro(bytes: &[u8]) -> bool {
    let [1, 1, _, _, a, b, c, d, ..] = *bytes else {
        return false;
    };
    (bytes.len() / 2..bytes.len()).contains(&(u32::from_be_bytes([a, b, c, d]) as usize))
}

/// As [`refuse_data`], by the file's type too. An archive that extracts itself is refused, as it
/// would need folders and a later system.
pub(crate) fn refuse(file: &MacFile) -> Result<(), Error> {
    refuse_data(&file.data_fork)?;
    let kind = match (&file.kind(), &file.creator()) {
        (b"SIT!" | b"SITD" | b"SIT5", _) => "a StuffIt archive",
        (b"PACT", _) => "a Compact Pro archive",
        (b"APPL", b"aust" | b"EXTR" | b"DSEA") => "a self-extracting archive",
        _ => return Ok(()),
    };
    Err(Error::Archive { kind, remedy: UNAR })
}
