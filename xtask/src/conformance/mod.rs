//! Runs the single-instruction vectors of SingleStepTests/m68000 through the CPU.

mod bus;
mod vectors;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use reptil_cpu::{Cpu, Engine, Memory, Registers, Stop, WatchKind, Watchpoint};

use vectors::Case;

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  cargo xtask conformance m68000/v1 --engine native --at-least 317500"
)]
pub(crate) struct Args {
    /// A folder of .json.bin files
    dir: PathBuf,
    /// Fail if fewer cases than this are exact
    #[arg(long, value_name = "N", default_value_t = 0)]
    at_least: usize,
    /// `native` compiles every instruction that the native tier can take
    #[arg(long, value_enum, default_value_t = Tier::Interpreter)]
    engine: Tier,
    /// Also compare each bus cycle's kind, address, data, strobes, function code and clock
    #[arg(long, conflicts_with = "engine")]
    bus: bool,
    /// Show how the first N inexact cases of each file differ
    #[arg(long, value_name = "N", default_value_t = 0)]
    show: usize,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Tier {
    Interpreter,
    Native,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let engine = match args.engine {
        Tier::Interpreter => Engine::Interpreter,
        Tier::Native => Engine::Eager,
    };
    let mut cpu = Cpu::new(Memory::new());
    cpu.set_engine(engine);
    cpu.set_bus_log(args.bus);
    let blank = cpu.snapshot(None);
    let (mut exact, mut total) = (0, 0);
    for path in files(&args.dir)? {
        let cases = fs::read(&path)
            .map_err(Into::into)
            .and_then(|bytes| vectors::parse(&bytes));
        let cases = cases.with_context(|| format!("cannot read {}", path.display()))?;
        let mut inexact = Vec::new();
        for case in &cases {
            cpu.restore(&blank);
            let mut differences = try_case(case, &mut cpu);
            if args.bus {
                differences.extend(bus::difference(cpu.take_bus_cycles(), &case.bus));
            }
            if !differences.is_empty() {
                inexact.push(format!("  {}: {}", case.name, differences.join("; ")));
            }
        }
        if !inexact.is_empty() {
            let name = path.file_name().unwrap_or_default().display();
            println!("{name}: {} of {} inexact", inexact.len(), cases.len());
            inexact
                .iter()
                .take(args.show)
                .for_each(|line| println!("{line}"));
        }
        exact += cases.len() - inexact.len();
        total += cases.len();
    }
    if args.engine != Tier::Interpreter {
        let native = cpu.native_instructions();
        println!("{native} ran as host code, and the tier handed the rest to the interpreter");
        ensure!(
            native > 0,
            "the native tier is not built in, or cannot run on this host"
        );
    }
    println!(
        "{}exact {exact} of {total}",
        if args.bus { "bus " } else { "" }
    );
    ensure!(
        exact >= args.at_least,
        "fewer than {} are exact",
        args.at_least
    );
    Ok(())
}

fn files(dir: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(dir).with_context(|| format!("cannot read {}", dir.display()))?;
    let mut paths = entries
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "bin"));
    paths.sort();
    ensure!(
        !paths.is_empty(),
        "{} has no .json.bin files",
        dir.display()
    );
    Ok(paths)
}

/// Runs a case on a blank processor, and lists the ways in which the outcome is not as expected.
fn try_case(case: &Case, cpu: &mut Cpu) -> Vec<String> {
    let Case { before, after, .. } = case;
    let pc = before.registers.pc.wrapping_sub(4);
    let queue = [pc, pc.wrapping_add(2)].into_iter().zip(before.prefetch);
    let words: Vec<_> = before.words.iter().copied().chain(queue).collect();
    for (address, word) in &words {
        cpu.memory_mut().poke(*address, &word.to_be_bytes());
    }
    cpu.set_registers(Registers {
        pc,
        ..before.registers
    });

    // A write to any word that the case does not list would be a fault too.
    let expected = words.into_iter().chain(after.words.iter().copied());
    let expected: BTreeMap<_, _> = expected.map(|(at, word)| (at & 0xFF_FFFF, word)).collect();
    let starts = [0]
        .into_iter()
        .chain(expected.keys().map(|address| address + 2));
    let ends = expected.keys().copied().chain([1 << 24]);
    cpu.set_watchpoints(starts.zip(ends).map(|(address, end)| Watchpoint {
        address,
        length: end - address,
        kind: WatchKind::Write,
    }));

    // Compiled code leaves the first access to a page to the interpreter, so make that access.
    for &address in expected.keys() {
        let word = cpu.memory().peek_u16(address).to_be_bytes();
        cpu.memory_mut()
            .write(address, &word)
            .expect("nothing is guarded");
    }

    let mut differences = Vec::new();
    match cpu.step_instruction_only() {
        Stop::Limit => {}
        stop => differences.push(format!("{stop:X?}")),
    }
    let mut registers = cpu.registers();
    // STOP is the one instruction that does not fetch ahead.
    registers.pc = registers
        .pc
        .wrapping_add(if cpu.is_stopped() { 0 } else { 4 });
    let mut compare = |name: &dyn Fn() -> String, ours: u32, theirs: u32| {
        if ours != theirs {
            differences.push(format!("{} is {ours:X}, not {theirs:X}", name()));
        }
    };
    for n in 0..8 {
        compare(&|| format!("D{n}"), registers.d[n], after.registers.d[n]);
        compare(&|| format!("A{n}"), registers.a[n], after.registers.a[n]);
    }
    compare(
        &|| "the other SP".into(),
        registers.other_sp,
        after.registers.other_sp,
    );
    compare(
        &|| "SR".into(),
        registers.sr.into(),
        after.registers.sr.into(),
    );
    compare(&|| "PC".into(), registers.pc, after.registers.pc);
    for (address, word) in expected {
        let ours = cpu.memory().peek_u16(address);
        compare(&|| format!("${address:06X}"), ours.into(), word.into());
    }
    if cpu.cycles() != u64::from(case.cycles) {
        differences.push(format!("{} cycles, not {}", cpu.cycles(), case.cycles));
    }
    differences
}
