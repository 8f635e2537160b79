//! What a command is given, and what it gives back.

use anyhow::{Context, bail};
use reptil_debug::{Debugger, Edit, Expression, InputLine, Motion};
use reptil_mac::layout::ADDRESS_SPACE;

use crate::{Moment, Sources, values};

/// What is watched if no length is given or known: one cell.
const WATCHED_BYTES: u32 = 2;

/// How many rows of memory or code one command may show.
pub(super) const MOST_ROWS: u32 = 1 << 16;

/// What commands leave for later ones.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The step that `mark` chose.
    pub mark: Option<Moment>,
    /// The address last given to `memory`.
    pub examined: Option<u32>,
    /// Whether a verb of the language is stopped at only for the user's own calls, unless `all`
    /// follows its name.
    pub prefers_users_calls: bool,
    pub(super) displays: Vec<(u32, Expression)>,
    pub(super) last_display: u32,
}

impl Settings {
    /// A line for each expression that `display` was given, with its value now.
    pub fn displayed(&self, debugger: &Debugger) -> Vec<String> {
        let line =
            |(id, it): &(u32, _)| format!("{id}: {it} = {}", values::displayed(debugger, it));
        self.displays.iter().map(line).collect()
    }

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
    File { name: String, bytes: Vec<u8> },
    Begun(Wait),
    Quit,
}

/// What is known of a motion that is under way.
#[derive(Default)]
pub(crate) struct Wait {
    pub(crate) is_bounded: bool,
    pub(crate) is_backtrace: bool,
    /// The language's line as it was, which is shown again only if it changes.
    pub(crate) seen: Option<InputLine>,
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

    /// As [`Self::lines`], with `none` in place of no lines.
    pub(super) fn lines_or(
        lines: impl IntoIterator<Item = String>,
        none: &str,
    ) -> anyhow::Result<Self> {
        let mut lines = lines.into_iter();
        let first = lines.next().unwrap_or(none.into());
        Self::lines([first].into_iter().chain(lines))
    }
}

impl Request<'_> {
    pub(super) fn start(self, motion: Motion) -> anyhow::Result<Effect> {
        self.start_with(motion, Wait::default())
    }

    pub(super) fn start_with(self, motion: Motion, wait: Wait) -> anyhow::Result<Effect> {
        let is_bounded = matches!(motion, Motion::Step(_) | Motion::GoTo(_));
        let thread = self.debugger.thread().filter(|_| motion != Motion::Word);
        let seen = thread.and_then(|thread| thread.line());
        self.debugger.start(motion)?;
        Ok(Effect::Begun(Wait {
            is_bounded,
            seen,
            ..wait
        }))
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
    let is_in_thousands = text.split(',').skip(1).all(|group| group.len() == 3);
    if is_in_thousands && let Ok(count) = text.replace(['_', ','], "").parse() {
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
    Ok((address, count as u32))
}

/// Reads `ADDRESS [BYTES]` to watch. A variable is watched whole.
pub(super) fn watched_bytes(debugger: &Debugger, text: &str) -> anyhow::Result<(u32, u32)> {
    let variable = debugger
        .address(text)
        .ok()
        .and_then(|it| debugger.symbols().variable(it));
    let usual = variable.map_or(WATCHED_BYTES, |it| it.addresses.len() as u32);
    address_and_count(debugger, text, usual, ADDRESS_SPACE)
}
