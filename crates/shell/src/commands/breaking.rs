//! Commands that set breakpoints.

use anyhow::{Context, bail, ensure};
use reptil_cpu::{Exception, WatchKind, Watchpoint};
use reptil_debug::{Breakpoint, Debugger, Error, Trigger};
use reptil_text::{did_you_mean, printable};
use reptil_traps::Trap;

use super::request::{Effect, Request, count, watched_bytes};
use crate::report;

/// Every stop of the processor is held against each of them.
const MOST_BREAKPOINTS: usize = 1000;

/// The vectors after this one have numbers for names.
const LAST_NAMED_VECTOR: u8 = 47;

pub(super) fn at_place(request: Request, is_temporary: bool) -> anyhow::Result<Effect> {
    let prefers_users = request.settings.prefers_users_calls;
    add(request, is_temporary, |debugger, text| {
        place(debugger, text, prefers_users)
    })
}

pub(super) fn watch(request: Request, kind: WatchKind) -> anyhow::Result<Effect> {
    add(request, false, |debugger, text| {
        // `watch A0` means the memory there, but nobody means that by `watch D0`.
        let register = text.strip_prefix("$d").or(text.strip_prefix(['d', 'D']));
        ensure!(
            !matches!(register.map(str::as_bytes), Some([b'0'..=b'7'])),
            "only memory can be watched; for a register, use `break PLACE if CONDITION`"
        );
        let (address, length) = watched_bytes(debugger, text)?;
        Ok(Trigger::Access(Watchpoint {
            address,
            length,
            kind,
        }))
    })
}

pub(super) fn catch(request: Request) -> anyhow::Result<Effect> {
    add(request, false, |_, text| event(text))
}

/// Reads `SUBJECT [if CONDITION] [count N]`.
fn add(
    request: Request,
    is_temporary: bool,
    subject: impl Fn(&Debugger, &str) -> anyhow::Result<Trigger>,
) -> anyhow::Result<Effect> {
    let debugger = request.debugger;
    ensure!(
        debugger.breakpoints().count() < MOST_BREAKPOINTS,
        "at most {MOST_BREAKPOINTS} breakpoints can be set; `delete` removes some"
    );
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
    (breakpoint.count, breakpoint.is_temporary) = (hit, is_temporary);
    if let [_, condition @ ..] = condition {
        breakpoint.condition = Some(debugger.parse(&condition.join(" "))?);
    }
    let id = debugger.add(breakpoint);
    let breakpoint = debugger
        .breakpoint(id)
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
    if let (Trigger::UsersCall(name), [_]) = (&breakpoint.trigger, named)
        && !breakpoint.is_pending
    {
        text += &format!(
            "; `break {} all` stops in the system's too",
            printable(name)
        );
    }
    Ok(Effect::Text(text))
}

/// A label, a verb, an address, a source line or a trap. `mine` or `all` may follow a verb.
pub(super) fn place(
    debugger: &Debugger,
    text: &str,
    prefers_users: bool,
) -> anyhow::Result<Trigger> {
    let (name, callers) = text.rsplit_once(char::is_whitespace).unwrap_or_default();
    let (text, is_users) = match &*callers.to_lowercase() {
        "mine" => (name.trim_end(), Some(true)),
        "all" => (name.trim_end(), Some(false)),
        _ => (text, None),
    };
    let is_verb = |name: &str| {
        // Until the language has started, a verb is known only by the label of its status word.
        let symbols = debugger.symbols();
        let is_code = symbols
            .address(name)
            .is_some_and(|it| symbols.data(it).is_none());
        debugger.is_language() && (!is_code || debugger.verb(name).is_ok())
    };
    match any_place(debugger, text)? {
        Trigger::Name(name) if is_users.unwrap_or(prefers_users) && is_verb(&name) => {
            Ok(Trigger::UsersCall(name))
        }
        _ if is_users == Some(true) => {
            bail!("`mine` can follow only a verb of the REPTIL language")
        }
        trigger => Ok(trigger),
    }
}

fn any_place(debugger: &Debugger, text: &str) -> anyhow::Result<Trigger> {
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
        Trigger::Name(name)
            if (debugger.symbols().address(&name))
                .is_some_and(|it| debugger.symbols().variable(it).is_some()) =>
        {
            bail!("`{name}` is a variable; `watch {name}` stops when it is written")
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
