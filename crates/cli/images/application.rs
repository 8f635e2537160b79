//! A Macintosh application and its documents: finding their forks, and telling the guest where
//! they are.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, bail};
use reptil_image::Image;
use reptil_machine::MAX_FILE_BYTES;
use reptil_resources::{Application, Container, Document, MacFile};

use crate::host::Disk;
use crate::inputs;

const TEXT: [u8; 4] = *b"TEXT";

/// The files beside `name` in which its resource fork may be.
fn companions(name: &Path) -> Vec<PathBuf> {
    let last = name.file_name().and_then(|last| last.to_str());
    let names = last.into_iter().flat_map(Container::companions);
    names
        .map(|companion| name.with_file_name(companion))
        .filter(|path| path.is_file())
        .collect()
}

pub(super) fn is_application(bytes: &[u8]) -> bool {
    matches!(Application::parse(bytes), Ok(Some(_)))
}

/// The resource fork beside the file `name`, if that is where an application is. `data` is what
/// the file itself holds.
pub(super) fn read_companion(name: &Path, data: &[u8]) -> Option<Vec<u8>> {
    let mut forks = companions(name)
        .into_iter()
        .filter_map(|path| reptil_text::read_bytes(&path, MAX_FILE_BYTES).ok());
    forks.find(|fork| data.is_empty() || is_application(fork) && !is_application(data))
}

/// `image`, with the application's own file and its documents as the guest will find them.
pub(super) fn introduce(
    image: &Image,
    name: &Path,
    documents: &[PathBuf],
    disk: &mut Disk,
) -> anyhow::Result<Image> {
    let mut locate = |name: &Path, kinds: &[_]| {
        locate(name, kinds, disk).with_context(|| format!("cannot open {}", name.display()))
    };
    let mut image = image.clone();
    if let Some(application) = image.application.as_mut().map(Arc::make_mut) {
        application.path = match name == "-" {
            true => "Application".into(),
            false => locate(name, &[])?.path,
        };
        let kinds: Vec<_> = application.document_kinds().collect();
        for document in documents {
            application.documents.push(locate(document, &kinds)?);
        }
    }
    Ok(image)
}

/// A file that is outside the guest's folder is lent to it: it can be read there, but not written.
///
/// Unpacking often loses a file's type. Unless it is text, it then gets the first of `kinds`.
fn locate(name: &Path, kinds: &[[u8; 4]], disk: &mut Disk) -> anyhow::Result<Document> {
    let read = |path: &Path| reptil_text::read_bytes(path, MAX_FILE_BYTES);
    let holds_only_resources = |path| {
        let unpacked = read(path).map(|bytes| MacFile::unpack(&bytes));
        matches!(unpacked, Ok(Ok(Some((_, container)))) if !container.holds_data())
    };
    let owner = name
        .file_name()
        .and_then(|last| Container::owner_of(last.to_str()?));
    let owner = owner.filter(|_| holds_only_resources(name));
    let name = owner.map_or(name.into(), |owner| name.with_file_name(owner));
    let mut parts = companions(&name);
    if name.exists() || parts.is_empty() {
        parts.insert(0, name.clone());
    }

    let folder = fs::canonicalize(name.with_file_name("."))?;
    let is_inside = |part: &PathBuf| {
        fs::canonicalize(part).is_ok_and(|real| real.starts_with(disk.real_path()))
    };
    let home = folder
        .strip_prefix(disk.real_path())
        .ok()
        .filter(|_| parts.iter().all(is_inside))
        .map(Path::to_owned);
    let guest_path = |part: &Path| {
        let path = home
            .clone()
            .unwrap_or_default()
            .join(part.file_name().unwrap_or_default());
        let steps: Option<Vec<_>> = path.iter().map(|step| step.to_str()).collect();
        steps
            .map(|steps| steps.join("/"))
            .context("its name is not in Unicode")
    };
    let (mut kind, mut is_text) = (None, true);
    for part in &parts {
        let (bytes, path) = (read(part)?, guest_path(part)?);
        kind = kind.or(MacFile::unpack(&bytes)?
            .map(|(file, _)| file.kind())
            .filter(|&kind| kind != [0; 4]));
        is_text &= *part != name || bytes.is_empty() || reptil_text::looks_like_text(&bytes);
        inputs::note_document(part);
        if home.is_none() {
            if disk.is_offered(&path) {
                bail!("another file from outside the guest's folder has the same name");
            }
            disk.offer(&path, bytes);
        }
    }
    let likely = kinds.iter().copied().find(|&kind| kind != TEXT && !is_text);
    Ok(Document::new(
        guest_path(&name)?,
        kind.or(likely).unwrap_or(TEXT),
    ))
}
