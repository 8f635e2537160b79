//! What a command is given, and what it gives back.

use anyhow::{Context, bail};
use reptil_debug::{Debugger, Edit, Motion};
use reptil_mac::layout::ADDRESS_SPACE;

use crate::{Moment, Sources};

/// What is watched if no length is given: one cell.
pub(super) const WATCHED_BYTES: u32 = 2;

/// What commands leave for later ones.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The step that `mark` chose.
    pub mark: Option<Moment>,
    /// The address last given to `memory`.
    pub examined: Option<u32>,
}

impl Settings {
    /// The memory that is being looked at: the 68000's stack, until `memory` chooses other.
    pub fn memory_start(&self, debugger: &Debugger) -> u32 {
        self.examined.unwrap_or(debugger.cpu().registers().a[7])
    }
}

pub(super) struct Request<'a> {
    pub(super) debugger: &'a mut Debugger,
    pub(super) sources: &'a Sources,
    pub(super) settings: &'a mut Settings,
    /// All that follows the command's name.
    pub(super) text: &'a str,
}

/// What a command leaves for the shell to do.
pub(crate) enum Effect {
    Text(String),
    Edits(Vec<Edit>),
    Begun(Wait),
    Quit,
}

/// What is known of a motion that is under way.
#[derive(Default)]
pub(crate) struct Wait {
    pub(crate) is_bounded: bool,
    /// What to say if it arrives.
    pub(crate) on_arrival: Option<String>,
    /// The name that it is to reach, if no label or verb had that when it began.
    pub(crate) unknown_goal: Option<String>,
}

impl Effect {
    pub(super) fn nothing() -> anyhow::Result<Self> {
        Ok(Self::Text(String::new()))
    }

    pub(super) fn lines(lines: impl IntoIterator<Item = String>) -> anyhow::Result<Self> {
        let lines = lines.into_iter().map(|line| line.trim_end().to_owned());
        Ok(Self::Text(lines.collect::<Vec<_>>().join("\n")))
    }
}

impl Request<'_> {
    pub(super) fn start(self, motion: Motion) -> anyhow::Result<Effect> {
        self.start_with(motion, Wait::default())
    }

    pub(super) fn start_with(self, motion: Motion, wait: Wait) -> anyhow::Result<Effect> {
        let is_bounded = matches!(motion, Motion::Step(_) | Motion::GoTo(_));
        self.debugger.start(motion)?;
        Ok(Effect::Begun(Wait { is_bounded, ..wait }))
    }

    /// The count that the command was given, or 1.
    pub(super) fn count(&self) -> anyhow::Result<u64> {
        if self.text.is_empty() {
            Ok(1)
        } else {
            count(self.debugger, self.text)
        }
    }
}

/// Plain digits are decimal here even after a zero, for a count is never pasted from a register.
pub(super) fn count(debugger: &Debugger, text: &str) -> anyhow::Result<u64> {
    if let Ok(count) = text.replace(['_', ','], "").parse() {
        return Ok(count);
    }
    let value = debugger.parse(text)?.value(debugger.cpu())?;
    u64::try_from(value)
        .ok()
        .with_context(|| format!("a count cannot be negative, as {text} is"))
}

/// Reads `ADDRESS [COUNT]`, where the count is from 1 to `most`.
pub(super) fn address_and_count(
    debugger: &Debugger,
    text: &str,
    usual: u32,
    most: u32,
) -> anyhow::Result<(u32, u32)> {
    let (address, count) = match (
        debugger.address(text),
        text.rsplit_once(char::is_whitespace),
    ) {
        (Ok(address), _) => (address, usual.into()),
        (Err(_), Some((address, last))) => (
            debugger.address(address.trim_end())?,
            count(debugger, last)?,
        ),
        (Err(error), None) => return Err(error.into()),
    };
    if !(1..=most.into()).contains(&count) {
        bail!("the count must be from 1 to {most}, not {count}");
    }
    Ok((address % ADDRESS_SPACE, count as u32))
}
