//! Text that is safe to show.

/// Text from a guest or a file, made unable to steer a terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{FFFD}")
}

/// As [`printable`], with each run of blanks as one and none at the ends.
pub fn tidied(text: &str) -> String {
    printable(&text.split_whitespace().collect::<Vec<_>>().join(" "))
}
