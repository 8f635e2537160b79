//! The flat images of tests/data/workloads, on our two engines and on other emulators.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use super::process::{Job, compare};
use super::{Bench, is_installed, row, table, workload};

/// Name, result, instructions and cycles. The workloads' README says where they come from.
const WORKLOADS: [(&str, u32, u64, u64); 6] = [
    ("loop", 0x0098_9680, 390_000_012, 4_020_000_260),
    ("fib", 0x0000_6FF1, 387_170_262, 3_885_612_760),
    ("forth", 0x0021_3D05, 500_490_004, 5_223_423_982),
    ("life", 0x0000_011B, 1_246_075_245, 12_997_339_300),
    ("numbers", 0x4E00_87A4, 718_827_434, 10_938_633_830),
    ("calls", 0x87FA_BD45, 449_241_763, 4_810_442_756),
];

pub(super) fn measure(bench: &Bench) -> Result<()> {
    let has_qemu = has_qemu();
    let has_musashi = is_installed("python3", &["-c", "import machine68k"], "PyPI's machine68k");
    let columns = [
        "workload",
        "reptil",
        "CPU time",
        "million instructions/s",
        "memory",
        "QEMU",
        "reptil ÷ QEMU",
        "Musashi",
        "reptil ÷ Musashi",
        "`--engine interpreter`",
    ];
    table("Workloads", &columns);
    for (name, result, instructions, cycles) in WORKLOADS {
        let (image, d1) = (workload(&format!("{name}.bin")), format!("D1={result:08X}"));
        let ours = |engine| Job {
            command: bench.reptil(&["run", &image, "--stats", "--engine", engine]),
            status: 0,
            says: vec![
                d1.clone(),
                format!("CYC={cycles} "),
                format!("; {instructions} "),
            ],
        };
        let mut jobs = vec![ours("native")];
        if has_qemu {
            jobs.push(qemu(
                bench,
                workload(&format!("{name}.elf")).as_ref(),
                result,
            )?);
        }
        let costs = compare(&mut jobs, bench.runs)?;
        let (native, qemu) = (costs[0], costs.get(1).copied());

        let mut musashi = Command::new("python3");
        musashi.args(["-c", include_str!("musashi.py"), &image]);
        let musashi = if has_musashi {
            bench.slow(Job::new(musashi, &d1))?
        } else {
            None
        };
        let interpreter = bench.slow(ours("interpreter"))?;

        let mut cells = vec![
            name.into(),
            native.time(),
            native.cpu(),
            native.millions(instructions),
            native.memory(),
        ];
        for peer in [qemu, musashi] {
            cells.extend(peer.map_or(["-"; 2].map(String::from), |peer| {
                [peer.time(), native.ratio(peer)]
            }));
        }
        cells.push(interpreter.map_or("-".into(), |cost| cost.time()));
        row(&cells);
    }
    Ok(())
}

/// Our interpreter, with its guards and its machine, against the crate whose core it runs.
pub(super) fn interpreter(bench: &Bench) -> Result<()> {
    const CYCLES: &str = "300000000";
    let bare = bench.binary.with_file_name("examples").join("bare");
    let bare = bare.with_extension(std::env::consts::EXE_EXTENSION);
    if !bare.exists() {
        eprintln!("note: some figures need {}", bare.display());
        return Ok(());
    }
    let columns = [
        "workload",
        "`--engine interpreter`",
        "CPU time",
        "bare `m68k`",
        "CPU time",
        "ratio",
    ];
    table("The interpreter, for 300 million cycles", &columns);
    for name in ["fib", "calls"] {
        let image = workload(&format!("{name}.bin"));
        let theirs = || {
            let mut command = Command::new(&bare);
            command.args([&image, CYCLES]);
            command
        };
        // The two have to end in the same state.
        let state = String::from_utf8(theirs().output()?.stdout)?;
        let says: Vec<_> = state.split_whitespace().map(String::from).collect();
        ensure!(!says.is_empty(), "{} has said nothing", bare.display());
        let ours = bench.reptil(&[
            "run",
            &image,
            "--engine",
            "interpreter",
            "--cycles",
            CYCLES,
            "--stats",
        ]);
        let mut jobs = [ours, theirs()].map(|command| Job {
            command,
            status: 0,
            says: says.clone(),
        });
        let [ours, theirs] = compare(&mut jobs, bench.runs)?[..] else {
            unreachable!("there are two jobs")
        };
        row(&[
            name.into(),
            ours.time(),
            ours.cpu(),
            theirs.time(),
            theirs.cpu(),
            ours.ratio(theirs),
        ]);
    }
    Ok(())
}

pub(super) fn has_qemu() -> bool {
    is_installed("qemu-m68k", &["--version"], "Debian's qemu-user")
}

/// QEMU on an ELF file, which exits with the low byte of `result`.
pub(super) fn qemu(bench: &Bench, file: &Path, result: u32) -> Result<Job> {
    // QEMU wants a file that is marked as executable, as our own binary is.
    let elf = bench.file("for-qemu");
    fs::write(&elf, fs::read(file)?)?;
    fs::set_permissions(&elf, fs::metadata(&bench.binary)?.permissions())?;
    let mut command = Command::new("qemu-m68k");
    command.args(["-cpu", "m68000"]).arg(elf);
    Ok(Job {
        command,
        status: (result & 0xFF) as i32,
        says: Vec::new(),
    })
}
