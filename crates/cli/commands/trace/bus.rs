//! `reptil trace --bus`: a line for each bus cycle, under its instruction.

use std::io::{self, Write};

use reptil_cpu::{AccessKind, BusCycle};

/// Which bus cycles to show.
#[derive(clap::ValueEnum, Clone, Copy, PartialEq)]
pub(super) enum Shown {
    /// Every cycle, with its clock, function code and strobes
    All,
    /// Only the reads and writes of data
    Data,
}

/// Writes the line of a cycle whose instruction began at the clock `start`, if it is shown.
pub(super) fn write(
    cycle: &BusCycle,
    start: u64,
    shown: Shown,
    out: &mut impl Write,
) -> io::Result<()> {
    let purpose = match cycle.kind {
        _ if cycle.function_code == BusCycle::ACKNOWLEDGE => "iack",
        AccessKind::Read => "read",
        AccessKind::Write => "write",
        AccessKind::Fetch => "fetch",
    };
    if shown == Shown::Data && (cycle.is_aborted || !matches!(purpose, "read" | "write")) {
        return Ok(());
    }
    let (size, digits) = if cycle.bytes == 1 { ("b", 2) } else { ("w", 4) };
    let name = format!(
        "{}.{size}",
        if cycle.is_aborted { "abort" } else { purpose }
    );
    let data = format!("{:0digits$X}", cycle.data);
    write!(out, "  {name:7} {:06X} {data:>4}", cycle.address)?;
    if shown == Shown::All {
        let (upper, lower) = cycle.strobes();
        let [upper, lower] =
            [(upper, 'U'), (lower, 'L')].map(|(is_on, name)| if is_on { name } else { '-' });
        write!(
            out,
            "  +{:<3} FC{} {upper}{lower}",
            cycle.clock - start,
            cycle.function_code
        )?;
        if cycle.is_aborted {
            write!(out, " {purpose}")?;
        }
    }
    writeln!(out)
}
