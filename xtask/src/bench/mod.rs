//! Measures speed and memory, and prints the tables of docs/performance.md.
//!
//! Times are of whole processes of the release binary, and every result is checked.

mod compiled;
mod debugger;
mod language;
mod life;
mod process;
mod tools;
mod workloads;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use crate::root;
use process::{Cost, Job};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  cargo xtask bench
  cargo xtask bench workloads language --runs 9")]
pub(crate) struct Args {
    /// What to measure [default: all]
    #[arg(value_enum)]
    groups: Vec<Group>,
    /// How many runs each median is taken from. Runs of over a second are made at most three times
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u8).range(1..))]
    runs: u8,
    /// Measure this binary instead of building one
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
    /// Leave out Musashi and our interpreter, which take minutes
    #[arg(long)]
    quick: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Group {
    /// Flat images, against QEMU and Musashi
    Workloads,
    /// C programs that are built now, long and short, against QEMU
    Compiled,
    /// The interpreter alone, against the bare `m68k` crate
    Interpreter,
    /// REPTIL programs, compiling and start-up
    Language,
    /// Generations of Life
    Life,
    /// Large sources
    Assembler,
    /// Writing and comparing long traces
    Traces,
    /// Going backwards, and the memory that it takes
    Debugger,
}

/// What every measurement needs.
struct Bench {
    binary: PathBuf,
    scratch: TempDir,
    runs: usize,
    quick: bool,
}

pub(crate) fn run(args: Args) -> Result<()> {
    let bench = Bench {
        binary: args
            .binary
            .map_or_else(build, |path| Ok(path.canonicalize()?))?,
        scratch: TempDir::new()?,
        runs: args.runs.into(),
        quick: args.quick,
    };
    println!("Measured on {}.", hardware());
    let all = <Group as clap::ValueEnum>::value_variants();
    for group in if args.groups.is_empty() {
        all
    } else {
        &args.groups
    } {
        match group {
            Group::Workloads => workloads::measure(&bench),
            Group::Compiled => compiled::measure(&bench),
            Group::Interpreter => workloads::interpreter(&bench),
            Group::Language => language::measure(&bench),
            Group::Life => life::measure(&bench),
            Group::Assembler => tools::assembler(&bench),
            Group::Traces => tools::traces(&bench),
            Group::Debugger => debugger::measure(&bench),
        }?;
    }
    Ok(())
}

fn build() -> Result<PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args([
        "build",
        "--release",
        "--package",
        "reptil",
        "--bin",
        "reptil",
    ]);
    cargo.args(["--package", "reptil-cpu", "--example", "bare"]);
    ensure!(
        cargo.current_dir(root()).status()?.success(),
        "the release build failed"
    );
    // This program is in the folder for its own profile, beside the one for releases.
    let this = std::env::current_exe()?;
    let target = this
        .ancestors()
        .nth(2)
        .context("cannot find the target folder")?;
    Ok(target.join(format!("release/reptil{}", std::env::consts::EXE_SUFFIX)))
}

fn hardware() -> String {
    let details = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = details
        .lines()
        .find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let (system, architecture) = (std::env::consts::OS, std::env::consts::ARCH);
    let model = model.map_or("an unnamed processor", |model| model.1);
    format!("{model}, {cores} cores, {architecture} {system}")
}

impl Bench {
    /// Our binary with these arguments, in the scratch folder.
    fn reptil(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(&self.binary);
        command.args(arguments).current_dir(self.scratch.path());
        command
    }

    /// Measures a job that takes so long that one run is steady enough, unless asked to be quick.
    fn slow(&self, job: Job) -> Result<Option<Cost>> {
        (!self.quick).then(|| job.measure(1)).transpose()
    }

    fn file(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }
}

/// The path of a file among the workloads.
fn workload(name: &str) -> String {
    let folder = root().join(Path::new("tests/data/workloads"));
    folder.join(name).to_string_lossy().into_owned()
}

/// Whether `program` is there to be run. If not, says what to install.
fn is_installed(program: &str, arguments: &[&str], package: &str) -> bool {
    let output = Command::new(program).args(arguments).output();
    let works = output.is_ok_and(|output| output.status.success());
    if !works {
        eprintln!("note: some figures need {package}");
    }
    works
}

/// Starts a Markdown table, whose columns but the first are aligned to the right.
fn table(title: &str, columns: &[&str]) {
    println!("\n### {title}\n");
    row(columns);
    println!("|---|{}", "--:|".repeat(columns.len() - 1));
}

fn row(cells: &[impl AsRef<str>]) {
    let cells: Vec<_> = cells.iter().map(AsRef::as_ref).collect();
    println!("| {} |", cells.join(" | "));
}
