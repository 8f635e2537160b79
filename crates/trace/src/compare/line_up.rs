//! Finds where in a run a reference starts.
//!
//! The first record alone may fit in many places, above all when it is only an address in an inner
//! loop. So each place is tried against the records that follow too.

use std::ops::Range;

use super::cursor::Cursor;
use super::outcome::Verdict;
use super::rules::{Options, unequal};
use super::window::Window;
use crate::{Entry, Fields, ReadError};

/// A loop may repeat in `actual` and not in the reference, if only that has the registers. Many
/// places then agree for long, so the search ends after this many comparisons.
const MOST_COMPARISONS: usize = 200_000_000;

/// Leaves `actual` at the place where most of the reference's start agrees, the earliest if there
/// are several. If the first record fits nowhere, returns the verdict that says so.
pub(super) fn line_up(
    reference: &mut Cursor,
    actual: &mut Cursor,
    options: &Options,
) -> Result<Option<Verdict>, ReadError> {
    let mut window = Window::of(reference)?;
    let first = window.entries[0].clone();
    let mut best = with_wrong_first_address(&window.entries, actual)?;
    let mut closest: Option<Fields> = None;
    let (mut searched, mut comparisons) = (0, 0);
    while let Some(candidate) = actual.peek(0)?
        && candidate.index < options.search_limit
        && comparisons < MOST_COMPARISONS
    {
        searched = candidate.index + 1;
        if candidate.record.pc() == first.record.pc() {
            let differing = unequal(&first, candidate, options.ignore);
            let (place, most) = (candidate.index, best.as_ref().map_or(0, |it| it.0));
            if !differing.is_empty() {
                let count = |fields: &Fields| fields.iter().count();
                closest = closest.into_iter().chain([differing]).min_by_key(count);
            } else if first_misfit(&window, most..most + 1, actual, options)?.is_none() {
                // It fits where the best place so far failed, so it may be better.
                let unknown = window.known_to_agree(place)..window.entries.len();
                let Some((agreed, used)) = first_misfit(&window, unknown.clone(), actual, options)?
                else {
                    return Ok(None);
                };
                window.note_agreement(place, agreed);
                comparisons += agreed - unknown.start;
                if agreed > most {
                    best = Some((agreed, actual.ahead.iter().take(used).cloned().collect()));
                }
            }
        }
        actual.ahead.pop_front();
    }
    let Some((_, entries)) = best else {
        return Ok(Some(Verdict::NotFound {
            first: first.into(),
            searched,
            closest,
        }));
    };
    // The comparison will meet the misfit among these, so it never reads on from the source.
    actual.ahead = entries.into();
    Ok(None)
}

/// The reference may start with `actual` after all, and have a wrong address in its first record.
/// If the next addresses agree, gives their number and the entries that the report needs.
fn with_wrong_first_address(
    window: &[Entry],
    actual: &mut Cursor,
) -> Result<Option<(usize, Vec<Entry>)>, ReadError> {
    let mut agreed = 0;
    while let Some(expected) = window.get(agreed + 1)
        && actual
            .peek(agreed + 1)?
            .is_some_and(|entry| entry.record.pc() == expected.record.pc())
    {
        agreed += 1;
    }
    Ok((agreed > 0).then(|| (agreed, actual.ahead.iter().take(2).cloned().collect())))
}

/// The first of these entries of `window` that does not agree with what lies ahead in `actual`, and
/// how many of `actual`'s a report of that needs.
fn first_misfit(
    window: &Window,
    positions: Range<usize>,
    actual: &mut Cursor,
    options: &Options,
) -> Result<Option<(usize, usize)>, ReadError> {
    let start = actual.ahead[0].index;
    let first = start + window.offset(positions.start);
    let mut distance = actual.ahead.partition_point(|entry| entry.index < first);
    for position in positions {
        let (expected, index) = (&window.entries[position], start + window.offset(position));
        if !fits(expected, index, &mut distance, actual, options)? {
            // One more lets the report see a gap.
            actual.peek(distance + 1)?;
            return Ok(Some((position, distance + 2)));
        }
    }
    Ok(None)
}

/// Moves `distance` on to `actual`'s entry at `index`, and tells if that agrees or is folded away.
fn fits(
    expected: &Entry,
    index: u64,
    distance: &mut usize,
    actual: &mut Cursor,
    options: &Options,
) -> Result<bool, ReadError> {
    while let Some(entry) = actual.peek(*distance)? {
        if entry.index >= index {
            return Ok(entry.index > index || unequal(expected, entry, options.ignore).is_empty());
        }
        *distance += 1;
    }
    Ok(false)
}
