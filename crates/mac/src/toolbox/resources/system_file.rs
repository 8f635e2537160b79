//! The system's own resources, which are our drawings: cursors, the alerts' icons and patterns.

use std::sync::LazyLock;

use reptil_resources::{Fork, Resource};

use crate::toolbox::graphics::{Ink, artwork};
use crate::toolbox::quickdraw::cursor;

/// From number 1.
const CURSORS: [&str; 4] = ["beam", "cross", "plus", "hourglass"];
/// From number 0.
const ICONS: [&str; 3] = ["stop", "note", "caution"];

const DESKTOP_PATTERN: i16 = 16;
const LISTED_PATTERNS: u8 = 38;

pub(super) fn fork() -> Fork {
    static FORK: LazyLock<Fork> = LazyLock::new(|| {
        let cursors = (1..)
            .zip(CURSORS)
            .map(|(id, name)| Resource::new(*b"CURS", id, &cursor::drawing(name)));
        let icons = (0..)
            .zip(ICONS)
            .map(|(id, name)| Resource::new(*b"ICON", id, &icon(name)));
        let mut fork = Fork::default();
        fork.resources.extend(cursors.chain(icons));
        fork.resources
            .push(Resource::new(*b"PAT ", DESKTOP_PATTERN, &Ink::GRAY.pattern));
        fork.resources
            .push(Resource::new(*b"PAT#", 0, &pattern_list()));
        fork
    });
    FORK.clone()
}

/// A drawing of 16 pixels a side, at twice its size.
fn icon(name: &str) -> Vec<u8> {
    let doubled = |row: &str| {
        row.chars()
            .fold(0_u32, |bits, c| bits << 2 | if c == '#' { 3 } else { 0 })
    };
    artwork::rows(name)
        .flat_map(|row| [doubled(row); 2])
        .flat_map(u32::to_be_bytes)
        .collect()
}

/// Greys by ordered dither: from black to white at number 20, as in Apple's list, and back.
fn pattern_list() -> Vec<u8> {
    let threshold = |h: u8, v: u8| {
        (0..3).fold(0, |sum, bit| {
            sum << 2 | ((h ^ v) >> bit & 1) << 1 | v >> bit & 1
        })
    };
    let row =
        |level: u8, v| (0..8).fold(0, |bits, h| bits << 1 | u8::from(threshold(h, v) < level));
    let levels = (0..LISTED_PATTERNS).map(|index| (u32::from(index.abs_diff(19)) * 64 / 19) as u8);
    let patterns = levels.flat_map(|level| (0..8).map(move |v| row(level, v)));
    [0, LISTED_PATTERNS].into_iter().chain(patterns).collect()
}
