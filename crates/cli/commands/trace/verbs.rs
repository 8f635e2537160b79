//! `reptil trace --verbs`: one line for each call of a verb, indented under its caller.

use std::io::{self, Write};

use reptil_debug::{Call, Calls};
use reptil_mac::{Host, Limit, Machine, Stop};
use reptil_shell::listing::describe;
use reptil_shell::report::cells;
use reptil_text::printable;

/// Calls that are deeper than this show their depth as a number.
const MOST_INDENT: usize = 24;

/// A line that waits for the next call to tell what it cost.
struct Pending {
    call: Call,
    text: String,
    stack: String,
}

/// Writes at most `count` calls, and gives the reason why there are no more.
pub(super) fn write_tree(
    calls: &mut Calls,
    machine: &mut Machine,
    host: &mut dyn Host,
    limit: Limit,
    mut count: u64,
    out: &mut dyn Write,
) -> io::Result<Stop> {
    let mut pending: Option<Pending> = None;
    // The depth of the first line, which is the left margin until the run comes out of it.
    let mut margin = None;
    loop {
        let next = calls.next_call(machine, host, limit);
        let now = next
            .as_ref()
            .map_or_else(|_| calls.end_of_last(machine), |call| call.start);
        if let Some(Pending { call, text, stack }) = pending.take() {
            let ended = calls.returned().iter().map(|verb| {
                format!(
                    "  {} took {}",
                    printable(&verb.name),
                    now.saturating_sub(verb.start)
                )
            });
            let (cost, ended) = (now.saturating_sub(call.start), ended.collect::<String>());
            writeln!(
                out,
                "{:>10} {cost:>6}  {text:<36} {stack}{ended}",
                call.start
            )?;
        }
        let call = match next {
            Ok(_) if count == 0 => return Ok(Stop::Limit),
            Ok(call) => call,
            Err(stop) => return Ok(stop),
        };
        if margin.is_none() {
            writeln!(
                out,
                "{:>10} {:>6}  {:<36} P-stack before",
                "cycle", "cost", "verb"
            )?;
        }
        let left = call.depth.min(margin.unwrap_or(call.depth));
        margin = Some(left);
        count -= 1;
        let thread = calls.thread(machine);
        let token = thread.as_ref().zip(call.token_at).map(|(thread, address)| {
            let verbs = thread.verbs();
            describe(&verbs, &verbs.step(address))
        });
        let name = token.unwrap_or_else(|| printable(&call.name));
        let text = match call.depth - left {
            depth @ ..=MOST_INDENT => format!("{:1$}{name}", "", 2 * depth),
            depth => format!("{depth:>0$} {name}", 2 * MOST_INDENT),
        };
        let stack = thread.as_ref().map(cells).unwrap_or_default();
        pending = Some(Pending { call, text, stack });
    }
}
