//! Why a log cannot be read.

/// Why a log cannot be read.
#[derive(Debug, thiserror::Error)]
#[error("cannot read {name}: {cause}")]
pub struct ReadError {
    name: String,
    cause: String,
}

impl ReadError {
    pub(crate) fn new(name: &str, cause: impl ToString) -> Self {
        Self {
            name: name.into(),
            cause: reptil_text::printable(&cause.to_string()),
        }
    }
}
