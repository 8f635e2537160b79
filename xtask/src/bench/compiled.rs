//! The C programs of tests/data/workloads/c, against QEMU.
//!
//! Each is built for the 68000 and for the host, and has to give the same result on both.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::process::{Job, compare};
use super::workloads::{has_qemu, qemu};
use super::{Bench, is_installed, row, table, workload};

struct Program {
    name: &'static str,
    /// How often a short run does its work. That makes some 20 million instructions.
    rounds: u32,
    library: Option<Library>,
}

/// C sources that a crate carries.
struct Library {
    package: &'static str,
    version: &'static str,
    folder: &'static str,
    files: &'static str,
    options: &'static str,
}

const PROGRAMS: [Program; 10] = [
    Program::on(
        "bzip2",
        2,
        Library {
            package: "bzip2-sys",
            version: "0.1.13",
            folder: "bzip2-1.0.8",
            files: "blocksort bzlib compress crctable decompress huffman randtable",
            options: "-DBZ_NO_STDIO",
        },
    ),
    Program::on(
        "lz4",
        9,
        Library {
            package: "lz4-sys",
            version: "1.11.1",
            folder: "liblz4/lib",
            files: "lz4",
            // GCC 12 would make words of its bytes, even at odd addresses.
            options: "-fno-builtin -fno-store-merging -fno-expensive-optimizations \
 -DLZ4_FORCE_MEMORY_ACCESS=0 -DLZ4_memcpy=memcpy -DLZ4_memmove=memmove",
        },
    ),
    Program::on(
        "zlib",
        3,
        Library {
            package: "libz-sys",
            version: "1.1.33",
            folder: "src/zlib",
            files: "adler32 deflate inffast inflate inftrees trees zutil",
            options: "-DZ_SOLO -DNO_GZIP",
        },
    ),
    Program::alone("ciphers", 20),
    Program::alone("containers", 10),
    Program::alone("matrix", 50),
    Program::alone("picture", 1),
    Program::alone("regex", 4),
    Program::alone("script", 6),
    Program::alone("states", 12),
];

/// The titles of the tables, and their runs as multiples of a short one.
const LENGTHS: [(&str, u32); 2] = [("long", 20), ("short", 1)];

const GCC: &str = "m68k-linux-gnu-gcc";
const FOR_ANY: &str = "-O2 -fno-strict-aliasing";
const FOR_68000: &str = "-m68000 -mstrict-align -fno-pic -ffunction-sections -nostdlib";
/// Or GCC would make the loop in `memcpy` a call of `memcpy`.
const FOR_RUNTIME: &str = "-ffreestanding -fno-tree-loop-distribute-patterns";

pub(super) fn measure(bench: &Bench) -> Result<()> {
    let packages = "Debian's gcc-m68k-linux-gnu and libc6-dev-m68k-cross";
    if !is_installed(GCC, &["--version"], packages) || !has_qemu() {
        return Ok(());
    }
    fetch_libraries(bench)?;
    let options = [FOR_ANY, FOR_68000, FOR_RUNTIME, "-c"];
    run(tool(bench, GCC, &options).args([source("start.s"), source("runtime.c")]))?;
    for program in &PROGRAMS {
        program.compile(bench)?;
    }
    for (length, multiple) in LENGTHS {
        let columns = [
            "program",
            "reptil",
            "CPU time",
            "memory",
            "QEMU",
            "CPU time",
            "reptil ÷ QEMU",
            "in CPU time",
        ];
        table(&format!("Compiled C, {length} runs"), &columns);
        let mut products = [1.0; 2];
        for program in &PROGRAMS {
            let [ours, theirs] = compare(&mut program.jobs(bench, multiple)?, bench.runs)?[..]
            else {
                unreachable!("there are two jobs")
            };
            let ratios = ours.ratios(theirs);
            products = [0, 1].map(|n| products[n] * ratios[n]);
            let [wall, cpu] = ratios.map(|ratio| format!("{ratio:.2}"));
            row(&[
                program.name.into(),
                ours.time(),
                ours.cpu(),
                ours.memory(),
                theirs.time(),
                theirs.cpu(),
                wall,
                cpu,
            ]);
        }
        let mean = |product: f64| format!("**{:.2}**", product.powf(1.0 / PROGRAMS.len() as f64));
        let [wall, cpu] = products.map(mean);
        row(&["geometric mean", "", "", "", "", "", &wall, &cpu]);
    }
    Ok(())
}

/// Has Cargo unpack the crates in the scratch folder. Nothing of them is run but their C.
fn fetch_libraries(bench: &Bench) -> Result<()> {
    let mut manifest = String::from("[workspace]\n[package]\nname = 'c'\nedition = '2024'\n");
    manifest += "[lib]\npath = 'none.rs'\n[dependencies]\n";
    for Library {
        package, version, ..
    } in PROGRAMS.iter().flat_map(|p| &p.library)
    {
        manifest += &format!("{package} = '={version}'\n");
    }
    fs::write(bench.file("Cargo.toml"), manifest)?;
    run(&mut tool(bench, env!("CARGO"), &["vendor"])).map(drop)
}

impl Program {
    const fn alone(name: &'static str, rounds: u32) -> Self {
        Self {
            name,
            rounds,
            library: None,
        }
    }

    const fn on(name: &'static str, rounds: u32, library: Library) -> Self {
        Self {
            name,
            rounds,
            library: Some(library),
        }
    }

    /// Makes an object file for the 68000, and a program for the host.
    fn compile(&self, bench: &Bench) -> Result<()> {
        let name = self.name;
        let mut arguments = vec![source(&format!("{name}.c"))];
        if let Some(library) = &self.library {
            let folder = format!("vendor/{}/{}", library.package, library.folder);
            arguments.extend(
                library
                    .files
                    .split(' ')
                    .map(|file| format!("{folder}/{file}.c")),
            );
            arguments.extend(library.options.split(' ').map(String::from));
            arguments.push(format!("-I{folder}"));
        }
        let output = format!("-r -o {name}.o");
        run(tool(bench, GCC, &[FOR_ANY, FOR_68000, &output]).args(&arguments))?;
        // Characters have signs on the 68000, but not on every host.
        let mut host = tool(
            bench,
            "cc",
            &["-O1 -fno-strict-aliasing -fsigned-char -o", name],
        );
        run(host.arg(source("host.c")).args(&arguments)).map(drop)
    }

    /// Our run and QEMU's, each so many times as long as a short one.
    fn jobs(&self, bench: &Bench, multiple: u32) -> Result<[Job; 2]> {
        let (name, rounds) = (self.name, self.rounds * multiple);
        let result = run(Command::new(bench.file(name)).arg(rounds.to_string()))?;
        let result = u32::from_str_radix(result.trim(), 16)?;
        let options = format!(
            "--gc-sections --defsym rounds={rounds} start.o runtime.o {name}.o -o c.elf -T"
        );
        run(tool(bench, "m68k-linux-gnu-ld", &[&options]).arg(source("image.ld")))?;
        run(&mut tool(
            bench,
            "m68k-linux-gnu-objcopy",
            &["-O binary c.elf c.bin"],
        ))?;
        let ours = Job::new(
            bench.reptil(&["run", "c.bin", "--stats"]),
            format!("D1={result:08X}"),
        );
        let elf = bench.file("c.elf");
        Ok([ours, qemu(bench, &elf, result)?])
    }
}

fn source(name: &str) -> String {
    workload(&format!("c/{name}"))
}

/// A command in the scratch folder. Each of `options` may be several, with spaces between.
fn tool(bench: &Bench, program: &str, options: &[&str]) -> Command {
    let mut command = Command::new(program);
    let options = options.iter().flat_map(|options| options.split(' '));
    command.args(options).current_dir(bench.scratch.path());
    command
}

/// Gives the standard output of a command that has to succeed.
fn run(command: &mut Command) -> Result<String> {
    let output = command
        .output()
        .with_context(|| format!("cannot start {command:?}"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} failed:\n{complaint}");
    Ok(String::from_utf8(output.stdout)?)
}
