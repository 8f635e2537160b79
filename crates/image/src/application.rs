//! A Macintosh application as an image: its code, labelled by segment and with its MacsBug names.

use std::sync::Arc;

use reptil_resources::{Application, CodeSegment, Error};

use crate::{Image, LoadError, Segment, flat};

/// `None` if `file` is no Macintosh file.
pub(crate) fn parse(file: &[u8]) -> Result<Option<Image>, LoadError> {
    let application = match Application::parse(file) {
        // Any bytes may be a reset vector, so an archive's mark is only a better excuse.
        Err(Error::Archive { .. }) if flat::parse(file).is_ok() => None,
        parsed => parsed?,
    };
    let Some(application) = application else {
        return Ok(None);
    };
    let mut image = Image {
        entry: application.entry,
        ..Image::default()
    };
    for code in &application.segments {
        let segment = Segment::new(code.address, &code.bytes, 0)?;
        let (symbols, start) = (&mut image.symbols, segment.address);
        symbols.add_area(&format!("CODE{}", code.id), start..segment.end);
        symbols.add_data(start..start + CodeSegment::HEADER_BYTES);
        for routine in code.routines() {
            symbols.add_label(&routine.name, routine.address);
            symbols.add_data(routine.trailer);
        }
        image.segments.push(segment);
    }
    image.application = Some(Arc::new(application));
    Ok(Some(image))
}
