//! Finds where in a run a reference starts.
//!
//! The first record alone may fit in many places, above all when it is only an address in an inner
//! loop. So each place is tried against the records that follow too.

use super::cursor::Cursor;
use super::outcome::Verdict;
use super::rules::{Options, unequal};
use crate::{Entry, Fields, ReadError};

/// The instructions that must agree for a place to be taken at once.
const WINDOW: u64 = 1 << 15;

/// In nested loops many places agree for long, so the search ends after this many comparisons.
const MOST_COMPARISONS: usize = 200_000_000;

/// Leaves `actual` at the place where most of the reference's start agrees, the earliest if there
/// are several. If the first record fits nowhere, returns the verdict that says so.
pub(super) fn line_up(
    reference: &mut Cursor,
    actual: &mut Cursor,
    options: &Options,
) -> Result<Option<Verdict>, ReadError> {
    let window = window(reference)?;
    let first = &window[0];
    let mut best = with_wrong_first_address(&window, actual)?;
    let mut closest: Option<Fields> = None;
    let (mut searched, mut comparisons) = (0, 0);
    while let Some(candidate) = actual.peek(0)?
        && candidate.index < options.search_limit
        && comparisons < MOST_COMPARISONS
    {
        searched = candidate.index + 1;
        if candidate.record.pc() == first.record.pc() {
            let differing = unequal(first, candidate, options.ignore);
            let most = best.as_ref().map_or(0, |(most, _)| *most);
            if !differing.is_empty() {
                let count = |fields: &Fields| fields.iter().count();
                closest = closest.into_iter().chain([differing]).min_by_key(count);
            } else if may_beat(most, &window, actual, options)? {
                let Some((agreed, used)) = first_misfit(&window, actual, options)? else {
                    return Ok(None);
                };
                comparisons += used;
                if agreed > most {
                    best = Some((agreed, actual.ahead.iter().take(used).cloned().collect()));
                }
            }
        }
        actual.ahead.pop_front();
    }
    let Some((_, entries)) = best else {
        let first = Box::new(first.clone());
        return Ok(Some(Verdict::NotFound {
            first,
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

/// The reference's first entries, up to anything that looking ahead cannot follow.
fn window(reference: &mut Cursor) -> Result<Vec<Entry>, ReadError> {
    let mut window: Vec<Entry> = Vec::new();
    while let Some(entry) = reference.peek(window.len())?
        && window.first().is_none_or(|first| {
            entry.index - first.index < WINDOW && entry.interrupt.is_none() && !entry.may_follow_gap
        })
    {
        window.push(entry.clone());
    }
    Ok(window)
}

/// Whether the entry of `window` at which the best place so far failed fits here. In a loop every
/// pass agrees up to there, so this spares comparing all those before it.
fn may_beat(
    most: usize,
    window: &[Entry],
    actual: &mut Cursor,
    options: &Options,
) -> Result<bool, ReadError> {
    let index = actual.ahead[0].index + (window[most].index - window[0].index);
    let mut distance = actual.ahead.partition_point(|entry| entry.index < index);
    fits(&window[most], index, &mut distance, actual, options)
}

/// How many entries of `window` agree with what lies ahead in `actual`, and how many of `actual`'s
/// it took to tell; `None` if all agree.
fn first_misfit(
    window: &[Entry],
    actual: &mut Cursor,
    options: &Options,
) -> Result<Option<(usize, usize)>, ReadError> {
    let start = actual.ahead[0].index;
    let mut distance = 0;
    for (agreed, expected) in window.iter().enumerate() {
        let index = start + (expected.index - window[0].index);
        if !fits(expected, index, &mut distance, actual, options)? {
            // One more lets the report see a gap.
            actual.peek(distance + 1)?;
            return Ok(Some((agreed, distance + 2)));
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
