//! MacBinary: a header and then each fork, in blocks of 128 bytes.

use crate::bytes::{Fields, checksum, long, number};
use crate::error::Error;
use crate::file::MacFile;

pub(super) const MAX_NAME_BYTES: usize = 63;
const BLOCK: usize = 128;

const NAME: usize = 1;
/// The type, the creator and the high byte of the flags.
const KIND: usize = 65;
/// The icon's place and the folder.
const PLACE: usize = 75;
/// Of the data fork and the resource fork. The two dates follow.
const LENGTHS: usize = 83;
const LOW_FLAGS: usize = 101;
const SECOND_HEADER: usize = 120;
const VERSION: usize = 122;
const CHECKSUM: usize = 124;
const VERSION_II: u8 = 129;

/// The format has no mark, so this goes by the zeros, a name and a type that can be printed.
pub(super) fn has_header(bytes: &[u8]) -> bool {
    let Some(head) = bytes.get(..LENGTHS) else {
        return false;
    };
    let length = usize::from(head[NAME]);
    let is_checked = || {
        bytes.get(CHECKSUM..CHECKSUM + 2)
            == Some(&checksum(&bytes[..CHECKSUM.min(bytes.len())]).to_be_bytes())
    };
    let is_printable = |text: &[u8]| text.iter().all(|&byte| byte >= b' ');
    [0, PLACE - 1, LENGTHS - 1].iter().all(|&at| head[at] == 0)
        && (1..=MAX_NAME_BYTES).contains(&length)
        && (is_printable(&head[NAME + 1..][..length]) && is_printable(&head[KIND..][..4])
            || is_checked())
}

pub(super) fn read(bytes: &[u8]) -> Result<MacFile, Error> {
    let fields = Fields {
        bytes,
        format: "MacBinary file",
    };
    let header = fields.slice(0, BLOCK, "its header")?;
    let field = |at: usize, length: usize| number(&header[at..at + length]);
    let is_newer = header[VERSION] >= VERSION_II;
    if is_newer && field(CHECKSUM, 2) != checksum(&header[..CHECKSUM]).into() {
        return Err(fields.damaged("its header has the wrong checksum"));
    }
    let mut file = MacFile {
        name: header[NAME + 1..][..field(NAME, 1)].into(),
        dates: [8, 12].map(|at| field(LENGTHS + at, 4) as u32),
        ..MacFile::default()
    };
    let info = [
        &header[KIND..][..9],
        &[header[LOW_FLAGS]],
        &header[PLACE..][..6],
    ];
    file.finder_info.copy_from_slice(&info.concat());
    let skipped = if is_newer { field(SECOND_HEADER, 2) } else { 0 };
    let data_at = BLOCK + skipped.next_multiple_of(BLOCK);
    file.data_fork = fields
        .slice(data_at, field(LENGTHS, 4), "its data fork")?
        .into();
    let resources_at = data_at + file.data_fork.len().next_multiple_of(BLOCK);
    file.resource_fork = fields
        .slice(resources_at, field(LENGTHS + 4, 4), "its resource fork")?
        .into();
    Ok(file)
}

pub(super) fn write(file: &MacFile) -> Vec<u8> {
    let forks = [&file.data_fork, &file.resource_fork];
    let mut bytes = vec![0; BLOCK];
    for (at, field) in [
        (NAME, &[file.name.len() as u8][..]),
        (NAME + 1, &file.name),
        (KIND, &file.finder_info[..9]),
        (LOW_FLAGS, &file.finder_info[9..10]),
        (PLACE, &file.finder_info[10..]),
        (LENGTHS, forks.map(|fork| long(fork.len())).as_flattened()),
        (LENGTHS + 8, file.dates.map(u32::to_be_bytes).as_flattened()),
        (VERSION, &[VERSION_II; 2]),
    ] {
        bytes[at..][..field.len()].copy_from_slice(field);
    }
    let sum = checksum(&bytes[..CHECKSUM]);
    bytes[CHECKSUM..][..2].copy_from_slice(&sum.to_be_bytes());
    for fork in forks {
        bytes.extend(fork);
        bytes.resize(bytes.len().next_multiple_of(BLOCK), 0);
    }
    bytes
}
