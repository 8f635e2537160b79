//! The names that Windows would take for something other than a plain file of that name.

use std::io::{self, ErrorKind};
use std::path::Path;

/// Refuses a path whose last part this host cannot give to a file.
pub(crate) fn check(path: &Path) -> io::Result<()> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if cfg!(windows) && !suits_windows(&name) {
        let cause = "Windows cannot give a file that name";
        return Err(io::Error::new(ErrorKind::InvalidFilename, cause));
    }
    Ok(())
}

/// A colon would name a hidden stream of another file. A device's name, or a last dot or space,
/// would make a file that other programs can neither open nor delete.
fn suits_windows(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or(name);
    let stem = stem.trim_end().to_ascii_uppercase();
    let is_device = match stem.split_at_checked(3) {
        Some(("CON", "" | "IN$" | "OUT$") | ("PRN" | "AUX" | "NUL", "")) => true,
        Some(("COM" | "LPT", port)) => matches!(port.parse(), Ok('0'..='9' | '¹' | '²' | '³')),
        _ => false,
    };
    let is_barred = |character| character < ' ' || r#"<>:"|?*"#.contains(character);
    !is_device && !name.ends_with(['.', ' ']) && !name.contains(is_barred)
}

/// The cases are from Microsoft's "Naming Files, Paths, and Namespaces".
#[test]
fn windows_has_no_files_with_the_names_of_devices_or_streams() {
    for name in [
        "con",
        "NUL.txt",
        "aux .tar.gz",
        "COM1",
        "lpt²",
        "a:b",
        "why?",
        "end.",
        "end ",
        "a\r",
    ] {
        assert!(!suits_windows(name), "{name}");
    }
    for name in ["console", "COM", "COM10", "a.nul", "._con", ".hidden", "éé"] {
        assert!(suits_windows(name), "{name}");
    }
}
