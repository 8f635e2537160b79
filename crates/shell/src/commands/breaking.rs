//! Commands that set, list and remove breakpoints.

use anyhow::{Context, bail, ensure};
use reptil_cpu::{Exception, WatchKind, Watchpoint};
use reptil_debug::{Breakpoint, Debugger, Error, Trigger};
use reptil_mac::layout::ADDRESS_SPACE;
use reptil_text::did_you_mean;
use reptil_traps::Trap;

use super::request::{Effect, Request, WATCHED_BYTES, address_and_count, count};
use crate::{printable, report};

/// The vectors after this one have numbers for names.
const LAST_NAMED_VECTOR: u8 = 47;

pub(super) fn at_place(request: Request) -> anyhow::Result<Effect> {
    add(request, place)
}

pub(super) fn watch(request: Request, kind: WatchKind) -> anyhow::Result<Effect> {
    add(request, |debugger, text| {
        // `watch A0` means the memory there, but nobody means that by `watch D0`.
        let register = text.strip_prefix("$d").or(text.strip_prefix(['d', 'D']));
        ensure!(
            !matches!(register.map(str::as_bytes), Some([b'0'..=b'7'])),
            "only memory can be watched; for a register, use `break PLACE if CONDITION`"
        );
        let (address, length) = address_and_count(debugger, text, WATCHED_BYTES, ADDRESS_SPACE)?;
        Ok(Trigger::Access(Watchpoint {
            address,
            length,
            kind,
        }))
    })
}

pub(super) fn catch(request: Request) -> anyhow::Result<Effect> {
    add(request, |_, text| event(text))
}

/// Reads `SUBJECT [if CONDITION] [count N]`.
fn add(
    request: Request,
    subject: impl Fn(&Debugger, &str) -> anyhow::Result<Trigger>,
) -> anyhow::Result<Effect> {
    let debugger = request.debugger;
    let words: Vec<_> = request.text.split_whitespace().collect();
    // The first word is the subject even if it is `if` or `count`, for a verb may be called so.
    let find = |words: &[&str], key| {
        Some(
            1 + words[1..]
                .iter()
                .position(|word| word.eq_ignore_ascii_case(key))?,
        )
    };
    let (words, hit) = match words[..] {
        [_, .., key, number]
            if key.eq_ignore_ascii_case("count") && find(&words, "if") != Some(words.len() - 3) =>
        {
            (&words[..words.len() - 2], count(debugger, number)?)
        }
        _ => (&words[..], 1),
    };
    ensure!(hit > 0, "hits are counted from 1");
    let (named, condition) = words.split_at(find(words, "if").unwrap_or(words.len()));

    let mut breakpoint = Breakpoint::new(subject(debugger, &named.join(" "))?);
    breakpoint.count = hit;
    if let [_, condition @ ..] = condition {
        breakpoint.condition = Some(debugger.parse(&condition.join(" "))?);
    }
    let id = debugger.add(breakpoint);
    let (_, breakpoint) = debugger
        .breakpoints()
        .last()
        .context("the breakpoint was not kept")?;
    let mut text = format!(
        "Breakpoint {id} at {}",
        report::breakpoint(debugger, breakpoint)
    );
    if breakpoint.is_pending
        && let Err(Error::UnknownName {
            close: Some(close), ..
        }) = debugger.verb(named[0])
    {
        text += &format!(" (or did you mean `{}`?)", printable(&close));
    }
    Ok(Effect::Text(text))
}

/// A label, a verb, an address or a trap.
pub(super) fn place(debugger: &Debugger, text: &str) -> anyhow::Result<Trigger> {
    if text.starts_with('_')
        && debugger.address(text).is_err()
        && let Ok(trap) = event(text)
    {
        return Ok(trap);
    }
    match debugger.place(text)? {
        Trigger::Address(address) if address % 2 == 1 => {
            bail!("no instruction starts at the odd address ${address:06X}")
        }
        trigger => Ok(trigger),
    }
}

/// A trap or an exception.
fn event(text: &str) -> anyhow::Result<Trigger> {
    let mut known = vec![
        ("traps".to_owned(), Trigger::Trap(None)),
        ("exceptions".to_owned(), Trigger::Exception(None)),
    ];
    for vector in 2..=LAST_NAMED_VECTOR {
        known.push((Exception::name(vector), Trigger::Exception(Some(vector))));
    }
    for &trap in Trap::ALL {
        let names = trap.spellings();
        known.extend(names.map(|name| (format!("_{name}"), Trigger::Trap(Some(trap)))));
    }
    let is_meant = |name: &str| {
        name.trim_start_matches('_')
            .eq_ignore_ascii_case(text.trim_start_matches('_'))
    };
    if let Some((_, trigger)) = known.iter().find(|(name, _)| is_meant(name)) {
        return Ok(trigger.clone());
    }
    if let Ok(vector) = text.parse() {
        return Ok(Trigger::Exception(Some(vector)));
    }
    let names = || known.iter().map(|(name, _)| name.as_str());
    let begins = |name: &&str| name.to_lowercase().starts_with(&text.to_lowercase());
    match did_you_mean(text, names()).or_else(|| names().find(begins)) {
        Some(close) => bail!("there is no trap or exception `{text}`; did you mean `{close}`?"),
        None => bail!(
            "there is no trap or exception `{text:.40}`; give one such as _Write, address error \
             or TRAP #0, a vector's number, `traps` or `exceptions`"
        ),
    }
}

pub(super) fn list(request: Request) -> anyhow::Result<Effect> {
    let debugger = &*request.debugger;
    let lines = debugger.breakpoints().map(|(id, breakpoint)| {
        format!(
            "{id:>2}  {}; hits: {}",
            report::breakpoint(debugger, breakpoint),
            breakpoint.hits
        )
    });
    let text = lines.collect::<Vec<_>>().join("\n");
    Ok(Effect::Text(if text.is_empty() {
        "No breakpoint is set.".into()
    } else {
        text
    }))
}

pub(super) fn delete(request: Request) -> anyhow::Result<Effect> {
    let all: Vec<_> = request.debugger.breakpoints().map(|(id, _)| id).collect();
    let known = |word: &str| {
        let id = word.parse().ok().filter(|id| all.contains(id));
        id.with_context(|| {
            format!("no breakpoint has the number `{word:.40}`; `breakpoints` lists them")
        })
    };
    let named = request
        .text
        .split_whitespace()
        .map(known)
        .collect::<anyhow::Result<Vec<u32>>>()?;
    for &id in if named.is_empty() { &all } else { &named } {
        request.debugger.remove(id);
    }
    Effect::nothing()
}
