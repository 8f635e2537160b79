//! The host's files: one [`Folder`] for a guest, and the [`Draft`] by which any file is replaced.

mod draft;
mod folder;
mod names;

pub use draft::Draft;
pub use folder::Folder;
