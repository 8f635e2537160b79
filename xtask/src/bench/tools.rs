//! The assembler and the trace tools, on large inputs.

use std::fs::{self, File};
use std::io::{BufWriter, Write};

use anyhow::{Result, ensure};

use super::process::Job;
use super::{Bench, row, table, workload};

/// The lines of one repeated part of the source, and the bytes that they make.
const PART_LINES: u64 = 5;
const PART_BYTES: u64 = 2 + 6 + 4 + 4 + 2;

pub(super) fn assembler(bench: &Bench) -> Result<()> {
    table("Assembler", &["lines", "time", "memory"]);
    for (title, lines) in [
        ("10,000", 10_000),
        ("100,000", 100_000),
        ("1,000,000", 1_000_000),
    ] {
        let parts = lines / PART_LINES;
        let mut source = BufWriter::new(File::create(bench.file("large.asm"))?);
        for (n, next) in (0..parts).zip(1..) {
            writeln!(
                source,
                "L{n} MOVE.W (A3)+,D0\n ADD.L #{},D1\n BNE L{next}",
                n + 100
            )?;
            writeln!(source, " LEA L{n}(PC),A0\n DC.W L{next}-L{n}")?;
        }
        writeln!(source, "L{parts}")?;
        source.flush()?;
        let command = bench.reptil(&["asm", "large.asm", "-o", "large.bin"]);
        let cost = Job::new(command, "").measure(bench.runs)?;
        let size = fs::metadata(bench.file("large.bin"))?.len();
        ensure!(
            size == parts * PART_BYTES,
            "{title} lines made {size} bytes"
        );
        row(&[title, &cost.time(), &cost.memory()]);
    }
    Ok(())
}

pub(super) fn traces(bench: &Bench) -> Result<()> {
    const LINES: u64 = 10_000_000;
    table(
        "A trace of 10 million lines",
        &["work", "time", "million lines/s", "memory"],
    );
    let (image, steps) = (workload("fib.bin"), LINES.to_string());
    let jobs = [
        (
            "writing it",
            &["trace", &image, "--steps", &steps, "-o", "long.trace"][..],
            "",
        ),
        (
            "comparing it with a run",
            &["diff", "long.trace", &image],
            "10000000 records agree",
        ),
        (
            "comparing it with a second trace",
            &["diff", "long.trace", "long.trace"],
            "10000000 records agree",
        ),
        (
            "checking it",
            &["check", "long.trace", &image],
            "9999999 of 9999999 steps checked",
        ),
    ];
    for (title, arguments, says) in jobs {
        let cost = Job::new(bench.reptil(arguments), says).measure(bench.runs)?;
        row(&[title, &cost.time(), &cost.millions(LINES), &cost.memory()]);
    }
    Ok(fs::remove_file(bench.file("long.trace"))?)
}
