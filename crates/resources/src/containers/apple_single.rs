//! AppleSingle and AppleDouble: a list of numbered entries, and then their bytes.

use crate::bytes::{Fields, long, number, word};
use crate::error::Error;
use crate::file::MacFile;

pub(super) const SINGLE: &[u8] = &[0, 5, 0x16, 0];
pub(super) const DOUBLE: &[u8] = &[0, 5, 0x16, 7];

const VERSION_2: [u8; 4] = [0, 2, 0, 0];
/// The mark, the version, 16 spare bytes and the count of entries.
const HEADER_BYTES: usize = 26;
const ENTRY_BYTES: usize = 12;

const DATA_FORK: u32 = 1;
const RESOURCE_FORK: u32 = 2;
const NAME: u32 = 3;
/// macOS keeps extended attributes after its first 32 bytes, and needs it to come first.
const FINDER_INFO: u32 = 9;

pub(super) fn read(bytes: &[u8]) -> Result<MacFile, Error> {
    let format = if bytes.starts_with(SINGLE) {
        "AppleSingle file"
    } else {
        "AppleDouble file"
    };
    let fields = Fields { bytes, format };
    let count = number(fields.slice(HEADER_BYTES - 2, 2, "its header")?);
    let entries = fields.slice(HEADER_BYTES, count * ENTRY_BYTES, "its list of entries")?;
    let (mut file, mut total) = (MacFile::default(), 0);
    for entry in entries.chunks(ENTRY_BYTES) {
        let [id, at, length] = [0, 4, 8].map(|at| number(&entry[at..at + 4]));
        let what = match id as u32 {
            DATA_FORK => "its data fork",
            RESOURCE_FORK => "its resource fork",
            _ => "one of its entries",
        };
        let content = fields.slice(at, length, what)?.to_vec();
        total += length;
        if total > bytes.len() {
            return Err(fields.damaged("its entries overlap"));
        }
        match id as u32 {
            DATA_FORK => file.data_fork = content,
            RESOURCE_FORK => file.resource_fork = content,
            NAME => file.name = content,
            FINDER_INFO if length >= 16 => {
                file.finder_info.copy_from_slice(&content[..16]);
                if content[16..] != [0; 16] {
                    file.other_entries.push((FINDER_INFO, content[16..].into()));
                }
            }
            other => file.other_entries.push((other, content)),
        }
    }
    Ok(file)
}

pub(super) fn write(file: &MacFile, mark: &[u8]) -> Vec<u8> {
    let others = file
        .other_entries
        .iter()
        .map(|(id, content)| (*id, &content[..]));
    let (more_info, others): (Vec<_>, Vec<_>) = others.partition(|entry| entry.0 == FINDER_INFO);
    let info = [
        &file.finder_info[..],
        more_info.first().map_or(&[0; 16], |entry| entry.1),
    ]
    .concat();
    let mut entries = vec![(FINDER_INFO, &info[..])];
    entries.extend((!file.name.is_empty()).then_some((NAME, &file.name[..])));
    entries.extend(others);
    entries.push((RESOURCE_FORK, &file.resource_fork));
    entries.extend((mark == SINGLE).then_some((DATA_FORK, &file.data_fork[..])));

    let mut bytes = [mark, &VERSION_2, &[0; 16], &word(entries.len())].concat();
    let mut at = HEADER_BYTES + entries.len() * ENTRY_BYTES;
    for &(id, content) in &entries {
        bytes.extend([id as usize, at, content.len()].map(long).as_flattened());
        at += content.len();
    }
    bytes.extend(entries.iter().flat_map(|entry| entry.1));
    bytes
}
