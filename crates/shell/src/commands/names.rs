//! The command that lists a program's names.

use std::collections::HashSet;

use anyhow::{bail, ensure};
use reptil_debug::Debugger;
use reptil_text::{did_you_mean, printable};

use super::request::{Effect, Request};

pub(super) fn symbols(request: Request) -> anyhow::Result<Effect> {
    let all = names(request.debugger);
    ensure!(!all.is_empty(), "this program has no symbols");
    let wanted = request.text.to_uppercase();
    let fitting = all
        .iter()
        .filter(|(_, name, _)| name.to_uppercase().contains(&wanted));
    let lines =
        fitting.map(|(place, name, kind)| format!("{place:<8} {:<24} {kind}", printable(name)));
    let lines: Vec<_> = lines.collect();
    match did_you_mean(request.text, all.iter().map(|(_, name, _)| &**name)) {
        _ if !lines.is_empty() => Effect::lines(lines),
        Some(close) => bail!(
            "no name has `{:.40}` in it; did you mean `{}`?",
            request.text,
            printable(close)
        ),
        None => Effect::lines([format!("No name has `{:.40}` in it.", request.text)]),
    }
}

/// The place, the name and the kind of every label, global and verb.
fn names(debugger: &Debugger) -> Vec<(String, String, String)> {
    let symbols = debugger.symbols();
    let labels = symbols.labels().map(|(name, address)| {
        let kind = match symbols.extent(address).filter(|it| it.name == name) {
            Some(it) if it.is_function => format!("function, {} bytes", it.addresses.len()),
            Some(it) => format!("variable, {} bytes", it.addresses.len()),
            None => String::new(),
        };
        (format!("${address:06X}"), name.into(), kind)
    });
    let globals = symbols.globals();
    let globals =
        globals.map(|(name, offset)| (format!("A5{offset:+}"), name.into(), "global".into()));
    let verbs = debugger.thread().map(|thread| thread.verbs());
    let verbs = verbs
        .filter(|it| it.is_language())
        .into_iter()
        .flat_map(|it| it.all());
    let verbs = verbs.map(|verb| (format!("${:06X}", verb.code), verb.name, "verb".into()));
    let verbs: Vec<_> = verbs.collect();
    // The system's verbs have labels too.
    let places: HashSet<_> = verbs.iter().map(|(place, ..)| place).collect();
    let labels = labels.filter(|(place, ..)| !places.contains(place));
    let others: Vec<_> = labels.chain(globals).collect();
    [others, verbs].concat()
}
