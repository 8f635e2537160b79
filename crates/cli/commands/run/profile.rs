//! `reptil run --profile`: the calls and cycles of each verb, or else each routine, as a table.

use std::fmt::Display;
use std::io::{self, Write};

use reptil_debug::{Profile, RoutineProfile};
use reptil_mac::{Host, Image, Limit, Machine, Stop};
use reptil_symbols::Symbols;
use reptil_text::printable;

pub(super) enum Costs {
    Verbs(Profile),
    Routines(RoutineProfile),
}

/// Runs a machine that has just booted `image` until it stops.
pub(super) fn run(
    machine: &mut Machine,
    image: &Image,
    host: &mut dyn Host,
    limit: Limit,
) -> (Costs, Stop) {
    match Profile::of_run(machine, image, host, limit) {
        Ok((profile, stop)) => (Costs::Verbs(profile), stop),
        // It has no kernel, and nothing has run.
        Err(_) => {
            let (profile, stop) = RoutineProfile::of_run(machine, &image.symbols, host, limit);
            (Costs::Routines(profile), stop)
        }
    }
}

/// `cycles` is the length of the whole run.
pub(super) fn write_table(
    costs: &Costs,
    symbols: &Symbols,
    cycles: u64,
    out: &mut dyn Write,
) -> io::Result<()> {
    let share = |part: u64| {
        format!(
            "{part:>12} {:>5.1}%",
            100.0 * part as f64 / cycles.max(1) as f64
        )
    };
    let mut row = |calls: &dyn Display, own: &str, total: &str, name: &str| {
        writeln!(out, "{calls:>11} {own:>19} {total:>19}  {name}")
    };
    let profile = match costs {
        Costs::Verbs(profile) => profile,
        Costs::Routines(profile) => {
            row(&"calls", "own cycles", "with callees", "routine")?;
            for it in &profile.routines {
                let label = symbols
                    .place(it.address)
                    .map(|place| printable(&place.to_string()));
                let name = label.unwrap_or_else(|| format!("${:06X}", it.address));
                row(&it.calls, &share(it.own), &share(it.total), &name)?;
            }
            return row(&"", &share(cycles), "", "(the whole run)");
        }
    };
    row(&"calls", "own cycles", "with Next, callees", "verb")?;
    for verb in &profile.verbs {
        let own = if verb.own == 0 {
            String::new()
        } else {
            share(verb.own)
        };
        row(
            &verb.calls,
            &own,
            &share(verb.total),
            &printable(&verb.name),
        )?;
    }
    let calls: u64 = profile.verbs.iter().map(|verb| verb.calls).sum();
    row(&calls, &share(profile.next), "", "(Next)")?;
    row(&"", &share(profile.startup), "", "(before the first token)")?;
    row(&"", &share(cycles), "", "(the whole run)")
}
