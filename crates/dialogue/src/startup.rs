//! The texts that the guest runs before its first prompt, and their arguments.

/// The guest reads a text whole into its 2 MB heap.
pub const MAX_TEXT_BYTES: usize = 2_000_000;

/// The guest keeps a text's title in a string, which holds 255 bytes.
const MAX_TITLE_BYTES: usize = 250;

/// An argument must fit in a string too.
const MAX_ARGUMENT_BYTES: usize = 255;
const MAX_ARGUMENTS: usize = 255;

/// Why a text cannot be given to the guest.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TextError {
    /// The file with this title holds no text.
    #[error("cannot read {0}")]
    NotText(String, #[source] reptil_text::Error),
    /// The text with this title is over [`MAX_TEXT_BYTES`].
    #[error("{0} is larger than the limit of {MAX_TEXT_BYTES} bytes")]
    TooLarge(String),
    /// The argument with this number does not fit in a string.
    #[error("argument {0} is longer than the limit of {MAX_ARGUMENT_BYTES} bytes")]
    LongArgument(usize),
    /// There are more arguments than the guest looks for.
    #[error("a script can have at most {MAX_ARGUMENTS} arguments")]
    ManyArguments,
}

/// The name and contents of the file that makes the guest run `bytes` as its `number`th text,
/// counted from 1. Its messages call the text `title`.
pub fn startup_file(
    number: usize,
    title: &str,
    bytes: &[u8],
) -> Result<(String, Vec<u8>), TextError> {
    let mut title = title.replace(char::is_control, "?");
    if let Some(excess) = title.len().checked_sub(MAX_TITLE_BYTES) {
        title = format!("...{}", &title[title.ceil_char_boundary(excess)..]);
    }
    match reptil_text::decode(bytes) {
        Err(cause) => Err(TextError::NotText(title, cause)),
        Ok(text) if text.len() > MAX_TEXT_BYTES => Err(TextError::TooLarge(title)),
        Ok(text) => Ok((format!("/{number}"), format!("{title}\n{text}").into())),
    }
}

/// The name and contents of the file that holds a script's `number`th argument, counted from 1.
pub fn argument_file(number: usize, text: &str) -> Result<(String, Vec<u8>), TextError> {
    match text.len() {
        _ if number > MAX_ARGUMENTS => Err(TextError::ManyArguments),
        0..=MAX_ARGUMENT_BYTES => Ok((format!("/a{number}"), text.into())),
        _ => Err(TextError::LongArgument(number)),
    }
}
